/* Reads an automaton, and proves that each state's transitions lead to exactly the items of its
 * closure, moved on by one symbol. No closure is listed. The items in the targets are of two sorts:
 * - carried ones must include those of the state's kernel, moved on, and be as many;
 * - begun ones, one symbol into their rule, must have a predicted head, and be as many as the
 *   predicted rules that are not empty. */
#include "tables/compiled/stored_automaton.h"

enum { RISE_BY_ONE = 2 };

static const char foreign_states[] = "its states are not those of its grammar";

/* What a transition into a state needs to know of it. A row's targets mostly rise by one, so the
 * counts are running totals up to this state, and a run of targets is checked at once. */
typedef struct {
    Symbol symbol; /* before each dot; NONE for state 0 */
    uint32_t carried, begun;
    uint32_t falls; /* states whose symbol is not above that of the one before */
} Arrival;

typedef struct {
    Pool *pool, *scratch;
    ByteReader *reader;
    const Grammar *grammar;
    Automaton *automaton;
    StateInfo *states;
    Transition *transitions;
    uint32_t transition_count;
    VEC(Reduction) reductions;

    Arrival *arrivals;
    Transition *entries; /* into each state; a run of them is copied as one block */
    /* For each state, the head of its begun items, or SYMBOL_END for none. Several heads are a
     * list, with a number after the symbols'. */
    uint32_t *heads_of;
    Interner head_lists;
    IndexVec heads; /* of the state being read */
    State last_reached;

    Relation corners;     /* from a nonterminal to those that begin its rules */
    Relation empty_items; /* from a nonterminal to the items of its empty rules */
    State *predicted_in;  /* for each symbol, and each list of heads */
    IndexVec predicted, reducing;
} Loader;

static void require(const Loader *loader, bool holds) {
    bytes_require(loader->reader, holds, foreign_states);
}

static void relate_rules(Loader *loader) {
    const Grammar *grammar = loader->grammar;
    Symbol *corner_of = pool_nones(loader->scratch, grammar->symbol_count);
    PairVec corners = {0};
    PairVec empty = {0};
    for (Symbol head = grammar->terminal_count; head < grammar->symbol_count; head++) {
        RELATION_EACH (r, grammar->rules_of, head) {
            Item item = loader->automaton->items.first[*r];
            Symbol first = loader->automaton->items.info[item].next;
            if (first == NONE) {
                VEC_PUSH(loader->scratch, empty, (Pair){head, item});
            } else if (!grammar_is_terminal(grammar, first) && corner_of[first] != head) {
                corner_of[first] = head;
                VEC_PUSH(loader->scratch, corners, (Pair){head, first});
            }
        }
    }
    loader->corners =
        relation_from_pairs(loader->scratch, grammar->symbol_count, corners.items, corners.count);
    loader->empty_items =
        relation_from_pairs(loader->scratch, grammar->symbol_count, empty.items, empty.count);
}

static void note_arrival(Loader *loader, State state, Item item) {
    const ItemInfo *info = &loader->automaton->items.info[item];
    Arrival *arrival = &loader->arrivals[state];
    require(loader, info->dot > 0 && loader->grammar->rules[info->rule].useful);
    require(loader, arrival->symbol == NONE || arrival->symbol == info[-1].next);
    arrival->symbol = info[-1].next;
    if (info->dot > 1 || info->rule == 0) {
        arrival->carried++;
        return;
    }
    arrival->begun++;
    if (!loader->heads.count || VEC_LAST(loader->heads) != info->head) {
        VEC_PUSH(loader->scratch, loader->heads, info->head);
    }
}

static uint32_t number_heads(Loader *loader) {
    IndexVec heads = loader->heads;
    if (heads.count < 2) {
        return heads.count ? heads.items[0] : SYMBOL_END;
    }
    return loader->grammar->symbol_count + interner_add(loader->scratch, &loader->head_lists,
                                                        heads.items, heads.count * sizeof(Symbol));
}

static void read_kernels(Loader *loader) {
    Automaton *automaton = loader->automaton;
    IndexVec kernels = {0};
    for (State state = 0; state < automaton->state_count; state++) {
        Arrival *arrival = &loader->arrivals[state];
        *arrival = state ? arrival[-1] : (Arrival){0};
        arrival->symbol = NONE;
        loader->heads.count = 0;
        uint32_t count = bytes_read_count(loader->reader, 1);
        require(loader, count > 0);
        for (uint32_t i = 0, item = 0; i < count; i++) {
            uint32_t step = bytes_read_number(loader->reader);
            require(loader, (step > 0 || i == 0) && step < automaton->items.count - item);
            item += step;
            VEC_PUSH(loader->pool, kernels, item);
            if (state == 0) {
                require(loader, item == automaton->items.first[0]);
            } else {
                note_arrival(loader, state, item);
            }
        }
        loader->states[state + 1].first_item = kernels.count;
        arrival->falls += state && arrival->symbol <= arrival[-1].symbol;
        loader->entries[state] = (Transition){arrival->symbol, state};
        loader->heads_of[state] = number_heads(loader);
    }
    loader->predicted_in = pool_nones(loader->scratch, (size_t)loader->grammar->symbol_count +
                                                           interner_count(&loader->head_lists));
    automaton->kernels = kernels.items;
}

static void predict(Loader *loader, State state, Symbol symbol) {
    if (loader->predicted_in[symbol] != state) {
        loader->predicted_in[symbol] = state;
        loader->predicted.items[loader->predicted.count++] = symbol;
    }
}

/* Marks the predicted nonterminals and lists their empty rules. Counts their other rules. */
static uint64_t predict_all(Loader *loader, State state, Kernel kernel) {
    const Grammar *grammar = loader->grammar;
    loader->predicted.count = 0;
    for (uint32_t i = 0; i < kernel.count; i++) {
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a kernel with a count has items
        Symbol next = kernel.info[kernel.items[i]].next;
        if (next != NONE && !grammar_is_terminal(grammar, next)) {
            predict(loader, state, next);
        }
    }
    uint64_t rules = 0;
    loader->reducing.count = 0;
    for (uint32_t i = 0; i < loader->predicted.count; i++) {
        Symbol head = loader->predicted.items[i];
        rules += grammar->rules_of.first[head + 1] - grammar->rules_of.first[head];
        RELATION_EACH (corner, loader->corners, head) {
            predict(loader, state, *corner);
        }
        RELATION_EACH (item, loader->empty_items, head) {
            VEC_PUSH(loader->scratch, loader->reducing, *item);
        }
    }
    return rules - loader->reducing.count;
}

static void prove_predicted(Loader *loader, State state, uint32_t number) {
    require(loader, number >= loader->grammar->symbol_count);
    uint32_t list = number - loader->grammar->symbol_count;
    const Symbol *heads = interner_key(&loader->head_lists, list);
    for (size_t i = 0; i < interner_length(&loader->head_lists, list) / sizeof *heads; i++) {
        require(loader, loader->predicted_in[heads[i]] == state);
    }
    loader->predicted_in[number] = state;
}

static __attribute__((noinline)) void check_heads(Loader *loader, State state) {
    const uint32_t *heads_of = loader->heads_of;
    State *predicted_in = loader->predicted_in;
    const Transition *each = loader->transitions + loader->states[state].first_transition;
    const Transition *end = loader->transitions + loader->states[state + 1].first_transition;
    predicted_in[SYMBOL_END] = state;
    for (; each < end; each++) {
        if (UNLIKELY(predicted_in[heads_of[each->target]] != state)) {
            prove_predicted(loader, state, heads_of[each->target]);
        }
    }
}

/* Gives the number of items that the targets carry. Transitions outnumber all else, so this is
 * kept apart, where its loop has the registers to itself. */
static __attribute__((noinline)) uint64_t read_targets(Loader *loader, Transition *row,
                                                       uint32_t count, uint64_t begun) {
    const Arrival *arrivals = loader->arrivals;
    uint32_t state_count = loader->automaton->state_count;
    State reached = loader->last_reached;
    uint64_t carried = 0;
    NumberRun run = {.end = loader->reader->at};
    for (uint32_t last = 0, least_symbol = 0; count > 0; count -= 1 + run.repeats) {
        run = bytes_run_at(loader->reader, run.end, RISE_BY_ONE, count - 1);
        State first = last + ((run.number >> 1) ^ -(run.number & 1));
        require(loader, first - 1 <= reached && (uint64_t)first + run.repeats < state_count);
        last = first + run.repeats;
        require(loader, arrivals[first].symbol >= least_symbol &&
                            arrivals[last].falls == arrivals[first].falls);
        least_symbol = arrivals[last].symbol + 1;
        reached = MAX(reached, last);
        carried += arrivals[last].carried - arrivals[first - 1].carried;
        begun -= arrivals[last].begun - arrivals[first - 1].begun;
        memcpy(row, loader->entries + first, (1 + MAX_REPEATS) * sizeof *row);
        row += 1 + run.repeats;
    }
    require(loader, begun == 0);
    loader->reader->at = run.end;
    loader->last_reached = reached;
    return carried;
}

static uint64_t read_transitions(Loader *loader, State state, uint64_t begun) {
    uint32_t first = loader->states[state].first_transition;
    uint32_t count = bytes_read_number(loader->reader);
    require(loader, count <= loader->transition_count - first);
    loader->states[state + 1].first_transition = first + count;
    uint64_t carried = read_targets(loader, loader->transitions + first, count, begun);
    check_heads(loader, state);
    return carried;
}

static bool kernel_has(Kernel kernel, Item item) {
    const Item *at = kernel.items;
    for (uint32_t count = kernel.count; count > 1; count -= count / 2) {
        at += at[count / 2] <= item ? count / 2 : 0;
    }
    return *at == item;
}

static void read_state(Loader *loader, State state) {
    const Automaton *automaton = loader->automaton;
    Kernel kernel = automaton_kernel(automaton, state);
    require(loader, state <= loader->last_reached);
    uint64_t carried = read_transitions(loader, state, predict_all(loader, state, kernel));
    for (uint32_t i = 0; i < kernel.count; i++) {
        Item item = kernel.items[i];
        ItemInfo info = kernel.info[item];
        if (info.next != NONE) {
            State target = automaton_goto(automaton, state, info.next);
            require(loader,
                    target != NONE && kernel_has(automaton_kernel(automaton, target), item + 1));
            carried--;
        }
        if (info.rule != 0 && info.dot >= loader->grammar->rules[info.rule].nullable_from) {
            VEC_PUSH(loader->scratch, loader->reducing, item);
        }
    }
    require(loader, carried == 0);
    indices_sort(loader->reducing.items, loader->reducing.count);
    for (uint32_t i = 0; i < loader->reducing.count; i++) {
        VEC_PUSH(loader->pool, loader->reductions, (Reduction){.item = loader->reducing.items[i]});
    }
    loader->states[state + 1].first_reduction = loader->reductions.count;
}

static void read_lookaheads(Loader *loader) {
    static const char why[] = "its look-aheads are not sets of terminals";
    ByteReader *reader = loader->reader;
    uint32_t terminals = loader->grammar->terminal_count;
    uint32_t count = bytes_read_count(reader, bitset_words(terminals) * sizeof(uint64_t));
    BitMatrix sets = bitmatrix_new(loader->pool, count, terminals);
    for (uint32_t set = 0; set < count; set++) {
        uint64_t *row = bitmatrix_row(sets, set);
        for (size_t i = 0; i < sets.words; i++) {
            row[i] = bytes_read_fixed(reader, sizeof(uint64_t));
        }
        bytes_require(reader, bitset_next(row, sets.words, terminals) == NONE, why);
    }
    for (uint32_t r = 0; r < loader->reductions.count; r++) {
        loader->reductions.items[r].lookahead = bytes_read_number(reader);
        bytes_require(reader, loader->reductions.items[r].lookahead < count, why);
    }
    loader->automaton->lookaheads = sets;
    loader->automaton->reductions = loader->reductions.items;
}

static Automaton *read_outline(Pool *pool, ByteReader *reader, const Grammar *grammar) {
    Automaton *automaton = POOL_NEW(pool, Automaton);
    uint32_t kind = bytes_read_number(reader);
    bytes_require(reader, kind <= TABLES_LR1 - TABLES_LR0, "its kind of table is unknown");
    automaton->grammar = grammar;
    automaton->items = items_build(pool, grammar);
    automaton->kind = (TableKind)(TABLES_LR0 + kind);
    automaton->state_count = bytes_read_count(reader, 1);
    bytes_require(reader, automaton->state_count > 0, foreign_states);
    if (automaton->state_count > pool->call->options->max_states) {
        call_fail_limit(pool->call, &(Place){.file = reader->file}, "the number of table states",
                        pool->call->options->max_states, "max-states");
    }
    return automaton;
}

const Automaton *automaton_load(Pool *pool, ByteReader *reader, const Grammar *grammar) {
    Automaton *automaton = read_outline(pool, reader, grammar);
    Pool *scratch = &pool->call->scratch;
    Loader loader = {
        .pool = pool,
        .scratch = scratch,
        .reader = reader,
        .grammar = grammar,
        .automaton = automaton,
        .transition_count = bytes_read_count(reader, 1),
        .arrivals = POOL_ARRAY(scratch, Arrival, automaton->state_count),
        .entries = POOL_ARRAY(scratch, Transition, (size_t)automaton->state_count + MAX_REPEATS),
        .heads_of = POOL_ARRAY(scratch, uint32_t, automaton->state_count)};
    automaton->states = loader.states = POOL_ARRAY(pool, StateInfo, automaton->state_count + 1);
    automaton->transitions = loader.transitions =
        POOL_ARRAY(pool, Transition, (size_t)loader.transition_count + MAX_REPEATS);
    VEC_RESERVE(scratch, loader.predicted, grammar->symbol_count);
    relate_rules(&loader);
    read_kernels(&loader);
    for (State state = 0; state < automaton->state_count; state++) {
        read_state(&loader, state);
    }
    require(&loader,
            loader.states[automaton->state_count].first_transition == loader.transition_count);
    read_lookaheads(&loader);
    return automaton;
}
