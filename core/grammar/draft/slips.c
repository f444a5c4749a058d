/* Any undefined name is a terminal, so a typing mistake is no error. This finds the likely ones. */
#include <string.h>

#include "core/grammar/characters.h"
#include "core/grammar/draft/stages.h"

enum { MOST_WARNINGS = 20, LONGEST_COMPARED = 48, MOST_COMPARISONS = 2000000 };

static bool is_capital(char character) {
    return character >= 'A' && character <= 'Z';
}

static bool same_letter(char a, char b) {
    return (is_capital(a) ? a | 0x20 : a) == (is_capital(b) ? b | 0x20 : b);
}

/* Whether one insertion, deletion, change or swap at most makes the names equal, case aside. */
static bool one_edit_apart(const char *a, size_t a_length, const char *b, size_t b_length) {
    while (a_length > 0 && b_length > 0 && same_letter(*a, *b)) {
        a++, b++, a_length--, b_length--;
    }
    while (a_length > 0 && b_length > 0 && same_letter(a[a_length - 1], b[b_length - 1])) {
        a_length--, b_length--;
    }
    return (a_length <= 1 && b_length <= 1) ||
           (a_length == 2 && b_length == 2 && same_letter(a[0], b[1]) && same_letter(a[1], b[0]));
}

static bool is_defined(const DraftSymbol *entry) {
    return entry->info.kind != SYMBOL_KIND_UNDECIDED && entry->inverse_of == NONE &&
           (entry->info.kind != SYMBOL_KIND_LITERAL || entry->same_as != NONE);
}

static bool differ_in_brackets(const SymbolInfo *a, const SymbolInfo *b) {
    return a->name[0] == '<' && a->name_length == b->name_length + 2 &&
           memcmp(a->name + 1, b->name, b->name_length) == 0;
}

/* A defined name that looks much the same, or NULL. */
static const char *find_lookalike(Draft *draft, const SymbolInfo *word, uint64_t *comparisons) {
    for (Symbol i = 0; i < draft->symbols.count && ++*comparisons < MOST_COMPARISONS; i++) {
        const SymbolInfo *other = &draft_symbol(draft, i)->info;
        if (!is_defined(draft_symbol(draft, i))) {
            continue;
        }
        if (differ_in_brackets(word, other) || differ_in_brackets(other, word) ||
            (MAX(word->name_length, other->name_length) >= 4 &&
             one_edit_apart(word->name, word->name_length, other->name, other->name_length))) {
            return other->name;
        }
    }
    return NULL;
}

/* The length of the longest nonterminal that the text starts with. */
static size_t nonterminal_length(Draft *draft, const char *text, size_t length) {
    for (; length > 0; length--) {
        Symbol symbol = draft_find_name(draft, text, length);
        if (symbol != NONE && draft_symbol(draft, symbol)->info.kind == SYMBOL_KIND_NAMED) {
            break;
        }
    }
    return length;
}

/* For a word like aSb, of nonterminals and a few small letters: the same with spaces. Else NULL. */
static const char *spaced_reading(Draft *draft, const SymbolInfo *word) {
    if (word->name_length > LONGEST_COMPARED) {
        return NULL;
    }
    char reading[2 * LONGEST_COMPARED];
    size_t length = 0;
    size_t run = 0;
    bool has_nonterminal = false;
    for (size_t i = 0, size = 0; i < word->name_length; i += size) {
        char first = word->name[i];
        size = is_capital(first) ? nonterminal_length(draft, word->name + i, word->name_length - i)
                                 : character_is_ascii_letter(first) || character_is_digit(first);
        run = is_capital(first) ? 0 : run + 1;
        if (size == 0 || run > 2) {
            return NULL;
        }
        has_nonterminal |= is_capital(first);
        memcpy(reading + length, word->name + i, size);
        length += size;
        reading[length++] = ' ';
    }
    return has_nonterminal ? pool_text(&draft->call->scratch, reading, length - 1) : NULL;
}

static bool looks_like_empty(const char *name) {
    static const char *const words[] = {"λ", "Λ", "eps", "Epsilon", "EPSILON", "Є"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcmp(name, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* What the user may have meant, or NULL if the word looks like a terminal. */
static const char *advice_for(Draft *draft, const SymbolInfo *word, uint64_t *comparisons) {
    Pool *pool = &draft->call->scratch;
    bool bracketed = word->name[0] == '<';
    if (strchr(word->name, ':') || (bracketed && strpbrk(word->name, "/#"))) {
        return NULL;
    }
    if (looks_like_empty(word->name)) {
        return "for the empty word, write ε or %empty";
    }
    bool like_a_rule = bracketed || is_capital(word->name[0]);
    const char *meant = spaced_reading(draft, word);
    if (!meant && (draft->has_quotes || like_a_rule)) {
        meant = find_lookalike(draft, word, comparisons);
    }
    if (meant) {
        return pool_format(pool, "did you mean %s?", meant);
    }
    return bracketed || (draft->has_quotes && like_a_rule) ? "if that is meant, put it in quotes"
                                                           : NULL;
}

void warn_of_slips(Draft *draft) {
    if (draft->trust_names || !draft->call->options->on_warning) {
        return;
    }
    uint64_t comparisons = 0;
    uint32_t count = 0;
    for (Symbol symbol = 0; symbol < draft->symbols.count; symbol++) {
        const DraftSymbol *entry = draft_symbol(draft, symbol);
        if (entry->info.kind != SYMBOL_KIND_UNDECIDED || !entry->plain_use) {
            continue;
        }
        const char *advice = advice_for(draft, &entry->info, &comparisons);
        if (advice && ++count <= MOST_WARNINGS) {
            draft_warn(draft, entry->info.offset,
                       "%s has no rule and no pattern, so it matches its own spelling; %s",
                       entry->info.name, advice);
        }
    }
    if (count > MOST_WARNINGS) {
        draft_warn(draft, NONE, "%u more names have no rule and look like slips",
                   count - MOST_WARNINGS);
    }
}
