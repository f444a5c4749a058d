/* Expands an expression that matches in several ways, through its minimal deterministic automaton.
 * A helper stands for all the ways to a state that a loop returns to. */
#include <stdlib.h>

#include "core/grammar/ebnf/expansion.h"

typedef struct {
    uint32_t letter, target;
    const Expr *use;
} Edge;

typedef struct {
    VEC(Edge) edges; /* by letter */
    bool final;
} Node;

typedef VEC(Node) NodeVec;

static int compare_edges(const void *left, const void *right) {
    const Edge *a = left;
    const Edge *b = right;
    return a->letter != b->letter ? (a->letter > b->letter) - (a->letter < b->letter)
                                  : (a->target > b->target) - (a->target < b->target);
}

/* All edges out of a set of positions, sorted. */
static Node gather(Expansion *expansion, const Positions *positions, const uint32_t *members,
                   size_t count) {
    Node node = {0};
    for (size_t i = 0; i < count; i++) {
        node.final |= positions->final[members[i]];
        RELATION_EACH (next, positions->follow, members[i]) {
            VEC_PUSH(expansion->pool, node.edges,
                     (Edge){positions->letters.items[*next], *next, positions->uses.items[*next]});
        }
    }
    expansion_spend(expansion, node.edges.count + 1);
    if (node.edges.count > 1) {
        qsort(node.edges.items, node.edges.count, sizeof(Edge), compare_edges);
    }
    return node;
}

static NodeVec determinise(Expansion *expansion, const Positions *positions) {
    Pool *pool = expansion->pool;
    NodeVec nodes = {0};
    VEC_RESERVE(pool, nodes, 1);
    Interner subsets = {0};
    IndexVec subset = {0};
    interner_add(pool, &subsets, &(uint32_t){0}, sizeof(uint32_t));
    for (uint32_t state = 0; state < interner_count(&subsets); state++) {
        Node all = gather(expansion, positions, interner_key(&subsets, state),
                          interner_length(&subsets, state) / sizeof(uint32_t));
        Node node = {.final = all.final};
        for (uint32_t i = 0; i < all.edges.count; i++) {
            Edge edge = all.edges.items[i];
            if (subset.count == 0 || VEC_LAST(subset) != edge.target) {
                VEC_PUSH(pool, subset, edge.target);
            }
            if (i + 1 == all.edges.count || all.edges.items[i + 1].letter != edge.letter) {
                edge.target =
                    interner_add(pool, &subsets, subset.items, subset.count * sizeof(uint32_t));
                VEC_PUSH(pool, node.edges, edge);
                subset.count = 0;
            }
        }
        pool_release(pool, all.edges.items);
        VEC_PUSH(pool, nodes, node);
    }
    return nodes;
}

/* One round of Moore's refinement. Classes are numbered by their first states. */
static uint32_t refine(Expansion *expansion, NodeVec nodes, const uint32_t *classes,
                       uint32_t *refined) {
    Interner signatures = {0};
    IndexVec signature = {0};
    for (uint32_t state = 0; state < nodes.count; state++) {
        const Node *node = &nodes.items[state];
        signature.count = 0;
        VEC_PUSH(expansion->pool, signature, node->final);
        for (uint32_t i = 0; i < node->edges.count; i++) {
            VEC_PUSH(expansion->pool, signature, node->edges.items[i].letter);
            VEC_PUSH(expansion->pool, signature, classes[node->edges.items[i].target]);
        }
        expansion_spend(expansion, node->edges.count + 1);
        refined[state] = interner_add(expansion->pool, &signatures, signature.items,
                                      signature.count * sizeof(uint32_t));
    }
    return interner_count(&signatures);
}

static NodeVec minimise(Expansion *expansion, NodeVec nodes) {
    uint32_t *classes = POOL_ARRAY(expansion->pool, uint32_t, nodes.count);
    uint32_t *refined = POOL_ARRAY(expansion->pool, uint32_t, nodes.count);
    for (uint32_t before = 0, count = 1; count != before;) {
        before = count;
        count = refine(expansion, nodes, classes, refined);
        uint32_t *spare = classes;
        classes = refined;
        refined = spare;
    }
    NodeVec minimal = {.items = nodes.items};
    for (uint32_t state = 0; state < nodes.count; state++) {
        Node node = nodes.items[state];
        if (classes[state] == minimal.count) {
            for (uint32_t i = 0; i < node.edges.count; i++) {
                node.edges.items[i].target = classes[node.edges.items[i].target];
            }
            minimal.items[minimal.count++] = node;
        }
    }
    return minimal;
}

typedef struct {
    enum { UNSEEN, OPEN, CLOSED } visit;
    uint32_t next_edge;
    const Expr *helper; /* if a loop returns here */
    PathSet arrivals;
} Visit;

/* The states in post-order. Gives a helper to each that an edge leads back to. */
static IndexVec search(Expansion *expansion, NodeVec nodes, Visit *visits) {
    IndexVec order = {0};
    IndexVec stack = {0};
    VEC_PUSH(expansion->pool, stack, 0);
    while (stack.count > 0) {
        uint32_t state = VEC_LAST(stack);
        visits[state].visit = OPEN;
        if (visits[state].next_edge == nodes.items[state].edges.count) {
            visits[state].visit = CLOSED;
            VEC_PUSH(expansion->pool, order, VEC_POP(stack));
            continue;
        }
        uint32_t target = nodes.items[state].edges.items[visits[state].next_edge++].target;
        if (visits[target].visit == UNSEEN) {
            VEC_PUSH(expansion->pool, stack, target);
        } else if (visits[target].visit == OPEN && !visits[target].helper) {
            visits[target].helper = expansion_new_helper(expansion, (Marks){0});
        }
    }
    return order;
}

PathSet paths_of_minimal_automaton(Expansion *expansion, const Positions *positions) {
    NodeVec nodes = minimise(expansion, determinise(expansion, positions));
    Visit *visits = POOL_ARRAY(expansion->pool, Visit, nodes.count);
    IndexVec order = search(expansion, nodes, visits);
    bool may_wrap = expansion_current(expansion)->variable_count == 0;
    PathSet accepted = {0};
    for (uint32_t i = order.count; i-- > 0;) {
        const Node *node = &nodes.items[order.items[i]];
        const Visit *visit = &visits[order.items[i]];
        PathSet here = visit->helper ? paths_of_use(expansion, visit->helper) : visit->arrivals;
        if (may_wrap && here.paths.count > MOST_INLINE_PATHS / 2 && node->edges.count > 0) {
            here = paths_wrap(expansion, here, false, (Marks){0});
        }
        here.has_empty = order.items[i] == 0;
        if (node->final) {
            paths_unite(expansion, &accepted, here);
        }
        for (uint32_t j = 0; j < node->edges.count; j++) {
            Edge edge = node->edges.items[j];
            paths_unite(expansion, &visits[edge.target].arrivals,
                        paths_concatenate(expansion, here, paths_of_use(expansion, edge.use)));
        }
    }
    for (uint32_t state = 0; state < nodes.count; state++) {
        if (visits[state].helper) {
            expansion_add_rules(expansion, visits[state].helper->symbol, (Marks){0},
                                visits[state].arrivals);
        }
    }
    return accepted;
}
