/* What the two halves of the Bison reader share: declarations and rules. */
#pragma once

#include "core/grammar/read/bison_scanner.h"

typedef struct {
    BisonScanner scanner;
    Draft *draft;
    PairVec aliases;
    ExprVec stack;
    uint32_t midrule_count;
    bool no_default_precedence;
} Bison;

/* The symbol of the current name or literal; NONE for any other token. */
Symbol bison_symbol(Bison *bison);
/* Makes a name a token. A literal is one already. */
void bison_declare_token(Bison *bison, Symbol symbol, uint32_t offset);
/* Reads from a directive up to the token after its arguments. */
void bison_read_declaration(Bison *bison);
