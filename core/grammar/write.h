/* Writes a grammar in Thicket's notation, so that it reads back the same. */
#pragma once

#include "core/base/writer.h"
#include "core/grammar/grammar.h"

/* A symbol as a rule of the notation has it. */
const char *symbol_in_notation(Pool *pool, const Grammar *grammar, Symbol symbol);

typedef enum {
    WRITE_ALL,
    WRITE_USEFUL,  /* without useless symbols and rules */
    WRITE_LEXICAL, /* for other rules over the useful terminals: nothing that bears on trees */
} WriteScope;

/* The directives that stand before the rules, but for %start. */
void write_directives(Writer *out, const Grammar *grammar, WriteScope scope);
void write_token_definitions(Writer *out, const Grammar *grammar, WriteScope scope);
void write_grammar(Writer *out, const Grammar *grammar, WriteScope scope);

/* Starts a rule, or a further alternative on a line of its own. */
void write_rule_opening(Writer *out, const char *head, bool first);
