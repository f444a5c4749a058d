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

/* Replaces `text`, a block of the run's scratch pool or NULL, by one with `word` added. */
static char *add_word(Run *run, char *text, const char *separator, const char *word) {
    char *longer =
        pool_format(run->scratch, "%s%s%s", text ? text : "", text ? separator : "", word);
    pool_release(run->scratch, text);
    return longer;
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

static void write_column(Run *run, char *text, size_t width) {
    step_cell(run->steps, text ? text : "", width);
    write_text(run->steps, " | ");
    pool_release(run->scratch, text);
}

void step_row(Run *run, const StackView *view, uint32_t position, const char *format, ...) {
    write_column(run, stack_text(run, view), STACK_WIDTH);
    write_column(run, input_text(run, position), INPUT_WIDTH);
    va_list arguments;
    va_start(arguments, format);
    char *action = pool_vformat(run->scratch, format, arguments);
    va_end(arguments);
    write_text(run->steps, action);
    write_char(run->steps, '\n');
    pool_release(run->scratch, action);
}

static char *rule_text(Run *run, const Rule *rule, uint32_t dot) {
    char *text = pool_format(run->scratch, "%s ->", run_symbol(run, rule->head));
    for (uint32_t i = 0; i <= rule->length; i++) {
        if (i == dot) {
            text = add_word(run, text, " ", ".");
        }
        if (i < rule->length) {
            text = add_word(run, text, " ", run_symbol(run, rule->body[i]));
        }
    }
    return rule->length == 0 && dot == NONE ? add_word(run, text, " ", "ε") : text;
}

const char *step_rule(Run *run, uint32_t rule) {
    char *text = rule_text(run, &run->grammar->rules[rule], NONE);
    const char *numbered = pool_format(run->scratch, "%u: %s", rule, text);
    pool_release(run->scratch, text);
    return numbered;
}

const char *step_item(Run *run, Item item) {
    const ItemInfo *info = &run->items.info[item];
    return rule_text(run, &run->grammar->rules[info->rule], info->dot);
}
