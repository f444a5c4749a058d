/* Two parsers take the two sides of a conflict, and then read the same symbols until their stacks
 * are equal; any way to finish from there gives two trees. Both shift whole nonterminals, and what
 * lies beneath the conflict's state is chosen only when a reduction reaches down to it. The search
 * is best-first, in the spirit of Isradisaikul and Myers's unifying counterexamples. */
#include "tables/report/ambiguity.h"

#include <string.h>

#include "tables/report/heap.h"

enum {
    LEAST_SHARE = 16,   /* a fork gets at least this part of the work */
    SHIFT_COST = 2,     /* of a symbol that both parsers wait for in their kernels */
    DETOUR_COST = 3,    /* for each parser that does not */
    DIFFERENCE_COST = 2 /* for each entry in which the stacks differ */
};

/* Stored with its two stacks after it. Both have the same state at the bottom. */
typedef struct {
    uint32_t due[2]; /* the rule that a parser must reduce by next, or NONE */
    uint32_t heights[2];
    uint32_t at_fork; /* the fork's terminal is not shifted yet */
} Position;

typedef struct {
    uint32_t parent;
    uint32_t cost;
    Move move;
} Origin;

typedef struct {
    Pool *pool;
    const Automaton *automaton;
    Relation predecessors;
    Fork fork;
    Interner positions;
    VEC(Origin) origins;
    CostHeap heap;
    uint64_t work;
    uint32_t current;
    Position position;
    IndexVec stacks[2]; /* of the current position */
    IndexVec key;
} Search;

/* A change to one stack: a state put beneath it, entries popped, and a state pushed. */
typedef struct {
    State beneath;
    uint32_t popped;
    State pushed;
} Change;

static const Change unchanged = {NONE, 0, NONE};

static uint32_t stack_difference(const uint32_t *stacks, const uint32_t heights[2]) {
    uint32_t common = 0;
    while (common < MIN(heights[0], heights[1]) && stacks[common] == stacks[heights[0] + common]) {
        common++;
    }
    return heights[0] + heights[1] - 2 * common;
}

static void offer(Search *search, Position position, const Change changes[2], Move move,
                  uint32_t cost) {
    enum { HEADER = sizeof(Position) / sizeof(uint32_t) };
    IndexVec *key = &search->key;
    key->count = HEADER;
    for (int side = 0; side < 2; side++) {
        uint32_t start = key->count;
        if (changes[side].beneath != NONE) {
            VEC_PUSH(search->pool, *key, changes[side].beneath);
        }
        VEC_APPEND(search->pool, *key, search->stacks[side].items,
                   search->stacks[side].count - changes[side].popped);
        if (changes[side].pushed != NONE) {
            VEC_PUSH(search->pool, *key, changes[side].pushed);
        }
        position.heights[side] = key->count - start;
    }
    memcpy(key->items, &position, sizeof position);
    search->work += 1 + key->count / 32;
    uint32_t number =
        interner_add(search->pool, &search->positions, key->items, key->count * sizeof(uint32_t));
    if (number == search->origins.count) {
        cost += number > 0 ? search->origins.items[search->current].cost : 0;
        VEC_PUSH(search->pool, search->origins, (Origin){search->current, cost, move});
        cost_heap_push(search->pool, &search->heap,
                       cost + DIFFERENCE_COST *
                                  stack_difference(key->items + HEADER, position.heights),
                       number);
    }
}

static void offer_reduction(Search *search, int side, uint32_t r) {
    const Rule *rule = &search->automaton->grammar->rules[r];
    IndexVec stack = search->stacks[side];
    Position next = search->position;
    next.due[side] = r;
    if (rule->length >= stack.count) {
        RELATION_EACH (state, search->predecessors, stack.items[0]) {
            Change deeper = {*state, 0, NONE};
            offer(search, next, (Change[]){deeper, deeper}, (Move){MOVE_DEEPEN, *state}, 1);
        }
        return;
    }
    State beneath = stack.items[stack.count - 1 - rule->length];
    Change changes[] = {unchanged, unchanged};
    changes[side] =
        (Change){NONE, rule->length, automaton_goto(search->automaton, beneath, rule->head)};
    next.due[side] = NONE;
    offer(search, next, changes, (Move){side ? MOVE_REDUCE_SECOND : MOVE_REDUCE_FIRST, r}, 1);
}

static void offer_reductions(Search *search, int side) {
    const Automaton *automaton = search->automaton;
    const StateInfo *info = &automaton->states[VEC_LAST(search->stacks[side])];
    for (uint32_t r = info[0].first_reduction; r < info[1].first_reduction; r++) {
        Reduction reduction = automaton->reductions[r];
        if (!automaton_is_right_nulled(automaton, reduction) &&
            (!search->position.at_fork ||
             bitset_has(bitmatrix_row(automaton->lookaheads, reduction.lookahead),
                        search->fork.terminal))) {
            offer_reduction(search, side, automaton->items.info[reduction.item].rule);
        }
    }
}

/* The kernel of a target holds an item past its second symbol if the source's kernel led there. */
static bool continues_a_rule(const Automaton *automaton, State target) {
    const StateInfo *info = &automaton->states[target];
    for (uint32_t i = info[0].first_item; i < info[1].first_item; i++) {
        if (automaton->items.info[automaton->kernels[i]].dot > 1) {
            return true;
        }
    }
    return false;
}

static void offer_shifts(Search *search) {
    const Automaton *automaton = search->automaton;
    const StateInfo *info = &automaton->states[VEC_LAST(search->stacks[0])];
    Position next = search->position;
    next.at_fork = false;
    search->work += (info[1].first_transition - info[0].first_transition) / 8;
    for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
        Transition step = automaton->transitions[t];
        if (step.symbol == SYMBOL_END ||
            (search->position.at_fork && step.symbol != search->fork.terminal)) {
            continue;
        }
        State other = automaton_goto(automaton, VEC_LAST(search->stacks[1]), step.symbol);
        if (other != NONE) {
            uint32_t detours =
                !continues_a_rule(automaton, step.target) + !continues_a_rule(automaton, other);
            offer(search, next, (Change[]){{NONE, 0, step.target}, {NONE, 0, other}},
                  (Move){MOVE_SHIFT, step.symbol}, SHIFT_COST + DETOUR_COST * detours * detours);
        }
    }
}

/* Makes a position the current one, and tells whether the two parsers have met in it. */
static bool enter(Search *search, uint32_t number) {
    const Position *position = interner_key(&search->positions, number);
    const uint32_t *states = (const uint32_t *)(position + 1);
    search->current = number;
    search->position = *position;
    search->stacks[0].count = search->stacks[1].count = 0;
    VEC_APPEND(search->pool, search->stacks[0], states, position->heights[0]);
    VEC_APPEND(search->pool, search->stacks[1], states + position->heights[0],
               position->heights[1]);
    return position->due[0] == NONE && position->due[1] == NONE &&
           stack_difference(states, position->heights) == 0;
}

static void expand(Search *search) {
    for (int side = 0; side < 2; side++) {
        if (search->position.due[side] != NONE) {
            offer_reduction(search, side, search->position.due[side]);
            return;
        }
    }
    /* The parser that took the shift may do nothing before it. */
    if (!search->position.at_fork || search->fork.rules[0] != NONE) {
        offer_reductions(search, 0);
    }
    offer_reductions(search, 1);
    offer_shifts(search);
}

static bool run(Search *search, uint64_t budget) {
    Fork fork = search->fork;
    VEC_RESERVE(search->pool, search->key, sizeof(Position));
    VEC_PUSH(search->pool, search->stacks[0], fork.state);
    VEC_PUSH(search->pool, search->stacks[1], fork.state);
    offer(search, (Position){.due = {fork.rules[0], fork.rules[1]}, .at_fork = true},
          (Change[]){unchanged, unchanged}, (Move){0}, 0);
    while (search->heap.count > 0 && search->work < budget) {
        if (enter(search, cost_heap_pop(&search->heap).index)) {
            return true;
        }
        expand(search);
    }
    return false;
}

static MoveVec moves_made(const Search *search) {
    MoveVec moves = {0};
    for (uint32_t at = search->current; at != 0; at = search->origins.items[at].parent) {
        VEC_PUSH(search->pool, moves, (Move){0});
    }
    for (uint32_t at = search->current, i = moves.count; i-- > 0;) {
        moves.items[i] = search->origins.items[at].move;
        at = search->origins.items[at].parent;
    }
    return moves;
}

static Relation find_predecessors(const Examples *examples) {
    const Automaton *automaton = examples->census->automaton;
    PairVec pairs = {0};
    for (uint32_t i = 0; i < examples->order.count; i++) {
        const StateInfo *info = &automaton->states[examples->order.items[i]];
        for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
            VEC_PUSH(examples->pool, pairs,
                     (Pair){automaton->transitions[t].target, examples->order.items[i]});
        }
    }
    Relation relation =
        relation_from_pairs(examples->pool, automaton->state_count, pairs.items, pairs.count);
    pool_release(examples->pool, pairs.items);
    return relation;
}

Ambiguity find_ambiguity(const Examples *examples, const Fork *forks, uint32_t count) {
    Call *call = examples->pool->call;
    uint64_t limit = call->options->max_search;
    Relation predecessors = find_predecessors(examples);
    Pool *pool = pool_new(call);
    Ambiguity result = {0};
    for (uint32_t i = 0; i < count && result.work < limit && !result.trees[0]; i++) {
        Search search = {.pool = pool,
                         .automaton = examples->census->automaton,
                         .predecessors = predecessors,
                         .fork = forks[i]};
        uint64_t left = limit - result.work;
        if (run(&search, MIN(left, MAX(left / (count - i), limit / LEAST_SHARE)))) {
            build_rival_trees(examples, forks[i].state, moves_made(&search), result.trees);
        }
        result.work += search.work;
        pool_clear(pool);
        call_progress(call, "ambiguity", MIN(result.work, limit), limit);
    }
    return result;
}
