/* Passes the new ends of a product's arrays from one thread to another. */
#include "gss/reach/mirror.h"

#include "gss/reach/product_parts.h"

#define NOTE(pool, vec, earlier) note(pool, (vec).items, (vec).count, sizeof *(vec).items, earlier)
#define FOLLOW(pool, vec, gain) VEC_APPEND(pool, vec, (gain).items, (gain).count)

void mirror_init(Mirror *mirror, const Product *product) {
    Call *call = product->pool->call;
    *mirror = (Mirror){pool_new(call), *product};
    Product *copy = &mirror->product;
    copy->pool = pool_new(call);
    copy->tables = pool_new(call);
    copy->first = copy->edges = (IndexVec){0};
    copy->values = POOL_ARRAY(mirror->pool, uint32_t, product->machine->register_count);
    VEC_RESERVE(mirror->pool, copy->edges, 1);
}

static Gain note(Pool *pool, const void *items, uint32_t end, size_t size, Gain earlier) {
    uint32_t count = end - earlier.end;
    return (Gain){count ? pool_copy(pool, (const char *)items + earlier.end * size, count, size)
                        : NULL,
                  count, end};
}

Growth mirror_note(Pool *pool, Product *product, const Growth *earlier) {
    Growth before = earlier ? *earlier : (Growth){0};
    Growth growth = {NOTE(pool, product->nodes, before.nodes),
                     NOTE(pool, product->roles, before.roles),
                     NOTE(pool, product->first, before.first),
                     NOTE(pool, product->edges, before.edges),
                     NOTE(pool, product->contexts.words, before.context_words),
                     NOTE(pool, product->contexts.keys, before.context_keys),
                     NOTE(pool, product->found_calls, (Gain){0})};
    product->found_calls.count = 0;
    return growth;
}

static void enter(Mirror *mirror, Call *call) {
    mirror->pool->call = mirror->product.pool->call = mirror->product.tables->call = call;
}

void mirror_follow(Mirror *mirror, Call *call, const Growth *growth) {
    Product *copy = &mirror->product;
    enter(mirror, call);
    FOLLOW(mirror->pool, copy->nodes, growth->nodes);
    FOLLOW(mirror->pool, copy->roles, growth->roles);
    FOLLOW(mirror->pool, copy->first, growth->first);
    FOLLOW(mirror->pool, copy->edges, growth->edges);
    FOLLOW(mirror->pool, copy->contexts.words, growth->context_words);
    FOLLOW(mirror->pool, copy->contexts.keys, growth->context_keys);
    FOLLOW(mirror->pool, copy->found_calls, growth->found_calls);
    product_add_calls(copy);
}

void mirror_end(Mirror *mirror, Product *product) {
    Product *copy = &mirror->product;
    enter(mirror, product->pool->call);
    product->calls = copy->calls;
    pool_move_all(copy->pool, product->pool);
    pool_move_all(copy->tables, product->tables);
    pool_clear(mirror->pool);
}
