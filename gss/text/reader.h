/* Feeds a source's text to the engine, token by token. */
#pragma once

#include "core/text/source.h"
#include "gss/text/engine.h"

typedef struct {
    Call *call;
    Engine *engine;
    thicket_source *source;
    bool keeps_text;
    Lookahead shifted;    /* by reader_step; no terminals if it skipped text */
    uint64_t at;          /* where the next token, or text to skip, begins */
    uint64_t next_report; /* the amount of work at which progress is next reported */
} Reader;

/* Reads on until the text is accepted, or until `at` is a place where no stack can go on. */
bool reader_run(Reader *reader);

/* The known text from `at` on. */
TextAhead reader_ahead(const Reader *reader);
/* Whether any text is left at `at`, after reading more if need be. */
bool reader_has_text(Reader *reader);
/* Reads all that is left of a text that is kept. */
void reader_read_all(Reader *reader);
/* Fills the lexer's readings for the text at `at`, of which there must be some. */
void reader_lex(Reader *reader, DfaState start);
/* Takes one token or piece of skipped text by the plain token rules, if any stack can. */
bool reader_step(Reader *reader);
