/* Dijkstra's search, with calls. A frame is a box entered at a vertex, and a goal is a spot within
 * a frame. An offer's time is the time at which its frame was first entered, plus the length of
 * its walk. A frame is entered no later than any of its callers needs it, so every goal receives
 * its walks in order of length.
 *
 * The n shortest distinct walks to a goal are made of the n shortest of their parts, so each goal
 * takes no more than n. */
#include "gss/paths/witness/witness.h"

#include "core/base/map.h"
#include "gss/paths/witness/agenda.h"
#include "gss/paths/witness/places.h"

typedef struct {
    uint32_t spot;
    const Step *step;
} Caller;

typedef struct {
    uint64_t entered;
    VEC(Caller) callers;
    VEC(Arc) exits;
} Frame;

typedef struct {
    uint32_t frame, spot;
    uint32_t offered, taken;
    uint64_t bound; /* once enough are offered: a length that the wanted walks do not exceed */
} Goal;

struct Witnesses {
    Pool *pool;
    uint32_t wanted;
    uint64_t max_length, max_steps;
    Places places;
    Agenda agenda;
    VEC(Frame) frames;
    VEC(Goal) goals;
    Map frame_at;     /* by box and vertex */
    Map goal_at;      /* by frame and spot */
    Map results;      /* by goal and rank, for the exits of the start's box */
    Interner offered; /* goals with fingerprints */
    uint64_t work, next_report;
};

Witnesses *witnesses_new(Pool *pool, WitnessJob job) {
    const thicket_options *options = pool->call->options;
    Witnesses *search = POOL_NEW(pool, Witnesses);
    search->pool = pool;
    search->wanted = (uint32_t)MIN(MAX(options->paths, 1), NONE);
    search->max_length = MIN(options->max_length, ROPE_LONGEST);
    search->max_steps = MIN(options->max_steps, ROPE_LONGEST - 1);
    places_init(&search->places, pool, job);
    return search;
}

static uint32_t goal_at(Witnesses *search, uint32_t frame, uint32_t spot) {
    uint32_t *goal = map_at(search->pool, &search->goal_at, map_key(frame, spot));
    if (*goal == NONE) {
        *goal = search->goals.count;
        VEC_PUSH(search->pool, search->goals, (Goal){.frame = frame, .spot = spot});
    }
    return *goal;
}

/* An ambiguous grammar derives one walk in many ways. */
static bool is_new_walk(Witnesses *search, uint32_t goal, Rope left, Rope right) {
    uint64_t value = ropes_joined_fingerprint(&search->places.ropes, left, right).value;
    uint32_t key[] = {goal, (uint32_t)value, (uint32_t)(value >> 32)};
    uint32_t before = interner_count(&search->offered);
    return interner_add(search->pool, &search->offered, key, sizeof key) == before;
}

static void offer(Witnesses *search, Visit visit, Arc arc) {
    const Ropes *ropes = &search->places.ropes;
    uint64_t length = ropes_length(ropes, visit.rope) + ropes_length(ropes, arc.rope);
    length = MIN(length, ROPE_LONGEST);
    search->work++;
    if (length > search->max_length) {
        return;
    }
    uint32_t id = goal_at(search, visit.frame, arc.to);
    Goal *goal = &search->goals.items[id];
    bool full = goal->offered == search->wanted;
    if ((full && (length >= goal->bound || goal->taken == search->wanted)) ||
        (search->wanted > 1 && !is_new_walk(search, id, visit.rope, arc.rope))) {
        return;
    }
    goal->bound = search->wanted == 1 ? length : MAX(goal->bound, length);
    goal->offered += !full;
    uint64_t time = search->frames.items[visit.frame].entered + length;
    agenda_add(search->pool, &search->agenda, (Offer){time, id, visit.rope, arc.rope});
}

static uint32_t enter(Witnesses *search, uint32_t box, Vertex vertex) {
    uint32_t *known = map_at(search->pool, &search->frame_at, map_key(box, vertex));
    if (*known != NONE) {
        return *known;
    }
    uint32_t frame = *known = search->frames.count;
    VEC_PUSH(search->pool, search->frames, (Frame){.entered = search->agenda.now});
    Places *places = &search->places;
    uint32_t spot =
        places_at(places, places->machine.boxes.items[box].start, vertex, TUPLE_UNBOUND);
    if (spot != NONE) {
        offer(search, (Visit){frame, ROPE_EMPTY}, (Arc){spot, ROPE_EMPTY});
    }
    return frame;
}

/* A walk through a box becomes an arc of the caller's spot, for all frames that come by there. */
static void bridge(Witnesses *search, Caller caller, Arc exit) {
    Arc arc = {places_return(&search->places, caller.spot, caller.step, exit.to), exit.rope};
    search->work++;
    if (arc.to == NONE) {
        return;
    }
    Spot *spot = &search->places.spots.items[caller.spot];
    VEC_PUSH(search->pool, spot->arcs, arc);
    for (uint32_t i = 0; i < spot->visits.count; i++) {
        offer(search, spot->visits.items[i], arc);
    }
}

static void open_spot(Witnesses *search, uint32_t id) {
    Places *places = &search->places;
    places_open(places, id);
    const State *state = &places->machine.states.items[places->spots.items[id].state];
    for (uint32_t i = state->first_step; state->calls && i < state->end_step; i++) {
        Caller caller = {id, &places->machine.steps.items[i]};
        if (caller.step->kind != STEP_CALL) {
            continue;
        }
        uint32_t callee = enter(search, caller.step->symbol, places->spots.items[id].vertex);
        Frame *frame = &search->frames.items[callee];
        VEC_PUSH(search->pool, frame->callers, caller);
        for (uint32_t exit = 0; exit < frame->exits.count; exit++) {
            bridge(search, caller, frame->exits.items[exit]);
        }
    }
}

static void leave(Witnesses *search, uint32_t frame_id, Arc exit) {
    Frame *frame = &search->frames.items[frame_id];
    VEC_PUSH(search->pool, frame->exits, exit);
    for (uint32_t i = 0; i < frame->callers.count; i++) {
        bridge(search, frame->callers.items[i], exit);
    }
}

static void take(Witnesses *search, Offer taken) {
    Places *places = &search->places;
    Goal goal = search->goals.items[taken.goal];
    if (goal.taken == search->wanted) {
        return;
    }
    search->goals.items[taken.goal].taken++;
    Visit visit = {goal.frame, ropes_join(&places->ropes, taken.left, taken.right)};
    if (!places->spots.items[goal.spot].opened) {
        open_spot(search, goal.spot);
    }
    Spot *spot = &places->spots.items[goal.spot];
    if (places->machine.states.items[spot->state].calls) {
        VEC_PUSH(search->pool, spot->visits, visit);
    }
    for (uint32_t i = 0; i < spot->arcs.count; i++) {
        offer(search, visit, spot->arcs.items[i]);
    }
    if (spot->state == places->machine.boxes.items[0].exit) {
        *map_at(search->pool, &search->results, map_key(taken.goal, goal.taken)) = visit.rope;
    }
    if (spot->returns) {
        leave(search, goal.frame, (Arc){goal.spot, visit.rope});
    }
}

uint32_t witnesses_find(Witnesses *search, Vertex start, Vertex other, uint64_t rank) {
    Places *places = &search->places;
    uint32_t exit = places_at(places, places->machine.boxes.items[0].exit, other, TUPLE_UNBOUND);
    if (exit == NONE || rank >= search->wanted) {
        return NONE;
    }
    uint32_t frame = enter(search, 0, start);
    uint32_t goal = goal_at(search, frame, exit);
    uint64_t deadline = search->frames.items[frame].entered + search->max_length;
    Agenda *agenda = &search->agenda;
    while (search->goals.items[goal].taken <= rank && agenda_advance(search->pool, agenda) &&
           (agenda->now <= deadline || search->max_length == ROPE_LONGEST)) {
        take(search, VEC_POP(agenda->buckets[0]));
        if (++search->work >= search->next_report) {
            search->next_report = search->work + 65536;
            call_progress(search->pool->call, "searching for walks", search->goals.count, 0);
        }
    }
    return map_get(&search->results, map_key(goal, (uint32_t)rank));
}

WalkSteps witnesses_spell(Witnesses *search, uint32_t walk) {
    if (ropes_length(&search->places.ropes, walk) > search->max_steps) {
        call_fail_limit(search->pool->call, NULL, "the length of a walk", search->max_steps,
                        "max-steps");
    }
    return ropes_spell(&search->places.ropes, walk, search->places.job.backwards);
}
