/* Writes the rules of a grammar as they were written, with their repetitions and marks. */
#include "core/grammar/write.h"

#include <stdlib.h>

#include "core/grammar/spelling.h"
#include "core/text/utf8.h"

typedef struct {
    Writer *out;
    const Grammar *grammar;
    const char **words; /* for each symbol */
    bool only_useful;
} RuleWriter;

void write_rule_opening(Writer *out, const char *head, bool first) {
    if (first) {
        write_format(out, "%s ->", head);
    } else {
        write_repeat(out, ' ', MIN(utf8_count(head, strlen(head)) + 2, 40));
        write_char(out, '|');
    }
}

typedef enum { YIELDS_NOTHING, YIELDS_EMPTY, YIELDS_SYMBOLS } Yield;

/* What is left of an expression without the symbols that are not written. */
// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static Yield yield_of(const RuleWriter *writer, const Expr *expr) {
    if (expr->kind == EXPR_SYMBOL) {
        return !writer->only_useful || writer->grammar->symbols[expr->symbol].useful
                   ? YIELDS_SYMBOLS
                   : YIELDS_NOTHING;
    }
    Yield most = expr->kind == EXPR_CHOICE || expr->min > 0 ? YIELDS_NOTHING : YIELDS_EMPTY;
    for (uint32_t i = 0; i < expr->part_count; i++) {
        Yield part = yield_of(writer, expr->parts[i]);
        if (part == YIELDS_NOTHING && expr->kind == EXPR_SEQUENCE) {
            return YIELDS_NOTHING;
        }
        most = MAX(most, part);
    }
    return most;
}

static void write_indices(Writer *out, const Marks *marks) {
    for (uint32_t i = 0; i < marks->index_count; i++) {
        write_text(out, i == 0 ? "[k" : ", k");
        if (marks->indices[i] > 0) {
            write_number(out, marks->indices[i] + 1);
        }
    }
    write_text(out, marks->index_count > 0 ? "]" : "");
}

static void write_use(const RuleWriter *writer, const Expr *use) {
    Writer *out = writer->out;
    write_text(out, use->marks.dropped ? "~" : "");
    write_text(out, writer->words[use->symbol]);
    write_indices(out, &use->marks);
    if (use->marks.field) {
        write_format(out, "@%s", spell_name(out->pool, use->marks.field));
    }
}

static void write_counts(Writer *out, uint32_t min, uint32_t max) {
    if (max == UNBOUNDED) {
        write_format(out, min == 0 ? "*" : min == 1 ? "+" : "{%u,}", min);
    } else if (min == max) {
        write_format(out, "{%u}", min);
    } else {
        write_format(out, max == 1 ? "?" : "{%u,%u}", min, max);
    }
}

/* `grouped` tells that parentheses stand around the expression already. */
// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static void write_expr(const RuleWriter *writer, const Expr *expr, bool grouped) {
    Writer *out = writer->out;
    if (yield_of(writer, expr) == YIELDS_EMPTY) {
        write_text(out, "ε");
    } else if (expr->kind == EXPR_SYMBOL) {
        write_use(writer, expr);
    } else if (expr->kind == EXPR_REPEAT) {
        bool simple = expr->parts[0]->kind == EXPR_SYMBOL;
        write_text(out, simple ? "" : "(");
        write_expr(writer, expr->parts[0], true);
        write_text(out, simple ? "" : ")");
        write_counts(out, expr->min, expr->max);
    } else {
        bool choice = expr->kind == EXPR_CHOICE;
        Yield least = choice ? YIELDS_EMPTY : YIELDS_SYMBOLS;
        uint32_t count = 0;
        for (uint32_t i = 0; i < expr->part_count; i++) {
            count += yield_of(writer, expr->parts[i]) >= least;
        }
        bool opens = choice && count > 1 && !grouped;
        const char *separator = opens ? "(" : "";
        for (uint32_t i = 0; i < expr->part_count; i++) {
            if (yield_of(writer, expr->parts[i]) >= least) {
                write_text(out, separator);
                write_expr(writer, expr->parts[i], false);
                separator = choice ? " | " : " ";
            }
        }
        write_text(out, opens ? ")" : "");
    }
}

/* With a point, whatever the locale has. */
static void write_weight(Writer *out, double weight) {
    char digits[40];
    snprintf(digits, sizeof digits, "%.15g", weight);
    if (strtod(digits, NULL) != weight) {
        snprintf(digits, sizeof digits, "%.17g", weight);
    }
    char *comma = strchr(digits, ',');
    if (comma) {
        *comma = '.';
    }
    write_format(out, " %%weight %s", digits);
}

static void write_marks(const RuleWriter *writer, const Alternative *alternative) {
    Writer *out = writer->out;
    if (alternative->prec != NONE) {
        write_format(out, " %%prec %s", writer->words[alternative->prec]);
    }
    if (alternative->weight != 0) {
        write_weight(out, alternative->weight);
    }
    write_text(out, alternative->spliced ? " %splice" : "");
    if (alternative->name) {
        write_format(out, " => %s", spell_name(out->pool, alternative->name));
    }
}

static void write_alternatives(const RuleWriter *writer) {
    const Grammar *grammar = writer->grammar;
    Writer *out = writer->out;
    Symbol previous = NONE;
    for (uint32_t i = 0; i < grammar->alternative_count; i++) {
        const Alternative *alternative = &grammar->alternatives[i];
        if (yield_of(writer, &(Expr){.symbol = alternative->head}) == YIELDS_NOTHING ||
            yield_of(writer, alternative->body) == YIELDS_NOTHING) {
            continue;
        }
        if (alternative->head_marks.index_count > 0) {
            write_use(writer,
                      &(Expr){.symbol = alternative->head, .marks = alternative->head_marks});
            write_text(out, " ->");
        } else {
            write_rule_opening(out, writer->words[alternative->head],
                               alternative->head != previous);
        }
        previous = alternative->head;
        write_char(out, ' ');
        write_expr(writer, alternative->body, false);
        write_marks(writer, alternative);
        write_char(out, '\n');
    }
}

void write_grammar(Writer *out, const Grammar *grammar, WriteScope scope) {
    RuleWriter writer = {out, grammar, POOL_ARRAY(out->pool, const char *, grammar->symbol_count),
                         scope != WRITE_ALL};
    for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
        writer.words[symbol] = symbol_in_notation(out->pool, grammar, symbol);
    }
    Writer directives = writer_to_memory(out->pool);
    const char *start = writer.words[grammar->start];
    bool emptied = scope != WRITE_ALL && !grammar->symbols[grammar->start].useful;
    if (emptied || grammar->alternative_count == 0 ||
        grammar->alternatives[0].head != grammar->start ||
        yield_of(&writer, grammar->alternatives[0].body) == YIELDS_NOTHING) {
        write_format(&directives, "%%start %s\n", start);
    }
    if (emptied) {
        write_format(&directives, "%%nterm %s\n", start);
    }
    write_directives(&directives, grammar, scope);
    write_text(out, writer_text(&directives));
    write_text(out, writer_length(&directives) > 0 && grammar->alternative_count > 0 && !emptied
                        ? "\n"
                        : "");
    write_alternatives(&writer);
    write_token_definitions(out, grammar, scope);
}

bool thicket_grammar_write(const thicket_grammar *grammar, FILE *stream, thicket_error **error) {
    Call call;
    call_begin(&call, NULL, error);
    if (setjmp(call.escape)) {
        return false;
    }
    Writer out = writer_to_stream(&call, stream);
    write_grammar(&out, grammar_of_handle(&call, grammar), WRITE_ALL);
    writer_flush(&out);
    call_end(&call);
    return true;
}
