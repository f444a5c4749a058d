/* The options of queries. */
#include "query/query.h"

const CliOption query_graph_options[] = {
    {"from", "VERTEX", CLI_OWN, 0, "only pairs that begin here; may be repeated"},
    {"to", "VERTEX", CLI_OWN, 0, "only pairs that end here; may be repeated"},
    {"from-file", "FILE", CLI_OWN, 0, "as --from, for each line of a file"},
    {"to-file", "FILE", CLI_OWN, 0, "as --to, for each line of a file"},
    {"columns", "LIST", CLI_LIBRARY, 0, "as source,label,target or source=NAME,target=NAME,..."},
    {"graph-format", "NAME", CLI_OWN, 0,
     "edges, csv, dot, turtle, trig, ntriples, nquads or rdfxml"},
    {"edges", "SQL", CLI_OWN, 0, "for a database: SELECT source, target, label ..."},
    {"named-graph", "IRI", CLI_OWN, 0, "only this graph of a SPARQL store, TriG or N-Quads"},
    {"timeout", "SECONDS", CLI_OWN, 0, "how long to wait for a database; 300 by default"},
    {"page-size", "N", CLI_OWN, 0, "how many rows to ask of a SPARQL store at a time"},
    {"stable-blank-nodes", NULL, CLI_OWN, 0, "the store labels a blank node alike in all results"},
    {0}};

const CliOption query_pair_options[] = {
    {"count", NULL, CLI_OWN, 'c', "print only the number of pairs"},
    {"limit", "N", CLI_OWN, 0, "stop after N pairs"},
    {"format", "FORMAT", CLI_OWN, 'f', "tsv (the default), csv, json or dot"},
    {"output", "FILE", CLI_OWN, 'o', "write to a file, which appears only if all goes well"},
    {"threads", "N", CLI_LIBRARY, 0, "how many threads; `thicket query` takes one for each core"},
    {"no-rewrite", NULL, CLI_LIBRARY, 0, "solve with the grammar as it is written"},
    {0}};

const CliOption query_evidence_options[] = {
    {"paths", "N", CLI_OWN, 0, "print walks: shortest, up to N for each pair, or all"},
    {"max-length", "N", CLI_LIBRARY, 0, "only walks of at most N edges"},
    {"max-steps", "N", CLI_LIBRARY, 0, "stop at a walk of this many edges"},
    {"forest", NULL, CLI_OWN, 0, "print the forest of all walks: tree, sexp, count, json or dot"},
    {"trees", "N", CLI_LIBRARY, 0, "with --forest --format sexp, print the first N trees"},
    {"solver", "NAME", CLI_LIBRARY, 0, "sets (the default), or general for the plain GLR driver"},
    {0}};
