/* Lexes ahead of an error, and steps the general driver over what it finds. */
#include "gss/text/recover/trial.h"

Trial trial_new(Pool *pool, const Reader *reader) {
    engine_tops(reader->engine);
    return (Trial){.pool = pool,
                   .engine = reader->engine,
                   .text = reader->source->window,
                   .length = (uint32_t)reader->source->length,
                   .first_visit = level_counts(reader->engine->level).edge_visits};
}

uint64_t trial_work(const Trial *trial) {
    return trial->steps + level_counts(trial->engine->level).edge_visits - trial->first_visit;
}

static Lexeme lex(Trial *trial, uint32_t offset) {
    Lexer *lexer = trial->engine->scanner.lexer;
    while (offset < trial->length) {
        TextAhead ahead = {trial->text + offset, trial->length - offset, offset, true};
        lexer_read(lexer, LEXER_ANY_TOKEN, ahead);
        if (lexer->readings.count && lexer->readings.items[0].count == 0) {
            offset += (uint32_t)lexer->readings.items[0].length;
            continue;
        }
        Lexeme lexeme = {offset, 0, trial->readings.count, lexer->readings.count};
        for (uint32_t i = 0; i < lexer->readings.count; i++) {
            Reading reading = lexer->readings.items[i];
            reading.first += trial->tokens.count;
            VEC_PUSH(trial->pool, trial->readings, reading);
        }
        VEC_APPEND(trial->pool, trial->tokens, lexer->tokens.items, lexer->tokens.count);
        lexeme.end = offset + (uint32_t)lexer_found_length(lexer, ahead);
        return lexeme;
    }
    return (Lexeme){offset, offset, 0, 0};
}

Lexeme trial_lexeme(Trial *trial, uint32_t offset) {
    uint32_t *index = map_at(trial->pool, &trial->lexeme_at, offset);
    if (*index == NONE) {
        Lexeme lexeme = lex(trial, offset);
        *index = trial->lexemes.count;
        VEC_PUSH(trial->pool, trial->lexemes, lexeme);
    }
    return trial->lexemes.items[*index];
}

Stacks trial_save(Trial *trial) {
    const TopVec *tops = &trial->engine->stack.tops;
    Stacks stacks = {trial->saved.count, tops->count};
    VEC_APPEND(trial->pool, trial->saved, tops->items, tops->count);
    return stacks;
}

void trial_restore(Trial *trial, Stacks stacks) {
    Stack *stack = &trial->engine->stack;
    stack->tops.count = 0;
    VEC_APPEND(stack->pool, stack->tops, trial->saved.items + stacks.first, stacks.count);
}

static bool advance(Trial *trial, const Symbol *terminals, uint32_t count) {
    trial->steps++;
    return level_advance(trial->engine->level, NULL,
                         (Lookahead){.terminals = terminals, .count = count});
}

bool trial_insert(Trial *trial, Symbol terminal) {
    return advance(trial, &terminal, 1);
}

TrialResult trial_shift(Trial *trial, uint32_t *offset) {
    for (uint32_t at = *offset, skipped = 1; skipped;) {
        Lexeme lexeme = trial_lexeme(trial, at);
        if (lexeme.start == lexeme.end) {
            trial->steps++;
            return engine_accept_on_trial(trial->engine) ? TRIAL_ACCEPTED : TRIAL_STUCK;
        }
        skipped = 0;
        for (uint32_t i = 0; i < lexeme.reading_count; i++) {
            Reading reading = trial->readings.items[lexeme.first_reading + i];
            at = lexeme.start + (uint32_t)reading.length;
            skipped = reading.count == 0;
            if (!skipped && advance(trial, trial->tokens.items + reading.first, reading.count)) {
                *offset = at;
                return TRIAL_SHIFTED;
            }
        }
    }
    return TRIAL_STUCK;
}
