/* Writes the derivations that the roots reach to a tape, in the order in which they were made. */
#include "gss/paths/derivations.h"

#include <stdlib.h>

typedef struct {
    Derivations *forest;
    Pool *scratch;
    uint32_t *word_of; /* for each node; 0 while it is not reached */
    IndexVec to_visit;
    VEC(DerivationPack) packs;
} Copier;

static int compare_packs(const void *a, const void *b) {
    const DerivationPack *x = a;
    const DerivationPack *y = b;
    if (x->item != y->item) {
        return x->item < y->item ? -1 : 1;
    }
    if (x->first != y->first) {
        return x->first < y->first ? -1 : 1;
    }
    return (x->rest > y->rest) - (x->rest < y->rest);
}

/* Stack nodes of several states at one vertex find the same pack. The oldest pack comes first, as
 * its children are older than the node. */
static void gather_packs(Copier *copier, Derivation node) {
    const Derivations *forest = copier->forest;
    copier->packs.count = 0;
    for (uint32_t at = forest->nodes.items[node].last_pack; at != NONE;
         at = forest->packs.items[at].previous) {
        VEC_PUSH(copier->scratch, copier->packs, forest->packs.items[at]);
    }
    if (copier->packs.count < 2) {
        return;
    }
    DerivationPack *packs = copier->packs.items;
    DerivationPack oldest = VEC_POP(copier->packs);
    qsort(packs, copier->packs.count, sizeof *packs, compare_packs);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < copier->packs.count; i++) {
        if (compare_packs(&packs[i], &oldest) != 0 &&
            (!kept || compare_packs(&packs[i], &packs[kept - 1]) != 0)) {
            packs[kept++] = packs[i];
        }
    }
    packs[kept] = kept ? packs[0] : oldest;
    packs[0] = oldest;
    copier->packs.count = kept + 1;
}

static void reach_node(Copier *copier, Derivation node) {
    if (node != NONE && node != DERIVATION_EMPTY && !copier->word_of[node]) {
        copier->word_of[node] = 1;
        VEC_PUSH(copier->scratch, copier->to_visit, node);
    }
}

static void mark_reached(Copier *copier) {
    const Derivations *forest = copier->forest;
    for (uint64_t visits = 1; copier->to_visit.count; visits++) {
        Derivation node = VEC_POP(copier->to_visit);
        for (uint32_t at = forest->nodes.items[node].last_pack; at != NONE;
             at = forest->packs.items[at].previous) {
            reach_node(copier, forest->packs.items[at].first);
            reach_node(copier, forest->packs.items[at].rest);
        }
        if (visits % 16384 == 0) {
            call_progress(copier->scratch->call, "collecting the forest", visits, 0);
        }
    }
}

/* Children are written as nodes, since a later pack may refer to a node that has no word yet. */
static void write_packs(Copier *copier, Pool *pool, Tape *tape, Derivation node) {
    gather_packs(copier, node);
    tape->ambiguous |= copier->packs.count > 1;
    for (uint32_t i = 0; i < copier->packs.count; i++) {
        DerivationPack pack = copier->packs.items[i];
        uint32_t header = record_header(pack.rest == NONE ? RECORD_LAST : RECORD_REST, pack.item);
        VEC_PUSH(pool, tape->words, header | (i + 1 < copier->packs.count ? RECORD_MORE : 0));
        VEC_PUSH(pool, tape->words, pack.first);
        if (pack.rest != NONE) {
            VEC_PUSH(pool, tape->words, pack.rest);
        }
    }
}

static void link_children(const Copier *copier, uint32_t *word) {
    for (bool more = true; more;) {
        uint32_t header = *word++;
        more = header & RECORD_MORE;
        for (int child = record_kind(header) == RECORD_REST ? 2 : 1; child > 0; child--, word++) {
            *word = copier->word_of[*word];
        }
    }
}

Tape derivations_write(Derivations *forest, Pool *pool, Derivation *roots, uint32_t root_count,
                       PayloadOf *payload_of, void *context) {
    Copier copier = {.forest = forest,
                     .scratch = forest->pool,
                     .word_of = POOL_ARRAY(forest->pool, uint32_t, forest->nodes.count)};
    for (uint32_t i = 0; i < root_count; i++) {
        reach_node(&copier, roots[i]);
    }
    mark_reached(&copier);
    Tape tape = {.payloads = true};
    VEC_PUSH(pool, tape.words, 0);
    for (Derivation id = 1; id < forest->nodes.count; id++) {
        const DerivationNode *node = &forest->nodes.items[id];
        if (id % 65536 == 0) {
            call_progress(pool->call, "writing the forest", id, forest->nodes.count);
        }
        if (!copier.word_of[id]) {
            continue;
        }
        copier.word_of[id] = tape.words.count;
        if (node->last_pack != NONE) {
            write_packs(&copier, pool, &tape, id);
            continue;
        }
        uint32_t token[] = {node->start, node->end, payload_of(context, node->symbol, node->where)};
        VEC_APPEND(pool, tape.words, token, COUNT_OF(token));
    }
    for (Derivation id = 1; id < forest->nodes.count; id++) {
        if (copier.word_of[id] && forest->nodes.items[id].last_pack != NONE) {
            link_children(&copier, tape.words.items + copier.word_of[id]);
        }
    }
    for (uint32_t i = 0; i < root_count; i++) {
        roots[i] = copier.word_of[roots[i]];
    }
    return tape;
}
