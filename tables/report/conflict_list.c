/* Lists conflicts, nearest first, with their items and inputs; and looks behind them for a
 * sentence with two trees. */
#include "tables/closure.h"
#include "tables/report/findings.h"

/* The search starts from this many conflicts, however few are shown. */
enum { SEARCHED_CONFLICTS = 200, FORKS_OF_A_CONFLICT = 3 };

static void group_cells(Pool *pool, Findings *findings, Clashes *clashes, State state) {
    Interner groups = {0};
    uint32_t first = findings->conflicts.count;
    Cell *cell = &clashes->cell;
    BITSET_EACH (terminal, clashes->open, clashes->words) {
        cell_fill(pool, cell, clashes->automaton, state, terminal);
        cell_apply_precedence(cell, findings->grammar, terminal);
        uint32_t rule_count = cell->rules.count;
        VEC_PUSH(pool, cell->rules, cell->shift != NONE);
        uint32_t number = first + interner_add(pool, &groups, cell->rules.items,
                                               cell->rules.count * sizeof(uint32_t));
        if (number == findings->conflicts.count) {
            Conflict conflict = {.state = state, .shifts = cell->shift != NONE};
            VEC_APPEND(pool, conflict.rules, cell->rules.items, rule_count);
            VEC_PUSH(pool, findings->conflicts, conflict);
        }
        VEC_PUSH(pool, findings->conflicts.items[number].terminals, terminal);
    }
}

static bool holds(IndexVec set, uint32_t member) {
    for (uint32_t i = 0; i < set.count; i++) {
        if (set.items[i] == member) {
            return true;
        }
    }
    return false;
}

static void find_items(Closure *closure, const Automaton *automaton, Conflict *conflict) {
    const StateInfo *info = &automaton->states[conflict->state];
    closure_of(closure, automaton->kernels + info->first_item,
               info[1].first_item - info->first_item);
    for (uint32_t i = 0; conflict->shifts && i < closure->closed.count; i++) {
        if (holds(conflict->terminals, automaton->items.info[closure->closed.items[i]].next)) {
            VEC_PUSH(closure->pool, conflict->items, closure->closed.items[i]);
        }
    }
    for (uint32_t i = 0; i < conflict->rules.count; i++) {
        uint32_t rule = conflict->rules.items[i];
        VEC_PUSH(closure->pool, conflict->items,
                 automaton->items.first[rule] + automaton->grammar->rules[rule].length);
    }
}

static const char *without_first_space(Writer *text) {
    return writer_text(text) + (writer_length(text) > 0);
}

static const char *input_into(const Examples *examples, State state) {
    Writer text = writer_to_memory(examples->pool);
    IndexVec way = example_way_into(examples, state);
    for (uint32_t i = 0; i < way.count; i++) {
        Symbol symbol = entering_symbol(examples->census->automaton, way.items[i]);
        write_example_words(&text, examples->grammar, &examples->trees[symbol]);
    }
    return without_first_space(&text);
}

/* Every conflict's first pair of actions comes before any second pair. */
static void search_conflicts(const Examples *examples, Findings *findings) {
    Pool *pool = examples->pool;
    VEC(Fork) forks = {0};
    for (uint32_t round = 0; round < FORKS_OF_A_CONFLICT; round++) {
        for (uint32_t i = 0; i < MIN(findings->conflicts.count, SEARCHED_CONFLICTS); i++) {
            const Conflict *conflict = &findings->conflicts.items[i];
            uint32_t rivals = conflict->rules.count - !conflict->shifts;
            if (round < MAX(rivals, conflict->terminals.count)) {
                VEC_PUSH(pool, forks,
                         (Fork){conflict->state,
                                conflict->terminals.items[round % conflict->terminals.count],
                                {conflict->shifts ? NONE : conflict->rules.items[0],
                                 conflict->rules.items[round % rivals + !conflict->shifts]}});
            }
        }
    }
    Ambiguity ambiguity = find_ambiguity(examples, forks.items, forks.count);
    for (int side = 0; side < 2 && ambiguity.trees[0]; side++) {
        Writer tree = writer_to_memory(pool);
        write_example_tree(&tree, findings->grammar, ambiguity.trees[side]);
        findings->trees[side] = writer_text(&tree);
    }
    if (ambiguity.trees[0]) {
        Writer sentence = writer_to_memory(pool);
        write_example_words(&sentence, findings->grammar, ambiguity.trees[0]);
        findings->sentence = without_first_space(&sentence);
    }
}

void find_conflicts(Pool *pool, Findings *findings, uint32_t most_conflicts) {
    const Automaton *automaton = findings->census.automaton;
    Examples examples = examples_find(pool, &findings->census);
    Clashes clashes = clashes_new(pool, automaton);
    uint32_t wanted = MAX(most_conflicts, SEARCHED_CONFLICTS);
    for (uint32_t i = 0; i < examples.order.count && findings->conflicts.count <= wanted; i++) {
        clashes_find(&clashes, examples.order.items[i]);
        group_cells(pool, findings, &clashes, examples.order.items[i]);
    }
    search_conflicts(&examples, findings);
    findings->more_conflicts = findings->conflicts.count > most_conflicts;
    findings->conflicts.count = MIN(findings->conflicts.count, most_conflicts);
    Closure closure = closure_new(pool, automaton);
    for (uint32_t i = 0; i < findings->conflicts.count; i++) {
        Conflict *conflict = &findings->conflicts.items[i];
        find_items(&closure, automaton, conflict);
        conflict->input = input_into(&examples, conflict->state);
    }
}
