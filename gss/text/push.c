/* The public functions that take tokens from a caller's own lexer. */
#include <string.h>

#include "gss/text/parser.h"
#include "gss/text/syntax_error.h"

#define PUSHED_NAME "<tokens>"

/* A named token comes before a literal of the same spelling, which quotes can still reach. */
thicket_token thicket_grammar_token(const thicket_grammar *grammar, const char *name) {
    thicket_token found = THICKET_END;
    for (Symbol symbol = 1; grammar && name && symbol < grammar->grammar->terminal_count;
         symbol++) {
        const SymbolInfo *info = &grammar->grammar->symbols[symbol];
        if (strcmp(info->display, name) == 0) {
            return symbol;
        }
        if (strcmp(info->name, name) == 0 || (info->alias && strcmp(info->alias, name) == 0)) {
            found = found ? found : symbol;
        }
    }
    return found;
}

const char *thicket_grammar_token_name(const thicket_grammar *grammar, thicket_token token) {
    bool exists = grammar && token != THICKET_END && token < grammar->grammar->terminal_count;
    return exists ? grammar->grammar->symbols[token].name : NULL;
}

void thicket_push_reset(thicket_parser *parser) {
    if (parser) {
        thicket_forest_free(parser->pushed);
        parser->pushed = NULL;
    }
}

/* Begins a text unless one is open. The caller sets `engine_is_sound` again once it is done. */
static Engine *enter(Call *call, thicket_parser *parser) {
    if (!parser) {
        call_fail(call, THICKET_INVALID, "pushing needs a parser");
    }
    if (parser->pushed && !parser->engine_is_sound) {
        call_fail(call, THICKET_INVALID, "an earlier push has failed; call thicket_push_reset");
    }
    if (!parser->pushed) {
        Engine *engine = parser_enter(call, parser, false);
        parser->pushed = forest_handle_new(call, engine->grammar);
        parser->pushed_text = (CharVec){0};
        call_keep(call, parser->pushed->pool);
        engine_begin(engine, &parser->pushed->tape, parser->pushed->pool);
    }
    parser->engine_is_sound = false;
    parser->engine->pool->call = parser->pushed->pool->call = call;
    return parser->engine;
}

/* Copies text behind the rest, with a NUL after it, but does not count it yet. */
static Lookahead stage_text(Call *call, thicket_parser *parser, const char *text, size_t length) {
    CharVec *all = &parser->pushed_text;
    if (length > TAPE_MAX_TEXT - all->count) {
        call_fail(call, THICKET_LIMIT, "a forest holds at most 3.9 GiB of text");
    }
    if (all->count + length > call->options->max_input) {
        call_fail_limit(call, NULL, "the input's size in bytes", call->options->max_input,
                        "max-input");
    }
    VEC_RESERVE(parser->pushed->pool, *all, length + 1);
    if (length) {
        memcpy(all->items + all->count, text, length);
    }
    all->items[all->count + length] = '\0';
    return (Lookahead){.start = all->count, .end = all->count + (uint32_t)length};
}

_Noreturn static void reject(Call *call, thicket_parser *parser, Lookahead token) {
    const Grammar *grammar = parser->engine->grammar;
    const char *text = parser->pushed_text.items;
    Place place = place_in_text(PUSHED_NAME, text, token.end, token.start);
    ErrorParts parts = {.place = &place};
    if (token.count) {
        bool has_text = token.end > token.start;
        parts.found = has_text ? text + token.start : grammar->symbols[*token.terminals].name;
        parts.found_length = has_text ? token.end - token.start : strlen(parts.found);
    }
    IndexVec expected = engine_expected(parser->engine, &call->scratch);
    parser->engine_is_sound = true;
    call_raise(call, syntax_error_new(call, grammar, expected, parts));
}

/* With no token, the text is skipped. */
static bool push(thicket_parser *parser, const thicket_token *token, const char *text,
                 size_t length, thicket_error **error) {
    Call call;
    call_begin(&call, parser ? parser->options : NULL, error);
    if (setjmp(call.escape)) {
        return false;
    }
    if (parser && token &&
        (*token == THICKET_END || *token >= parser->tables->grammar->terminal_count)) {
        call_fail(&call, THICKET_INVALID, "the grammar has no token %u", *token);
    }
    Engine *engine = enter(&call, parser);
    Lookahead lookahead = stage_text(&call, parser, text, text ? length : 0);
    lookahead.terminals = token;
    lookahead.count = token != NULL;
    if (token && !engine_advance(engine, lookahead)) {
        reject(&call, parser, lookahead);
    }
    parser->pushed_text.count = lookahead.end;
    parser->engine_is_sound = true;
    call_end(&call);
    return true;
}

bool thicket_push(thicket_parser *parser, thicket_token token, const char *text, size_t length,
                  thicket_error **error) {
    return push(parser, &token, text, length, error);
}

bool thicket_push_skipped(thicket_parser *parser, const char *text, size_t length,
                          thicket_error **error) {
    return push(parser, NULL, text, length, error);
}

size_t thicket_push_expected(thicket_parser *parser, thicket_token *tokens, size_t capacity,
                             thicket_error **error) {
    Call call;
    call_begin(&call, parser ? parser->options : NULL, error);
    if (setjmp(call.escape)) {
        return 0;
    }
    IndexVec expected = engine_expected(enter(&call, parser), &call.scratch);
    for (size_t i = 0; i < MIN(capacity, expected.count); i++) {
        tokens[i] = expected.items[i];
    }
    parser->engine_is_sound = true;
    call_end(&call);
    return expected.count;
}

thicket_forest *thicket_push_end(thicket_parser *parser, thicket_error **error) {
    Call call;
    call_begin(&call, parser ? parser->options : NULL, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    Engine *engine = enter(&call, parser);
    Lookahead end = stage_text(&call, parser, NULL, 0);
    if (!engine_accept(engine, end.start)) {
        reject(&call, parser, end);
    }
    thicket_forest *forest = parser->pushed;
    forest->file = PUSHED_NAME;
    forest->text = parser->pushed_text.items;
    forest->text_length = parser->pushed_text.count;
    thicket_error *chain = parser_find_chain(&call, parser, forest);
    parser->engine_is_sound = true;
    if (chain) {
        thicket_push_reset(parser);
        call_raise(&call, chain);
    }
    parser->pushed = NULL;
    call_end(&call);
    return forest;
}
