/* Finds least costs children first, and within a cycle by Bellman and Ford's relaxation. */
#include "sppf/trees/costs.h"

#include <math.h>

enum { WEIGHT_DIGITS = 15 };

/* Sums stop at these bounds, which only a tree too large for any memory reaches. */
#define MOST_LOSS ((Units)1 << 100)
#define MOST_SIZE (INT64_MAX / 4)

static const Cost unreached = {MOST_LOSS + 1, 0};

const Units *grammar_losses(Pool *pool, const Grammar *grammar, long double *scale) {
    double largest = 0;
    for (uint32_t i = 0; i < grammar->alternative_count; i++) {
        largest = MAX(largest, fabs(grammar->alternatives[i].weight));
    }
    *scale = 1;
    if (largest == 0 || !isfinite(largest)) {
        return NULL;
    }
    while (largest * *scale >= 1) {
        *scale /= 10;
    }
    while (largest * *scale < 0.1L) {
        *scale *= 10;
    }
    for (int digit = 0; digit < WEIGHT_DIGITS; digit++) {
        *scale *= 10;
    }
    Units *losses = POOL_ARRAY(pool, Units, grammar->alternative_count);
    for (uint32_t i = 0; i < grammar->alternative_count; i++) {
        long double units = grammar->alternatives[i].weight * *scale;
        losses[i] = -(int64_t)(units + (units < 0 ? -0.5L : 0.5L));
    }
    return losses;
}

Units loss_of_pack(const Forest *forest, const Units *losses, uint32_t node, uint32_t pack) {
    if (!losses || forest_is_part(forest, node)) {
        return 0;
    }
    return losses[forest->grammar->rules[forest->packs[pack].rule].alternative];
}

Cost cost_of_pack(const Costs *costs, uint32_t node, uint32_t pack) {
    const Forest *forest = costs->forest;
    Cost cost = {loss_of_pack(forest, costs->losses, node, pack),
                 costs->count_size && !forest_is_part(forest, node)};
    const uint32_t *children = forest_children(forest, pack);
    for (uint32_t i = 0; i < forest_child_count(forest, pack); i++) {
        Cost child = costs->least[children[i]];
        if (child.loss == unreached.loss) {
            return unreached;
        }
        cost.loss = MAX(MIN(cost.loss + child.loss, MOST_LOSS), -MOST_LOSS);
        cost.size = MIN(cost.size + child.size, MOST_SIZE);
    }
    return cost;
}

/* Whether the node got cheaper. */
static bool relax(Costs *costs, uint32_t node) {
    const ForestNode *nodes = costs->forest->nodes;
    bool improved = false;
    for (uint32_t pack = nodes[node].first_pack; pack < nodes[node + 1].first_pack; pack++) {
        Cost cost = cost_of_pack(costs, node, pack);
        if (cost_compare(cost, costs->least[node]) < 0) {
            costs->least[node] = cost;
            improved = true;
        }
    }
    return improved;
}

static Relation parents_within_cycles(Pool *pool, const ForestOrder *order) {
    PairVec pairs = {0};
    for (uint32_t node = 0; order->cyclic && node < order->children.size; node++) {
        RELATION_EACH (child, order->children, node) {
            if (order->component[*child] == order->component[node]) {
                VEC_PUSH(pool, pairs, (Pair){*child, node});
            }
        }
    }
    return relation_from_pairs(pool, order->children.size, pairs.items, pairs.count);
}

typedef struct {
    Pool *pool;
    Costs *costs;
    Relation parents;
    uint64_t *waiting;
    IndexVec round, next_round;
} Solver;

static void wake(Solver *solver, uint32_t node) {
    if (!bitset_has(solver->waiting, node)) {
        bitset_add(solver->waiting, node);
        VEC_PUSH(solver->pool, solver->next_round, node);
    }
}

/* A cheapest tree repeats no node on a path, so it is found in as many rounds as there are nodes
 * in the component. */
static bool solve_component(Solver *solver, Relation members, uint32_t component) {
    RELATION_EACH (node, members, component) {
        wake(solver, *node);
    }
    for (int64_t rounds = solver->next_round.count; solver->next_round.count > 0; rounds--) {
        if (rounds < 0) {
            return false;
        }
        IndexVec round = solver->next_round;
        solver->next_round = solver->round;
        solver->next_round.count = 0;
        solver->round = round;
        for (uint32_t i = 0; i < round.count; i++) {
            uint32_t node = round.items[i];
            bitset_remove(solver->waiting, node);
            if (!relax(solver->costs, node)) {
                continue;
            }
            if (solver->costs->least[node].loss == -MOST_LOSS) {
                return false;
            }
            RELATION_EACH (parent, solver->parents, node) {
                wake(solver, *parent);
            }
        }
    }
    return true;
}

bool costs_solve(Pool *pool, Costs *costs, const ForestOrder *order) {
    const Forest *forest = costs->forest;
    costs->least = pool_resize(pool, costs->least, forest->node_count, sizeof(Cost));
    for (uint32_t node = 0; node < forest->node_count; node++) {
        costs->least[node] =
            forest_is_token(forest, node) ? (Cost){0, costs->count_size} : unreached;
    }
    Pool *scratch = &pool->call->scratch;
    Solver solver = {.pool = scratch,
                     .costs = costs,
                     .parents = parents_within_cycles(scratch, order),
                     .waiting = bitset_new(scratch, forest->node_count)};
    for (uint32_t component = 0; component < order->members.size; component++) {
        if (!solve_component(&solver, order->members, component)) {
            return false;
        }
    }
    return true;
}
