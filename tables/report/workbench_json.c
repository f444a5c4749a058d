/* `tables` as JSON. Symbols appear as the notation writes them. */
#include "core/grammar/first_follow.h"
#include "core/grammar/transform/transform.h"
#include "tables/report/ll1.h"
#include "tables/report/operator_table.h"
#include "tables/report/phrases.h"
#include "tables/report/workbench.h"

static const char *truth(bool value) {
    return value ? "true" : "false";
}

/* Starts an object of a list with its first member, a symbol. */
static void open_entry(Writer *out, bool *any, const char *key, const Grammar *grammar,
                       Symbol symbol) {
    write_format(out, "%s\n    {\"%s\": ", *any ? "," : "", key);
    write_json_text(out, symbol_label(grammar, symbol));
    *any = true;
}

static void write_symbols(Writer *out, const Grammar *grammar, Symbol first, Symbol end) {
    IndexVec useful = {0};
    for (Symbol symbol = first; symbol < end; symbol++) {
        if (grammar->symbols[symbol].useful) {
            VEC_PUSH(out->pool, useful, symbol);
        }
    }
    write_json_symbols(out, grammar, useful);
}

static void write_rules(Writer *out, const Grammar *grammar) {
    bool any = false;
    write_text(out, "\"rules\": [");
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        open_entry(out, &any, "head", grammar, rule->head);
        write_text(out, ", \"body\": ");
        write_json_symbols(out, grammar, (IndexVec){(Symbol *)rule->body, rule->length, 0});
        write_format(out, ", \"number\": %u, \"useful\": %s, \"text\": ", r, truth(rule->useful));
        write_json_text(out, rule_text(out->pool, grammar, r, NONE));
        write_char(out, '}');
    }
    write_char(out, ']');
}

static void write_sets(Writer *out, const Grammar *grammar) {
    BitMatrix first = first_sets(out->pool, grammar);
    BitMatrix follow = follow_sets(out->pool, grammar, first);
    bool any = false;
    write_text(out, ",\n  \"sets\": [");
    for (Symbol symbol = grammar->terminal_count + 1; symbol < grammar->symbol_count; symbol++) {
        if (grammar->symbols[symbol].useful) {
            open_entry(out, &any, "symbol", grammar, symbol);
            write_format(
                out, ", \"nullable\": %s, \"first\": ", truth(grammar->symbols[symbol].nullable));
            write_json_terminals(out, grammar,
                                 bitmatrix_row(first, symbol - grammar->terminal_count));
            write_text(out, ", \"follow\": ");
            write_json_terminals(out, grammar,
                                 bitmatrix_row(follow, symbol - grammar->terminal_count));
            write_char(out, '}');
        }
    }
    write_char(out, ']');
}

static void write_items(Writer *out, const StateView *view) {
    write_text(out, ", \"items\": [");
    for (uint32_t i = 0; i < view->items.count; i++) {
        ShownItem shown = view->items.items[i];
        if (!shown.in_kernel && view->pool->call->options->compact) {
            break;
        }
        write_text(out, i ? ",\n    {" : "\n    {");
        write_json_item(out, view->automaton, shown.item);
        write_format(out, ", \"kernel\": %s", truth(shown.in_kernel));
        if (shown.lookahead) {
            write_text(out, ", \"lookaheads\": ");
            write_json_terminals(out, view->automaton->grammar, shown.lookahead);
        }
        write_char(out, '}');
    }
    write_char(out, ']');
}

static void write_cell(Writer *out, const Cell *cell) {
    write_format(out, cell->shift == NONE ? "\"shift\": null" : "\"shift\": %u", cell->shift);
    write_text(out, ", \"reduce\": ");
    write_json_numbers(out, cell->rules);
}

static bool takes_part(const StateView *view, Item item, Symbol terminal) {
    ItemInfo info = view->automaton->items.info[item];
    for (uint32_t i = 0; info.next == NONE && i < view->cell.rules.count; i++) {
        if (view->cell.rules.items[i] == info.rule) {
            return true;
        }
    }
    return info.next == terminal && view->cell.shift != NONE;
}

static void write_conflict_items(Writer *out, const StateView *view, Symbol terminal) {
    const char *separator = "";
    write_text(out, ", \"items\": [");
    for (uint32_t i = 0; i < view->items.count; i++) {
        if (takes_part(view, view->items.items[i].item, terminal)) {
            write_format(out, "%s%u", separator, i);
            separator = ", ";
        }
    }
    write_char(out, ']');
}

static void write_actions(Writer *out, StateView *view) {
    const Automaton *automaton = view->automaton;
    bool any = false;
    write_text(out, ", \"actions\": [");
    BITSET_EACH (terminal, view->terminals, view->clashes.words) {
        bool conflict = state_view_cell(view, terminal);
        open_entry(out, &any, "terminal", automaton->grammar, terminal);
        write_text(out, ", ");
        write_cell(out, &view->cell);
        write_format(out, ", \"conflict\": %s", truth(conflict));
        if (conflict) {
            write_conflict_items(out, view, terminal);
        }
        if (view->written.shift != view->cell.shift ||
            view->written.rules.count != view->cell.rules.count) {
            write_text(out, ", \"before_precedence\": {");
            write_cell(out, &view->written);
            write_char(out, '}');
        }
        write_char(out, '}');
    }
    write_text(out, "], \"gotos\": [");
    any = false;
    const StateInfo *info = &automaton->states[view->state];
    for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
        Transition step = automaton->transitions[t];
        if (!grammar_is_terminal(automaton->grammar, step.symbol)) {
            open_entry(out, &any, "symbol", automaton->grammar, step.symbol);
            write_format(out, ", \"state\": %u}", step.target);
        }
    }
    write_char(out, ']');
}

static void write_states(Writer *out, StateView *view, unsigned parts) {
    write_format(out, ",\n  \"tables\": \"%s\",\n  \"state_count\": %u,\n  \"states\": [",
                 table_kind_word(view->automaton->kind), view->automaton->state_count);
    for (State state = 0; state < view->shown_states; state++) {
        state_view_enter(view, state);
        write_format(out, "%s\n   {\"number\": %u, \"accepts\": %s", state ? "," : "", state,
                     truth(state_view_accepts(view)));
        if (parts & THICKET_SHOW_ITEMS) {
            write_items(out, view);
        }
        if (parts & THICKET_SHOW_TABLE) {
            write_actions(out, view);
        }
        write_char(out, '}');
    }
    write_char(out, ']');
}

static void write_ll1(Writer *out, const Grammar *grammar) {
    Ll1Table table = ll1_build(out->pool, grammar);
    IndexVec rules = {0};
    bool any = false;
    write_text(out, ",\n  \"ll1\": {");
    write_rules(out, grammar);
    write_text(out, ", \"cells\": [");
    for (Symbol head = grammar->terminal_count + 1; head < grammar->symbol_count; head++) {
        for (Symbol terminal = 0; terminal < grammar->terminal_count; terminal++) {
            ll1_cell(out->pool, &table, head, terminal, &rules);
            if (rules.count == 0) {
                continue;
            }
            open_entry(out, &any, "symbol", grammar, head);
            write_text(out, ", \"terminal\": ");
            write_json_text(out, symbol_label(grammar, terminal));
            write_text(out, ", \"rules\": ");
            write_json_numbers(out, rules);
            write_format(out, ", \"conflict\": %s}", truth(rules.count > 1));
        }
    }
    write_text(out, "]}");
}

static void write_precedence(Writer *out, const Grammar *grammar) {
    OperatorTable table = operator_table_build(out->pool, grammar);
    bool any = false;
    write_text(out, ",\n  \"precedence\": {\"no_operator_grammar\": ");
    write_json_text(out, table.no_operator_grammar);
    write_text(out, ", \"cells\": [");
    for (Symbol left = 0; !table.no_operator_grammar && left < grammar->terminal_count; left++) {
        for (Symbol right = 0; right < grammar->terminal_count; right++) {
            unsigned relations = operator_relations_declared(&table, left, right);
            if (relations == 0) {
                continue;
            }
            open_entry(out, &any, "left", grammar, left);
            write_text(out, ", \"right\": ");
            write_json_text(out, symbol_label(grammar, right));
            write_format(out, ", \"relations\": \"%s\", \"conflict\": %s}",
                         operator_relations_text(relations), truth(relations & (relations - 1)));
        }
    }
    write_text(out, "]}");
}

void write_tables_json(Writer *out, const Grammar *grammar, StateView *view, unsigned parts) {
    write_text(out, "{\n  \"terminals\": ");
    write_symbols(out, grammar, 0, grammar->terminal_count);
    write_text(out, ",\n  \"nonterminals\": ");
    write_symbols(out, grammar, grammar->terminal_count + 1, grammar->symbol_count);
    if (parts & THICKET_SHOW_RULES) {
        write_text(out, ",\n  ");
        write_rules(out, grammar);
    }
    if (parts & THICKET_SHOW_SETS) {
        write_sets(out, grammar);
    }
    if (view) {
        write_states(out, view, parts);
    }
    if (parts & THICKET_SHOW_LL1) {
        write_ll1(out, expanded_top_down(out->pool->call, grammar));
    }
    if (parts & THICKET_SHOW_PRECEDENCE) {
        write_precedence(out, grammar);
    }
    write_text(out, "\n}\n");
}
