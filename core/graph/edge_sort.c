/* Radix sort, least digit first, with insertion for short runs. */
#include "core/graph/edge_sort.h"

#define SHORT_RUN 32
#define MAX_DIGIT_BITS 11

static void insertion_sort(Edge *edges, uint32_t count, int part) {
    for (uint32_t i = 1; i < count; i++) {
        Edge edge = edges[i];
        uint32_t at = i;
        for (; at > 0 && edges[at - 1].part[part] > edge.part[part]; at--) {
            edges[at] = edges[at - 1];
        }
        edges[at] = edge;
    }
}

static void radix_pass(EdgeRun *run, int part, unsigned shift, unsigned bits) {
    uint32_t next[1 << MAX_DIGIT_BITS];
    uint32_t mask = (1U << bits) - 1;
    memset(next, 0, ((size_t)mask + 1) * sizeof *next);
    Edge *edges = run->edges;
    Edge *sorted = run->spare;
    uint32_t count = run->count;
    for (uint32_t i = 0; i < count; i++) {
        next[edges[i].part[part] >> shift & mask]++;
    }
    for (uint32_t digit = 0, start = 0; digit <= mask; digit++) {
        start += next[digit];
        next[digit] = start - next[digit];
    }
    for (uint32_t i = 0; i < count; i++) {
        sorted[next[edges[i].part[part] >> shift & mask]++] = edges[i];
    }
    *run = (EdgeRun){sorted, edges, count};
}

void edges_sort_by(EdgeRun *run, int part) {
    if (run->count <= SHORT_RUN) {
        insertion_sort(run->edges, run->count, part);
        return;
    }
    uint32_t varying = 0;
    bool descends = false;
    for (uint32_t i = 1; i < run->count; i++) {
        varying |= run->edges[i].part[part] ^ run->edges[i - 1].part[part];
        descends |= run->edges[i].part[part] < run->edges[i - 1].part[part];
    }
    if (!descends) {
        return;
    }
    unsigned width = 32 - (unsigned)__builtin_clz(varying);
    unsigned most = run->count < 2048 ? 8 : MAX_DIGIT_BITS;
    unsigned passes = (width + most - 1) / most;
    unsigned bits = (width + passes - 1) / passes;
    for (unsigned shift = 0; shift < width; shift += bits) {
        radix_pass(run, part, shift, bits);
    }
}

void edges_group(EdgeRun *run, uint32_t *starts, uint32_t labels) {
    Edge *edges = run->edges;
    Edge *grouped = run->spare;
    uint32_t count = run->count;
    for (uint32_t i = 0; i < count; i++) {
        starts[edges[i].part[EDGE_LABEL] + 1]++;
    }
    if (labels == 1) {
        return;
    }
    /* Each label's entry runs from its start to its end, which is the next one's start. */
    for (uint32_t label = 0, start = 0; label < labels; label++) {
        start += starts[label + 1];
        starts[label + 1] = start - starts[label + 1];
    }
    for (uint32_t i = 0; i < count; i++) {
        grouped[starts[edges[i].part[EDGE_LABEL] + 1]++] = edges[i];
    }
    *run = (EdgeRun){grouped, edges, count};
}

/* Sorts the edges that leave one vertex, and copies the distinct ones to `out`. */
static uint32_t settle_fan(EdgeRun fan, Edge *out) {
    if (fan.count > 1) {
        edges_sort_by(&fan, EDGE_INDEX);
        edges_sort_by(&fan, EDGE_TO);
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < fan.count; i++) {
        if (!kept || memcmp(&out[kept - 1], &fan.edges[i], EDGE_LABEL * sizeof(uint32_t)) != 0) {
            out[kept++] = fan.edges[i];
        }
    }
    return kept;
}

void edges_sort_unique(EdgeRun *run) {
    edges_sort_by(run, EDGE_FROM);
    Edge *edges = run->edges;
    uint32_t kept = 0;
    for (uint32_t start = 0, end = 0; start < run->count; start = end) {
        while (end < run->count && edges[end].part[EDGE_FROM] == edges[start].part[EDGE_FROM]) {
            end++;
        }
        kept += settle_fan((EdgeRun){edges + start, run->spare, end - start}, edges + kept);
    }
    run->count = kept;
}

void edges_turn(EdgeRun *run) {
    for (Edge *edge = run->edges; edge != run->edges + run->count; edge++) {
        Vertex from = edge->part[EDGE_FROM];
        edge->part[EDGE_FROM] = edge->part[EDGE_TO];
        edge->part[EDGE_TO] = from;
    }
    edges_sort_by(run, EDGE_FROM);
}

uint32_t *edges_column(Pool *pool, const EdgeRun *run, int part) {
    uint32_t *column = pool_resize(pool, NULL, run->count, sizeof *column);
    for (uint32_t i = 0; i < run->count; i++) {
        column[i] = run->edges[i].part[part];
    }
    return column;
}

EdgeSet edges_to_set(Pool *pool, const EdgeRun *run) {
    Vertex *from = pool_resize(pool, NULL, run->count, 2 * sizeof *from);
    Vertex *to = from + run->count;
    uint32_t indices = NONE;
    for (uint32_t i = 0; i < run->count; i++) {
        from[i] = run->edges[i].part[EDGE_FROM];
        to[i] = run->edges[i].part[EDGE_TO];
        indices &= run->edges[i].part[EDGE_INDEX];
    }
    return (EdgeSet){run->count, from, to,
                     indices == NONE ? NULL : edges_column(pool, run, EDGE_INDEX)};
}

EdgeSet edges_reversed(Pool *pool, const EdgeSet *set) {
    Pool *scratch = &pool->call->scratch;
    EdgeRun run = {pool_resize(scratch, NULL, set->count, sizeof(Edge)),
                   pool_resize(scratch, NULL, set->count, sizeof(Edge)), set->count};
    for (uint32_t i = 0; i < set->count; i++) {
        run.edges[i] = (Edge){{set->from[i], set->to[i], edges_index(set, i), 0}};
    }
    edges_turn(&run);
    EdgeSet reversed = edges_to_set(pool, &run);
    pool_release(scratch, run.edges);
    pool_release(scratch, run.spare);
    return reversed;
}
