/* Repetitions that share index variables with the rest of their alternative. A helper must bind
 * all that its head carries, so choices that bind different variables get different helpers:
 * (x[k] | y)+ is A | B[k], with A -> y | A y and B[k] -> x[k] | A x[k] | B[k] x[k] | B[k] y. */
#include "core/base/collector.h"
#include "core/base/map.h"
#include "core/grammar/ebnf/expansion.h"

/* The shared variables that something binds, one bit for each. */
typedef uint64_t Bound;
#define MOST_SHARED 64

typedef struct {
    Bound bound;
    PathSet first;      /* the choices that bind just these */
    const Expr *helper; /* for the rounds that bind these between them */
} Kind;

typedef struct {
    Expansion *expansion;
    Marks shared;
    VEC(Kind) kinds;
    Map kind_of;
} Kinds;

static Bound bound_by(const Path *path, Marks shared) {
    Bound bound = 0;
    for (; path; path = path->before) {
        for (uint32_t i = 0; i < shared.index_count; i++) {
            bound |= (Bound)marks_have_variable(&path->last->marks, shared.indices[i]) << i;
        }
    }
    return bound;
}

static Marks marks_of(const Kinds *kinds, Bound bound) {
    Draft *draft = kinds->expansion->draft;
    uint32_t *indices = POOL_ARRAY(atomic_pool(draft->call), uint32_t, kinds->shared.index_count);
    Marks marks = {.indices = indices};
    for (uint32_t i = 0; i < kinds->shared.index_count; i++) {
        if (bound >> i & 1) {
            indices[marks.index_count++] = kinds->shared.indices[i];
        }
    }
    VEC_PUSH(draft->pool, kinds->expansion->shared_variables, indices);
    return marks;
}

/* The pointer lasts until the next call. */
static Kind *kind_of(Kinds *kinds, Bound bound) {
    uint32_t *number = map_at(kinds->expansion->pool, &kinds->kind_of, bound);
    if (*number == NONE) {
        *number = kinds->kinds.count;
        VEC_PUSH(kinds->expansion->pool, kinds->kinds, (Kind){.bound = bound});
    }
    return &kinds->kinds.items[*number];
}

static const Expr *helper_of(Kinds *kinds, Bound bound, PathSet whole) {
    Kind *kind = kind_of(kinds, bound);
    if (!kind->helper) {
        kind->helper = expansion_new_helper(kinds->expansion, marks_of(kinds, bound));
        paths_name_helper(kinds->expansion, kind->helper->symbol, whole, true, true);
        expansion_add_rules(kinds->expansion, kind->helper->symbol, kind->helper->marks,
                            kind->first);
    }
    return kind->helper;
}

static PathSet wrap_loop(Kinds *kinds, PathSet whole) {
    Expansion *expansion = kinds->expansion;
    uint32_t choices = kinds->kinds.count;
    PathSet loops = {0};
    for (uint32_t i = 0; i < kinds->kinds.count; i++) {
        Bound before = kinds->kinds.items[i].bound;
        PathSet rounds = paths_of_use(expansion, helper_of(kinds, before, whole));
        paths_unite(expansion, &loops, rounds);
        for (uint32_t j = 0; j < choices; j++) {
            Kind next = kinds->kinds.items[j];
            const Expr *longer = helper_of(kinds, before | next.bound, whole);
            expansion_add_rules(expansion, longer->symbol, longer->marks,
                                paths_concatenate(expansion, rounds, next.first));
        }
    }
    return loops;
}

PathSet paths_wrap_indexed(Expansion *expansion, PathSet set, bool loop, Marks shared) {
    if (shared.index_count == 0 || shared.index_count > MOST_SHARED) {
        return paths_wrap(expansion, set, loop, shared);
    }
    Kinds kinds = {.expansion = expansion, .shared = shared};
    for (uint32_t i = 0; i < set.paths.count; i++) {
        expansion_spend(expansion, set.paths.items[i]->length);
        PathSet *first = &kind_of(&kinds, bound_by(set.paths.items[i], shared))->first;
        VEC_PUSH(expansion->pool, first->paths, set.paths.items[i]);
    }
    PathSet wrapped = {0};
    if (loop && kinds.kinds.count > 1) {
        wrapped = wrap_loop(&kinds, set);
    } else {
        for (uint32_t i = 0; i < kinds.kinds.count; i++) {
            Kind kind = kinds.kinds.items[i];
            paths_unite(expansion, &wrapped,
                        paths_wrap(expansion, kind.first, loop, marks_of(&kinds, kind.bound)));
        }
    }
    wrapped.has_empty = set.has_empty;
    return wrapped;
}
