/* Adjacency lists, Tarjan's strong components, and closure over them. */
#include "core/base/relation.h"

#include <string.h>

#include "core/base/call.h"

Relation relation_from_pairs(Pool *pool, uint32_t size, const Pair *pairs, uint32_t count) {
    Relation relation = {.size = size};
    relation.first = POOL_ARRAY(pool, uint32_t, (size_t)size + 1);
    relation.targets = pool_resize(pool, NULL, count, sizeof(uint32_t));
    for (uint32_t i = 0; i < count; i++) {
        relation.first[pairs[i].from]++;
    }
    for (uint32_t x = 0; x < size; x++) {
        relation.first[x + 1] += relation.first[x];
    }
    for (uint32_t i = count; i-- > 0;) {
        relation.targets[--relation.first[pairs[i].from]] = pairs[i].to;
    }
    return relation;
}

typedef struct {
    uint32_t element;
    uint32_t next;  /* in `targets` */
    uint32_t depth; /* of the open stack, once the element was on it */
} Visit;

typedef struct {
    Relation relation;
    uint32_t *component;
    uint32_t count;
    uint32_t *low; /* 0 before a visit, and NONE once in a component */
    uint32_t *open;
    uint32_t open_count;
    Visit *visits;
    uint32_t visit_count;
} Search;

static void begin_visit(Search *search, uint32_t element) {
    search->open[search->open_count++] = element;
    search->low[element] = search->open_count;
    search->visits[search->visit_count++] =
        (Visit){element, search->relation.first[element], search->open_count};
}

static void end_visit(Search *search) {
    Visit visit = search->visits[--search->visit_count];
    if (search->low[visit.element] != visit.depth) {
        return;
    }
    while (search->open_count >= visit.depth) {
        uint32_t member = search->open[--search->open_count];
        search->low[member] = NONE;
        search->component[member] = search->count;
    }
    search->count++;
}

static void search_from(Search *search, uint32_t root) {
    begin_visit(search, root);
    while (search->visit_count) {
        Visit *visit = &search->visits[search->visit_count - 1];
        if (visit->next == search->relation.first[visit->element + 1]) {
            end_visit(search);
            continue;
        }
        uint32_t target = search->relation.targets[visit->next];
        if (search->low[target] == 0) {
            begin_visit(search, target);
        } else {
            search->low[visit->element] = MIN(search->low[visit->element], search->low[target]);
            visit->next++;
        }
    }
}

uint32_t relation_components(Call *call, Relation relation, uint32_t *component) {
    Pool *pool = &call->scratch;
    Search search = {.relation = relation,
                     .component = component,
                     .low = POOL_ARRAY(pool, uint32_t, relation.size),
                     .open = pool_resize(pool, NULL, relation.size, sizeof(uint32_t)),
                     .visits = pool_resize(pool, NULL, relation.size, sizeof(Visit))};
    for (uint32_t element = 0; element < relation.size; element++) {
        if (search.low[element] == 0) {
            search_from(&search, element);
        }
    }
    pool_release(pool, search.low);
    pool_release(pool, search.open);
    pool_release(pool, search.visits);
    return search.count;
}

static void close_component(Relation relation, BitMatrix sets, const uint32_t *members,
                            uint32_t count) {
    uint64_t *whole = bitmatrix_row(sets, members[0]);
    for (uint32_t i = 0; i < count; i++) {
        RELATION_EACH (target, relation, members[i]) {
            bitset_unite(whole, bitmatrix_row(sets, *target), sets.words);
        }
    }
    for (uint32_t i = 1; i < count; i++) {
        memcpy(bitmatrix_row(sets, members[i]), whole, sets.words * sizeof *whole);
    }
}

void relation_close(Call *call, Relation relation, BitMatrix sets) {
    Pool *pool = &call->scratch;
    uint32_t *component = POOL_ARRAY(pool, uint32_t, relation.size);
    uint32_t count = relation_components(call, relation, component);
    Pair *pairs = POOL_ARRAY(pool, Pair, relation.size);
    for (uint32_t element = 0; element < relation.size; element++) {
        pairs[element] = (Pair){component[element], element};
    }
    Relation members = relation_from_pairs(pool, count, pairs, relation.size);
    for (uint32_t c = 0; c < count; c++) {
        close_component(relation, sets, members.targets + members.first[c],
                        members.first[c + 1] - members.first[c]);
    }
    pool_release(pool, component);
    pool_release(pool, pairs);
    pool_release(pool, members.first);
    pool_release(pool, members.targets);
}
