/* Finds the patterns that can never match: those of no text at all, and those whose every text a
 * literal takes first. */
#include "core/grammar/characters.h"
#include "tables/report/findings.h"

enum { MOST_TEXTS = 256, LONGEST_TEXT = 256 };

/* The texts that a pattern matches, unless there are many. */
typedef struct {
    VEC(CharVec) texts;
    bool many;
} Texts;

static void add_text(Pool *pool, Texts *into, CharVec front, CharVec back) {
    into->many |= into->texts.count == MOST_TEXTS || front.count + back.count > LONGEST_TEXT;
    if (!into->many) {
        CharVec text = {0};
        VEC_RESERVE(pool, text, front.count + back.count + 1);
        VEC_APPEND(pool, text, front.items, front.count);
        VEC_APPEND(pool, text, back.items, back.count);
        VEC_PUSH(pool, into->texts, text);
    }
}

static void add_texts(Pool *pool, Texts *into, Texts from) {
    into->many |= from.many;
    for (uint32_t i = 0; i < from.texts.count && !into->many; i++) {
        add_text(pool, into, from.texts.items[i], (CharVec){0});
    }
}

static bool is_void(Texts texts) {
    return !texts.many && texts.texts.count == 0;
}

static Texts product(Pool *pool, Texts left, Texts right) {
    Texts all = {.many = !is_void(left) && !is_void(right) && (left.many || right.many)};
    for (uint32_t i = 0; i < left.texts.count && !all.many; i++) {
        for (uint32_t j = 0; j < right.texts.count; j++) {
            add_text(pool, &all, left.texts.items[i], right.texts.items[j]);
        }
    }
    return all;
}

static Texts only_empty_text(Pool *pool) {
    Texts texts = {0};
    add_text(pool, &texts, (CharVec){0}, (CharVec){0});
    return texts;
}

static Texts texts_of_character(Pool *pool, const Pattern *pattern) {
    bool is_set = pattern->kind == PATTERN_SET;
    Texts texts = {.many = is_set && charset_beyond_ascii(pattern->set) != BEYOND_ASCII_NONE};
    for (uint32_t i = 0; i < (is_set ? 0x80 : 1) && !texts.many; i++) {
        char bytes[UTF8_MAX_BYTES];
        if (is_set ? charset_contains(pattern->set, i) : character_is_valid(pattern->code_point)) {
            uint32_t length = utf8_encode(is_set ? i : pattern->code_point, bytes);
            add_text(pool, &texts, (CharVec){bytes, length, length}, (CharVec){0});
        }
    }
    return texts;
}

static Texts texts_of_repeat(Pool *pool, const Pattern *pattern, Texts part) {
    if (is_void(part)) {
        return pattern->min == 0 ? only_empty_text(pool) : part;
    }
    Texts all = {.many = pattern->max > LONGEST_TEXT};
    Texts power = only_empty_text(pool);
    for (uint32_t count = 0; count <= pattern->max && !all.many; count++) {
        if (count >= pattern->min) {
            add_texts(pool, &all, power);
        }
        power = product(pool, power, part);
    }
    return all;
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static Texts texts_of(Pool *pool, const Pattern *pattern) {
    if (pattern->kind == PATTERN_CHAR || pattern->kind == PATTERN_SET) {
        return texts_of_character(pool, pattern);
    }
    if (pattern->kind == PATTERN_REPEAT) {
        return texts_of_repeat(pool, pattern, texts_of(pool, pattern->parts[0]));
    }
    Texts all = pattern->kind == PATTERN_SEQUENCE ? only_empty_text(pool) : (Texts){0};
    for (uint32_t i = 0; i < pattern->part_count; i++) {
        Texts part = texts_of(pool, pattern->parts[i]);
        if (pattern->kind == PATTERN_SEQUENCE) {
            all = product(pool, all, part);
        } else {
            add_texts(pool, &all, part);
        }
    }
    return all;
}

static bool always_beside(const Automaton *automaton, Symbol pattern, Symbol literal) {
    for (State state = 0; state < automaton->state_count; state++) {
        if (automaton_goto(automaton, state, pattern) != NONE &&
            automaton_goto(automaton, state, literal) == NONE) {
            return false;
        }
    }
    return true;
}

static bool is_taken(const Automaton *automaton, Symbol pattern, CharVec text) {
    const Grammar *grammar = automaton->grammar;
    for (Symbol literal = 1; literal < grammar->terminal_count; literal++) {
        const SymbolInfo *info = &grammar->symbols[literal];
        if (info->kind == SYMBOL_KIND_LITERAL && info->useful && !info->soft &&
            info->name_length == text.count && memcmp(info->name, text.items, text.count) == 0) {
            return grammar->symbols[pattern].reserved || always_beside(automaton, pattern, literal);
        }
    }
    return false;
}

static const char *reason_of_death(Pool *pool, const Automaton *automaton, Symbol token) {
    Texts texts = texts_of(pool, automaton->grammar->symbols[token].pattern);
    const char *reason = "its pattern matches no text but the empty one";
    for (uint32_t i = 0; i < texts.texts.count && !texts.many; i++) {
        if (texts.texts.items[i].count == 0) {
            continue;
        }
        if (automaton->grammar->scannerless || !is_taken(automaton, token, texts.texts.items[i])) {
            return NULL;
        }
        reason = "wherever it could stand, a literal takes each of its texts first";
    }
    return texts.many ? NULL : reason;
}

DeadTokenVec find_dead_tokens(Pool *pool, const Automaton *automaton) {
    const Grammar *grammar = automaton->grammar;
    Pool *temporary = pool_new(pool->call);
    DeadTokenVec dead = {0};
    for (Symbol token = 1; token < grammar->terminal_count; token++) {
        if (grammar->symbols[token].kind != SYMBOL_KIND_PATTERN) {
            continue;
        }
        const char *reason = grammar->symbols[token].useful
                                 ? reason_of_death(temporary, automaton, token)
                                 : "no useful rule holds it";
        if (reason) {
            VEC_PUSH(pool, dead, (DeadToken){token, reason});
        }
        pool_clear(temporary);
    }
    return dead;
}
