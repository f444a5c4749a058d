/* Tries tokens on the stack without writing the tape. Finished nodes never change, so a copy of
 * the tops is a copy of all live stacks. */
#pragma once

#include "gss/text/reader.h"

/* The text at one offset, lexed once. */
typedef struct {
    uint32_t start; /* after all text that can only be skipped */
    uint32_t end;   /* of the longest token there; equal to `start` at the end of the text */
    uint32_t first_reading, reading_count;
} Lexeme;

/* A run of `saved`. */
typedef struct {
    uint32_t first, count;
} Stacks;

typedef struct {
    Pool *pool; /* emptied for each error */
    Engine *engine;
    const char *text;
    uint32_t length;

    Map lexeme_at;
    VEC(Lexeme) lexemes;
    VEC(Reading) readings;
    IndexVec tokens;
    TopVec saved;
    uint64_t steps, first_visit;
} Trial;

typedef enum { EDIT_INSERT, EDIT_DELETE, EDIT_SHIFT } EditKind;

typedef struct {
    EditKind kind;
    Symbol terminal; /* to insert */
} Edit;

typedef VEC(Edit) EditVec;

/* The reader has read all its text. */
Trial trial_new(Pool *pool, const Reader *reader);
/* Tokens tried and edges visited so far. */
uint64_t trial_work(const Trial *trial);

Lexeme trial_lexeme(Trial *trial, uint32_t offset);

Stacks trial_save(Trial *trial);
void trial_restore(Trial *trial, Stacks stacks);

/* Each of these advances the engine's stack if it can. */
bool trial_insert(Trial *trial, Symbol terminal);
/* Takes the next token and moves `offset` past it. At the end of the text, accepts. */
typedef enum { TRIAL_STUCK, TRIAL_SHIFTED, TRIAL_ACCEPTED } TrialResult;
TrialResult trial_shift(Trial *trial, uint32_t *offset);
