/* Makes a lexer, and its start states for sets of tokens. */
#include "tables/lexer/lexer.h"

#include <string.h>

#include "core/text/utf8.h"

static size_t set_words(const Lexer *lexer) {
    return bitset_words(lexer->dfa.nfa.unknown_word + 1);
}

static DfaState start_for_tokens(Lexer *lexer, const uint64_t *set) {
    Pool *pool = lexer->dfa.nfa.pool;
    size_t words = set_words(lexer);
    uint32_t index = interner_add(pool, &lexer->token_sets, set, words * sizeof *set);
    if (index == lexer->start_of_set.count) {
        lexer->tokens.count = 0;
        BITSET_EACH (token, set, words) {
            VEC_PUSH(pool, lexer->tokens, token);
        }
        DfaState start = dfa_start(&lexer->dfa, lexer->tokens.items, lexer->tokens.count);
        VEC_PUSH(pool, lexer->start_of_set, start);
        *map_at(pool, &lexer->set_of_start, start) = index;
    }
    return lexer->start_of_set.items[index];
}

Lexer *lexer_new(Pool *pool, const Grammar *grammar, bool words) {
    Lexer *lexer = POOL_NEW(pool, Lexer);
    lexer->grammar = grammar;
    lexer->words = words;
    dfa_init(&lexer->dfa, nfa_build(pool, grammar, words));
    const Nfa *nfa = &lexer->dfa.nfa;
    uint32_t count = nfa->unknown_word + 1;
    lexer->longest = POOL_ARRAY(pool, size_t, count);
    uint64_t *all = bitset_new(&pool->call->scratch, count);
    uint64_t *patterns = bitset_new(&pool->call->scratch, count);
    for (Token token = 1; token < count; token++) {
        bitset_add(all, token);
        if (lexer_is_pattern(lexer, token)) {
            bitset_add(patterns, token);
            lexer->has_free_text |= nfa->takes_spaces[token];
        }
    }
    start_for_tokens(lexer, all);
    lexer->patterns_start = start_for_tokens(lexer, patterns);
    return lexer;
}

DfaState lexer_patterns_matching(Lexer *lexer, Token literal) {
    const SymbolInfo *info = &lexer->grammar->symbols[literal];
    DfaState state = lexer->patterns_start;
    for (size_t at = 0; state != NONE && at < info->name_length;) {
        uint32_t code_point;
        at += MAX(utf8_decode(info->name + at, info->name_length - at, &code_point), 1);
        state = dfa_next(&lexer->dfa, state, code_point);
    }
    return state != NONE && lexer->dfa.states.items[state].token_count ? state : NONE;
}

/* A keyword needs the patterns that could make it the front of a longer word. */
static void add_word_patterns(Lexer *lexer, Token literal, uint64_t *set) {
    const Nfa *nfa = &lexer->dfa.nfa;
    if (lexer->grammar->symbols[literal].pattern) {
        for (Token token = 1; token < nfa->skip; token++) {
            if (lexer_is_pattern(lexer, token) && !nfa->takes_spaces[token]) {
                bitset_add(set, token);
            }
        }
        return;
    }
    DfaState state = lexer_patterns_matching(lexer, literal);
    uint32_t count = 0;
    const Token *patterns = state == NONE ? NULL : dfa_accepted(&lexer->dfa, state, &count);
    for (uint32_t i = 0; i < count; i++) {
        if (!nfa->takes_spaces[patterns[i]]) {
            bitset_add(set, patterns[i]);
        }
    }
}

DfaState lexer_start_for(Lexer *lexer, const uint64_t *terminals) {
    const Grammar *grammar = lexer->grammar;
    Pool *scratch = &lexer->dfa.nfa.pool->call->scratch;
    uint64_t *set = POOL_ARRAY(scratch, uint64_t, set_words(lexer));
    bool reserves = false;
    BITSET_EACH (terminal, terminals, bitset_words(grammar->terminal_count)) {
        bitset_add(set, terminal);
        reserves |= grammar->symbols[terminal].reserved;
        if (lexer_is_literal(lexer, terminal) && !grammar->scannerless) {
            add_word_patterns(lexer, terminal, set);
        }
    }
    /* A reserved pattern needs the keywords that it must not match. */
    for (Token token = 1; reserves && token < grammar->terminal_count; token++) {
        if (lexer_is_literal(lexer, token) &&
            (grammar->symbols[token].pattern || lexer_patterns_matching(lexer, token) != NONE)) {
            bitset_add(set, token);
        }
    }
    bitset_add(set, lexer->dfa.nfa.skip);
    bitset_add(set, lexer->dfa.nfa.unknown_word);
    DfaState start = start_for_tokens(lexer, set);
    pool_release(scratch, set);
    return start;
}

static void copy_tokens_of(const Lexer *lexer, DfaState start, uint64_t *set) {
    memcpy(set, interner_key(&lexer->token_sets, map_get(&lexer->set_of_start, start)),
           set_words(lexer) * sizeof *set);
}

DfaState lexer_join(Lexer *lexer, DfaState a, DfaState b) {
    if (a == b || a == LEXER_ANY_TOKEN || b == LEXER_ANY_TOKEN) {
        return a == b ? a : LEXER_ANY_TOKEN;
    }
    DfaState start = map_get(&lexer->joins, map_key(a, b));
    if (start == NONE) {
        Pool *pool = lexer->dfa.nfa.pool;
        uint64_t *set = POOL_ARRAY(pool, uint64_t, set_words(lexer) * 2);
        copy_tokens_of(lexer, a, set);
        copy_tokens_of(lexer, b, set + set_words(lexer));
        bitset_unite(set, set + set_words(lexer), set_words(lexer));
        start = start_for_tokens(lexer, set);
        pool_release(pool, set);
        *map_at(pool, &lexer->joins, map_key(a, b)) = start;
    }
    return start;
}
