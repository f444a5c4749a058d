/* Cuts a text with the engine's lexer, or reads the tokens back from a forest. */
#include "benchmarks/trial/tokens.h"

#include <stdlib.h>

#include "sppf/handle.h"
#include "tables/lexer/scanner.h"

struct Tokenizer {
    Pool *pool;
    Scanner scanner;
};

Tokenizer *tokenizer_new(Pool *pool, const Grammar *grammar) {
    Tokenizer *tokenizer = POOL_NEW(pool, Tokenizer);
    *tokenizer =
        (Tokenizer){pool, scanner_new(lexer_new(pool, grammar, pool->call->options->words))};
    scanner_catch_up(&tokenizer->scanner);
    return tokenizer;
}

static void add_token(Pool *pool, const Grammar *grammar, Tokens *tokens, const Symbol *terminals,
                      uint32_t count) {
    uint32_t kind = count == 1
                        ? terminals[0]
                        : grammar->terminal_count +
                              interner_add(pool, &tokens->ties, terminals, count * sizeof(Symbol));
    VEC_PUSH(pool, tokens->kinds, kind);
}

/* Gives the length taken. Where nothing matches, that is all the rest. */
static size_t read_plainly(Tokenizer *tokenizer, Tokens *tokens, Text text, size_t at) {
    Lexer *lexer = tokenizer->scanner.lexer;
    lexer_read(lexer, LEXER_ANY_TOKEN, (TextAhead){text.bytes + at, text.length - at, at, true});
    scanner_catch_up(&tokenizer->scanner);
    if (lexer->readings.count == 0) {
        add_token(tokenizer->pool, lexer->grammar, tokens, &(Symbol){NONE}, 0);
        return text.length - at;
    }
    Reading best = lexer->readings.items[0];
    if (best.count) {
        add_token(tokenizer->pool, lexer->grammar, tokens, lexer->tokens.items + best.first,
                  best.count);
    }
    return best.length;
}

void tokens_from_text(Tokenizer *tokenizer, Tokens *tokens, Text text) {
    Lexer *lexer = tokenizer->scanner.lexer;
    const uint8_t *begin = (const uint8_t *)text.bytes;
    tokens->kinds.count = 0;
    lexer_begin_text(lexer);
    for (size_t at = 0; at < text.length;) {
        const uint8_t *cursor = begin + at;
        Token token = at < lexer->dead_ends_until
                          ? NONE
                          : scanner_next(&tokenizer->scanner, LEXER_ANY_TOKEN, &cursor,
                                         begin + text.length, skip_run_portable);
        at = token == NONE ? at + read_plainly(tokenizer, tokens, text, at)
                           : (size_t)(cursor - begin);
        if (token != NONE && token != lexer->dfa.nfa.skip) {
            VEC_PUSH(tokenizer->pool, tokens->kinds, token);
        }
    }
    VEC_PUSH(tokenizer->pool, tokens->kinds, SYMBOL_END);
}

static int compare_pairs(const void *first, const void *second) {
    const Pair *a = first, *b = second;
    uint64_t x = map_key(a->from, a->to), y = map_key(b->from, b->to);
    return (x > y) - (x < y);
}

/* The start and terminal of each token, in order. */
static PairVec forest_tokens(Call *call, thicket_forest *handle) {
    const Forest *forest = forest_open(call, handle);
    PairVec found = {0};
    VEC_RESERVE(&call->scratch, found, 1);
    for (uint32_t node = 0; node < forest->node_count; node++) {
        if (forest_is_token(forest, node)) {
            VEC_PUSH(&call->scratch, found,
                     (Pair){forest->nodes[node].start, forest->nodes[node].symbol});
        }
    }
    qsort(found.items, found.count, sizeof(Pair), compare_pairs);
    return found;
}

void tokens_from_forest(Call *call, Pool *pool, Tokens *tokens, thicket_forest *forest) {
    PairVec found = forest_tokens(call, forest);
    IndexVec terminals = {0};
    tokens->kinds.count = 0;
    for (uint32_t i = 0; i < found.count; i++) {
        VEC_PUSH(&call->scratch, terminals, found.items[i].to);
        if (i + 1 == found.count || found.items[i + 1].from != found.items[i].from) {
            add_token(pool, forest->grammar, tokens, terminals.items,
                      indices_sort_unique(terminals.items, terminals.count));
            terminals.count = 0;
        }
    }
    VEC_PUSH(pool, tokens->kinds, SYMBOL_END);
    pool_release(&call->scratch, terminals.items);
    pool_release(&call->scratch, found.items);
}

bool tokens_cover_forest(const Run *run, thicket_forest *forest) {
    PairVec found = forest_tokens(run->call, forest);
    uint32_t position = 0;
    bool covered = true;
    for (uint32_t i = 0; covered && i < found.count; i++) {
        covered = token_may_be(run, position, found.items[i].to);
        position += i + 1 == found.count || found.items[i + 1].from != found.items[i].from;
    }
    pool_release(&run->call->scratch, found.items);
    return covered && position + 1 == run->tokens.kinds.count;
}
