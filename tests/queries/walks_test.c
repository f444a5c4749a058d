/* Witnesses are real walks, spell sentences, and are the shortest that a brute-force search finds.
 */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/queries/model.h"
#include "tests/support/files.h"

enum { SHORT = 4, MOST_WALKS = 500 };

typedef struct {
    ModelGrammar rules;
    ModelGraph edges;
    uint32_t masks[2];
    thicket_grammar *grammar;
    thicket_graph *graph;
    const char *label;
} Case;

static bool open_case(Case *each, uint32_t seed) {
    Random random = random_seeded(seed);
    each->rules = model_grammar(&random, seed % 4 != 0);
    each->edges = model_graph(&random, &each->rules);
    model_choose_ends(&random, each->edges.vertex_count, each->masks);
    each->grammar = thicket_grammar_from_text(each->rules.text, NULL, NULL);
    each->graph = each->grammar ? model_build(&each->edges, seed) : NULL;
    each->label = test_format("seed %u\n%s", seed, each->rules.text);
    return each->grammar != NULL;
}

static void close_case(Case *each, thicket_query *query) {
    thicket_query_free(query);
    thicket_graph_free(each->graph);
    thicket_grammar_free(each->grammar);
}

static uint32_t find_edge(const Case *each, uint32_t from, thicket_step step) {
    const char *index = step.index ? step.index : step.label[1] ? step.label + 2 : NULL;
    ModelEdge edge = {from, step.vertex,
                      (uint32_t)(step.label[0] - 'a') + (step.backwards ? MODEL_LABELS : 0),
                      index ? (uint32_t)(*index - '0') : MODEL_NO_INDEX};
    uint32_t at = 0;
    while (at < each->edges.edge_count && memcmp(&each->edges.edges[at], &edge, sizeof edge) != 0) {
        at++;
    }
    if (at == each->edges.edge_count) {
        cr_assert_fail("no such edge: %s", each->label);
    }
    return at;
}

/* Returns the numbers of its edges as digits of one number. */
static uint64_t check_walk(const Case *each, uint32_t source, uint32_t target,
                           const thicket_step *steps, size_t length) {
    ModelEdge walk[MODEL_VERTICES];
    uint64_t code = 0;
    for (size_t i = 0; i < length; source = steps[i++].vertex) {
        uint32_t edge = find_edge(each, source, steps[i]);
        walk[i % MODEL_VERTICES] = each->edges.edges[edge];
        code = code * 67 + edge + 1;
    }
    if (source != target ||
        (length < MODEL_VERTICES && !model_derives(&each->rules, walk, (uint32_t)length))) {
        cr_assert_fail("not a witness: %s", each->label);
    }
    return code;
}

Test(walks, the_first_is_a_shortest_witness) {
    uint32_t long_ones = 0;
    for (uint32_t seed = 0; seed < 1000; seed++) {
        Case each;
        if (!open_case(&each, seed)) {
            continue;
        }
        Lengths lengths = model_solve(&each.rules, &each.edges);
        const char *settings[] = {"rewrite", seed % 5 ? "on" : "off", NULL};
        thicket_query *query = model_query(each.grammar, each.graph, settings, each.masks);
        const thicket_step *steps;
        size_t length;
        for (uint32_t u, v; thicket_query_next(query, &u, &v, NULL); long_ones += length > 2) {
            if (!thicket_query_next_walk(query, &steps, &length, NULL) ||
                length != lengths.length[u][v]) {
                cr_assert_fail("from %u to %u: %s", u, v, each.label);
            }
            check_walk(&each, u, v, steps, length);
        }
        close_case(&each, query);
    }
    cr_assert_gt(long_ones, 1000, "%u", long_ones);
}

/* For each pair and each length, how many walks spell a sentence. */
typedef struct {
    uint32_t count[MODEL_VERTICES][MODEL_VERTICES][SHORT + 1];
} Census;

static bool take_census(const Case *each, Census *census) {
    static struct {
        uint32_t source, end, length;
        ModelEdge edges[SHORT];
    } walks[MOST_WALKS];
    uint32_t count = each->edges.vertex_count;
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        walks[vertex].source = walks[vertex].end = vertex;
        walks[vertex].length = 0;
    }
    for (uint32_t at = 0; at < count; at++) {
        for (uint32_t i = 0; i < each->edges.edge_count && walks[at].length < SHORT; i++) {
            ModelEdge edge = each->edges.edges[i];
            char word[] = {'^', "abcd"[edge.letter % MODEL_LABELS], 0};
            if (edge.from == walks[at].end &&
                strstr(each->rules.text, word + (edge.letter < MODEL_LABELS))) {
                if (count == MOST_WALKS) {
                    return false;
                }
                walks[count] = walks[at];
                walks[count].edges[walks[count].length++] = edge;
                walks[count++].end = edge.to;
            }
        }
    }
    for (uint32_t at = 0; at < count; at++) {
        census->count[walks[at].source][walks[at].end][walks[at].length] +=
            model_derives(&each->rules, walks[at].edges, walks[at].length);
    }
    return true;
}

/* Uses up the pair's entries in the census, shortest first. */
static uint32_t check_walks_of_pair(const Case *each, thicket_query *query, uint32_t u, uint32_t v,
                                    uint32_t wanted, uint32_t *left) {
    uint64_t codes[MOST_WALKS];
    uint32_t found = 0;
    const thicket_step *steps;
    size_t length;
    size_t least = 0;
    for (; thicket_query_next_walk(query, &steps, &length, NULL); found++) {
        while (least < SHORT && !left[least]) {
            least++;
        }
        codes[found] = check_walk(each, u, v, steps, length);
        bool fresh = true;
        for (uint32_t i = 0; i < found; i++) {
            fresh &= codes[i] != codes[found];
        }
        if (!fresh || length != least || !left[least]--) {
            cr_assert_fail("walk %u from %u to %u: %s", found, u, v, each->label);
        }
    }
    if (!found || found > wanted) {
        cr_assert_fail("%u walks from %u to %u: %s", found, u, v, each->label);
    }
    if (found == wanted) {
        memset(left, 0, (SHORT + 1) * sizeof *left);
    }
    return found;
}

Test(walks, the_first_n_are_distinct_and_those_of_a_full_listing) {
    uint32_t several = 0;
    for (uint32_t seed = 0; seed < 400; seed++) {
        Case each;
        Census census = {0};
        if (!open_case(&each, seed) || !take_census(&each, &census)) {
            close_case(&each, NULL);
            continue;
        }
        uint32_t wanted = seed % 3 ? 1 + seed % 7 : MOST_WALKS;
        const char *settings[] = {"paths", test_format("%u", wanted), "max-length", "4", NULL};
        thicket_query *query = model_query(each.grammar, each.graph, settings, each.masks);
        uint64_t pairs;
        cr_assert(thicket_query_count(query, &pairs, NULL));
        for (uint32_t u, v; thicket_query_next(query, &u, &v, NULL); pairs--) {
            several += check_walks_of_pair(&each, query, u, v, wanted, census.count[u][v]) > 1;
        }
        for (uint32_t i = 0; i < MODEL_VERTICES * MODEL_VERTICES * (SHORT + 1); i++) {
            uint32_t u = i % MODEL_VERTICES;
            uint32_t v = i / MODEL_VERTICES % MODEL_VERTICES;
            pairs |= (each.masks[0] >> u & each.masks[1] >> v & 1) &&
                     census.count[u][v][i / MODEL_VERTICES / MODEL_VERTICES];
        }
        cr_assert_eq(pairs, 0, "walks are missing: %s", each.label);
        close_case(&each, query);
    }
    cr_assert_gt(several, 200, "%u", several);
}
