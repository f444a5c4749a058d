/* Which classes a grammar is in, by its rules alone. Each answer takes the least work that
 * decides it. */
#include "core/grammar/transform/transform.h"
#include "tables/report/findings.h"
#include "tables/report/ll1.h"
#include "tables/report/operator_table.h"
#include "tables/report/phrases.h"

static void answer_by_fault(Membership *membership, const char *fault) {
    membership->answer = fault ? ANSWER_NO : ANSWER_YES;
    membership->reason = fault;
}

static const char *conflicts_text(Pool *pool, ConflictCounts counts) {
    if (!conflicts_any(counts)) {
        return NULL;
    }
    Writer text = writer_to_memory(pool);
    write_count(&text, counts.shift_reduce + counts.reduce_reduce, "conflict");
    return writer_text(&text);
}

static ConflictCounts conflicts_of(Pool *pool, const Findings *findings, TableKind kind) {
    if (kind == findings->census.automaton->kind) {
        return findings->census.raw;
    }
    return census_take(pool, automaton_build(pool, findings->grammar, kind, false)).raw;
}

/* Merging states makes no shift/reduce conflict, so only the other kind calls for LR(1) states. */
static void decide_lr1(Pool *pool, Findings *findings, ConflictCounts lalr) {
    Membership *lr1 = &findings->classes[CLASS_LR1];
    if (findings->census.automaton->kind == TABLES_LR1) {
        answer_by_fault(lr1, conflicts_text(pool, findings->census.raw));
    } else if (!conflicts_any(lalr)) {
        lr1->answer = ANSWER_YES;
    } else if (lalr.shift_reduce == 0 && !findings->sentence) {
        const Automaton *canonical = try_canonical_automaton(pool, findings->grammar);
        lr1->answer = ANSWER_UNKNOWN;
        lr1->reason = "it has more states than --max-lr1-states allows";
        if (canonical) {
            answer_by_fault(lr1, conflicts_text(pool, census_take(pool, canonical).raw));
        }
    }
}

void find_classes(Pool *pool, Findings *findings) {
    static const Membership unanswered[] = {
        {.title = "LL(1)", .key = "ll1"},
        {.title = "LR(0)", .key = "lr0"},
        {.title = "SLR(1)", .key = "slr"},
        {.title = "LALR(1)", .key = "lalr"},
        {.title = "LR(1)", .key = "lr1"},
        {.title = "Operator precedence", .key = "operator_precedence"}};
    Membership *classes = memcpy(findings->classes, unanswered, sizeof unanswered);
    Ll1Table ll1 = ll1_build(pool, expanded_top_down(pool->call, findings->grammar));
    answer_by_fault(&classes[CLASS_LL1], ll1_fault(pool, &ll1));
    OperatorTable operators = operator_table_build(pool, findings->grammar);
    answer_by_fault(&classes[CLASS_OPERATOR], operator_table_fault(pool, &operators));

    ConflictCounts lalr = conflicts_of(pool, findings, TABLES_LALR);
    answer_by_fault(&classes[CLASS_LALR], conflicts_text(pool, lalr));
    if (classes[CLASS_LALR].answer == ANSWER_YES) {
        answer_by_fault(&classes[CLASS_SLR],
                        conflicts_text(pool, conflicts_of(pool, findings, TABLES_SLR)));
    }
    if (classes[CLASS_SLR].answer == ANSWER_YES) {
        answer_by_fault(&classes[CLASS_LR0],
                        conflicts_text(pool, conflicts_of(pool, findings, TABLES_LR0)));
    }
    decide_lr1(pool, findings, lalr);
}
