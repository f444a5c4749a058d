/* Formats the rows of a rival's steps. */
#include "benchmarks/rivals/steps.h"

enum { STACK_WIDTH = 34, INPUT_WIDTH = 30 };

bool stack_view_add(StackView *view, const char *word) {
    view->cut = view->count == STEP_WINDOW;
    if (!view->cut) {
        view->words[view->count++] = word;
    }
    return !view->cut;
}

size_t step_width(const char *text) {
    size_t width = 0;
    for (; *text; text++) {
        width += (*text & 0xC0) != 0x80;
    }
    return width;
}

void step_cell(Writer *writer, const char *text, size_t width) {
    write_text(writer, text);
    write_repeat(writer, ' ', width - MIN(width, step_width(text)));
}

/* `text` may be NULL. */
static char *add_word(Run *run, const char *text, const char *separator, const char *word) {
    return pool_format(run->row, "%s%s%s", text ? text : "", text ? separator : "", word);
}

const char *step_token(Run *run, uint32_t position) {
    Terminals terminals = token_terminals(run, position);
    if (terminals.count <= 1) {
        return terminals.count ? run_symbol(run, terminals.items[0]) : "?";
    }
    char *text = NULL;
    for (uint32_t i = 0; i < terminals.count; i++) {
        text = add_word(run, text, "/", run_symbol(run, terminals.items[i]));
    }
    return text;
}

static char *stack_text(Run *run, const StackView *view) {
    char *text = view->cut && !view->top_first ? add_word(run, NULL, " ", "...") : NULL;
    for (uint32_t i = 0; i < view->count; i++) {
        text = add_word(run, text, " ", view->words[view->top_first ? i : view->count - 1 - i]);
    }
    return view->cut && view->top_first ? add_word(run, text, " ", "...") : text;
}

static char *input_text(Run *run, uint32_t position) {
    char *text = NULL;
    for (uint32_t at = position; at <= run->length; at++) {
        if (at - position == STEP_WINDOW) {
            return add_word(run, text, " ", "...");
        }
        text = add_word(run, text, " ", step_token(run, at));
    }
    return text;
}

static void write_column(Run *run, const char *text, size_t width) {
    step_cell(run->steps, text ? text : "", width);
    write_text(run->steps, " | ");
}

void step_row(Run *run, const StackView *view, uint32_t position, const char *format, ...) {
    write_column(run, stack_text(run, view), STACK_WIDTH);
    write_column(run, input_text(run, position), INPUT_WIDTH);
    va_list arguments;
    va_start(arguments, format);
    char *action = pool_vformat(run->row, format, arguments);
    va_end(arguments);
    write_text(run->steps, action);
    write_char(run->steps, '\n');
    pool_clear(run->row);
}

const char *step_rule(Run *run, uint32_t rule) {
    return pool_format(run->row, "%u: %s", rule, rule_text(run->row, run->grammar, rule, NONE));
}

const char *step_item(Run *run, Item item) {
    const ItemInfo *info = &run->items.info[item];
    return rule_text(run->row, run->grammar, info->rule, info->dot);
}
