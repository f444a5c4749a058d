/* A tree is the choices of a pack at its ambiguous nodes, in preorder. To list by cost, each node's
 * packs are ranked, and a tree is its detours from first ranks, whose extra costs add up: Lawler's
 * way to the k best, which cycles do not disturb. */
#include "sppf/trees/listing.h"

#include <stdlib.h>

#include "sppf/trees/choices.h"
#include "sppf/trees/costs.h"

/* A tree that is an earlier one but for a further detour, after which it takes first ranks. */
typedef struct {
    Cost extra;
    uint32_t base; /* NONE for the best tree, which has no detour */
    uint32_t position, rank;
} Candidate;

typedef struct {
    Cost cost;
    uint32_t pack;
} RankedPack;

typedef struct {
    uint32_t node;
    uint32_t slot; /* where its parent's copy names it */
} Visit;

struct Listing {
    Pool *pool;
    const Forest *forest;
    bool started;
    Choices choices;
    IndexVec choice_nodes;
    const Units *losses;
    long double scale;
    Units loss;

    /* Only for listing by cost. */
    Costs costs;
    uint32_t *ranked; /* the packs of each node by cost; NONE until the node is met */
    VEC(RankedPack) sorting;
    VEC(Candidate) candidates;
    IndexVec heap;
    uint32_t current;

    Forest tree;
    VEC(Visit) visits;
    VEC(ForestNode) nodes;
    VEC(Pack) packs;
    IndexVec children, payloads;
};

static int compare_packs(const void *left, const void *right) {
    const RankedPack *a = left;
    const RankedPack *b = right;
    int order = cost_compare(a->cost, b->cost);
    return order ? order : (a->pack > b->pack) - (a->pack < b->pack);
}

static uint32_t pack_of_rank(Listing *listing, uint32_t node, uint32_t rank) {
    uint32_t first = listing->forest->nodes[node].first_pack;
    uint32_t count = forest_pack_count(listing->forest, node);
    if (!listing->ranked || count == 1) {
        return first + rank;
    }
    if (listing->ranked[first] == NONE) {
        VEC_RESERVE(listing->pool, listing->sorting, count);
        RankedPack *packs = listing->sorting.items;
        for (uint32_t i = 0; i < count; i++) {
            packs[i] = (RankedPack){cost_of_pack(&listing->costs, node, first + i), first + i};
        }
        qsort(packs, count, sizeof *packs, compare_packs);
        for (uint32_t i = 0; i < count; i++) {
            listing->ranked[first + i] = packs[i].pack;
        }
    }
    return listing->ranked[first + rank];
}

static void copy_pack(Listing *listing, uint32_t node) {
    const Forest *forest = listing->forest;
    Pool *pool = listing->pool;
    uint32_t ways = forest_pack_count(forest, node);
    if (ways > 1) {
        VEC_PUSH(pool, listing->choice_nodes, node);
    }
    uint32_t pack = pack_of_rank(listing, node, choices_take(pool, &listing->choices, ways));
    listing->loss += loss_of_pack(forest, listing->losses, node, pack);
    uint32_t first = listing->children.count;
    uint32_t count = forest_child_count(forest, pack);
    VEC_PUSH(pool, listing->packs,
             (Pack){forest->packs[pack].rule, forest->packs[pack].dot, first});
    VEC_RESERVE(pool, listing->children, count);
    listing->children.count += count;
    while (count-- > 0) {
        VEC_PUSH(pool, listing->visits,
                 (Visit){forest_children(forest, pack)[count], first + count});
    }
}

static const Forest *copy_tree(Listing *listing) {
    const Forest *forest = listing->forest;
    Pool *pool = listing->pool;
    listing->nodes.count = listing->packs.count = listing->children.count = 0;
    listing->payloads.count = listing->choice_nodes.count = 0;
    listing->loss = 0;
    VEC_RESERVE(pool, listing->children, 1);
    VEC_PUSH(pool, listing->visits, (Visit){forest->root, NONE});
    while (listing->visits.count > 0) {
        Visit visit = VEC_POP(listing->visits);
        if (visit.slot != NONE) {
            listing->children.items[visit.slot] = listing->nodes.count;
        }
        VEC_PUSH(pool, listing->nodes, forest->nodes[visit.node]);
        VEC_LAST(listing->nodes).first_pack = listing->packs.count;
        bool is_token = forest_is_token(forest, visit.node);
        if (forest->payloads) {
            VEC_PUSH(pool, listing->payloads, is_token ? forest->payloads[visit.node] : 0);
        }
        if (!is_token) {
            copy_pack(listing, visit.node);
        }
    }
    VEC_PUSH(pool, listing->nodes, (ForestNode){.first_pack = listing->packs.count});
    VEC_PUSH(pool, listing->packs, (Pack){.first_child = listing->children.count});
    listing->tree = (Forest){.grammar = forest->grammar,
                             .nodes = listing->nodes.items,
                             .packs = listing->packs.items,
                             .children = listing->children.items,
                             .payloads = listing->payloads.items,
                             .node_count = listing->nodes.count - 1,
                             .pack_count = listing->packs.count - 1};
    return &listing->tree;
}

/* Among equals the older goes first, so no tree waits for ever. */
static bool precedes(const Listing *listing, uint32_t a, uint32_t b) {
    const Candidate *candidates = listing->candidates.items;
    int order = cost_compare(candidates[a].extra, candidates[b].extra);
    return order ? order < 0 : a < b;
}

static void offer_detour(Listing *listing, uint32_t base, uint32_t position, uint32_t rank) {
    uint32_t node = listing->choice_nodes.items[position];
    if (rank == forest_pack_count(listing->forest, node)) {
        return;
    }
    Cost cost = cost_of_pack(&listing->costs, node, pack_of_rank(listing, node, rank));
    Cost extra = listing->candidates.items[base].extra;
    extra.loss += cost.loss - listing->costs.least[node].loss;
    extra.size += cost.size - listing->costs.least[node].size;
    uint32_t candidate = listing->candidates.count;
    VEC_PUSH(listing->pool, listing->candidates, (Candidate){extra, base, position, rank});
    VEC_PUSH(listing->pool, listing->heap, candidate);
    uint32_t *heap = listing->heap.items;
    uint32_t at = listing->heap.count - 1;
    for (; at > 0 && precedes(listing, candidate, heap[(at - 1) / 2]); at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = candidate;
}

static uint32_t take_cheapest(Listing *listing) {
    uint32_t *heap = listing->heap.items;
    uint32_t cheapest = heap[0];
    uint32_t last = VEC_POP(listing->heap);
    size_t at = 0;
    for (size_t below = 1; below < listing->heap.count; below = 2 * at + 1) {
        below += below + 1 < listing->heap.count && precedes(listing, heap[below + 1], heap[below]);
        if (!precedes(listing, heap[below], last)) {
            break;
        }
        heap[at] = heap[below];
        at = below;
    }
    heap[at] = last;
    return cheapest;
}

static void replay_detours(Listing *listing) {
    const Candidate *candidates = listing->candidates.items;
    Choices *choices = &listing->choices;
    choices->next = choices->made.count = 0;
    while (choices->made.count <= candidates[listing->current].position) {
        VEC_PUSH(listing->pool, choices->made, (Choice){0});
    }
    for (uint32_t at = listing->current; candidates[at].base != NONE; at = candidates[at].base) {
        choices->made.items[candidates[at].position].taken = candidates[at].rank;
    }
}

/* Each tree but the best is offered once, by a tree that costs no more. */
static bool advance_by_cost(Listing *listing) {
    Candidate current = listing->candidates.items[listing->current];
    uint32_t position = 0;
    if (current.base != NONE) {
        offer_detour(listing, current.base, current.position, current.rank + 1);
        position = current.position + 1;
    }
    for (; position < listing->choice_nodes.count; position++) {
        offer_detour(listing, listing->current, position, 1);
    }
    if (listing->heap.count == 0) {
        return false;
    }
    listing->current = take_cheapest(listing);
    replay_detours(listing);
    return true;
}

static void prepare_costs(Listing *listing, bool need_best) {
    Pool *pool = listing->pool;
    ForestOrder order = forest_order(&pool->call->scratch, listing->forest);
    if (!order.cyclic && !listing->losses) {
        return;
    }
    listing->costs = (Costs){listing->forest, listing->losses, order.cyclic, NULL};
    if (!costs_solve(pool, &listing->costs, &order)) {
        if (need_best) {
            call_fail(pool->call, THICKET_INVALID,
                      "no tree is the best: a cycle of rules adds weight each time round");
        }
        listing->costs.losses = NULL;
        costs_solve(pool, &listing->costs, &order);
    }
    listing->ranked = pool_nones(pool, listing->forest->pack_count);
    VEC_PUSH(pool, listing->candidates, (Candidate){.base = NONE});
}

Listing *listing_new(Pool *pool, const Forest *forest, bool need_best) {
    Listing *listing = POOL_NEW(pool, Listing);
    listing->pool = pool;
    listing->forest = forest;
    listing->losses = grammar_losses(pool, forest->grammar, &listing->scale);
    if (forest->ambiguous) {
        prepare_costs(listing, need_best);
    }
    return listing;
}

const Forest *listing_next(Listing *listing) {
    if (listing->started) {
        if (!(listing->ranked ? advance_by_cost(listing) : choices_advance(&listing->choices))) {
            return NULL;
        }
    }
    listing->started = true;
    bool is_tree = !listing->forest->ambiguous && !listing->losses;
    return is_tree ? listing->forest : copy_tree(listing);
}

double listing_weight(const Listing *listing) {
    return (double)((long double)-listing->loss / listing->scale);
}
