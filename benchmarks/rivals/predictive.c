/* The two parsers of LL(1) grammars: one driven by the table, and recursive descent. */
#include "benchmarks/rivals/classes.h"
#include "benchmarks/rivals/steps.h"
#include "tables/report/ll1.h"

typedef struct {
    BitMatrix predicts; /* for each rule, the terminals that choose it */
    uint32_t *rules;    /* by nonterminal and terminal; NONE for an error */
} Table;

static uint32_t *cell_at(const Run *run, const Table *table, Symbol nonterminal, Symbol terminal) {
    size_t width = run->grammar->terminal_count;
    return &table->rules[(nonterminal - width) * width + terminal];
}

static void *prepare(Run *run) {
    const Grammar *grammar = run->grammar;
    refuse_left_recursion(run, false);
    Ll1Table ll1 = ll1_build(run->pool, grammar);
    const char *fault = ll1_fault(run->scratch, &ll1);
    if (fault) {
        call_fail(run->call, THICKET_INVALID, "the grammar is not LL(1): %s", fault);
    }
    size_t nonterminals = grammar->symbol_count - grammar->terminal_count;
    Table *table = POOL_NEW(run->pool, Table);
    *table = (Table){ll1.predict, pool_nones(run->pool, nonterminals * grammar->terminal_count)};
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        BITSET_EACH (terminal, bitmatrix_row(ll1.predict, r), ll1.predict.words) {
            *cell_at(run, table, grammar->rules[r].head, terminal) = r;
        }
    }
    return table;
}

static void show_stack(Run *run, IndexVec stack, uint32_t position, const char *verb,
                       const char *object) {
    StackView view = {.top_first = true};
    while (stack.count && stack_view_add(&view, run_symbol(run, VEC_POP(stack)))) {
    }
    step_row(run, &view, position, "%s %s", verb, object);
}

static bool parse_by_table(Run *run, void *prepared) {
    IndexVec stack = {0};
    VEC_PUSH(run->scratch, stack, SYMBOL_END);
    VEC_PUSH(run->scratch, stack, run->grammar->start);
    for (uint32_t position = 0; stack.count; run->work++) {
        Symbol top = VEC_LAST(stack), next = token_only_terminal(run, position);
        bool expands = !grammar_is_terminal(run->grammar, top) && next != NONE;
        uint32_t r = expands ? *cell_at(run, prepared, top, next) : NONE;
        if (run->steps && r != NONE) {
            show_stack(run, stack, position, "expand by", step_rule(run, r));
        } else if (run->steps) {
            show_stack(run, stack, position, top == next ? "match" : "error: expected",
                       run_symbol(run, top));
        }
        stack.count--;
        if (r != NONE) {
            run_note_rule(run, r);
            for (uint32_t i = run->grammar->rules[r].length; i-- > 0;) {
                VEC_PUSH(run->scratch, stack, run->grammar->rules[r].body[i]);
            }
        } else if (top == next) {
            position++;
        } else {
            return false;
        }
    }
    return true;
}

/* Tests the rules in turn, as the procedure of a nonterminal does. */
static uint32_t choose_rule(const Run *run, const Table *table, Symbol nonterminal, Symbol next) {
    RELATION_EACH (r, run->grammar->rules_of, nonterminal) {
        if (next != NONE && bitset_has(bitmatrix_row(table->predicts, *r), next)) {
            return *r;
        }
    }
    return NONE;
}

static void show_calls(Run *run, IndexVec calls, uint32_t position, const char *verb,
                       const char *object) {
    StackView view = {0};
    while (calls.count > 1 &&
           stack_view_add(&view, run_symbol(run, run->items.info[VEC_POP(calls)].head))) {
    }
    step_row(run, &view, position, "%s %s", verb, object);
}

/* Each active procedure is the item that it has reached. They lie in an array, not on the C stack,
 * which deep input would overflow. */
static bool parse_by_descent(Run *run, void *prepared) {
    IndexVec calls = {0};
    VEC_PUSH(run->scratch, calls, run->items.first[0]);
    for (uint32_t position = 0; position <= run->length; run->work++) {
        const ItemInfo *info = &run->items.info[VEC_LAST(calls)];
        if (info->next == NONE) {
            if (run->steps) {
                show_calls(run, calls, position, "return from", run_symbol(run, info->head));
            }
            calls.count--;
            continue;
        }
        Symbol next = token_only_terminal(run, position);
        uint32_t r = choose_rule(run, prepared, info->next, next);
        if (run->steps && r != NONE) {
            show_calls(run, calls, position, "call, choosing", step_rule(run, r));
        } else if (run->steps) {
            show_calls(run, calls, position, info->next == next ? "match" : "error: expected",
                       run_symbol(run, info->next));
        }
        VEC_LAST(calls)++;
        if (r != NONE) {
            run_note_rule(run, r);
            VEC_PUSH(run->scratch, calls, run->items.first[r]);
        } else if (info->next == next) {
            position++;
        } else {
            return false;
        }
    }
    return true;
}

const Rival ll1_rival = {"ll1", "steps", false, PARSE_TOP_DOWN, prepare, parse_by_table};
const Rival recursive_descent_rival = {"recursive-descent", "steps", false,
                                       PARSE_TOP_DOWN,      prepare, parse_by_descent};
