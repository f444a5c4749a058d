/* The main loop of a text parse. The scanner's longest match is tried first, on trust; where no
 * stack shifts it, nothing has changed, and the plain lexer's readings are tried in turn. */
#include "gss/text/reader.h"

#define WORK_BETWEEN_REPORTS (1U << 20)

TextAhead reader_ahead(const Reader *reader) {
    const thicket_source *source = reader->source;
    size_t at = reader->at - source->base;
    return (TextAhead){source->window + at, source->length - at, reader->at,
                       source->state != SOURCE_OPEN};
}

/* Doubles what lies ahead, so that a token of any length is scanned a bounded number of times. */
static void read_more(Reader *reader) {
    thicket_source *source = reader->source;
    size_t wanted = reader_ahead(reader).length * 2;
    while (source_read_more(reader->call, source, reader->keeps_text ? 0 : reader->at) &&
           reader_ahead(reader).length < wanted) {
    }
    if (reader->keeps_text && source->length > TAPE_MAX_TEXT) {
        call_fail_at(reader->call, THICKET_LIMIT, &(Place){.file = source->name},
                     "a forest holds at most 3.9 GiB of text; use --recognize or --lines");
    }
    if (source->base + source->length > reader->call->options->max_input) {
        call_fail_limit(reader->call, &(Place){.file = source->name}, "the input's size in bytes",
                        reader->call->options->max_input, "max-input");
    }
    if (reader->at) {
        call_progress(reader->call, "parsing", reader->at, 0);
    }
}

bool reader_has_text(Reader *reader) {
    while (reader_ahead(reader).length == 0 && reader->source->state == SOURCE_OPEN) {
        read_more(reader);
    }
    return reader_ahead(reader).length > 0;
}

void reader_read_all(Reader *reader) {
    while (reader->source->state == SOURCE_OPEN) {
        read_more(reader);
    }
}

void reader_lex(Reader *reader, DfaState start) {
    while (!lexer_read(reader->engine->scanner.lexer, start, reader_ahead(reader))) {
        read_more(reader);
    }
}

static Lookahead lookahead_at(const Reader *reader, const Symbol *terminals, uint32_t count,
                              size_t length) {
    return (Lookahead){terminals, count, (uint32_t)reader->at, (uint32_t)(reader->at + length)};
}

/* Whether a narrower start state might have let the scanner decide here. */
static bool is_hard_to_scan(Reader *reader) {
    Engine *engine = reader->engine;
    const Lexer *lexer = engine->scanner.lexer;
    if (lexer->words || lexer->readings.count == 0 || lexer->readings.items[0].count == 0) {
        return false;
    }
    Reading best = lexer->readings.items[0];
    if (best.count == 1 && lexer->readings.count == 1) {
        return false;
    }
    const TopVec *tops = engine_tops(engine);
    for (uint32_t t = 0; t < best.count; t++) {
        bool wanted = false;
        for (uint32_t i = 0; !wanted && i < tops->count; i++) {
            wanted = moves_exist(
                rows_moves(engine->rows, tops->items[i].row, lexer->tokens.items[best.first + t]));
        }
        if (!wanted) {
            return true;
        }
    }
    return false;
}

bool reader_step(Reader *reader) {
    Engine *engine = reader->engine;
    const Lexer *lexer = engine->scanner.lexer;
    DfaState start = engine_lexer_start(engine);
    reader_lex(reader, start);
    if (start == LEXER_ANY_TOKEN && reader->call->options->fast_path && is_hard_to_scan(reader)) {
        engine_narrow_lexer(engine);
        reader_lex(reader, engine_lexer_start(engine));
    }
    for (uint32_t i = 0; i < lexer->readings.count; i++) {
        Reading reading = lexer->readings.items[i];
        reader->shifted =
            lookahead_at(reader, reading.count ? lexer->tokens.items + reading.first : NULL,
                         reading.count, reading.length);
        if (reading.count == 0 || engine_advance(engine, reader->shifted)) {
            reader->at += reading.length;
            return true;
        }
    }
    return false;
}

static Token scan_token(Engine *engine, Window *window) {
    DfaState start = engine_lexer_start(engine);
    Token token;
    window->token_end = window->at;
    do {
        window->at = window->token_end;
        token = scanner_next(&engine->scanner, start, &window->token_end, window->end,
                             skip_run_portable);
    } while (token == engine->scanner.lexer->dfa.nfa.skip);
    return token;
}

/* Takes what the scanner can tell, up to and with the next token that needs the general driver. */
static bool step_quickly(Reader *reader) {
    Engine *engine = reader->engine;
    const thicket_source *source = reader->source;
    const uint8_t *begin = (const uint8_t *)source->window;
    Window window = {begin, begin + (reader->at - source->base), begin + source->length, NULL};
    Token token = engine_is_linear(engine) ? linear_run(&engine->linear, &window)
                                           : scan_token(engine, &window);
    reader->at = source->base + (uint64_t)(window.at - begin);
    size_t length = (size_t)(window.token_end - window.at);
    if (token == NONE ||
        !engine_advance_generally(engine, lookahead_at(reader, &token, 1, length))) {
        return false;
    }
    reader->at += length;
    return true;
}

static void mind_limits(Reader *reader) {
    const Engine *engine = reader->engine;
    uint64_t work = engine->general_tokens + level_counts(engine->level).edge_visits;
    if (work >= reader->next_report) {
        reader->next_report = work + WORK_BETWEEN_REPORTS;
        call_progress(reader->call, "parsing", reader->at, 0);
    }
    uint64_t limit = reader->call->options->max_forest;
    if (engine->tape && (uint64_t)engine->tape->words.count * sizeof(uint32_t) > limit) {
        Place place = source_place(reader->call, reader->source, reader->at);
        call_fail_limit(reader->call, &place, "the forest's size in bytes", limit, "max-forest");
    }
}

bool reader_run(Reader *reader) {
    const Lexer *lexer = reader->engine->scanner.lexer;
    /* Beside split rows, filling the scanner's table costs more than it saves. */
    bool scans = reader->call->options->fast_path && !reader->engine->rows->split;
    while (reader_has_text(reader)) {
        bool advanced = scans && reader->at >= lexer->dead_ends_until && step_quickly(reader);
        if (!advanced && reader_has_text(reader) && !reader_step(reader)) {
            return false;
        }
        mind_limits(reader);
    }
    return reader->source->state == SOURCE_ENDED &&
           engine_accept(reader->engine, (uint32_t)reader->at);
}
