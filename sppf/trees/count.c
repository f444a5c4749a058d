/* Counts trees: a node's count is the sum over its packs of the product over their children.
 * GMP aborts when it cannot allocate, so the numbers are its bare limbs in pool memory. */
#include "sppf/trees/count.h"

#include <gmp.h>
#include <string.h>

#include "sppf/trees/order.h"

enum {
    /* A node with one pack and one user has no count of its own: its factors join its user's. A
     * list of many ambiguous items is then one balanced product, not a quadratic chain. */
    DEFERRED = 0,
    /* From this many limbs on, GMP may take working memory from the heap, a few times as much. */
    LARGE_OPERAND = 512,
    WORKING_FACTOR = 12
};

typedef struct {
    union {
        mp_limb_t small; /* if size is 1 */
        mp_limb_t *limbs;
    };
    uint32_t size;
    uint32_t uses; /* still to come */
} Count;

typedef VEC(mp_limb_t) LimbVec;

typedef struct {
    Pool *pool;
    const Forest *forest;
    Count *counts;
    IndexVec deferred; /* packs whose children are yet to be multiplied in */
    LimbVec factors;   /* partial products end to end, each under half the size of the one before */
    IndexVec sizes;
    LimbVec sum;
} Counter;

/* Fails the call now if GMP would run out of memory on an operand of this size. */
static void check_working_memory(Pool *pool, size_t limbs) {
    if (UNLIKELY(limbs >= LARGE_OPERAND)) {
        pool_release(pool, pool_resize(pool, NULL, limbs * WORKING_FACTOR, sizeof(mp_limb_t)));
    }
}

static void multiply_last_two(Counter *counter) {
    uint32_t right_size = VEC_POP(counter->sizes);
    uint32_t left_size = VEC_LAST(counter->sizes);
    uint32_t size = left_size + right_size;
    VEC_RESERVE(counter->pool, counter->factors, size);
    check_working_memory(counter->pool, size);
    mp_limb_t *product = counter->factors.items + counter->factors.count;
    mp_limb_t *left = product - size;
    mp_limb_t *right = product - right_size;
    mp_limb_t top = left_size >= right_size ? mpn_mul(product, left, left_size, right, right_size)
                                            : mpn_mul(product, right, right_size, left, left_size);
    memcpy(left, product, size * sizeof *product);
    counter->factors.count -= top == 0;
    VEC_LAST(counter->sizes) = size - (top == 0);
}

static inline void push_factor(Counter *counter, const mp_limb_t *limbs, uint32_t size) {
    VEC_RESERVE(counter->pool, counter->factors, size);
    memcpy(counter->factors.items + counter->factors.count, limbs, size * sizeof *limbs);
    counter->factors.count += size;
    VEC_PUSH(counter->pool, counter->sizes, size);
    while (counter->sizes.count > 1 &&
           VEC_LAST(counter->sizes) >= counter->sizes.items[counter->sizes.count - 2] / 2) {
        multiply_last_two(counter);
    }
}

/* Multiplies by a child's count. `word` gathers small factors for as long as they fit. */
static inline void take_child(Counter *counter, uint32_t child, mp_limb_t *word) {
    Count *count = &counter->counts[child];
    mp_limb_t product;
    if (count->size == DEFERRED) {
        VEC_PUSH(counter->pool, counter->deferred, counter->forest->nodes[child].first_pack);
    } else if (count->size > 1) {
        push_factor(counter, count->limbs, count->size);
        if (--count->uses == 0) {
            pool_release(counter->pool, count->limbs);
        }
    } else if (__builtin_mul_overflow(*word, count->small, &product)) {
        push_factor(counter, &count->small, 1);
    } else {
        *word = product;
    }
}

static void add_to_sum(Counter *counter, const mp_limb_t *limbs, uint32_t size) {
    LimbVec *sum = &counter->sum;
    while (sum->count < size) {
        VEC_PUSH(counter->pool, *sum, 0);
    }
    if (mpn_add(sum->items, sum->items, sum->count, limbs, size)) {
        VEC_PUSH(counter->pool, *sum, 1);
    }
}

static void add_pack(Counter *counter, uint32_t pack) {
    mp_limb_t word = 1;
    for (;; pack = VEC_POP(counter->deferred)) {
        const uint32_t *children = forest_children(counter->forest, pack);
        for (uint32_t i = forest_child_count(counter->forest, pack); i > 0; i--) {
            take_child(counter, children[i - 1], &word);
        }
        if (counter->deferred.count == 0) {
            break;
        }
    }
    if (counter->sizes.count == 0) {
        add_to_sum(counter, &word, 1);
        return;
    }
    if (word > 1) {
        push_factor(counter, &word, 1);
    }
    while (counter->sizes.count > 1) {
        multiply_last_two(counter);
    }
    add_to_sum(counter, counter->factors.items, counter->factors.count);
    counter->factors.count = counter->sizes.count = 0;
}

/* Leaves the count in `sum` too. */
static void count_node(Counter *counter, uint32_t node) {
    const ForestNode *nodes = counter->forest->nodes;
    counter->sum.count = 0;
    for (uint32_t pack = nodes[node].first_pack; pack < nodes[node + 1].first_pack; pack++) {
        add_pack(counter, pack);
    }
    if (counter->sum.count == 0) {
        VEC_PUSH(counter->pool, counter->sum, 1); /* a token */
    }
    Count *count = &counter->counts[node];
    count->size = counter->sum.count;
    if (count->size == 1) {
        count->small = counter->sum.items[0];
    } else {
        count->limbs = pool_copy(counter->pool, counter->sum.items, count->size, sizeof(mp_limb_t));
    }
}

/* Destroys the number. */
static const char *in_decimal(Pool *pool, Counter *counter) {
    uint32_t size = counter->sum.count;
    VEC_RESERVE(counter->pool, counter->sum, 1);
    char *text = pool_alloc(pool, (size_t)size + 1, GMP_NUMB_BITS / 3);
    check_working_memory(counter->pool, size);
    size_t length = mpn_get_str((unsigned char *)text, 10, counter->sum.items, size);
    for (size_t i = 0; i < length; i++) {
        text[i] += '0';
    }
    text[length] = '\0';
    return text + strspn(text, "0");
}

const char *forest_count(Pool *pool, const Forest *forest) {
    if (!forest->ambiguous) {
        return "1";
    }
    Counter counter = {.pool = &pool->call->scratch, .forest = forest};
    ForestOrder order = forest_order(counter.pool, forest);
    if (order.cyclic) {
        return "infinite";
    }
    counter.counts = POOL_ARRAY(counter.pool, Count, forest->node_count);
    for (uint32_t i = 0; i < order.children.first[forest->node_count]; i++) {
        counter.counts[forest->children[i]].uses++;
    }
    for (uint32_t i = 0; i < forest->node_count; i++) {
        uint32_t node = order.members.targets[i];
        bool deferred = forest_pack_count(forest, node) == 1 && counter.counts[node].uses == 1;
        if (!deferred && node != forest->root) {
            count_node(&counter, node);
        }
    }
    count_node(&counter, forest->root);
    return in_decimal(pool, &counter);
}
