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

Test(share, gives_each_pair_to_exactly_one_rank) {
    for (uint32_t seed = 0; seed < 300; seed++) {
        Random random = random_seeded(seed);
        Case test;
        const char *grammar = random_grammar(&random);
        if (!case_open(&test, grammar, random_graph(&random, 20, 60, 4))) {
            continue;
        }
        case_choose_ends(&test, &random);
        World world = {.size = 1 + seed % MAX_RANKS};
        run_world(&world, &test, &test, test_format("slice-width=%u", 1 + seed % 4));
        BitMatrix all = case_matrix(&test);
        uint64_t count = 0;
        for (uint32_t i = 0; i < world.size; i++) {
            cr_assert_null(world.ranks[i].fault);
            count += count_pairs(&test, world.ranks[i].pairs);
            bitset_unite(all.bits, world.ranks[i].pairs.bits, 20 * all.words);
        }
        cr_assert(same_pairs(&test, all, reference_pairs(&test)), "%s", grammar);
        cr_assert_eq(count, count_pairs(&test, all));
        case_close(&test);
    }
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
