/* Finds every token's longest match at a place, and ranks them by the token rules. */
#include "tables/lexer/lexer.h"

#include <utf8proc.h>

#include "core/grammar/characters.h"
#include "core/text/utf8.h"

/* Dead ends are noted where a scan enters a new block of the text. */
#define DEAD_END_BLOCK 64

/* Letters, digits, marks and the underscore. */
static bool is_word_character(uint32_t code_point) {
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code_point);
    return code_point == '_' ||
           (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO);
}

void lexer_begin_text(Lexer *lexer) {
    map_clear(&lexer->dead_ends);
    lexer->dead_ends_until = 0;
}

typedef struct {
    DfaState state;
    size_t at;
} Scan;

/* Takes one character, and tells whether the scan has entered a new block. */
static bool step(Lexer *lexer, Scan *scan, TextAhead text) {
    uint32_t code_point;
    uint32_t width = utf8_decode(text.bytes + scan->at, text.length - scan->at, &code_point);
    scan->state = dfa_next(&lexer->dfa, scan->state, code_point);
    scan->at += width;
    return (text.offset + scan->at) % DEAD_END_BLOCK < width;
}

static uint64_t dead_end_key(Scan scan, TextAhead text) {
    return (text.offset + scan.at) / DEAD_END_BLOCK << 24 | scan.state;
}

static void note_dead_ends(Lexer *lexer, Scan scan, size_t end, TextAhead text) {
    if (text.offset >= lexer->dead_ends_until) {
        map_clear(&lexer->dead_ends);
    }
    while (scan.at < end) {
        if (step(lexer, &scan, text) && scan.state != NONE) {
            *map_at(lexer->dfa.nfa.pool, &lexer->dead_ends, dead_end_key(scan, text)) = 1;
        }
    }
    lexer->dead_ends_until = MAX(lexer->dead_ends_until, text.offset + end);
}

/* Lists the accepting states on the way, in order. False if more text is needed. */
static bool find_matches(Lexer *lexer, DfaState start, TextAhead text) {
    Scan scan = {start, 0};
    Scan last = scan;
    lexer->matches.count = 0;
    while (scan.at < text.length) {
        bool new_block = step(lexer, &scan, text);
        if (scan.state != NONE && new_block && text.offset < lexer->dead_ends_until &&
            map_get(&lexer->dead_ends, dead_end_key(scan, text)) != NONE) {
            scan.state = NONE;
        }
        if (scan.state == NONE) {
            break;
        }
        if (lexer->dfa.states.items[scan.state].token_count) {
            /* Only a loop repeats a state, and no literal has one. */
            lexer->matches.count -= lexer->matches.count && scan.state == last.state;
            VEC_PUSH(lexer->dfa.nfa.pool, lexer->matches, (Match){scan.state, scan.at});
            last = scan;
        }
    }
    if (scan.state != NONE && !text.is_all) {
        return false;
    }
    if (scan.at - last.at > 2 * DEAD_END_BLOCK) {
        note_dead_ends(lexer, last, scan.at, text);
    }
    return true;
}

static bool ends_inside_word(TextAhead text, size_t length) {
    size_t last = length - 1;
    while (utf8_is_continuation(text.bytes[last])) {
        last--;
    }
    uint32_t before;
    uint32_t after;
    utf8_decode(text.bytes + last, length - last, &before);
    return utf8_decode(text.bytes + length, text.length - length, &after) &&
           is_word_character(before) && is_word_character(after);
}

/* Whether a literal that ends with this match is a keyword at the front of a longer word. A pattern
 * that can hold white space matches free text, where only letters and digits make a word. */
static bool cuts_word(const Lexer *lexer, Match match, TextAhead text) {
    uint32_t count;
    const Token *tokens = dfa_accepted(&lexer->dfa, match.state, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (lexer_is_pattern(lexer, tokens[i]) && lexer->longest[tokens[i]] > match.length &&
            (!lexer->dfa.nfa.takes_spaces[tokens[i]] || ends_inside_word(text, match.length))) {
            return true;
        }
    }
    return false;
}

/* A soft literal ranks with the patterns. Where tokens are characters or words, all do. */
enum { HARD = 1, SOFT = 2, PATTERN = 4, RESERVED = 8, SKIP = 16, LITERAL = HARD | SOFT };

static unsigned kind_of(const Lexer *lexer, Token token) {
    if (token >= lexer->dfa.nfa.skip) {
        return token == lexer->dfa.nfa.skip ? SKIP : 0;
    }
    const SymbolInfo *terminal = &lexer->grammar->symbols[token];
    if (!lexer_is_literal(lexer, token)) {
        return terminal->reserved ? RESERVED : PATTERN;
    }
    return terminal->soft || lexer->words || lexer->grammar->scannerless ? SOFT : HARD;
}

static unsigned kinds_in(const Lexer *lexer, DfaState state) {
    uint32_t count;
    const Token *tokens = dfa_accepted(&lexer->dfa, state, &count);
    unsigned kinds = 0;
    for (uint32_t i = 0; i < count; i++) {
        kinds |= kind_of(lexer, tokens[i]);
    }
    return kinds;
}

static void add_reading(Lexer *lexer, Match match, unsigned kinds) {
    Pool *pool = lexer->dfa.nfa.pool;
    uint32_t count;
    const Token *tokens = dfa_accepted(&lexer->dfa, match.state, &count);
    Reading reading = {match.length, lexer->tokens.count, 0};
    for (uint32_t i = 0; i < count; i++) {
        if ((kind_of(lexer, tokens[i]) & kinds) && lexer->longest[tokens[i]] == match.length) {
            VEC_PUSH(pool, lexer->tokens, tokens[i]);
            reading.count++;
        }
    }
    if (reading.count) {
        VEC_PUSH(pool, lexer->readings, reading);
    }
}

static void rank_matches(Lexer *lexer, TextAhead text) {
    for (uint32_t m = 0; m < lexer->matches.count; m++) {
        uint32_t count;
        const Token *tokens = dfa_accepted(&lexer->dfa, lexer->matches.items[m].state, &count);
        for (uint32_t i = 0; i < count; i++) {
            lexer->longest[tokens[i]] = lexer->matches.items[m].length;
        }
    }
    for (uint32_t m = lexer->matches.count; m-- > 0;) {
        Match match = lexer->matches.items[m];
        unsigned kinds = kinds_in(lexer, match.state);
        unsigned literals = (kinds & LITERAL) && !cuts_word(lexer, match, text) ? LITERAL : 0;
        add_reading(lexer, match, literals & HARD);
        add_reading(lexer, match, (literals & SOFT) | PATTERN | (kinds & HARD ? 0 : RESERVED));
        if (kinds & SKIP) {
            VEC_PUSH(lexer->dfa.nfa.pool, lexer->readings, (Reading){match.length, 0, 0});
        }
        if ((kinds & SKIP) || lexer->words) {
            return;
        }
    }
}

static bool some_literal_ends_inside_word(const Lexer *lexer, TextAhead text) {
    for (uint32_t m = 0; m < lexer->matches.count; m++) {
        Match match = lexer->matches.items[m];
        if ((kinds_in(lexer, match.state) & LITERAL) && ends_inside_word(text, match.length)) {
            return true;
        }
    }
    return false;
}

bool lexer_read(Lexer *lexer, DfaState start, TextAhead text) {
    uint32_t first;
    uint32_t width = utf8_decode(text.bytes, text.length, &first);
    bool skips_space = lexer->grammar->skip_mode == SKIP_SPACE && character_is_space(first);
    if (!find_matches(lexer, start, text)) {
        return false;
    }
    /* Two of the rules look at tokens that cannot be shifted. */
    bool needs_all = (skips_space && lexer->matches.count == 0) ||
                     (lexer->has_free_text && some_literal_ends_inside_word(lexer, text));
    if (needs_all && start != LEXER_ANY_TOKEN && !find_matches(lexer, LEXER_ANY_TOKEN, text)) {
        return false;
    }
    lexer->readings.count = 0;
    lexer->tokens.count = 0;
    rank_matches(lexer, text);
    if (skips_space && lexer->matches.count == 0) {
        VEC_PUSH(lexer->dfa.nfa.pool, lexer->readings, (Reading){width, 0, 0});
    }
    return true;
}

size_t lexer_found_length(Lexer *lexer, TextAhead text) {
    text.is_all = true;
    find_matches(lexer, LEXER_ANY_TOKEN, text);
    if (lexer->matches.count) {
        return VEC_LAST(lexer->matches).length;
    }
    size_t length = utf8_width(text.bytes[0]);
    while (!lexer->grammar->scannerless && length < text.length && ends_inside_word(text, length)) {
        length += utf8_width(text.bytes[length]);
    }
    return length;
}

Token lexer_sure_token(Lexer *lexer, DfaState state, uint8_t next) {
    unsigned kinds = kinds_in(lexer, state);
    unsigned best = kinds & HARD ? HARD : kinds & ~SKIP ? SOFT | PATTERN | RESERVED : SKIP;
    uint32_t count;
    const Token *tokens = dfa_accepted(&lexer->dfa, state, &count);
    Token sure = NONE;
    for (uint32_t i = 0; i < count; i++) {
        if (kind_of(lexer, tokens[i]) & best) {
            if (sure != NONE) {
                return NONE;
            }
            sure = tokens[i];
        }
    }
    /* Free text that the start state leaves out could make a keyword the front of a word. */
    bool may_cut =
        lexer_is_literal(lexer, sure) && lexer->has_free_text &&
        (next >= 0x80 || is_word_character(next)) &&
        (lexer->grammar->symbols[sure].pattern || lexer_patterns_matching(lexer, sure) != NONE);
    return may_cut ? NONE : sure;
}
