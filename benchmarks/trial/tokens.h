/* Tokens for the rivals. They take the longest match among all terminals, as a lexer in front of a
 * parser does. The engine asks which terminals can come next, so it may cut a text otherwise; then
 * the rivals are given its tokens. */
#pragma once

#include "benchmarks/trial/engine.h"

typedef struct Tokenizer Tokenizer;

Tokenizer *tokenizer_new(Pool *pool, const Grammar *grammar);
/* Both replace the kinds in `tokens`, and add to its ties. */
void tokens_from_text(Tokenizer *tokenizer, Tokens *tokens, Text text);
void tokens_from_forest(Call *call, Pool *pool, Tokens *tokens, thicket_forest *forest);

/* Whether the run's tokens allow every reading of the forest. */
bool tokens_cover_forest(const Run *run, thicket_forest *forest);
