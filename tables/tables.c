/* Builds a grammar's shared tables, and publishes them in its handle. */
#include "tables/tables.h"

#include "core/base/statistic.h"
#include "core/grammar/first_follow.h"
#include "tables/operators.h"
#include "tables/resolve.h"

static Tables *new_tables(Pool *pool, const Grammar *grammar, const Automaton *automaton) {
    Tables *tables = POOL_NEW(pool, Tables);
    tables->grammar = grammar;
    tables->automaton = automaton;
    tables->items = automaton ? automaton->items : items_build(pool, grammar);
    tables->first = first_sets(pool, grammar);
    if (!automaton) {
        tables->trie = prefix_trie_build(pool, grammar, tables->items);
        tables->follow = follow_sets(pool, grammar, tables->first);
    }
    return tables;
}

const Tables *tables_on_demand(Pool *pool, const Grammar *grammar) {
    return new_tables(pool, grammar, NULL);
}

const Tables *tables_around(Pool *pool, const Grammar *grammar, const Automaton *automaton) {
    Tables *tables = new_tables(pool, grammar, automaton);
    if (automaton && grammar->has_precedence && !grammar->yacc_precedence) {
        tables->operators = operators_build(pool, grammar, automaton);
    }
    return tables;
}

const Tables *tables_build(Pool *pool, const Grammar *grammar, TableKind kind) {
    if (kind == TABLES_ON_DEMAND) {
        return tables_around(pool, grammar, NULL);
    }
    return tables_around(pool, grammar,
                         kind == TABLES_AUTO ? automaton_build_if_worthwhile(pool, grammar)
                                             : automaton_build(pool, grammar, kind, false));
}

/* What precedence leaves of a grammar can depend on the look-aheads, so it gets LALR(1) whichever
 * kind is asked for. Only yacc's has a meaning for canonical LR(1) too, as in Bison. */
TableKind tables_kind_for(const Grammar *grammar, const thicket_options *options) {
    bool follows_yacc = grammar->yacc_precedence || options->resolve == RESOLVE_YACC;
    bool chooses = grammar->has_precedence || options->resolve == RESOLVE_YACC;
    return !chooses || (follows_yacc && options->tables == TABLES_LR1) ? (TableKind)options->tables
                                                                       : TABLES_LALR;
}

static void report(const thicket_options *options, const Tables *tables, double seconds) {
    static const char *const names[] = {
        [TABLES_LR0] = "lr0", [TABLES_SLR] = "slr", [TABLES_LALR] = "lalr", [TABLES_LR1] = "lr1"};
    const Automaton *automaton = tables->automaton;
    statistic_text(options, "tables", automaton ? names[automaton->kind] : "on-demand");
    if (automaton) {
        statistic_count(options, "table states", automaton->state_count);
    }
    statistic_seconds(options, "table time", seconds);
}

/* Threads that ask at the same moment each build the tables, and all but one drop theirs. */
const Tables *tables_of(Call *call, const thicket_grammar *handle) {
    double start = statistic_clock();
    TableKind kind = tables_kind_for(handle->grammar, call->options);
    _Atomic(SharedTables *) *slot = &((thicket_grammar *)handle)->tables[kind];
    SharedTables *shared = atomic_load(slot);
    if (!shared) {
        Pool *pool = pool_new(call);
        SharedTables *built = POOL_NEW(pool, SharedTables);
        *built = (SharedTables){pool, tables_build(pool, handle->grammar, kind)};
        if (atomic_compare_exchange_strong(slot, &shared, built)) {
            call_keep(call, pool);
            shared = built;
        }
    }
    report(call->options, shared->tables, statistic_clock() - start);
    return shared->tables;
}
