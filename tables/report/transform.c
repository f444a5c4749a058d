/* The transforms by name. They are gathered in this layer because right-context needs LR(1) tables
 * to tell it where to work and when to stop. */
#include "core/grammar/transform/transform.h"

#include <string.h>

#include "tables/report/conflicts.h"

/* Marks the heads of the rules that reduce in a conflict. False if there is no conflict. */
static bool mark_conflicts(Pool *pool, const Grammar *grammar, bool *marked) {
    const Automaton *automaton = try_canonical_automaton(pool, grammar);
    if (!automaton) {
        call_fail_limit(pool->call, &(Place){.file = grammar->file},
                        "right-context gives up: the number of LR(1) states",
                        pool->call->options->max_lr1_states, "max-lr1-states");
    }
    Clashes clashes = clashes_new(pool, automaton);
    bool any = false;
    for (State state = 0; state < automaton->state_count; state++) {
        const StateInfo *info = &automaton->states[state];
        clashes_find(&clashes, state);
        for (uint32_t r = info[0].first_reduction; r < info[1].first_reduction; r++) {
            Reduction reduction = automaton->reductions[r];
            if (!automaton_is_right_nulled(automaton, reduction) &&
                bitset_meets(bitmatrix_row(automaton->lookaheads, reduction.lookahead),
                             clashes.open, clashes.words)) {
                marked[automaton->items.info[reduction.item].head] = any = true;
            }
        }
    }
    return any;
}

/* The first round is the removal of empty rules, which the others rely on. */
static const Grammar *with_less_lookahead(Call *call, const Grammar *grammar) {
    Pool *pool = pool_new(call);
    grammar = with_plain_rules(call, grammar);
    for (uint64_t round = 0;; round++) {
        bool *marked = POOL_ARRAY(pool, bool, grammar->symbol_count);
        if (!mark_conflicts(pool, grammar, marked)) {
            return grammar;
        }
        if (round > call->options->max_rounds) {
            call_fail_limit(call, &(Place){.file = grammar->file},
                            "right-context gives up: the grammar may be ambiguous or LR(k) for no "
                            "k, since the number of rounds to make it LR(1)",
                            call->options->max_rounds, "max-rounds");
        }
        grammar = round == 0 ? without_empty_rules(call, grammar)
                             : with_right_context(call, grammar, marked);
        pool_clear(pool);
    }
}

static const struct {
    const char *name;
    const Grammar *(*apply)(Call *call, const Grammar *grammar);
} forms[] = {{"no-empty", without_empty_rules},
             {"no-unit", without_unit_rules},
             {"cnf", in_chomsky_form},
             {"gnf", in_greibach_form},
             {"no-left-recursion", without_left_recursion},
             {"left-factored", left_factored},
             {"right-context", with_less_lookahead}};

static bool shapes_trees(const Grammar *grammar) {
    bool found = grammar->has_precedence;
    for (uint32_t r = 1; r < grammar->rule_count && !found; r++) {
        const Alternative *alternative = &grammar->alternatives[grammar->rules[r].alternative];
        found = grammar->rules[r].marks || alternative->name || alternative->spliced ||
                alternative->weight != 0;
    }
    return found;
}

static const Grammar *transform(Call *call, const Grammar *grammar, const char *form) {
    if (strcmp(form, "reduced") == 0) {
        return grammar_reduced(call, grammar);
    }
    size_t chosen = 0;
    while (chosen < COUNT_OF(forms) && strcmp(form, forms[chosen].name) != 0) {
        chosen++;
    }
    if (chosen == COUNT_OF(forms)) {
        call_fail(call, THICKET_INVALID,
                  "'%s' is not a form; the forms are reduced, no-empty, no-unit, cnf, gnf, "
                  "no-left-recursion, left-factored and right-context",
                  form);
    }
    for (uint32_t i = 0; i < grammar->alternative_count; i++) {
        if (grammar->alternatives[i].variable_count > 0) {
            Place place = grammar_place(grammar, grammar->alternatives[i].offset);
            call_fail_at(call, THICKET_INVALID, &place,
                         "of the forms, only reduced can keep a grammar's indices");
        }
    }
    if (shapes_trees(grammar)) {
        call_warn(call, &(Place){.file = grammar->file},
                  "precedence, weights and marks belong to the old rules, and are left out; "
                  "texts that precedence made errors become sentences");
    }
    return grammar_from_rules(call, forms[chosen].apply(call, grammar));
}

thicket_grammar *thicket_grammar_transform(const thicket_grammar *grammar, const char *form,
                                           const thicket_options *options, thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    const Grammar *result = transform(&call, grammar_of_handle(&call, grammar), form ? form : "");
    thicket_grammar *handle = grammar_handle_new(&call, result);
    call_end(&call);
    return handle;
}
