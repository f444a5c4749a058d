/* Turns the moves of a successful search for an ambiguity into two whole trees. */
#include "core/base/map.h"
#include "tables/report/ambiguity.h"
#include "tables/report/heap.h"

typedef struct {
    const Examples *examples;
    const Automaton *automaton;
    IndexVec states;
    VEC(const ExampleTree *) trees; /* one fewer */
} Replay;

static void push(Replay *replay, const ExampleTree *tree) {
    State next = automaton_goto(replay->automaton, VEC_LAST(replay->states), tree->symbol);
    VEC_PUSH(replay->examples->pool, replay->states, next);
    VEC_PUSH(replay->examples->pool, replay->trees, tree);
}

static void shift(Replay *replay, Symbol symbol) {
    push(replay, &replay->examples->trees[symbol]);
}

static void reduce(Replay *replay, const Rule *rule) {
    Pool *pool = replay->examples->pool;
    replay->states.count -= rule->length;
    replay->trees.count -= rule->length;
    ExampleTree *tree = POOL_NEW(pool, ExampleTree);
    *tree = (ExampleTree){rule->head, rule->length,
                          pool_copy(pool, replay->trees.items + replay->trees.count, rule->length,
                                    sizeof *tree->children)};
    push(replay, tree);
}

/* Shifts all that stands beneath the fork's state, and the symbol that leads into it. */
static void reach_fork(Replay *replay, State fork, MoveVec moves) {
    IndexVec depths = {0};
    VEC_PUSH(replay->examples->pool, depths, fork);
    for (uint32_t i = 0; i < moves.count; i++) {
        if (moves.items[i].kind == MOVE_DEEPEN) {
            VEC_PUSH(replay->examples->pool, depths, moves.items[i].value);
        }
    }
    IndexVec way = example_way_into(replay->examples, VEC_POP(depths));
    for (uint32_t i = 0; i < way.count; i++) {
        shift(replay, entering_symbol(replay->automaton, way.items[i]));
    }
    while (depths.count > 0) {
        shift(replay, entering_symbol(replay->automaton, VEC_POP(depths)));
    }
}

/* A stack that is the replay's own up to `depth`, with `top` there. */
typedef struct {
    uint32_t depth;
    State top;
    uint32_t parent;
    Item finished; /* the item whose rule was finished to get here */
} Stage;

static uint64_t cost_of_rest(const Examples *examples, const Rule *rule, uint32_t dot) {
    uint64_t cost = 1;
    for (; dot < rule->length; dot++) {
        cost = example_cost_sum(cost, examples->costs[rule->body[dot]]);
    }
    return cost;
}

/* The items to finish, last first, on the cheapest way from the stack to the start symbol. */
static IndexVec plan_completion(const Replay *replay) {
    const Automaton *automaton = replay->automaton;
    Pool *pool = replay->examples->pool;
    VEC(Stage) stages = {0};
    CostHeap heap = {0};
    Map seen = {0};
    IndexVec plan = {0};
    VEC_PUSH(pool, stages, (Stage){replay->states.count - 1, VEC_LAST(replay->states), NONE, NONE});
    cost_heap_push(pool, &heap, 0, 0);
    while (heap.count > 0) {
        Costed best = cost_heap_pop(&heap);
        Stage stage = stages.items[best.index];
        if (stage.depth == 1 &&
            entering_symbol(automaton, stage.top) == automaton->grammar->start) {
            for (; stage.parent != NONE; stage = stages.items[stage.parent]) {
                VEC_PUSH(pool, plan, stage.finished);
            }
            break;
        }
        uint32_t *visit = map_at(pool, &seen, map_key(stage.top, stage.depth));
        if (*visit != NONE) {
            continue;
        }
        *visit = best.index;
        const StateInfo *info = &automaton->states[stage.top];
        for (uint32_t i = info[0].first_item; i < info[1].first_item; i++) {
            ItemInfo item = automaton->items.info[automaton->kernels[i]];
            if (item.rule == 0) {
                continue;
            }
            const Rule *rule = &automaton->grammar->rules[item.rule];
            uint32_t beneath = stage.depth - item.dot;
            State top = automaton_goto(automaton, replay->states.items[beneath], item.head);
            cost_heap_push(
                pool, &heap,
                example_cost_sum(best.cost, cost_of_rest(replay->examples, rule, item.dot)),
                stages.count);
            VEC_PUSH(pool, stages, (Stage){beneath + 1, top, best.index, automaton->kernels[i]});
        }
    }
    return plan;
}

static const ExampleTree *replay_side(const Examples *examples, State fork, MoveVec moves,
                                      MoveKind own_reduction) {
    const Rule *rules = examples->grammar->rules;
    Replay replay = {.examples = examples, .automaton = examples->census->automaton};
    VEC_PUSH(examples->pool, replay.states, 0);
    VEC_RESERVE(examples->pool, replay.trees, 1);
    reach_fork(&replay, fork, moves);
    for (uint32_t i = 0; i < moves.count; i++) {
        if (moves.items[i].kind == MOVE_SHIFT) {
            shift(&replay, moves.items[i].value);
        } else if (moves.items[i].kind == own_reduction) {
            reduce(&replay, &rules[moves.items[i].value]);
        }
    }
    for (IndexVec plan = plan_completion(&replay); plan.count > 0;) {
        ItemInfo item = replay.automaton->items.info[VEC_POP(plan)];
        for (uint32_t dot = item.dot; dot < rules[item.rule].length; dot++) {
            shift(&replay, rules[item.rule].body[dot]);
        }
        reduce(&replay, &rules[item.rule]);
    }
    return replay.trees.items[0];
}

void build_rival_trees(const Examples *examples, State fork, MoveVec moves,
                       const ExampleTree *trees[2]) {
    trees[0] = replay_side(examples, fork, moves, MOVE_REDUCE_FIRST);
    trees[1] = replay_side(examples, fork, moves, MOVE_REDUCE_SECOND);
}
