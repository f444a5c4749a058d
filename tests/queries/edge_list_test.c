/* Edge lists as people write them, and the messages for those that cannot be read. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/queries/model.h"
#include "tests/support/command.h"
#include "tests/support/files.h"

static Outcome query(const char *grammar, const char *edges, const char *options) {
    test_write_text("g.cfg", grammar);
    test_write_text("e", edges);
    return test_run("%s query g.cfg e %s", THICKET, options);
}

Test(edge_list, every_spelling_gives_one_answer) {
    static const char *const cases[][2] = {
        {"x y a\ny z b\n", ""},
        {"x\ty\ta\r\ny\tz\tb", ""},
        {"x,y,a\ry,z,b\r", ""},
        {"\xEF\xBB\xBFx ; y ; a ;\n;;\ny;z;b;\n", ""},
        {"# a comment\n\n  x   y \t a  # more\n% and more\ny z b\n", ""},
        {"x\ty\ta # more\ny z b\n", ""},
        {"\"x\",\"y\",\"a\"\n\"y\",z,b\n", ""},
        {"x a y\ny b z\n", ""},
        {"x y a\n\xEF\xBB\xBFy z b\n\xEF\xBB\xBF# no more\n", ""},
        {"from,to,label\nx,y,a\n\xEF\xBB\xBF\"from\",to,label\ny,z,b\n", ""},
        {"x y a\r\ny z b\r\n\x1A", ""},
        {"x,y,a\r\ny,z,b\x1A", ""},
        {"x|New York City|a\nNew York City | z | b\n", ""},
        {"#source target label\n# x y a\nx y a\ny z b\n", ""},
        {"Label,Target ID,weight,Source ID\na,y,1,x\nb,z,2,y\n", ""},
        {"My graph\nsrc dst rel\nx y a\nsrc dst rel\ny z b\n", ""},
        {"sep=;\nx;y;a\ny;z;b\n", ""},
        {"type,:START_ID,:END_ID,:TYPE\nq,x,y,a\nq,y,z,b\n", ""},
        {"_id,_labels,_start,_end,_type\nx,:P,,,\n,,x,y,a\n,,y,z,b\n", ""},
        {"a 1 y x\nb 2 z y\n", "--columns label,-,target,source"},
        {"a y x\nb z y\n", "--columns 3,2,1"},
        {"to,how,by\nx,a,y\ny,b,z\n", "--columns source=to,target=by,label=how"},
        {"p,q,r\ny,x,a\nz,y,b\n", "--columns q,p,r"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Outcome outcome = query("S -> a b", cases[i][0], cases[i][1]);
        cr_assert_str_eq(outcome.err, "", "%s: %s", cases[i][0], outcome.err);
        cr_assert_str_eq(outcome.out, "x\tz\n", "%s", cases[i][0]);
    }
}

Test(edge_list, names_stay_as_they_are) {
    cr_assert_str_eq(query("S -> a", "New York\tf(x,y,z)\ta\n", "").out, "New York\tf(x,y,z)\n");
    cr_assert_str_eq(query("S -> a", "1,2 1,3 a\n", "").out, "1,2\t1,3\n");
    cr_assert_str_eq(query("S -> a", "\"x, \"\"y\"\"\",Ж,a\n", "").out, "x, \"y\"\tЖ\n");
    cr_assert_str_eq(query("S -> a a", "7 07 a\n7 8 a\n999999999 7 a\n", "").out,
                     "999999999\t07\n999999999\t8\n");
    cr_assert_str_eq(query("S -> a", "x a a\na y a\ny x c\n", "").out, "x\ta\na\ty\n");
    cr_assert_str_eq(query("S -> a", ":START_ID(P),:END_ID(M),:TYPE\n1,1,a\n", "").out,
                     "P:1\tM:1\n");
}

Test(edge_list, faults_name_their_place_and_cause) {
    static const char *const cases[][3] = {
        {"x y a\ny z\n", "", "e:2:1: error: this line has no label"},
        {"x\xC2\xA0y\xC2\xA0z\n", "", "no target; its no-break spaces"},
        {"x,y,a\n,z,b\n", "", "e:2:1: error: this line has no source"},
        {"x y a\xEF\xBB\xBFy z b\n", "", "at most; a byte-order mark stands in it"},
        {"x|y|c\n", "", "no target; | separates only"},
        {"| x | y | a |\n", "", "at most; | separates only"},
        {"x y a\ny z b 1 2\n", "", "e:2:1: error: this line has 5 fields"},
        {"x,y,a\ny,\"z,b\n", "", "e:2:3: error: this quote is not closed"},
        {"x y a\ny \xE9 b\n", "", "e:2:3: error: byte 0xE9 is not UTF-8"},
        {"x a b\nx b a\n", "", "--columns source,label,target"},
        {"x y a\n", "--columns source,source", "cannot understand --columns"},
        {"x y a\n", "--columns p,q,r", "no header has the columns"},
        {"xenia y a\n", "--from xena", "there is no vertex 'xena'; the nearest is 'xenia'"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Outcome outcome = query("S -> a b", cases[i][0], cases[i][1]);
        cr_assert(outcome.status == 2 && strstr(outcome.err, cases[i][2]), "%s", outcome.err);
        cr_assert_str_empty(outcome.out);
    }
}

Test(edge_list, doubts_are_warnings) {
    Outcome outcome = query("S -> knwos", "x y likes\nx y knows\n", "");
    cr_assert_eq(outcome.status, 0);
    cr_assert(strstr(outcome.err, "g.cfg:1:6: warning: no edge has the label 'knwos'; the nearest "
                                  "is 'knows'"));
    cr_assert(strstr(query("S -> a[k]", "x y a\n", "").err, "no edge labelled 'a' has an index"));
    cr_assert(strstr(query("S -> knows", "x y knows\ny z Ｋnows.\n", "").err,
                     "edges labelled 'Ｋnows.' are ignored, as that is not quite 'knows'"));
    cr_assert(strstr(query("S -> a", "x y a\ny z S\n", "").err, "edges labelled 'S' are ignored"));
    outcome = query("S -> a*", "child parent how\n1 2 a\n", "--count");
    cr_assert(strstr(outcome.err, "e:1:1: warning: this line is taken for a header"));
    cr_assert_str_eq(outcome.out, "3\n");
    cr_assert_str_eq(query("S -> a*", "", "--count").out, "0\n");
}

Test(edge_list, lookalikes_are_named) {
    static const char *const cases[][2] = {
        {"x y a\n#tag y a\n", "e:2:1: warning: this line and any like it are comments"},
        {"#\ty\ta\nx\ty\ta\n", "e:1:1: warning: this line and any like it are comments"},
        {"x,y,a\ny,z,\" a \"\n", "edges labelled ' a ' are ignored, as that is not quite 'a'"},
        {"# RDF\n@prefix e: <urn:e> .\n", "e:2:1: warning: this is read as an edge list, but looks "
                                          "like Turtle; say --graph-format turtle"},
        {"<urn:x> <urn:a> <urn:y> .\n", "looks like RDF; say --graph-format"},
        {"digraph {\n", "looks like DOT; say --graph-format dot"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Outcome outcome = query("S -> a", cases[i][0], "--graph-format edges");
        cr_assert(strstr(outcome.err, cases[i][1]), "%s: %s", cases[i][0], outcome.err);
    }
    cr_assert_str_empty(query("S -> a", "x y a\ny z A\n", "").err);
    cr_assert(strstr(test_run("%s query e g.cfg", THICKET).err, "the order is GRAMMAR GRAPH"));
}

Test(edge_list, a_whole_index_may_have_a_fraction_of_zeros) {
    Outcome outcome =
        query("S -> a[k] b[k]", "x y a 7.0\ny z b 7\ny p b 7.5\ny q b_7\ny r b 70\n", "");
    cr_assert_str_eq(outcome.out, "x\tz\nx\tq\n");
}

Test(edge_list, labels_may_be_iris_or_match_patterns) {
    const char *edges = "1 2 http://e.org/v#p\n2 3 <http://e.org/w/p>\n3 4 http://e.org/v#q\n";
    cr_assert_str_eq(
        query("%prefix v: <http://e.org/v#>\nS -> v:p <http://e.org/w/p> q", edges, "").out,
        "1\t4\n");
    cr_assert(strstr(query("S -> p", edges, "").err, "may be <http://e.org/v#p> or"));
    cr_assert_str_eq(query("S -> \"if\"i W\nW = /[a-z]{2,3}|\\d+/",
                           "0 1 IF\n1 2 ab\n1 3 abcd\n1 4 if\n1 5 42\n", "")
                         .out,
                     "0\t2\n0\t5\n");
}

/* Lines cross the reader's windows, numbers outgrow their table, and sorting takes several passes.
 */
Test(edge_list, a_large_file_keeps_each_edge_once) {
    enum { VERTICES = 3000, EDGES = 120000 };
    static bool present[VERTICES][VERTICES];
    Random random = random_seeded(1);
    FILE *file = fopen(test_scratch_path("e"), "w");
    uint64_t distinct = 0;
    for (uint32_t i = 0; i < EDGES; i++) {
        uint32_t u = random_below(&random, i % 5 ? VERTICES : 10);
        uint32_t v = random_below(&random, VERTICES);
        bool counted = i > 1500; /* the labels that show the order come late */
        fprintf(file, "%u %s %u%s", u * 20, counted ? "a" : "other", v * 20, i % 3 ? "\r\n" : "\n");
        distinct += counted && !present[u][v];
        present[u][v] |= counted;
    }
    fclose(file);
    thicket_grammar *grammar = thicket_grammar_from_text("S -> ^a", NULL, NULL);
    thicket_source *source = thicket_source_open(test_scratch_path("e"), NULL, NULL);
    thicket_graph *graph = thicket_graph_read(source, grammar, NULL, NULL);
    thicket_query *pairs = thicket_query_new(grammar, graph, NULL, NULL);
    cr_assert_eq(thicket_graph_vertex_count(graph), VERTICES);
    for (uint32_t u, v; thicket_query_next(pairs, &v, &u, NULL);) {
        distinct -= present[strtoul(thicket_graph_vertex_name(graph, u, NULL), NULL, 10) / 20]
                           [strtoul(thicket_graph_vertex_name(graph, v, NULL), NULL, 10) / 20]
                        ? 1
                        : EDGES;
    }
    cr_assert_eq(distinct, 0);
    thicket_query_free(pairs);
    thicket_graph_free(graph);
    thicket_source_free(source);
    thicket_grammar_free(grammar);
}

/* All edges in their order, or the error. */
static char *read_back(const char *text, const char *fast_path) {
    thicket_options *options = options_of((const char *[]){"fast-path", fast_path, NULL});
    thicket_source *source = thicket_source_from_memory(text, strlen(text), "e", NULL, NULL);
    thicket_error *error;
    thicket_graph *graph = thicket_graph_read(source, NULL, options, &error);
    char *listing = test_format("%s", graph ? "" : thicket_error_report(error));
    uint32_t from;
    thicket_step step;
    for (uint64_t cursor = 0; graph && thicket_graph_next_edge(graph, &cursor, &from, &step);) {
        listing =
            test_format("%s%s|%u|%s|%s\n", listing, thicket_graph_vertex_name(graph, from, NULL),
                        step.vertex, step.label, step.index ? step.index : "");
    }
    thicket_error_free(error);
    thicket_graph_free(graph);
    thicket_source_free(source);
    thicket_options_free(options);
    return listing;
}

Test(edge_list, the_fast_path_reads_as_the_plain_one) {
    static const char *const fields[] = {"0",  "7", "07",    "4294967303", "999999999",
                                         "7x", "é", "7.0",   "\uFEFF7",    "7\x1A",
                                         "#",  "%", "\"7\"", " 7",         ""};
    static const char *const ends[] = {"\n", "\r", "\r\n", " \n"};
    for (uint32_t seed = 0; seed < 1000; seed++) {
        Random random = random_seeded(seed);
        char separator = "\t,; "[seed % 4];
        char text[4096];
        char *out = text;
        for (int line = 0; line < 270; line++) {
            for (uint32_t left = 3 + random_percent(&random, 20); left > 0; left--) {
                uint32_t kinds = random_percent(&random, 90) ? 10 : 15;
                out = stpcpy(out, line < 260 ? "1" : fields[random_below(&random, kinds)]);
                *out++ = separator;
            }
            out = stpcpy(out - 1, ends[random_below(&random, 4)]);
        }
        cr_assert_str_eq(read_back(text, "on"), read_back(text, "off"), "seed %u", seed);
    }
}
