/* Makes a small grammar out of any bytes, so that the fuzzer's effort reaches the engine. */
#pragma once

#include "tests/fuzz/targets/kit.h"

typedef enum { FOR_TEXTS, FOR_GRAPHS } GrammarUse;

/* NULL where the reader refuses what was made. */
thicket_grammar *generate_grammar(Bytes *input, GrammarUse use, const thicket_options *options);
/* A short text over the tokens of such a grammar. */
void generate_text(Bytes *input, Page *page);
