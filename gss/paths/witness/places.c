/* Follows the machine's steps along the graph, and matches indices from left to right. */
#include "gss/paths/witness/places.h"

#include "core/base/hash.h"

void places_init(Places *places, Pool *pool, WitnessJob job) {
    Pool *work = pool_new(pool->call);
    Boxes boxes = boxes_from_grammar(work, job.binding->grammar, job.backwards);
    if (pool->call->options->rewrite) {
        boxes_rewrite(&boxes);
    }
    const BoundGraph *graph = &job.binding->bound;
    *places = (Places){.pool = pool,
                       .job = job,
                       .machine = machine_new(pool, &boxes),
                       .edges = job.backwards ? graph->reversed : graph->edges,
                       .ropes = ropes_new(pool, pool->call->options->paths > 1),
                       .tuples.pool = pool};
    pool_clear(work);
}

/* With an index of NONE, any edge will do. */
static bool has_edge(const EdgeSet *edges, Vertex vertex, uint32_t index) {
    for (uint32_t at = edges_seek(edges, vertex); at < edges->count && edges->from[at] == vertex;
         at++) {
        if (index == NONE || edges_index(edges, at) == index) {
            return true;
        }
    }
    return false;
}

static bool may_go_on(const Places *places, uint32_t state, Vertex vertex, uint32_t index) {
    const State *info = &places->machine.states.items[state];
    if (info->may_end || info->look_count == NONE) {
        return true;
    }
    for (uint32_t i = 0; i < info->look_count; i++) {
        if (has_edge(&places->edges[info->look[i]], vertex, index)) {
            return true;
        }
    }
    return false;
}

static bool may_return(const Places *places, uint32_t state, Vertex vertex) {
    const Machine *machine = &places->machine;
    const Box *box = &machine->boxes.items[machine->states.items[state].box];
    for (uint32_t i = 0; box->exit == state && i < box->callers.count; i++) {
        if (may_go_on(places, machine->steps.items[box->callers.items[i]].to, vertex, NONE)) {
            return true;
        }
    }
    return false;
}

uint32_t places_at(Places *places, uint32_t state, Vertex vertex, Tuple registers) {
    if ((places->job.allowed && !bitset_has(places->job.allowed, vertex)) ||
        !may_go_on(places, state, vertex, NONE)) {
        return NONE;
    }
    uint32_t key[] = {state, vertex, registers};
    uint32_t spot = interner_add(places->pool, &places->keys, key, sizeof key);
    if (spot == places->spots.count) {
        VEC_PUSH(places->pool, places->spots,
                 (Spot){.state = state,
                        .vertex = vertex,
                        .registers = registers,
                        .returns = may_return(places, state, vertex)});
    }
    return spot;
}

/* Where a step leads, with the registers that are being made. */
static uint32_t after_step(Places *places, const Step *step, Vertex vertex) {
    IndexVec *values = &places->tuples.work;
    for (uint32_t i = 0; i < values->count; i++) {
        values->items[i] = bitset_has(step->kept, i) ? values->items[i] : NONE;
    }
    return places_at(places, step->to, vertex, tuples_end(&places->tuples));
}

static void add_arc(Places *places, uint32_t from, uint32_t to, Rope rope) {
    if (to != NONE) {
        VEC_PUSH(places->pool, places->spots.items[from].arcs, (Arc){to, rope});
    }
}

/* The position, in the terminal's own direction, of an edge that the search takes. */
static uint32_t forward_position(const Places *places, Symbol terminal, uint32_t at) {
    const EdgeSet *turned = &places->edges[terminal];
    const EdgeSet *edges = &places->job.binding->bound.edges[terminal];
    if (!places->job.backwards) {
        return at;
    }
    uint32_t low = edges_seek(edges, turned->to[at]);
    for (uint32_t high = edges_seek(edges, turned->to[at] + 1); low < high;) {
        uint32_t middle = low + (high - low) / 2;
        bool before = edges->to[middle] != turned->from[at]
                          ? edges->to[middle] < turned->from[at]
                          : edges_index(edges, middle) < edges_index(turned, at);
        low = before ? middle + 1 : low;
        high = before ? high : middle;
    }
    return low;
}

/* Two terminals may match one edge, so a step is known by what a walk shows of it. */
static Rope rope_of_edge(Places *places, Symbol terminal, uint32_t at) {
    WalkStep step = {terminal, forward_position(places, terminal, at)};
    StepLabel label = binding_step(places->job.binding, terminal, step.position);
    uint32_t shown[] = {label.label, label.index, label.backwards, places->edges[terminal].to[at]};
    return ropes_step(&places->ropes, step, hash_bytes(shown, sizeof shown));
}

static void follow_edges(Places *places, uint32_t id, Spot spot, const Step *step) {
    const EdgeSet *edges = &places->edges[step->symbol];
    for (uint32_t at = edges_seek(edges, spot.vertex);
         at < edges->count && edges->from[at] == spot.vertex; at++) {
        uint32_t index = edges_index(edges, at);
        tuples_begin(&places->tuples, spot.registers);
        if (step->register_count &&
            (index == NONE || !tuples_bind(&places->tuples, step->registers[0], index))) {
            continue;
        }
        uint32_t to = after_step(places, step, edges->to[at]);
        add_arc(places, id, to, to == NONE ? ROPE_EMPTY : rope_of_edge(places, step->symbol, at));
    }
}

/* Where neither register is bound, each index in turn is their common value. */
static void follow_equation(Places *places, uint32_t id, Spot spot, const Step *step) {
    Tuples *tuples = &places->tuples;
    uint32_t value = MIN(tuple_value(tuples, spot.registers, step->registers[0]),
                         tuple_value(tuples, spot.registers, step->registers[1]));
    uint32_t count = value == NONE ? MAX(places->job.binding->bound.index_count, 1) : 1;
    for (uint32_t i = 0; i < count; i++) {
        tuples_begin(tuples, spot.registers);
        if (tuples_bind(tuples, step->registers[0], value == NONE ? i : value) &&
            tuples_bind(tuples, step->registers[1], value == NONE ? i : value)) {
            add_arc(places, id, after_step(places, step, spot.vertex), ROPE_EMPTY);
        }
    }
}

void places_open(Places *places, uint32_t spot) {
    places->spots.items[spot].opened = true;
    Spot here = places->spots.items[spot];
    const State *state = &places->machine.states.items[here.state];
    for (uint32_t i = state->first_step; i < state->end_step; i++) {
        const Step *step = &places->machine.steps.items[i];
        if (step->kind == STEP_EDGE) {
            follow_edges(places, spot, here, step);
        } else if (step->kind == STEP_EQUATE) {
            follow_equation(places, spot, here, step);
        } else if (step->kind == STEP_SKIP) {
            tuples_begin(&places->tuples, here.registers);
            add_arc(places, spot, after_step(places, step, here.vertex), ROPE_EMPTY);
        }
    }
}

uint32_t places_return(Places *places, uint32_t caller, const Step *call, uint32_t exit) {
    Tuples *tuples = &places->tuples;
    Tuple held = places->spots.items[caller].registers;
    Tuple returned = places->spots.items[exit].registers;
    Vertex vertex = places->spots.items[exit].vertex;
    if (call->join == JOIN_EDGE &&
        !may_go_on(places, call->to, vertex, tuple_value(tuples, held, call->join_register))) {
        return NONE;
    }
    tuples_begin(tuples, held);
    for (uint32_t i = 0; i < call->register_count; i++) {
        if (!tuples_bind(tuples, call->registers[i], tuple_value(tuples, returned, i))) {
            return NONE;
        }
    }
    return after_step(places, call, vertex);
}
