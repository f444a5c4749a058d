/* Glushkov's automaton of an expression, and whether it accepts some string along two paths. */
#include <stdlib.h>

#include "core/grammar/ebnf/expansion.h"

typedef struct {
    IndexVec first, last;
    bool nullable;
} Fragment;

typedef struct {
    Expansion *expansion;
    Pool *pool;
    Positions positions;
    Interner children, letters;
    IndexVec key;
    PairVec edges;
} Builder;

static uint32_t number_use(Builder *builder, Interner *numbers, const Expr *use, bool looks) {
    builder->key.count = 0;
    key_add_use(builder->pool, &builder->key, use->symbol, &use->marks, looks);
    return interner_add(builder->pool, numbers, builder->key.items,
                        builder->key.count * sizeof(uint32_t));
}

static Fragment new_position(Builder *builder, const Expr *use) {
    Positions *positions = &builder->positions;
    Fragment fragment = {0};
    VEC_PUSH(builder->pool, fragment.first, positions->uses.count);
    VEC_PUSH(builder->pool, fragment.last, positions->uses.count);
    VEC_PUSH(builder->pool, positions->uses, use);
    VEC_PUSH(builder->pool, positions->children,
             number_use(builder, &builder->children, use, false));
    VEC_PUSH(builder->pool, positions->letters, number_use(builder, &builder->letters, use, true));
    return fragment;
}

static void add_all(Builder *builder, IndexVec *into, IndexVec from) {
    expansion_spend(builder->expansion, from.count);
    for (uint32_t i = 0; i < from.count; i++) {
        VEC_PUSH(builder->pool, *into, from.items[i]);
    }
}

static void connect(Builder *builder, IndexVec from, IndexVec to) {
    expansion_spend(builder->expansion, (uint64_t)from.count * to.count);
    for (uint32_t i = 0; i < from.count; i++) {
        for (uint32_t j = 0; j < to.count; j++) {
            VEC_PUSH(builder->pool, builder->edges, (Pair){from.items[i], to.items[j]});
        }
    }
}

static Fragment join(Builder *builder, Fragment left, Fragment right) {
    connect(builder, left.last, right.first);
    if (left.nullable) {
        add_all(builder, &left.first, right.first);
    }
    if (right.nullable) {
        add_all(builder, &right.last, left.last);
    }
    return (Fragment){left.first, right.last, left.nullable && right.nullable};
}

static Fragment build(Builder *builder, const Expr *expr);

/* Unrolls a repetition just as its expansion does, from the last copy back. */
// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static Fragment build_repeat(Builder *builder, const Expr *expr) {
    Fragment tail = {.nullable = true};
    uint32_t copies = expr->max;
    if (expr->max == UNBOUNDED) {
        tail = build(builder, expr->parts[0]);
        connect(builder, tail.last, tail.first);
        tail.nullable |= expr->min == 0;
        copies = MAX(expr->min, 1) - 1;
    }
    for (; copies > 0; copies--) {
        tail = join(builder, build(builder, expr->parts[0]), tail);
        tail.nullable |= copies > expr->min;
    }
    return tail;
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static Fragment build(Builder *builder, const Expr *expr) {
    expansion_spend(builder->expansion, expr->kind == EXPR_SYMBOL ? 8 : 1);
    if (expr->kind == EXPR_SYMBOL) {
        return new_position(builder, expr);
    }
    if (expr->kind == EXPR_REPEAT) {
        return build_repeat(builder, expr);
    }
    Fragment whole = {.nullable = expr->kind == EXPR_SEQUENCE};
    for (uint32_t i = 0; i < expr->part_count; i++) {
        Fragment part = build(builder, expr->parts[i]);
        if (expr->kind == EXPR_SEQUENCE) {
            whole = join(builder, whole, part);
        } else {
            add_all(builder, &whole.first, part.first);
            add_all(builder, &whole.last, part.last);
            whole.nullable |= part.nullable;
        }
    }
    return whole;
}

static int compare_edges(const void *left, const void *right, void *children) {
    uint32_t a = ((const Pair *)left)->to;
    uint32_t b = ((const Pair *)right)->to;
    const uint32_t *child = children;
    return child[a] != child[b] ? (child[a] > child[b]) - (child[a] < child[b]) : (a > b) - (a < b);
}

Positions positions_build(Expansion *expansion, const Expr *expr) {
    static const Expr beginning = {.kind = EXPR_SYMBOL, .symbol = SYMBOL_END};
    Builder builder = {.expansion = expansion, .pool = expansion->pool};
    Fragment start = new_position(&builder, &beginning);
    Fragment whole = join(&builder, start, build(&builder, expr));
    Positions positions = builder.positions;
    positions.final = POOL_ARRAY(builder.pool, bool, positions.uses.count);
    for (uint32_t i = 0; i < whole.last.count; i++) {
        positions.final[whole.last.items[i]] = true;
    }
    if (builder.edges.count > 1) {
        qsort_r(builder.edges.items, builder.edges.count, sizeof(Pair), compare_edges,
                positions.children.items);
    }
    positions.follow = relation_from_pairs(builder.pool, positions.uses.count, builder.edges.items,
                                           builder.edges.count);
    return positions;
}

/* Where two paths over the same children have come to, and how they have differed so far. */
typedef struct {
    uint32_t left, right;
    uint32_t matching;
} Runs;

static void advance_runs(Expansion *expansion, const Positions *positions, Runs runs,
                         Interner *seen) {
    const Relation *follow = &positions->follow;
    const uint32_t *child = positions->children.items;
    const uint32_t *group = follow->targets + follow->first[runs.right];
    const uint32_t *end = follow->targets + follow->first[runs.right + 1];
    expansion_spend(expansion, (uint64_t)(end - group));
    RELATION_EACH (left, *follow, runs.left) {
        while (group < end && child[*group] < child[*left]) {
            group++;
        }
        for (const uint32_t *right = group; right < end && child[*right] == child[*left]; right++) {
            Matching step = left == right ? MATCHES_ONE_WAY : MATCHES_MANY_WAYS;
            if (positions->letters.items[*left] != positions->letters.items[*right]) {
                step = MATCHES_WITH_RIVAL_MARKS;
            }
            Runs next = {MIN(*left, *right), MAX(*left, *right), MAX(runs.matching, step)};
            expansion_spend(expansion, 1);
            interner_add(expansion->pool, seen, &next, sizeof next);
        }
    }
}

Matching positions_matching(Expansion *expansion, const Positions *positions) {
    bool marks_vary = false;
    for (uint32_t i = 0; i < positions->uses.count; i++) {
        marks_vary |= positions->letters.items[i] != positions->children.items[i];
    }
    Matching worst = marks_vary ? MATCHES_WITH_RIVAL_MARKS : MATCHES_MANY_WAYS;
    Matching found = MATCHES_ONE_WAY;
    Interner seen = {0};
    interner_add(expansion->pool, &seen, &(Runs){0}, sizeof(Runs));
    for (uint32_t i = 0; i < interner_count(&seen) && found != worst; i++) {
        Runs runs = *(const Runs *)interner_key(&seen, i);
        if (positions->final[runs.left] && positions->final[runs.right]) {
            found = MAX(found, runs.matching);
        }
        advance_runs(expansion, positions, runs, &seen);
    }
    return found;
}
