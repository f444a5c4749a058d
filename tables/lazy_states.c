/* A state's key is its kernel, as nodes of the prefix trie. That of a predicting state is NONE and
 * then its set. No closure is ever listed: a goto looks only at rules that begin with its symbol.
 */
#include "tables/lazy_states.h"

#include <string.h>

struct LazyStates {
    Pool *pool;
    const Tables *tables;
    const Grammar *grammar;
    const PrefixTrie *trie;
    bool split;
    size_t words;       /* of a set of nonterminals */
    uint64_t **corners; /* for each nonterminal, all that it predicts; NULL until needed */
    Interner keys;
    State *state_of_node; /* spares hashing for the many kernels of one node */
    IndexVec outlook_at;  /* for each state, in `outlooks`; NONE until needed */
    VEC(uint64_t) outlooks;
    uint32_t empty_outlook;
    IndexVec key, waiting, walking, kernel;
};

static State add_state(LazyStates *states) {
    Call *call = states->pool->call;
    State state = interner_add(states->pool, &states->keys, states->key.items,
                               states->key.count * sizeof(uint32_t));
    if (state == states->outlook_at.count) {
        VEC_PUSH(states->pool, states->outlook_at, NONE);
    }
    if (state >= call->options->max_states) {
        call_fail_limit(call, NULL, "the number of table states", call->options->max_states,
                        "max-states");
    }
    return state;
}

LazyStates *lazy_states_new(Pool *pool, const Tables *tables, bool split) {
    const Grammar *grammar = tables->grammar;
    uint32_t nonterminals = grammar->symbol_count - grammar->terminal_count;
    LazyStates *states = POOL_NEW(pool, LazyStates);
    *states = (LazyStates){.pool = pool,
                           .tables = tables,
                           .grammar = grammar,
                           .trie = &tables->trie,
                           .split = split,
                           .empty_outlook = NONE,
                           .state_of_node = pool_nones(pool, tables->trie.children.size),
                           .words = bitset_words(nonterminals),
                           .corners = POOL_ARRAY(pool, uint64_t *, nonterminals)};
    VEC_PUSH(pool, states->key, grammar->rules[0].head - grammar->terminal_count);
    add_state(states);
    return states;
}

typedef struct {
    const uint32_t *nodes;
    uint32_t count;
    const uint32_t *predicts; /* of a predicting state, in halves of words */
} Key;

static Key key_of(const LazyStates *states, State state) {
    const uint32_t *words = interner_key(&states->keys, state);
    if (words[0] == NONE) {
        return (Key){.predicts = words + 1};
    }
    return (Key){words, interner_length(&states->keys, state) / sizeof *words, NULL};
}

bool lazy_states_is_predicting(const LazyStates *states, State state) {
    return key_of(states, state).predicts != NULL;
}

State lazy_states_predicting(LazyStates *states, const uint64_t *nonterminals) {
    states->key.count = 0;
    VEC_PUSH(states->pool, states->key, NONE);
    for (size_t i = 0; i < states->words * 2; i++) {
        VEC_PUSH(states->pool, states->key, (uint32_t)(nonterminals[i / 2] >> i % 2 * 32));
    }
    return add_state(states);
}

/* Split states predict past empty symbols too, since there is no later state to do so. */
static const uint64_t *corners_of(LazyStates *states, uint32_t root) {
    if (states->corners[root]) {
        return states->corners[root];
    }
    const Grammar *grammar = states->grammar;
    uint64_t *set = POOL_ARRAY(states->pool, uint64_t, states->words);
    bitset_add(set, root);
    VEC_PUSH(states->pool, states->waiting, root);
    while (states->waiting.count) {
        uint32_t node = VEC_POP(states->waiting);
        RELATION_EACH (child, states->trie->children, node) {
            Symbol symbol = states->trie->child_symbols[child - states->trie->children.targets];
            if (grammar_is_terminal(grammar, symbol)) {
                continue;
            }
            uint32_t corner = symbol - grammar->terminal_count;
            if (states->split && grammar->symbols[symbol].nullable) {
                VEC_PUSH(states->pool, states->waiting, *child);
            }
            if (!bitset_has(set, corner) && states->corners[corner]) {
                bitset_unite(set, states->corners[corner], states->words);
            } else if (!bitset_has(set, corner)) {
                bitset_add(set, corner);
                VEC_PUSH(states->pool, states->waiting, corner);
            }
        }
    }
    states->corners[root] = set;
    return set;
}

/* Adds what leads on from one node. One that lies past an empty symbol adds only to `first`. */
static void look_out(LazyStates *states, uint32_t node, bool in_kernel, uint64_t *sets) {
    const Grammar *grammar = states->grammar;
    BitMatrix firsts = states->tables->first;
    uint64_t *awaited = sets + firsts.words;
    uint64_t *predicted = awaited + states->words;
    RELATION_EACH (child, states->trie->children, node) {
        Symbol symbol = states->trie->child_symbols[child - states->trie->children.targets];
        if (grammar_is_terminal(grammar, symbol)) {
            bitset_add(sets, symbol);
            continue;
        }
        uint32_t root = symbol - grammar->terminal_count;
        if (!bitset_has(predicted, root)) {
            bitset_unite(sets, bitmatrix_row(firsts, root), firsts.words);
            if (in_kernel) {
                bitset_unite(predicted, corners_of(states, root), states->words);
            }
        }
        if (in_kernel) {
            bitset_add(awaited, root);
        }
        if (grammar->symbols[symbol].nullable) {
            VEC_PUSH(states->pool, states->walking, *child);
        }
    }
}

static bool leads_on(const LazyStates *states, State state) {
    Key key = key_of(states, state);
    for (uint32_t i = 0; i < key.count; i++) {
        if (states->trie->nodes[key.nodes[i]].next_filter) {
            return true;
        }
    }
    return false;
}

/* The many states that only reduce share one empty outlook. */
static void work_out_outlook(LazyStates *states, State state) {
    bool is_empty = !leads_on(states, state);
    if (is_empty && states->empty_outlook != NONE) {
        states->outlook_at.items[state] = states->empty_outlook;
        return;
    }
    size_t words = states->tables->first.words + 2 * states->words;
    VEC_RESERVE(states->pool, states->outlooks, words);
    uint64_t *sets =
        memset(states->outlooks.items + states->outlooks.count, 0, words * sizeof *sets);
    Key key = key_of(states, state);
    for (uint32_t i = 0; i < key.count; i++) {
        look_out(states, key.nodes[i], true, sets);
    }
    while (states->walking.count) {
        look_out(states, VEC_POP(states->walking), false, sets);
    }
    states->outlook_at.items[state] = states->outlooks.count;
    states->empty_outlook = is_empty ? states->outlooks.count : states->empty_outlook;
    states->outlooks.count += (uint32_t)words;
}

Outlook lazy_states_outlook(LazyStates *states, State state) {
    if (states->outlook_at.items[state] == NONE) {
        work_out_outlook(states, state);
    }
    const uint64_t *first = states->outlooks.items + states->outlook_at.items[state];
    const uint64_t *awaited = first + states->tables->first.words;
    return (Outlook){first, awaited, awaited + states->words};
}

State lazy_states_goto(LazyStates *states, State state, Symbol symbol) {
    const PrefixTrie *trie = states->trie;
    Key key = key_of(states, state);
    states->key.count = 0;
    for (uint32_t i = 0; i < key.count; i++) {
        uint32_t child = prefix_trie_child(trie, key.nodes[i], symbol);
        if (child != NONE) {
            VEC_PUSH(states->pool, states->key, child);
        }
    }
    if (key.predicts || !states->split) {
        const uint64_t *predicted =
            key.predicts ? NULL : lazy_states_outlook(states, state).predicted;
        RELATION_EACH (child, trie->beginning_with, symbol) {
            uint32_t root = trie->nodes[*child].head - states->grammar->terminal_count;
            if (key.predicts ? key.predicts[root / 32] >> root % 32 & 1
                             : bitset_has(predicted, root)) {
                VEC_PUSH(states->pool, states->key, *child);
            }
        }
    }
    /* Nodes are numbered head by head, so those of split states come in order. */
    if (!states->split) {
        indices_sort(states->key.items, states->key.count);
    }
    if (states->key.count != 1) {
        return states->key.count ? add_state(states) : NONE;
    }
    State *known = &states->state_of_node[states->key.items[0]];
    if (*known == NONE) {
        *known = add_state(states);
    }
    return *known;
}

static void append_related(Pool *pool, IndexVec *list, Relation relation, uint32_t node) {
    RELATION_EACH (target, relation, node) {
        VEC_PUSH(pool, *list, *target);
    }
}

void lazy_states_reductions(LazyStates *states, State state, Symbol terminal, IndexVec *items) {
    const PrefixTrie *trie = states->trie;
    Key key = key_of(states, state);
    for (uint32_t i = 0; i < key.count; i++) {
        uint32_t node = key.nodes[i];
        if (trie->reductions.first[node] < trie->reductions.first[node + 1] &&
            (terminal == NONE ||
             bitset_has(bitmatrix_row(states->tables->follow,
                                      trie->nodes[node].head - states->grammar->terminal_count),
                        terminal))) {
            append_related(states->pool, items, trie->reductions, node);
        }
    }
}

Kernel lazy_states_kernel(LazyStates *states, State state) {
    Key key = key_of(states, state);
    states->kernel.count = 0;
    for (uint32_t i = 0; i < key.count; i++) {
        append_related(states->pool, &states->kernel, states->trie->items, key.nodes[i]);
    }
    return (Kernel){states->tables->items.info, states->kernel.items, states->kernel.count};
}
