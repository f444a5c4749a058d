/* FIRST and FOLLOW, each as direct members closed over a relation between nonterminals. */
#include "core/grammar/first_follow.h"

typedef struct {
    Call *call;
    const Grammar *grammar;
    BitMatrix sets;
    PairVec includes;
    Symbol *last_head; /* for each symbol: the many rules of one head repeat the same few pairs */
} Sets;

static uint64_t *set_of(const Sets *sets, Symbol nonterminal) {
    return bitmatrix_row(sets->sets, nonterminal - sets->grammar->terminal_count);
}

/* Notes that one set includes another, for a symbol in a rule of `head`. */
static void include(Sets *sets, Symbol symbol, Symbol head, Pair pair) {
    uint32_t terminals = sets->grammar->terminal_count;
    if (sets->last_head[symbol] != head) {
        sets->last_head[symbol] = head;
        VEC_PUSH(&sets->call->scratch, sets->includes,
                 (Pair){pair.from - terminals, pair.to - terminals});
    }
}

typedef void AddRule(Sets *sets, const Rule *rule, BitMatrix first);

static BitMatrix build_sets(Pool *pool, const Grammar *grammar, AddRule *add, BitMatrix first) {
    Call *call = pool->call;
    uint32_t size = grammar->symbol_count - grammar->terminal_count;
    Sets sets = {.call = call,
                 .grammar = grammar,
                 .sets = bitmatrix_new(pool, size, grammar->terminal_count),
                 .last_head = POOL_ARRAY(&call->scratch, Symbol, grammar->symbol_count)};
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        if (grammar->rules[r].useful) {
            add(&sets, &grammar->rules[r], first);
        }
    }
    relation_close(
        call, relation_from_pairs(&call->scratch, size, sets.includes.items, sets.includes.count),
        sets.sets);
    return sets.sets;
}

static void add_to_first(Sets *sets, const Rule *rule, BitMatrix unused) {
    (void)unused;
    for (uint32_t i = 0; i < rule->length; i++) {
        Symbol symbol = rule->body[i];
        if (grammar_is_terminal(sets->grammar, symbol)) {
            bitset_add(set_of(sets, rule->head), symbol);
        } else {
            include(sets, symbol, rule->head, (Pair){rule->head, symbol});
        }
        if (!sets->grammar->symbols[symbol].nullable) {
            return;
        }
    }
}

BitMatrix first_sets(Pool *pool, const Grammar *grammar) {
    return build_sets(pool, grammar, add_to_first, (BitMatrix){0});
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

static void add_to_follow(Sets *sets, const Rule *rule, BitMatrix first) {
    for (uint32_t i = 0; i < rule->length; i++) {
        Symbol symbol = rule->body[i];
        if (!grammar_is_terminal(sets->grammar, symbol) &&
            first_of_string(sets->grammar, first, rule->body + i + 1, rule->length - i - 1,
                            set_of(sets, symbol))) {
            include(sets, symbol, rule->head, (Pair){symbol, rule->head});
        }
    }
}

BitMatrix follow_sets(Pool *pool, const Grammar *grammar, BitMatrix first) {
    return build_sets(pool, grammar, add_to_follow, first);
}
