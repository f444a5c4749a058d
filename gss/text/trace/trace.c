/* The driver makes no node for a state that only reduces, so the trace keeps a stack of its own in
 * which every state has one. A level's events are held back until its token has been shifted: a
 * reading that fails leaves no steps. */
#include "gss/text/trace/trace.h"

#include <string.h>

#include "gss/text/syntax_error.h"

#define STACK_SYMBOLS_SHOWN 12

typedef struct {
    Row row;
    uint32_t level;
    uint32_t below; /* along the first edge */
    Symbol symbol;
    bool forks; /* it has more edges */
} TraceNode;

typedef struct {
    Reader reader;
    Pool *pool;
    Pool *texts; /* emptied after each step */
    const Grammar *grammar;
    thicket_tracer *callback;
    void *context;

    VEC(LevelEvent) events;
    VEC(TraceNode) nodes;
    Map node_index; /* from a level and a row */
    Map level_of;   /* from a position of the driver's stack */
    uint32_t level;
    uint32_t examined; /* nodes before this have been looked at for conflicts */
    Lookahead lookahead;
    Place place;
    bool accepted;
} Tracer;

static void observe(void *context, LevelEvent event) {
    Tracer *tracer = context;
    if (event.kind == LEVEL_BEGIN) {
        tracer->events.count = 0;
    } else {
        VEC_PUSH(tracer->pool, tracer->events, event);
    }
}

static State state_of(const Tracer *tracer, Row row) {
    return tracer->reader.engine->rows->cells.items[row + ROW_STATE];
}

static const char *name_of(const Tracer *tracer, Symbol symbol) {
    return tracer->grammar->symbols[symbol].display;
}

static const char *describe_stack(const Tracer *tracer, uint32_t index) {
    const char *text = "";
    for (int shown = 0;; shown++) {
        TraceNode node = tracer->nodes.items[index];
        const char *start = node.below == NONE || shown < STACK_SYMBOLS_SHOWN ? "" : "... ";
        text = pool_format(tracer->texts, "%s%u%s%s", start, state_of(tracer, node.row),
                           node.forks ? "*" : "", text);
        if (node.below == NONE || *start) {
            return text;
        }
        text = pool_format(tracer->texts, " %s %s", name_of(tracer, node.symbol), text);
        index = node.below;
    }
}

static const char *describe_rule(const Tracer *tracer, uint32_t index) {
    const Rule *rule = &tracer->grammar->rules[index];
    const char *text = pool_format(tracer->texts, "reduce %s ->", name_of(tracer, rule->head));
    for (uint32_t i = 0; i < rule->length; i++) {
        text = pool_format(tracer->texts, "%s %s", text, name_of(tracer, rule->body[i]));
    }
    return text;
}

static const char *describe_empty(const Tracer *tracer, Symbol symbol) {
    return pool_format(tracer->texts, "reduce %s -> ε", name_of(tracer, symbol));
}

static void emit(Tracer *tracer, thicket_event step) {
    const thicket_source *source = tracer->reader.source;
    step.start = tracer->lookahead.start;
    step.end = tracer->lookahead.end;
    size_t unread = step.kind == THICKET_EVENT_SHIFT ? step.end : step.start;
    step.input = source->window + unread;
    step.input_length = source->length - unread;
    step.line = tracer->place.line;
    step.column = tracer->place.column;
    step.symbol = step.symbol ? step.symbol : "";
    step.stack = step.stack ? step.stack : "";
    step.level = tracer->level;
    if (step.node != SIZE_MAX) {
        step.state = state_of(tracer, tracer->nodes.items[step.node].row);
        step.level = tracer->nodes.items[step.node].level;
        step.stack = *step.stack ? step.stack : describe_stack(tracer, (uint32_t)step.node);
    }
    if (!tracer->callback(tracer->context, &step)) {
        call_fail(tracer->reader.call, THICKET_STOPPED, "the trace was stopped");
    }
    pool_clear(tracer->texts);
}

static void emit_plain(Tracer *tracer, thicket_event_kind kind, const char *action, size_t node) {
    emit(tracer, (thicket_event){.kind = kind, .action = action, .node = node, .below = SIZE_MAX});
}

/* Right-nulled reductions are not taken along an empty edge. */
static void examine(Tracer *tracer, uint32_t index) {
    TraceNode node = tracer->nodes.items[index];
    Rows *rows = tracer->reader.engine->rows;
    bool reduces = node.below != NONE && tracer->nodes.items[node.below].level < node.level;
    const char *text = pool_format(tracer->texts, "split:");
    uint32_t actions = 0;
    for (uint32_t t = 0; t < tracer->lookahead.count; t++) {
        const Moves *moves = rows_moves(rows, node.row, tracer->lookahead.terminals[t]);
        if (moves->shift) {
            text = pool_format(tracer->texts, "%s%s shift %u", text, actions++ ? " |" : "",
                               state_of(tracer, moves->shift));
        }
        for (uint32_t i = reduces ? 0 : moves->reduction_count;
             i < moves->reduction_count + moves->empty_count; i++) {
            const char *action =
                i < moves->reduction_count
                    ? describe_rule(tracer, rows->tables->items.info[moves->list[i]].rule)
                    : describe_empty(tracer, moves->list[i]);
            text = pool_format(tracer->texts, "%s%s %s", text, actions++ ? " |" : "", action);
        }
    }
    if (actions > 1) {
        emit_plain(tracer, THICKET_EVENT_SPLIT, text, index);
    }
}

static void examine_new_nodes(Tracer *tracer) {
    while (tracer->examined < tracer->nodes.count &&
           tracer->nodes.items[tracer->examined].level == tracer->level) {
        examine(tracer, tracer->examined++);
    }
}

static uint32_t node_below(const Tracer *tracer, LevelEvent event) {
    if (event.kind == LEVEL_EMPTY) {
        return map_get(&tracer->node_index, map_key(tracer->level, event.below));
    }
    const StackNode *node = &tracer->reader.engine->stack.nodes.items[event.below];
    uint32_t level =
        event.kind == LEVEL_SHIFT ? tracer->level : map_get(&tracer->level_of, node->position);
    return map_get(&tracer->node_index, map_key(level, node->row));
}

static void retell(Tracer *tracer, LevelEvent event) {
    bool shifts = event.kind == LEVEL_SHIFT;
    bool by_rule = event.kind == LEVEL_REDUCE || event.kind == LEVEL_PACK;
    TraceNode node = {event.row, tracer->level + shifts, node_below(tracer, event),
                      by_rule ? tracer->grammar->rules[event.what].head : event.what, false};
    Rows *rows = tracer->reader.engine->rows;

    if (node.symbol == SYMBOL_END && tracer->nodes.items[node.below].row ==
                                         rows_goto(rows, rows->start, tracer->grammar->start)) {
        tracer->accepted = true;
        emit_plain(tracer, THICKET_EVENT_ACCEPT, "accept", node.below);
        return;
    }
    uint32_t *index = map_at(tracer->pool, &tracer->node_index, map_key(node.level, node.row));
    thicket_event step = {.kind = shifts                     ? THICKET_EVENT_SHIFT
                                  : event.kind == LEVEL_PACK ? THICKET_EVENT_PACK
                                                             : THICKET_EVENT_REDUCE,
                          .symbol = name_of(tracer, node.symbol),
                          .below = node.below,
                          .merges = *index != NONE};
    if (step.merges) {
        tracer->nodes.items[*index].forks |= event.kind != LEVEL_PACK;
    } else {
        *index = tracer->nodes.count;
        VEC_PUSH(tracer->pool, tracer->nodes, node);
    }
    step.node = *index;
    const char *action = shifts ? pool_format(tracer->texts, "shift %u", state_of(tracer, node.row))
                         : by_rule ? describe_rule(tracer, event.what)
                                   : describe_empty(tracer, event.what);
    step.action = pool_format(tracer->texts, "%s%s", action,
                              event.kind == LEVEL_PACK ? " (another reading)"
                              : step.merges            ? " (merge)"
                                                       : "");
    step.stack = pool_format(tracer->texts, "%s %s %u", describe_stack(tracer, node.below),
                             step.symbol, state_of(tracer, node.row));
    emit(tracer, step);
}

static bool was_shifted(const Tracer *tracer, Symbol terminal) {
    for (uint32_t i = tracer->events.count;
         i-- > 0 && tracer->events.items[i].kind == LEVEL_SHIFT;) {
        if (tracer->events.items[i].what == terminal) {
            return true;
        }
    }
    return false;
}

static void tell_token(Tracer *tracer) {
    const char *names = "";
    for (uint32_t t = 0; t < tracer->lookahead.count; t++) {
        if (was_shifted(tracer, tracer->lookahead.terminals[t])) {
            names = pool_format(tracer->texts, "%s%s%s", names, *names ? " | " : "",
                                name_of(tracer, tracer->lookahead.terminals[t]));
        }
    }
    emit(tracer, (thicket_event){.kind = THICKET_EVENT_TOKEN,
                                 .action = pool_format(tracer->texts, "read %s", names),
                                 .symbol = names,
                                 .node = SIZE_MAX,
                                 .below = SIZE_MAX});
}

static void look_at(Tracer *tracer, Lookahead lookahead) {
    tracer->lookahead = lookahead;
    tracer->place = source_place(tracer->reader.call, tracer->reader.source, lookahead.start);
}

static void retell_level(Tracer *tracer, Lookahead lookahead) {
    const Stack *stack = &tracer->reader.engine->stack;
    look_at(tracer, lookahead);
    if (lookahead.terminals[0] != SYMBOL_END) {
        tell_token(tracer);
    }
    for (uint32_t i = 0; i < tracer->events.count && !tracer->accepted; i++) {
        examine_new_nodes(tracer);
        retell(tracer, tracer->events.items[i]);
    }
    uint32_t position = stack->nodes.items[stack->tops.items[0].edge.to].position;
    *map_at(tracer->pool, &tracer->level_of, position) = tracer->level++;
}

static bool trace_text(Tracer *tracer) {
    static const Symbol end = SYMBOL_END;
    Reader *reader = &tracer->reader;
    while (reader_has_text(reader)) {
        if (!reader_step(reader)) {
            return false;
        }
        if (reader->shifted.count) {
            retell_level(tracer, reader->shifted);
        }
    }
    Lookahead last = {&end, 1, (uint32_t)reader->at, (uint32_t)reader->at};
    for (uint64_t tries = engine_end_limit(reader->engine);
         reader->source->state == SOURCE_ENDED && tries > 0 && !tracer->accepted &&
         engine_advance(reader->engine, last);
         tries--) {
        retell_level(tracer, last);
    }
    return tracer->accepted;
}

thicket_error *trace_run(Call *call, const thicket_parser *parser, thicket_source *source,
                         thicket_tracer *callback, void *context) {
    parser_check_arguments(call, parser, source);
    Pool *pool = pool_new(call);
    thicket_options *options = options_copy(pool, parser->options);
    options->fast_path = false;
    call->options = options;
    Engine *engine = engine_new(pool, parser->tables, false);
    Tracer tracer = {
        .reader = {.call = call, .engine = engine, .source = source, .keeps_text = true},
        .pool = pool,
        .texts = pool_new(call),
        .grammar = engine->grammar,
        .callback = callback,
        .context = context};
    engine_begin(engine, POOL_NEW(pool, Tape), pool);
    level_observe(engine->level, observe, &tracer);
    reader_read_all(&tracer.reader);
    VEC_PUSH(pool, tracer.nodes, (TraceNode){.row = engine->rows->start, .below = NONE});
    *map_at(pool, &tracer.node_index, map_key(0, engine->rows->start)) = 0;
    look_at(&tracer, (Lookahead){0});
    emit_plain(&tracer, THICKET_EVENT_START, "start", 0);
    if (trace_text(&tracer)) {
        return NULL;
    }
    uint32_t at = (uint32_t)tracer.reader.at;
    look_at(&tracer, (Lookahead){.start = at, .end = at});
    emit_plain(&tracer, THICKET_EVENT_ERROR, "error", tracer.nodes.count - 1);
    return syntax_error_here(&tracer.reader, engine_expected(engine, pool), NULL);
}

bool thicket_trace(thicket_parser *parser, thicket_source *source, thicket_tracer *callback,
                   void *context, thicket_error **error) {
    Call call;
    call_begin(&call, parser ? parser->options : NULL, error);
    if (setjmp(call.escape)) {
        return false;
    }
    if (!callback) {
        call_fail(&call, THICKET_INVALID, "thicket_trace needs a callback");
    }
    thicket_error *rejection = trace_run(&call, parser, source, callback, context);
    if (rejection) {
        call_raise(&call, rejection);
    }
    call_end(&call);
    return true;
}
