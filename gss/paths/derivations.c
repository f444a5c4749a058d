/* Finds and makes derivation nodes, and matches indices from right to left. */
#include "gss/paths/derivations.h"

Derivations *derivations_new(Pool *pool, const Grammar *grammar, Items items, bool keeps_packs) {

    Derivations *forest = POOL_NEW(pool, Derivations);
    *forest = (Derivations){.pool = pool,
                            .grammar = grammar,
                            .items = items,
                            .keeps_packs = keeps_packs,
                            .tuples.pool = pool};
    VEC_PUSH(pool, forest->nodes, (DerivationNode){.symbol = NONE, .last_pack = NONE});
    return forest;
}

static Derivation find_node(Derivations *forest, DerivationNode node) {
    uint32_t key[] = {node.symbol, node.where, node.indices, node.start, node.end};
    Derivation id = interner_add(forest->pool, &forest->keys, key, sizeof key) + 1;
    if (id == forest->nodes.count) {
        node.last_pack = NONE;
        VEC_PUSH(forest->pool, forest->nodes, node);
    }
    return id;
}

Derivation derivations_token(Derivations *forest, Symbol terminal, const EdgeSet *edges,
                             uint32_t position) {
    return find_node(forest,
                     (DerivationNode){terminal, position, edges->from[position],
                                      edges->to[position], edges_index(edges, position), NONE});
}

/* Rests that differ only in variables that nothing will read again are one node. */
static void forget_dead_variables(Tuples *tuples, const Rule *rule, uint32_t dot) {
    for (uint32_t variable = 0; variable < tuples->work.count; variable++) {
        bool live = marks_have_variable(&rule->head_marks, variable);
        for (uint32_t i = 0; i < dot && !live; i++) {
            live = marks_have_variable(&rule->marks[i], variable);
        }
        tuples->work.items[variable] = live ? tuples->work.items[variable] : NONE;
    }
}

/* The variables after the symbol at `dot` has matched `first`, or NONE. */
static Tuple bind_variables(Derivations *forest, const Rule *rule, uint32_t dot, Derivation first,
                            Tuple known) {
    Tuples *tuples = &forest->tuples;
    const Marks *marks = &rule->marks[dot];
    uint32_t indices = forest->nodes.items[first].indices;
    bool token = grammar_is_terminal(forest->grammar, rule->body[dot]);
    tuples_begin(tuples, known);
    for (uint32_t i = 0; i < marks->index_count; i++) {
        uint32_t value = token ? indices : tuple_value(tuples, indices, i);
        if ((token && value == NONE) || !tuples_bind(tuples, marks->indices[i], value)) {
            return NONE;
        }
    }
    forget_dead_variables(tuples, rule, dot);
    return tuples_end(tuples);
}

Derivation derivations_join(Derivations *forest, Item item, Vertex start, Derivation first,
                            Derivation rest) {
    ItemInfo info = forest->items.info[item];
    const Rule *rule = &forest->grammar->rules[info.rule];
    /* As in a text, a rest with only one symbol that is not empty shares no node with longer ones.
     */
    DerivationNode node = {NONE,
                           item * 2 + (rest == NONE),
                           start,
                           forest->nodes.items[rest == NONE ? first : rest].end,
                           rest == NONE ? TUPLE_UNBOUND : forest->nodes.items[rest].indices,
                           NONE};
    if (rule->marks && rule->marks[info.dot].index_count) {
        node.indices = bind_variables(forest, rule, info.dot, first, node.indices);
        if (node.indices == NONE) {
            return NONE;
        }
    }
    if (info.dot == 0) {
        node.symbol = info.head;
        node.where = 0;
        node.indices = tuples_select(&forest->tuples, node.indices, rule->head_marks.indices,
                                     rule->head_marks.index_count);
    }
    Derivation id = find_node(forest, node);
    if (forest->keeps_packs) {
        uint32_t *last = &forest->nodes.items[id].last_pack;
        VEC_PUSH(forest->pool, forest->packs, (DerivationPack){item, first, rest, *last});
        *last = forest->packs.count - 1;
    }
    return id;
}
