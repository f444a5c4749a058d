/* The tables of a course in parsing, as grids. A symbol's column is its number, and the end of
 * input comes after the other terminals. */
#include "core/grammar/first_follow.h"
#include "core/grammar/transform/transform.h"
#include "tables/report/ll1.h"
#include "tables/report/operator_table.h"
#include "tables/report/phrases.h"
#include "tables/report/workbench.h"

static Symbol symbol_in_column(const Grammar *grammar, uint32_t column) {
    return column == grammar->terminal_count ? SYMBOL_END : column;
}

static void add_headings(Grid *grid, const Grammar *grammar, uint32_t end_column) {
    for (uint32_t column = 1; column < end_column; column++) {
        Symbol symbol = symbol_in_column(grammar, column);
        if (grammar->symbols[symbol].useful) {
            grid_add(grid, column, symbol_label(grammar, symbol));
        }
    }
}

static Grid rules_grid(Pool *pool, const Grammar *grammar, const char *title) {
    Grid grid = grid_new(pool, title);
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        grid_begin_row(&grid);
        write_number(&grid.text, r);
        grid_end_cell(&grid, 0, false);
        write_rule(&grid.text, grammar, r, NONE);
        write_text(&grid.text, grammar->rules[r].useful ? "" : "  (useless)");
        grid_end_cell(&grid, 1, false);
    }
    return grid;
}

static Grid sets_grid(Pool *pool, const Grammar *grammar) {
    BitMatrix first = first_sets(pool, grammar);
    BitMatrix follow = follow_sets(pool, grammar, first);
    Grid grid = grid_new(pool, "FIRST and FOLLOW");
    grid_add(&grid, 1, "FIRST");
    grid_add(&grid, 2, "FOLLOW");
    for (Symbol symbol = grammar->terminal_count + 1; symbol < grammar->symbol_count; symbol++) {
        if (!grammar->symbols[symbol].useful) {
            continue;
        }
        grid_begin_row(&grid);
        grid_add(&grid, 0, symbol_label(grammar, symbol));
        write_terminals(&grid.text, grammar,
                        bitmatrix_row(first, symbol - grammar->terminal_count));
        if (grammar->symbols[symbol].nullable) {
            write_text(&grid.text, writer_length(&grid.text) > grid.cell_start ? " ε" : "ε");
        }
        grid_end_cell(&grid, 1, false);
        write_terminals(&grid.text, grammar,
                        bitmatrix_row(follow, symbol - grammar->terminal_count));
        grid_end_cell(&grid, 2, false);
    }
    return grid;
}

static void add_action(Grid *grid, const char *letter, uint32_t number, bool stands) {
    write_text(&grid->text, writer_length(&grid->text) > grid->cell_start ? "/" : "");
    write_format(&grid->text, stands ? "%s%u" : "[%s%u]", letter, number);
}

static void add_actions(Grid *grid, StateView *view, uint32_t column) {
    bool conflict = state_view_cell(view, symbol_in_column(view->automaton->grammar, column));
    if (view->written.shift != NONE) {
        add_action(grid, "s", view->written.shift, view->cell.shift != NONE);
    }
    for (uint32_t i = 0, kept = 0; i < view->written.rules.count; i++) {
        uint32_t rule = view->written.rules.items[i];
        bool stands = kept < view->cell.rules.count && view->cell.rules.items[kept] == rule;
        add_action(grid, "r", rule, stands);
        kept += stands;
    }
    grid_end_cell(grid, column, conflict);
}

static void add_state_row(Grid *grid, StateView *view) {
    const Automaton *automaton = view->automaton;
    uint32_t terminals = automaton->grammar->terminal_count;
    grid_begin_row(grid);
    write_number(&grid->text, view->state);
    grid_end_cell(grid, 0, false);
    for (uint32_t column = 1; column <= terminals; column++) {
        if (bitset_has(view->terminals, symbol_in_column(automaton->grammar, column))) {
            add_actions(grid, view, column);
        } else if (column == terminals && state_view_accepts(view)) {
            grid_add(grid, column, "accept");
        }
    }
    const StateInfo *info = &automaton->states[view->state];
    for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
        if (automaton->transitions[t].symbol >= terminals) {
            write_number(&grid->text, automaton->transitions[t].target);
            grid_end_cell(grid, automaton->transitions[t].symbol, false);
        }
    }
}

static Grid actions_grid(Pool *pool, StateView *view) {
    const Grammar *grammar = view->automaton->grammar;
    Grid grid = grid_new(
        pool, pool_format(pool, "%s table (s: shift, r: reduce, !: conflict, [ ]: overruled)",
                          table_kind_title(view->automaton->kind)));
    add_headings(&grid, grammar, grammar->symbol_count);
    for (State state = 0; state < view->shown_states; state++) {
        state_view_enter(view, state);
        add_state_row(&grid, view);
    }
    return grid;
}

static Grid ll1_grid(Pool *pool, const Grammar *grammar) {
    Ll1Table table = ll1_build(pool, grammar);
    Grid grid = grid_new(pool, "LL(1) table (rule numbers, !: conflict)");
    IndexVec rules = {0};
    add_headings(&grid, grammar, grammar->terminal_count + 1);
    for (Symbol head = grammar->terminal_count + 1; head < grammar->symbol_count; head++) {
        if (!grammar->symbols[head].useful) {
            continue;
        }
        grid_begin_row(&grid);
        grid_add(&grid, 0, symbol_label(grammar, head));
        for (uint32_t column = 1; column <= grammar->terminal_count; column++) {
            ll1_cell(pool, &table, head, symbol_in_column(grammar, column), &rules);
            for (uint32_t i = 0; i < rules.count; i++) {
                add_action(&grid, "", rules.items[i], true);
            }
            grid_end_cell(&grid, column, rules.count > 1);
        }
    }
    return grid;
}

static Grid operators_grid(Pool *pool, const Grammar *grammar) {
    OperatorTable table = operator_table_build(pool, grammar);
    if (table.no_operator_grammar) {
        return grid_new(
            pool, pool_format(pool, "No operator-precedence table: %s", table.no_operator_grammar));
    }
    Grid grid = grid_new(pool, "Operator-precedence table (!: conflict)");
    add_headings(&grid, grammar, grammar->terminal_count + 1);
    for (uint32_t row = 1; row <= grammar->terminal_count; row++) {
        Symbol left = symbol_in_column(grammar, row);
        if (!grammar->symbols[left].useful) {
            continue;
        }
        grid_begin_row(&grid);
        grid_add(&grid, 0, symbol_label(grammar, left));
        for (uint32_t column = 1; column <= grammar->terminal_count; column++) {
            unsigned relations =
                operator_relations_declared(&table, left, symbol_in_column(grammar, column));
            write_text(&grid.text, operator_relations_text(relations));
            grid_end_cell(&grid, column, relations & (relations - 1));
        }
    }
    return grid;
}

void print_grids(Writer *out, const Grammar *grammar, StateView *view, unsigned part,
                 GridPrinter *print) {
    Pool *pool = pool_new(out->pool->call);
    Grid grid;
    if (part == THICKET_SHOW_RULES) {
        grid = rules_grid(pool, grammar, "Rules");
        print(out, &grid, "rules");
    } else if (part == THICKET_SHOW_SETS) {
        grid = sets_grid(pool, grammar);
        print(out, &grid, "sets");
    } else if (part == THICKET_SHOW_TABLE) {
        grid = actions_grid(pool, view);
        print(out, &grid, "actions");
    } else if (part == THICKET_SHOW_LL1) {
        const Grammar *top_down = expanded_top_down(pool->call, grammar);
        if (top_down != grammar) {
            grid = rules_grid(pool, top_down,
                              "Rules for the LL(1) table, with EBNF expanded top-down");
            print(out, &grid, "ll1_rules");
            write_char(out, '\n');
        }
        grid = ll1_grid(pool, top_down);
        print(out, &grid, "ll1");
    } else {
        grid = operators_grid(pool, grammar);
        print(out, &grid, "precedence");
    }
    pool_clear(pool);
}
