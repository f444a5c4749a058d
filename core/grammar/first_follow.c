/* FIRST and FOLLOW, each as direct members closed over a relation between nonterminals. */
#include "core/grammar/first_follow.h"

static BitMatrix new_sets(Pool *pool, const Grammar *grammar) {
    return bitmatrix_new(pool, grammar->symbol_count - grammar->terminal_count,
                         grammar->terminal_count);
}

typedef struct {
    PairVec pairs;
    Symbol *last_head; /* for each symbol: the many rules of one head repeat the same few pairs */
} Inclusions;

static Inclusions new_inclusions(Call *call, const Grammar *grammar) {
    return (Inclusions){.last_head = POOL_ARRAY(&call->scratch, Symbol, grammar->symbol_count)};
}

static bool is_new_in_head(Inclusions *inclusions, Symbol symbol, Symbol head) {
    bool is_new = inclusions->last_head[symbol] != head;
    inclusions->last_head[symbol] = head;
    return is_new;
}

static void close_sets(Call *call, const Grammar *grammar, PairVec includes, BitMatrix sets) {
    uint32_t size = grammar->symbol_count - grammar->terminal_count;
    relation_close(call, relation_from_pairs(&call->scratch, size, includes.items, includes.count),
                   sets);
}

BitMatrix first_sets(Pool *pool, const Grammar *grammar) {
    uint32_t terminals = grammar->terminal_count;
    BitMatrix first = new_sets(pool, grammar);
    Inclusions includes = new_inclusions(pool->call, grammar);
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t i = 0; rule->useful && i < rule->length; i++) {
            Symbol symbol = rule->body[i];
            if (symbol < terminals) {
                bitset_add(bitmatrix_row(first, rule->head - terminals), symbol);
            } else if (is_new_in_head(&includes, symbol, rule->head)) {
                VEC_PUSH(&pool->call->scratch, includes.pairs,
                         (Pair){rule->head - terminals, symbol - terminals});
            }
            if (!grammar->symbols[symbol].nullable) {
                break;
            }
        }
    }
    close_sets(pool->call, grammar, includes.pairs, first);
    return first;
}

bool first_of_string(const Grammar *grammar, BitMatrix first, const Symbol *symbols,
                     uint32_t length, uint64_t *set) {
    for (uint32_t i = 0; i < length; i++) {
        if (grammar_is_terminal(grammar, symbols[i])) {
            bitset_add(set, symbols[i]);
            return false;
        }
        bitset_unite(set, bitmatrix_row(first, symbols[i] - grammar->terminal_count), first.words);
        if (!grammar->symbols[symbols[i]].nullable) {
            return false;
        }
    }
    return true;
}

BitMatrix follow_sets(Pool *pool, const Grammar *grammar, BitMatrix first) {
    uint32_t terminals = grammar->terminal_count;
    BitMatrix follow = new_sets(pool, grammar);
    Inclusions includes = new_inclusions(pool->call, grammar);
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t i = 0; rule->useful && i < rule->length; i++) {
            Symbol symbol = rule->body[i];
            if (symbol >= terminals &&
                first_of_string(grammar, first, rule->body + i + 1, rule->length - i - 1,
                                bitmatrix_row(follow, symbol - terminals)) &&
                is_new_in_head(&includes, symbol, rule->head)) {
                VEC_PUSH(&pool->call->scratch, includes.pairs,
                         (Pair){symbol - terminals, rule->head - terminals});
            }
        }
    }
    close_sets(pool->call, grammar, includes.pairs, follow);
    return follow;
}
