/* `tables` as text and as DOT. */
#include "tables/report/workbench.h"

#include "tables/report/phrases.h"

enum {
    ALL_PARTS = 2 * THICKET_SHOW_PRECEDENCE - 1,
    USUAL_PARTS = THICKET_SHOW_RULES | THICKET_SHOW_SETS | THICKET_SHOW_ITEMS | THICKET_SHOW_TABLE
};

static void write_shown_item(Writer *out, const Automaton *automaton, ShownItem shown) {
    ItemInfo item = automaton->items.info[shown.item];
    write_rule(out, automaton->grammar, item.rule, item.dot);
    if (shown.lookahead) {
        write_text(out, "  [");
        write_terminals(out, automaton->grammar, shown.lookahead);
        write_char(out, ']');
    }
}

static bool has_conflict(StateView *view) {
    BITSET_EACH (terminal, view->clashes.open, view->clashes.words) {
        if (state_view_cell(view, terminal)) {
            return true;
        }
    }
    return false;
}

static void write_state_text(Writer *out, StateView *view) {
    const Automaton *automaton = view->automaton;
    write_format(out, "\nState %u", view->state);
    if (has_conflict(view)) {
        write_text(out, "  ! conflict on ");
        write_terminals(out, automaton->grammar, view->clashes.open);
    }
    for (uint32_t i = 0; i < view->items.count; i++) {
        if (view->items.items[i].in_kernel || !view->pool->call->options->compact) {
            write_text(out, view->items.items[i].in_kernel ? "\n    " : "\n  + ");
            write_shown_item(out, automaton, view->items.items[i]);
        }
    }
    const StateInfo *info = &automaton->states[view->state];
    for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
        write_format(out, "%s%s: %u", t == info->first_transition ? "\n    goes on " : ", ",
                     symbol_label(automaton->grammar, automaton->transitions[t].symbol),
                     automaton->transitions[t].target);
    }
    write_char(out, '\n');
}

static void write_items_text(Writer *out, StateView *view) {
    write_format(out, "%s item sets: %u, and one after the end of input\n",
                 table_kind_title(view->automaton->kind), view->automaton->state_count - 1);
    for (State state = 0; state < view->shown_states; state++) {
        state_view_enter(view, state);
        write_state_text(out, view);
    }
}

static void print_grid_text(Writer *out, const Grid *grid, const char *name) {
    (void)name;
    write_grid_text(out, grid);
}

static void write_tables_text(Writer *out, const Grammar *grammar, StateView *view,
                              unsigned parts) {
    for (unsigned part = 1; part <= parts; part *= 2) {
        write_text(out, (parts & part) && (parts & (part - 1)) ? "\n" : "");
        if (parts & part & THICKET_SHOW_ITEMS) {
            write_items_text(out, view);
        } else if (parts & part) {
            print_grids(out, grammar, view, part, print_grid_text);
        }
    }
    if (view && view->shown_states < view->automaton->state_count) {
        write_format(out, "\nOnly the first %u of %u states are shown.\n", view->shown_states,
                     view->automaton->state_count);
    }
}

static void write_state_dot(Writer *out, StateView *view, Writer *line) {
    const Automaton *automaton = view->automaton;
    bool compact = view->pool->call->options->compact;
    write_format(out, "  s%u [id=\"s%u\", label=\"%u", view->state, view->state, view->state);
    for (uint32_t i = 0; i < view->items.count && !compact; i++) {
        writer_clear(line);
        write_shown_item(line, automaton, view->items.items[i]);
        write_text(out, i == 0 ? "\\n" : view->items.items[i].in_kernel ? "" : "+ ");
        write_dot(out, line->buffer, writer_length(line));
        write_text(out, "\\l");
    }
    write_format(out, "\"%s%s];\n", has_conflict(view) ? ", style=filled, fillcolor=mistyrose" : "",
                 state_view_accepts(view) ? ", peripheries=2" : "");
    const StateInfo *info = &automaton->states[view->state];
    for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
        Transition step = automaton->transitions[t];
        const char *label = symbol_label(automaton->grammar, step.symbol);
        if (step.target < view->shown_states) {
            write_format(out, "  s%u -> s%u [label=\"", view->state, step.target);
            write_dot(out, label, strlen(label));
            write_text(out, grammar_is_terminal(automaton->grammar, step.symbol)
                                ? "\"];\n"
                                : "\", style=dashed];\n");
        }
    }
}

static void write_tables_dot(Writer *out, const Grammar *grammar, StateView *view, unsigned parts) {
    write_text(out, "digraph tables {\n  rankdir=LR;\n  node [shape=box, fontname=\"monospace\"];\n"
                    "  edge [fontname=\"monospace\"];\n");
    if (view && view->shown_states < view->automaton->state_count) {
        write_format(out, "  label=\"the first %u of %u states\";\n", view->shown_states,
                     view->automaton->state_count);
    }
    Writer line = writer_to_memory(out->pool);
    for (State state = 0; view && (parts & THICKET_SHOW_ITEMS) && state < view->shown_states;
         state++) {
        state_view_enter(view, state);
        write_state_dot(out, view, &line);
    }
    for (unsigned part = 1; part <= parts; part *= 2) {
        if (parts & part & ~(unsigned)THICKET_SHOW_ITEMS) {
            print_grids(out, grammar, view, part, write_grid_dot);
        }
    }
    write_text(out, "}\n");
}

bool thicket_grammar_tables(const thicket_grammar *grammar, unsigned parts,
                            thicket_report_format format, FILE *stream,
                            const thicket_options *options, thicket_error **error) {
    static void (*const writers[])(Writer *, const Grammar *, StateView *, unsigned) = {
        write_tables_text, write_tables_json, write_tables_dot};
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    if (parts > ALL_PARTS || (size_t)format >= COUNT_OF(writers)) {
        call_fail(&call, THICKET_INVALID, "there is no such part or format of the tables");
    }
    unsigned shown = parts                          ? parts
                     : format == THICKET_REPORT_DOT ? THICKET_SHOW_ITEMS
                                                    : USUAL_PARTS;
    const Grammar *rules = grammar_of_handle(&call, grammar);
    bool needs_states = shown & (THICKET_SHOW_ITEMS | THICKET_SHOW_TABLE);
    StateView view = needs_states ? state_view_new(&call.scratch, rules) : (StateView){0};
    Writer out = writer_to_stream(&call, stream);
    writers[format](&out, rules, needs_states ? &view : NULL, shown);
    writer_flush(&out);
    call_end(&call);
    return true;
}
