/* A scheme decides first, then --graph-format, then the content, then the file's extension. */
#include "query/route.h"

#include <string.h>
#include <strings.h>

#include "query/peek.h"

enum { EDGES, CSV, DOT, TURTLE, TRIG, NTRIPLES, NQUADS, RDFXML, SQLITE, POSTGRESQL, SPARQL };

static const Format formats[] = {{"edges", NULL, NULL, READS_TEXT},
                                 {"csv", "csv", "libcsv", READS_TEXT},
                                 {"dot", "dot", "Graphviz's libcgraph", READS_TEXT},
                                 {"turtle", "turtle", "serd", READS_TEXT},
                                 {"trig", "turtle", "serd", READS_TEXT},
                                 {"ntriples", "turtle", "serd", READS_TEXT},
                                 {"nquads", "turtle", "serd", READS_TEXT},
                                 {"rdfxml", "rdfxml", "Raptor", READS_FILE},
                                 {"sqlite", "sqlite", "SQLite", READS_SQL},
                                 {"postgresql", "postgresql", "libpq", READS_SQL},
                                 {"sparql", "sparql", "libcurl and Jansson", READS_SPARQL}};

static bool begins(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

static int format_of_extension(const char *path) {
    static const struct {
        const char *extension;
        int format;
    } known[] = {{".csv", CSV},    {".dot", DOT},    {".gv", DOT},
                 {".ttl", TURTLE}, {".trig", TRIG},  {".nt", NTRIPLES},
                 {".nq", NQUADS},  {".rdf", RDFXML}, {".owl", RDFXML}};
    size_t end = strlen(path);
    end -= end > 3 && strcasecmp(path + end - 3, ".gz") == 0 ? 3 : 0;
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        size_t length = strlen(known[i].extension);
        if (end > length && begins(path + end - length, known[i].extension)) {
            return known[i].format;
        }
    }
    return EDGES;
}

static const char *skip_dot_comments(const char *text) {
    while (begins(text, "//") || begins(text, "/*")) {
        const char *end = text[1] == '/' ? strpbrk(text, "\r\n") : strstr(text + 2, "*/");
        text = end ? peek_skip_comments(end + (text[1] == '/' ? 1 : 2)) : "";
    }
    return text;
}

/* `usual` is what the extension says. A .csv file of blank-separated fields is an edge list. */
static int format_of_content(const char *text, int usual) {
    text = peek_skip_comments(text);
    if (usual == CSV) {
        return strpbrk(text, ",;\t") ? CSV : EDGES;
    }
    if ((usual != EDGES && usual != RDFXML) || !*text || !strchr("</_@PpBbDdGgSs", *text)) {
        return usual;
    }
    if (peek_matches(text, "^<([?]xml|!|([a-z]+:)?RDF[[:space:]])")) {
        return RDFXML;
    }
    if (peek_matches(text, "^@?(prefix[ \t]+[^ \t]*:|base)[ \t]*<")) {
        return TRIG;
    }
    if (peek_matches(text,
                     "^(<[^> ]*>|_:[^ \t]*)[ \t]*<[^> ]*>[^\r\n]*[ \t>\"][.][ \t]*([\r\n]|$)")) {
        return usual == RDFXML ? TURTLE : NQUADS;
    }
    return peek_matches(
               skip_dot_comments(text),
               "^(strict[ \t]+)?(di)?graph([ \t]+(\"[^\"]*\"|[^ \t\r\n]+))?[[:space:]]*[{]")
               ? DOT
               : usual;
}

static bool choose_for_file(Cli *cli, const char *path, int *format) {
    const char *choices[SQLITE + 1] = {NULL};
    for (int i = 0; i < SQLITE; i++) {
        choices[i] = formats[i].format;
    }
    char head[PEEK_SIZE];
    *format = format_of_extension(path);
    if (cli_has(cli, "graph-format") || !peek(cli, path, head)) {
        return cli_choice(cli, "graph-format", choices, format);
    }
    if (strcmp(head, "SQLite format 3") == 0) {
        *format = SQLITE;
        return true;
    }
    *format = format_of_content(head, *format);
    if (*format == RDFXML && peek_matches(head, "<Ontology[[:space:]]") && !strstr(head, "RDF")) {
        return !cli_fail(cli, "%s is OWL/XML, which is no RDF; save it as RDF/XML or Turtle", path);
    }
    if (*peek_skip_comments(head) == '<' && peek_matches(head, "<(graphml|gexf)[[:space:]>]") &&
        !strstr(head, "RDF")) {
        return !cli_fail(cli, "%s is %s, which is not read; save it as an edge list, CSV or DOT",
                         path, strstr(head, "<gexf") ? "GEXF" : "GraphML");
    }
    return true;
}

/* If a password holds a bare @, / or ?, a part of it would pass for the host, and be shown. */
static bool name_url(Cli *cli, const char *url, Route *route) {
    const char *start = strstr(url, "://");
    start = start ? start + 3 : url;
    const char *at = strchr(start, '@');
    if (at && (strchr(at + 1, '@') || start + strcspn(start, "/?#") < at)) {
        return !cli_fail(cli, "the URL is unclear; but for the @ before the host, write @ as %%40, "
                              "and in a password write / as %%2F, ? as %%3F and # as %%23");
    }
    const char *host = at ? at + 1 : start;
    snprintf(route->name, sizeof route->name, "%.*s%.*s", (int)(start - url), url,
             (int)strcspn(host, "?&= "), host);
    return true;
}

static bool check_options(Cli *cli, const Route *route) {
    RouteKind kind = route->format->kind;
    bool has_graphs = kind == READS_SPARQL || route->format == &formats[TRIG] ||
                      route->format == &formats[NQUADS];
    if ((kind == READS_SQL) != cli_has(cli, "edges")) {
        return !cli_misuse(cli, "%s",
                           kind == READS_SQL
                               ? "a database needs --edges 'SELECT source, target, label FROM ...'"
                               : "--edges is for sqlite:FILE and postgresql://HOST/DATABASE");
    }
    if (cli_has(cli, "named-graph") && !has_graphs) {
        return !cli_misuse(cli, "--named-graph is for SPARQL stores, TriG and N-Quads");
    }
    if (cli_has(cli, "columns") && route->format > &formats[CSV]) {
        return !cli_misuse(cli, "--columns is for edge lists and CSV files");
    }
    return true;
}

bool route_choose(Cli *cli, const char *operand, Route *route) {
    int format = SQLITE;
    *route = (Route){.location = operand};
    snprintf(route->name, sizeof route->name, "%s", strcmp(operand, "-") ? operand : "<stdin>");
    bool fine = true;
    if (begins(operand, "sqlite:")) {
        route->location += strlen("sqlite:");
    } else if (begins(operand, "sparql:")) {
        format = SPARQL;
        route->location += strlen("sparql:");
        fine = name_url(cli, route->location, route);
    } else if (begins(operand, "postgresql://") || begins(operand, "postgres://")) {
        format = POSTGRESQL;
        fine = name_url(cli, operand, route);
    } else if (strstr(operand, "://") || strstr(operand, "password=")) {
        fine = !cli_misuse(cli, "a graph is a file, sqlite:FILE, postgresql://HOST/DATABASE or "
                                "sparql:URL; download any other first");
    } else {
        fine = choose_for_file(cli, operand, &format);
    }
    route->format = &formats[format];
    return fine && check_options(cli, route);
}
