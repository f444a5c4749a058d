/* The solver gives the plain fixed point's pairs, however it is set. */
#include <criterion/criterion.h>

#include "tests/reach/cases.h"
#include "tests/support/files.h"

Test(pairs, of_random_grammars_on_small_graphs) {
    uint32_t answered = 0;
    for (uint32_t seed = 0; seed < 2500; seed++) {
        Random random = random_seeded(seed);
        uint32_t size = 1 + random_below(&random, 24);
        const char *grammar = random_grammar(&random);
        uint32_t edges = size + random_below(&random, 4 * size);
        Case test;
        if (case_open(&test, grammar, random_graph(&random, size, edges, 4))) {
            case_choose_ends(&test, &random);
            BitMatrix expected = reference_pairs(&test);
            answered += count_pairs(&test, expected) > size;
            expect_pairs(&test, "", expected);
            expect_pairs(&test, "rewrite=off vector=off", expected);
            expect_pairs(&test, "fast-path=off", expected);
            expect_pairs(&test, test_format("slice-width=%u", 1 + seed % 5), expected);
            case_close(&test);
        }
    }
    cr_assert_gt(answered, 500);
}

/* Each grammar on the right says the same with no repetition. */
Test(pairs, of_repetitions_whose_choices_bind_different_indices) {
    static const char *const twins[][2] = {
        {"S -> c[k] (d[k] | a)* c[k]", "S -> R[k] c[k]; R[k] -> c[k] | R[k] d[k] | R[k] a"},
        {"S -> (d[k] | a c[m] | b)+ c[k] d[m]",
         "S -> R[k, m]; R[k, m] -> d[k] E[k, m] | a c[m] E[k, m] | b E[k, m];"
         "E[k, m] -> R[k, m] | c[k] d[m]"},
        {"S -> c[k] (d[k] | c[m] d[m]){2}", "S -> c[k] (d[k] | P) (d[k] | P); P -> c[m] d[m]"},
        {"S -> c[k] ((d[k] | a)+ b)*",
         "S -> R[k]; R[k] -> c[k] | T[k] b; T[k] -> R[k] d[k] | R[k] a | T[k] d[k] | T[k] a"}};
    for (uint32_t seed = 0; seed < 80; seed++) {
        Case tests[2];
        for (int i = 0; i < 2; i++) {
            Random random = random_seeded(seed);
            cr_assert(case_open(&tests[i], twins[seed % 4][i], random_graph(&random, 20, 90, 4)));
        }
        expect_pairs(&tests[0], "", reference_pairs(&tests[1]));
        case_close(&tests[1]);
        case_close(&tests[0]);
    }
}

Test(pairs, of_graphs_wider_than_a_slice_on_any_number_of_threads) {
    for (uint32_t i = 0; i < COUNT_OF(analyses); i++) {
        Random random = random_seeded(i);
        Case test;
        cr_assert(case_open(&test, analyses[i], random_graph(&random, 1100, 2600, 12)));
        BitMatrix expected = reference_pairs(&test);
        cr_assert_gt(count_pairs(&test, expected), 200);
        expect_pairs(&test, "threads=1", expected);
        expect_pairs(&test, "threads=1 vector=off rewrite=off", expected);
        expect_pairs(&test, "threads=1 max-memory=1G", expected);
        expect_pairs(&test, "threads=2 max-memory=1G huge-heap=1M", expected);
        expect_pairs(&test, "threads=2 slice-width=70", expected);
        expect_pairs(&test, "threads=7 slice-width=3 vector=off", expected);
        case_close(&test);
    }
}

Test(pairs, of_deep_derivations_from_chosen_ends) {
    for (uint32_t seed = 0; seed < 240; seed++) {
        Random random = random_seeded(seed);
        uint32_t size = 40 + random_below(&random, 80);
        thicket_graph *graph = random_graph(&random, size, size * (2 + seed % 3), 3);
        Case test;
        cr_assert(case_open(&test, analyses[random_below(&random, COUNT_OF(analyses))], graph));
        case_choose_ends(&test, &random);
        BitMatrix expected = reference_pairs(&test);
        expect_pairs(&test, "slice-width=16", expected);
        expect_pairs(&test, "slice-width=2 threads=3", expected);
        expect_pairs(&test, "rewrite=off", expected);
        case_close(&test);
    }
}

/* a and b then share their bit in what a vertex offers. */
Test(pairs, of_grammars_with_more_terminals_than_bits) {
    for (uint32_t seed = 0; seed < 60; seed++) {
        Random random = random_seeded(seed);
        const char *grammar =
            test_format("T -> a e f g h i j k l m n o p q b | S; %s", analyses[seed % ANALYSES]);
        Case test;
        cr_assert(case_open(&test, grammar, random_graph(&random, 90, 250, 3)));
        case_choose_ends(&test, &random);
        BitMatrix expected = reference_pairs(&test);
        expect_pairs(&test, "", expected);
        expect_pairs(&test, "slice-width=2 threads=3", expected);
        case_close(&test);
    }
}

/* The marked vertices must hold a witness of every pair, so the answer on them alone is whole. */
static void check_marks(Case *test) {
    Pool *pool = &test->call.scratch;
    uint64_t *marked = bitset_new(pool, test->bound->vertex_count);
    Reach *reach =
        reach_solve(pool, test->grammar->grammar, test->bound, test->sources, test->targets);
    reach_mark_walks(reach, marked);
    reach_free(reach);
    BitMatrix whole = reference_pairs(test);
    BoundGraph part = *test->bound;
    EdgeSet *sets = POOL_ARRAY(pool, EdgeSet, test->grammar->grammar->terminal_count);
    for (Symbol terminal = 1; terminal < test->grammar->grammar->terminal_count; terminal++) {
        const EdgeSet *edges = &part.edges[terminal];
        IndexVec columns[3] = {{0}};
        for (uint32_t i = 0; i < edges->count; i++) {
            if (bitset_has(marked, edges->from[i]) && bitset_has(marked, edges->to[i])) {
                VEC_PUSH(pool, columns[0], edges->from[i]);
                VEC_PUSH(pool, columns[1], edges->to[i]);
                VEC_PUSH(pool, columns[2], edges_index(edges, i));
            }
        }
        sets[terminal] =
            (EdgeSet){columns[0].count, columns[0].items, columns[1].items, columns[2].items};
    }
    part.edges = sets;
    test->bound = pool_copy(pool, &part, 1, sizeof part);
    cr_assert(same_pairs(test, whole, reference_pairs(test)), "%s", test->text);
}

Test(pairs, have_their_walks_within_the_marked_vertices) {
    for (uint32_t seed = 0; seed < 600; seed++) {
        Random random = random_seeded(seed);
        const char *grammar = seed % 2 ? random_grammar(&random) : analyses[seed / 2 % 6];
        Case test;
        if (case_open(&test, grammar, random_graph(&random, 24, 70, 4))) {
            test.sources = (ReachEnd){seed % 3 != 0, (Vertex[]){seed % 24}, 1};
            test.targets = (ReachEnd){seed % 3 != 1, (Vertex[]){(seed + 2) % 24}, 1};
            check_marks(&test);
            case_close(&test);
        }
    }
}
