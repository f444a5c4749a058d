/* Sets of short words over a and b: a plain model of languages, to hold others against. */
#pragma once

#include "core/grammar/grammar.h"

enum { LONGEST_WORD = 6, WORD_CODES = 2 << LONGEST_WORD };

/* A word's code is a 1 followed by a bit for each letter. */
typedef struct {
    bool has[WORD_CODES];
} Words;

Words words_of_empty(void);
Words words_of_letter(char letter);
Words words_concatenate(const Words *left, const Words *right);
/* Whether `into` grew. */
bool words_unite(Words *into, const Words *from);
/* With spaces between the letters. */
char *word_text(unsigned code);

/* By a naive fixed point over all rules. */
Words words_of_grammar(const Grammar *grammar);
