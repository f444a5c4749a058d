/* Makes random cases, and runs the solver on them. */
#include "tests/reach/cases.h"

#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/files.h"

enum { HEADS = 5 };
static const uint32_t parameter_counts[HEADS] = {0, 0, 0, 1, 2};

static char *write_symbol(Random *random, char *out, char name, uint32_t index_count) {
    *out++ = name;
    for (uint32_t i = 0; i < index_count; i++) {
        out += sprintf(out, "%s%c", i ? "," : "[", "kkkmmn"[random_below(random, 6)]);
    }
    return stpcpy(out, index_count ? "]" : "");
}

/* The head comes up often, so that the rewrite finds recursion at the ends. */
static char *write_use(Random *random, char *out, uint32_t head, uint32_t heads) {
    *out++ = ' ';
    if (random_percent(random, 40)) {
        uint32_t callee = random_percent(random, 40) ? head : random_below(random, heads);
        out = write_symbol(random, out, "SABCD"[callee], parameter_counts[callee]);
    } else {
        uint32_t label = random_below(random, 4);
        out = stpcpy(out, random_percent(random, 15) ? "^" : "");
        out = write_symbol(random, out, "abcd"[label], label >= 2 && random_percent(random, 85));
    }
    return random_percent(random, 12) ? out + sprintf(out, "%c", "?*+"[random_below(random, 3)])
                                      : out;
}

const char *random_grammar(Random *random) {
    char text[2048];
    char *out = text;
    uint32_t heads = 1 + random_below(random, HEADS);
    for (uint32_t i = 0, rules = 2 * heads + random_below(random, 4); i < rules; i++) {
        uint32_t head = i % heads;
        const char *start = out;
        const char *arrow = out = write_symbol(random, out, "SABCD"[head], parameter_counts[head]);
        out = stpcpy(out, " ->");
        for (uint32_t left = random_below(random, i < heads ? 5 : 4); left > 0; left--) {
            out = write_use(random, out, head, heads);
        }
        /* A head's variables must stand in the body. */
        for (const char *variable = strchr(start, '['); variable && variable < arrow; variable++) {
            if (strchr("kmn", *variable) && !strchr(arrow, *variable)) {
                out += sprintf(out, " %c[%c]", "cd"[random_below(random, 2)], *variable);
            }
        }
        out = stpcpy(out, " ;\n");
    }
    return test_format("%s", text);
}

thicket_graph *random_graph(Random *random, uint32_t vertices, uint32_t edges, uint32_t span) {
    thicket_builder *builder = thicket_builder_new(NULL, NULL, NULL, NULL);
    char names[3][16];
    bool built = true;
    for (uint32_t vertex = 0; vertex < vertices; vertex++) {
        sprintf(names[0], "%u", vertex);
        built &= thicket_builder_add_vertex(builder, names[0], NULL);
    }
    for (uint32_t i = 0; i < edges; i++) {
        /* Vertex 0 has many edges, which the solver searches in another way. */
        uint32_t from = random_percent(random, 10) ? 0 : random_below(random, vertices);
        uint32_t step = random_below(random, from && random_percent(random, 97) ? span : vertices);
        uint32_t label = random_below(random, 4);
        sprintf(names[0], "%u", from);
        // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a graph with edges has vertices
        sprintf(names[1], "%u", (from + step) % vertices);
        sprintf(names[2], "%u", random_below(random, CASE_INDICES));
        bool indexed = label >= 2 && random_percent(random, 95);
        built &= thicket_builder_add_edge(builder, names[0], names[1], (char[]){"abcd"[label], 0},
                                          indexed ? names[2] : NULL, NULL);
    }
    thicket_graph *graph = thicket_builder_finish(builder, NULL);
    thicket_builder_free(builder);
    if (!built || !graph) {
        cr_assert_fail("the graph could not be built");
    }
    return graph;
}

bool case_open(Case *test, const char *grammar, thicket_graph *graph) {
    *test = (Case){.text = grammar, .graph = graph};
    test->grammar = thicket_grammar_from_text(grammar, NULL, NULL);
    if (!test->grammar) {
        thicket_graph_free(graph);
        return false;
    }
    /* With no place to jump to, a failure here crashes the test. */
    call_begin(&test->call, NULL, NULL);
    test->bound = &binding_new(&test->call.scratch, test->grammar->grammar, graph)->bound;
    return true;
}

static ReachEnd random_end(Case *test, Random *random) {
    if (random_percent(random, 55)) {
        return (ReachEnd){0};
    }
    uint32_t size = test->bound->vertex_count;
    uint32_t count = random_below(random, random_percent(random, 50) ? 3 : size);
    Vertex *vertices = POOL_ARRAY(&test->call.scratch, Vertex, count);
    for (uint32_t i = 0; i < count; i++) {
        vertices[i] = random_below(random, size);
    }
    return (ReachEnd){true, vertices, count};
}

void case_choose_ends(Case *test, Random *random) {
    test->sources = random_end(test, random);
    test->targets = random_end(test, random);
}

void case_close(Case *test) {
    call_end(&test->call);
    thicket_grammar_free(test->grammar);
    thicket_graph_free(test->graph);
}

/* Without texts, options are one block of memory. */
thicket_options *settings(const char *text) {
    thicket_options *options = test_own(thicket_options_new());
    char name[32];
    char value[32];
    for (int used; sscanf(text, " %31[^=]=%31s%n", name, value, &used) == 2; text += used) {
        if (!thicket_options_set(options, name, value, NULL)) {
            cr_assert_fail("bad option %s", name);
        }
    }
    return options;
}

static const char *list_into(Reach *reach, BitMatrix pairs) {
    uint64_t left = reach_count(reach);
    int64_t last_vertex = -1;
    for (ReachRow row; reach_next(reach, &row); last_vertex = row.vertex) {
        if (row.vertex <= last_vertex || row.count == 0) {
            return "a row is empty or out of order";
        }
        for (uint32_t i = 0; i < row.count; i++) {
            uint64_t *targets = bitmatrix_row(pairs, row.by_target ? row.others[i] : row.vertex);
            bitset_add(targets, row.by_target ? row.vertex : row.others[i]);
            if (i > 0 && row.others[i - 1] >= row.others[i]) {
                return "a pair is repeated or out of order";
            }
        }
        left -= row.count;
    }
    return left ? "the count differs from the list" : NULL;
}

static void free_reach(void *reach) {
    reach_free(reach);
}

const char *solve_into(const Case *test, const thicket_options *options, BitMatrix pairs) {
    Call call;
    call_begin(&call, options, NULL);
    if (setjmp(call.escape)) {
        return "the call failed";
    }
    Reach *reach = reach_solve(&call.scratch, test->grammar->grammar, test->bound, test->sources,
                               test->targets);
    Cleanup cleanup;
    call_defer(&call, &cleanup, free_reach, reach);
    const char *fault = list_into(reach, pairs);
    call_undefer(&call);
    reach_free(reach);
    call_end(&call);
    return fault;
}

BitMatrix case_matrix(Case *test) {
    return bitmatrix_new(&test->call.scratch, test->bound->vertex_count, test->bound->vertex_count);
}

bool same_pairs(const Case *test, BitMatrix left, BitMatrix right) {
    return memcmp(left.bits, right.bits,
                  test->bound->vertex_count * left.words * sizeof(uint64_t)) == 0;
}

uint64_t count_pairs(const Case *test, BitMatrix pairs) {
    uint64_t count = 0;
    for (size_t i = 0; i < test->bound->vertex_count * pairs.words; i++) {
        count += (uint64_t)__builtin_popcountll(pairs.bits[i]);
    }
    return count;
}

void expect_pairs(Case *test, const char *options, BitMatrix expected) {
    BitMatrix found = case_matrix(test);
    const char *fault = solve_into(test, settings(options), found);
    if (fault || !same_pairs(test, found, expected)) {
        cr_assert_fail("%s: %lu pairs for %lu, on %u vertices with %s\n%s", fault ? fault : "wrong",
                       count_pairs(test, found), count_pairs(test, expected),
                       test->bound->vertex_count, options, test->text);
    }
}

const char *const analyses[ANALYSES] = {
    "S -> S S | c[k] S d[k] | a | %empty",
    "S -> B S | S A | ^c[k] S c[k] | M | %empty; M -> ^b S b; A -> A A | a M?; B -> B B | M? ^a",
    "S -> a S? ^a | b S? ^b",
    "S -> a S b | a b | c S S d",
    "S -> a | C[k] D[k]; C[k] -> c[k] S | a C[k] b; D[k] -> d[k] | a D[k] b",
    "S -> a | c[k] b* c[m] S d[k] d[m] | S b",
};
