/* Ranks that exchange through the public hook divide the pairs among them. Threads play them. */
#include <criterion/criterion.h>
#include <pthread.h>
#include <string.h>

#include "tests/reach/cases.h"
#include "tests/support/files.h"

enum { MAX_RANKS = 5 };

typedef struct Rank {
    struct World *world;
    const Case *test;
    thicket_options *options;
    pthread_t thread;
    const void *mine;
    size_t length;
    char *received;
    BitMatrix pairs;
    const char *fault;
    unsigned long search_nodes;
} Rank;

typedef struct World {
    pthread_barrier_t barrier;
    uint32_t size;
    Rank ranks[MAX_RANKS];
} World;

static bool exchange(void *context, const void *mine, size_t length, const void **all,
                     size_t *all_length) {
    Rank *rank = context;
    World *world = rank->world;
    rank->mine = mine;
    rank->length = length;
    pthread_barrier_wait(&world->barrier);
    free(rank->received);
    FILE *stream = open_memstream(&rank->received, all_length);
    for (const Rank *other = world->ranks; other != world->ranks + world->size; other++) {
        fwrite(other->length ? other->mine : "", 1, other->length, stream);
    }
    fclose(stream);
    *all = rank->received;
    pthread_barrier_wait(&world->barrier);
    return true;
}

static void note_nodes(void *context, const char *name, const char *value) {
    if (strcmp(name, "search nodes") == 0) {
        ((Rank *)context)->search_nodes = strtoul(value, NULL, 10);
    }
}

static void *run_rank(void *context) {
    Rank *rank = context;
    rank->fault = solve_into(rank->test, rank->options, rank->pairs);
    free(rank->received);
    return NULL;
}

/* The last rank has `last_test`. */
static void run_world(World *world, Case *test, Case *last_test, const char *options) {
    pthread_barrier_init(&world->barrier, NULL, world->size);
    for (uint32_t i = 0; i < world->size; i++) {
        Rank *rank = &world->ranks[i];
        *rank = (Rank){.world = world, .test = i + 1 < world->size ? test : last_test};
        rank->options = settings(options);
        rank->pairs = case_matrix(test);
        thicket_options_on_statistic(rank->options, note_nodes, rank);
        thicket_options_share(rank->options, i, world->size, exchange, rank, NULL);
    }
    for (uint32_t i = 0; i < world->size; i++) {
        pthread_create(&world->ranks[i].thread, NULL, run_rank, &world->ranks[i]);
    }
    for (uint32_t i = 0; i < world->size; i++) {
        pthread_join(world->ranks[i].thread, NULL);
    }
    pthread_barrier_destroy(&world->barrier);
}

static void expect_division(Case *test, uint32_t ranks, const char *options, BitMatrix expected) {
    World world = {.size = ranks};
    run_world(&world, test, test, options);
    BitMatrix all = case_matrix(test);
    uint64_t count = 0;
    for (uint32_t i = 0; i < world.size; i++) {
        cr_assert_null(world.ranks[i].fault);
        count += count_pairs(test, world.ranks[i].pairs);
        bitset_unite(all.bits, world.ranks[i].pairs.bits, test->bound->vertex_count * all.words);
    }
    cr_assert(same_pairs(test, all, expected), "%u ranks, %s: %s", ranks, options, test->text);
    cr_assert_eq(count, count_pairs(test, all));
}

Test(share, gives_each_pair_to_exactly_one_rank) {
    for (uint32_t seed = 0; seed < 600; seed++) {
        Random random = random_seeded(seed);
        Case test;
        const char *grammar = random_grammar(&random);
        if (case_open(&test, grammar, random_graph(&random, 20, 60, 4))) {
            case_choose_ends(&test, &random);
            const char *options =
                test_format("slice-width=%u rewrite=%s", 1 + seed % 4, seed % 3 ? "on" : "off");
            expect_division(&test, 1 + seed % MAX_RANKS, options, reference_pairs(&test));
            case_close(&test);
        }
    }
}

/* Ranks then come to callers long after the owners have told of them. */
Test(share, gives_the_pairs_of_deep_derivations) {
    for (uint32_t seed = 0; seed < 120; seed++) {
        Random random = random_seeded(seed);
        uint32_t size = 40 + random_below(&random, 80);
        Case test;
        cr_assert(case_open(&test, analyses[seed % ANALYSES],
                            random_graph(&random, size, size * (2 + seed % 3), 3)));
        case_choose_ends(&test, &random);
        expect_division(&test, 2 + seed % 4, test_format("slice-width=%u", 1 + seed % 7),
                        reference_pairs(&test));
        case_close(&test);
    }
}

Test(share, gives_the_pairs_of_rounds_that_take_many_messages) {
    for (uint32_t i = 0; i < ANALYSES; i++) {
        Random random = random_seeded(i);
        Case test;
        cr_assert(case_open(&test, analyses[i], random_graph(&random, 1500, 6000, 12)));
        BitMatrix alone = case_matrix(&test);
        cr_assert_null(solve_into(&test, NULL, alone));
        expect_division(&test, 2 + i % 3, "slice-width=8 threads=2 max-memory=1G", alone);
        case_close(&test);
    }
}

Test(share, divides_the_search_nodes_where_the_graph_falls_apart) {
    Random random = random_seeded(1);
    Case test;
    cr_assert(case_open(&test, analyses[2], random_graph(&random, 6000, 9000, 3)));
    World alone = {.size = 1};
    World world = {.size = 4};
    run_world(&alone, &test, &test, "");
    run_world(&world, &test, &test, "");
    for (uint32_t i = 0; i < world.size; i++) {
        cr_assert_gt(world.ranks[i].search_nodes, alone.ranks[0].search_nodes / 5);
        cr_assert_lt(world.ranks[i].search_nodes, alone.ranks[0].search_nodes / 2);
    }
    case_close(&test);
}

Test(share, fails_on_every_rank_if_one_has_another_graph) {
    Random random = random_seeded(1);
    Case tests[2];
    for (int i = 0; i < 2; i++) {
        cr_assert(case_open(&tests[i], "S -> a S? b", random_graph(&random, 20, 60, 4)));
    }
    World world = {.size = 3};
    run_world(&world, &tests[0], &tests[1], "");
    for (uint32_t i = 0; i < world.size; i++) {
        cr_assert_str_eq(world.ranks[i].fault, "the call failed");
    }
    case_close(&tests[0]);
    case_close(&tests[1]);
}

Test(share, refuses_a_rank_that_is_not_among_the_ranks) {
    thicket_error *error;
    cr_assert_not(thicket_options_share(settings(""), 2, 2, exchange, NULL, &error));
    cr_assert_eq(thicket_error_status(error), THICKET_INVALID);
    thicket_error_free(error);
}
