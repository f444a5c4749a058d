/* Sets of short words over a and b. */
#include "tests/grammar/words.h"

#include <stdlib.h>

#include "tests/support/files.h"

static unsigned length_of(unsigned code) {
    return 31 - (unsigned)__builtin_clz(code);
}

Words words_of_empty(void) {
    return (Words){.has[1] = true};
}

Words words_of_letter(char letter) {
    Words words = {0};
    words.has[2 + (letter == 'b')] = true;
    return words;
}

Words words_concatenate(const Words *left, const Words *right) {
    Words all = {0};
    for (unsigned a = 1; a < WORD_CODES; a++) {
        for (unsigned b = 1; left->has[a] && length_of(a) + length_of(b) <= LONGEST_WORD; b++) {
            all.has[((a - 1) << length_of(b)) + b] |= right->has[b];
        }
    }
    return all;
}

bool words_unite(Words *into, const Words *from) {
    bool grew = false;
    for (unsigned code = 1; code < WORD_CODES; code++) {
        grew |= from->has[code] && !into->has[code];
        into->has[code] |= from->has[code];
    }
    return grew;
}

char *word_text(unsigned code) {
    char *text = test_format("%*s", 2 * (int)length_of(code), "");
    for (size_t i = length_of(code); i-- > 0; code /= 2) {
        text[2 * i] = (char)('a' + code % 2);
    }
    return text;
}

Words words_of_grammar(const Grammar *grammar) {
    Words *sets = calloc(grammar->symbol_count, sizeof *sets);
    for (Symbol terminal = 1; terminal < grammar->terminal_count; terminal++) {
        sets[terminal] = words_of_letter(grammar->symbols[terminal].name[0]);
    }
    for (bool grew = true; grew;) {
        grew = false;
        for (const Rule *rule = grammar->rules + grammar->rule_count; --rule > grammar->rules;) {
            Words body = words_of_empty();
            for (uint32_t i = 0; i < rule->length; i++) {
                body = words_concatenate(&body, &sets[rule->body[i]]);
            }
            grew |= words_unite(&sets[rule->head], &body);
        }
    }
    Words language = sets[grammar->start];
    free(sets);
    return language;
}
