/* Counts the trees of a rival's forest, and picks one. */
#include "benchmarks/rivals/derivations.h"

#include <gmp.h>
#include <inttypes.h>

static const uint32_t *pack_at(const Derivations *forest, uint32_t offset) {
    return offset ? forest->words.items + offset : NULL;
}

static const uint32_t *first_pack(const Derivations *forest, uint32_t node) {
    return pack_at(forest, forest->newest_pack.items[node]);
}

Derivations derivations_new(Pool *pool, const Grammar *grammar, bool on) {
    Derivations forest = {.pool = pool, .on = on};
    forest.empty = POOL_ARRAY(pool, uint32_t, grammar->symbol_count);
    if (!on) {
        return forest;
    }
    VEC_PUSH(pool, forest.words, 0);
    derivations_node(&forest);
    for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
        forest.empty[symbol] = grammar->symbols[symbol].nullable ? derivations_node(&forest) : LEAF;
    }
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        if (rule->useful && rule->nullable_from == 0) {
            uint32_t *children =
                derivations_pack(&forest, forest.empty[rule->head], r, rule->length);
            for (uint32_t i = 0; i < rule->length; i++) {
                children[i] = forest.empty[rule->body[i]];
            }
        }
    }
    return forest;
}

typedef struct {
    IndexVec nodes; /* children first, but for those that close a cycle */
    bool cyclic;
} Reachable;

static Reachable find_reachable(Pool *pool, const Derivations *forest, uint32_t root) {
    enum { UNSEEN, OPEN, DONE };
    uint8_t *mark = POOL_ARRAY(pool, uint8_t, forest->newest_pack.count);
    Reachable reachable = {0};
    IndexVec stack = {0}; /* a NONE lies on each open node */
    VEC_PUSH(pool, stack, root);
    while (stack.count) {
        uint32_t node = VEC_POP(stack);
        if (node == NONE) {
            node = VEC_POP(stack);
            mark[node] = DONE;
            VEC_PUSH(pool, reachable.nodes, node);
        } else if (mark[node] == UNSEEN) {
            mark[node] = OPEN;
            VEC_PUSH(pool, stack, node);
            VEC_PUSH(pool, stack, NONE);
            for (const uint32_t *pack = first_pack(forest, node); pack;
                 pack = pack_at(forest, pack[PACK_NEXT])) {
                for (uint32_t i = 0; i < pack[PACK_COUNT]; i++) {
                    uint32_t child = pack[PACK_CHILDREN + i];
                    reachable.cyclic |= mark[child] == OPEN;
                    if (mark[child] == UNSEEN) {
                        VEC_PUSH(pool, stack, child);
                    }
                }
            }
        }
    }
    return reachable;
}

/* 0 if the count needs more than 64 bits. */
static uint64_t count_small(Pool *pool, const Derivations *forest, IndexVec order) {
    uint64_t *counts = POOL_ARRAY(pool, uint64_t, forest->newest_pack.count);
    bool overflow = false;
    for (uint32_t n = 0; n < order.count && !overflow; n++) {
        uint64_t sum = order.items[n] == LEAF;
        for (const uint32_t *pack = first_pack(forest, order.items[n]); pack;
             pack = pack_at(forest, pack[PACK_NEXT])) {
            uint64_t product = 1;
            for (uint32_t i = 0; i < pack[PACK_COUNT]; i++) {
                overflow |=
                    __builtin_mul_overflow(product, counts[pack[PACK_CHILDREN + i]], &product);
            }
            overflow |= __builtin_add_overflow(sum, product, &sum);
        }
        counts[order.items[n]] = sum;
    }
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the order ends in the root
    return overflow ? 0 : counts[VEC_LAST(order)];
}

static void add_product(mpz_t sum, mpz_t product, mpz_t *counts, const uint32_t *pack) {
    const uint32_t *children = pack + PACK_CHILDREN;
    if (pack[PACK_COUNT] == 2) {
        mpz_addmul(sum, counts[children[0]], counts[children[1]]);
        return;
    }
    mpz_set_ui(product, 1);
    for (uint32_t i = 0; i < pack[PACK_COUNT]; i++) {
        mpz_mul(product, product, counts[children[i]]);
    }
    mpz_add(sum, sum, product);
}

typedef struct {
    mpz_t *counts;
    IndexVec order;
} LargeCounts;

static void free_counts(void *context) {
    const LargeCounts *large = context;
    for (uint32_t n = 0; n < large->order.count; n++) {
        mpz_clear(large->counts[large->order.items[n]]);
    }
}

static const char *count_large(Pool *pool, const Derivations *forest, IndexVec order) {
    LargeCounts large = {POOL_ARRAY(pool, mpz_t, forest->newest_pack.count), order};
    mpz_t product;
    mpz_init(product);
    for (uint32_t n = 0; n < order.count; n++) {
        uint32_t node = order.items[n];
        mpz_init_set_ui(large.counts[node], node == LEAF);
        for (const uint32_t *pack = first_pack(forest, node); pack;
             pack = pack_at(forest, pack[PACK_NEXT])) {
            add_product(large.counts[node], product, large.counts, pack);
        }
    }
    mpz_clear(product);
    Cleanup cleanup;
    call_defer(pool->call, &cleanup, free_counts, &large);
    mpz_srcptr total = large.counts[VEC_LAST(order)];
    const char *text =
        mpz_get_str(POOL_ARRAY(pool, char, mpz_sizeinbase(total, 10) + 2), 10, total);
    call_undefer(pool->call);
    free_counts(&large);
    return text;
}

const char *derivations_count(Pool *pool, const Derivations *forest, uint32_t root) {
    Reachable reachable = find_reachable(pool, forest, root);
    if (reachable.cyclic) {
        return "infinite";
    }
    uint64_t count = count_small(pool, forest, reachable.nodes);
    return count ? pool_format(pool, "%" PRIu64, count)
                 : count_large(pool, forest, reachable.nodes);
}

/* The oldest pack whose children have all chosen theirs, or NULL. */
static const uint32_t *choose_pack(const Derivations *forest, const uint32_t **chosen,
                                   uint32_t node) {
    const uint32_t *oldest = NULL;
    for (const uint32_t *pack = first_pack(forest, node); pack;
         pack = pack_at(forest, pack[PACK_NEXT])) {
        bool ready = true;
        for (uint32_t i = 0; i < pack[PACK_COUNT]; i++) {
            ready &= chosen[pack[PACK_CHILDREN + i]] != NULL;
        }
        oldest = ready ? pack : oldest;
    }
    return oldest;
}

IndexVec derivations_parse(Pool *pool, const Derivations *forest, uint32_t root, bool rules_first) {
    static const uint32_t leaf[] = {[PACK_RULE] = NONE, [PACK_COUNT] = 0};
    IndexVec order = find_reachable(pool, forest, root).nodes;
    const uint32_t **chosen = POOL_ARRAY(pool, const uint32_t *, forest->newest_pack.count);
    chosen[LEAF] = leaf;
    while (!chosen[root]) {
        for (uint32_t n = 0; n < order.count; n++) {
            if (!chosen[order.items[n]]) {
                chosen[order.items[n]] = choose_pack(forest, chosen, order.items[n]);
            }
        }
    }
    /* Rules after their children are the reverse of rules first, with children from the right. */
    IndexVec rules = {0}, stack = {0};
    VEC_PUSH(pool, stack, root);
    while (stack.count) {
        const uint32_t *pack = chosen[VEC_POP(stack)];
        if (pack[PACK_RULE] != NONE) {
            VEC_PUSH(pool, rules, pack[PACK_RULE]);
        }
        for (uint32_t i = 0, count = pack[PACK_COUNT]; i < count; i++) {
            VEC_PUSH(pool, stack, pack[PACK_CHILDREN + (rules_first ? count - 1 - i : i)]);
        }
    }
    for (uint32_t i = 0; !rules_first && i < rules.count / 2; i++) {
        uint32_t rule = rules.items[i];
        rules.items[i] = rules.items[rules.count - 1 - i];
        rules.items[rules.count - 1 - i] = rule;
    }
    return rules;
}
