/* Small random grammars, and what they derive, worked out from the definitions alone. */
#pragma once

#include "tests/support/random.h"

enum { MAX_HEADS = 4, MAX_RULES = 10, MAX_BODY = 5, MAX_TEXT = 12 };

/* Nonterminals are A, B, C and D, and A is the start. Terminals are a, b and c. */
typedef struct {
    int rule_count;
    char heads[MAX_RULES];
    char bodies[MAX_RULES][MAX_BODY + 1];
} TinyGrammar;

TinyGrammar tiny_grammar_random(Random *random);
char *tiny_grammar_text(const TinyGrammar *grammar);
/* Often a sentence, and otherwise any string. */
char *tiny_text_random(const TinyGrammar *grammar, Random *random);

/* In decimal, or "infinite". */
char *brute_force_count(const TinyGrammar *grammar, const char *text);
/* Whether some sentence begins with the text. */
bool brute_force_begins(const TinyGrammar *grammar, const char *text);
