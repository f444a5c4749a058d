/* Reads a rule of Thicket's notation. The functions mirror the productions. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/characters.h"
#include "core/grammar/read/statements.h"
#include "core/grammar/spelling.h"

enum { LONGEST_QUOTATION = 60 };

static Pool *scratch_of(Notation *notation) {
    return &notation->draft->call->scratch;
}

/* The scanner has checked the list's form. */
static Marks read_indices(Notation *notation, const Word *word) {
    if (!word->indices) {
        return (Marks){0};
    }
    const Scanner *scanner = &notation->scanner;
    IndexVec variables = {0};
    for (const char *cursor = scanner->text + word->indices; *cursor != ']';) {
        cursor += 1 + strspn(cursor + 1, " \t");
        size_t length = name_length_at(cursor, scanner->end);
        VEC_PUSH(atomic_pool(notation->draft->call), variables,
                 interner_add(scratch_of(notation), &notation->variables, cursor, length));
        cursor += length + strspn(cursor + length, " \t");
    }
    return (Marks){.index_count = variables.count, .indices = variables.items};
}

static const char *read_label(Notation *notation, const char *what) {
    Scanner *scanner = &notation->scanner;
    scanner_advance(scanner);
    if (scanner->word.kind != WORD_NAME || scanner->word.indices || at_statement_end(scanner)) {
        scanner_fail_expected(scanner, what);
    }
    const char *label =
        pool_text(atomic_pool(notation->draft->call), scanner->word.text, scanner->word.length);
    scanner_advance(scanner);
    return label;
}

/* A copy in which each symbol that has no label or drop of its own has these. */
// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static const Expr *with_marks(Notation *notation, const Expr *expr, Marks given, uint32_t offset) {
    if (expr->kind == EXPR_SYMBOL) {
        Marks marks = expr->marks;
        if (marks.field || marks.dropped) {
            return expr;
        }
        marks.field = given.field;
        marks.dropped = given.dropped;
        marks.field_of_group = given.field_of_group;
        return draft_marked_use(notation->draft, expr->symbol, marks, offset);
    }
    Expr *copy = pool_copy(notation->draft->pool, expr, 1, sizeof *expr);
    copy->parts = POOL_ARRAY(notation->draft->pool, const Expr *, expr->part_count);
    given.field_of_group = true;
    for (uint32_t i = 0; i < expr->part_count; i++) {
        copy->parts[i] = with_marks(notation, expr->parts[i], given, offset);
    }
    return copy;
}

/* A stretch of the grammar to show in a note. */
static const char *quotation(Notation *notation, uint32_t from, uint32_t to) {
    const char *text = notation->scanner.text + from;
    size_t length = to - from;
    for (; length > 0 && *text == ' '; length--) {
        text++;
    }
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    bool fits = length <= LONGEST_QUOTATION && strcspn(text, "\r\n") >= length;
    return fits ? pool_text(scratch_of(notation), text, length) : "...";
}

static _Noreturn void refuse_loose_repeat(Notation *notation, const char *before) {
    const Scanner *scanner = &notation->scanner;
    Pool *pool = scratch_of(notation);
    const char *sign = quotation(notation, scanner->word.offset, scanner->word.end);
    const Word *next = &scanner->next;
    const char *after = "";
    if (!next->starts_line && (next->kind == WORD_NAME || next->kind == WORD_LITERAL)) {
        after = pool_format(pool, " %s", quotation(notation, next->offset, next->end));
    }
    const char *notes =
        before
            ? pool_format(pool, "to match the character, write %s \"%s\"%s\nto %s %s, write %s%s%s",
                          before, sign, after, *sign == '?' ? "allow no" : "repeat", before, before,
                          sign, after)
            : pool_format(pool,
                          "to match the character, write \"%s\"%s\n"
                          "to repeat a symbol, write it just before, as in X%s",
                          sign, after, sign);
    draft_fail_with_notes(notation->draft, scanner->word.offset,
                          pool_format(pool, "%s could be a terminal or a repetition", sign), notes);
}

static const Expr *read_repeats(Notation *notation, const Expr *expr, uint32_t start,
                                uint32_t end) {
    Scanner *scanner = &notation->scanner;
    const Word *word = &scanner->word;
    if (word->kind != WORD_REPEAT) {
        return expr;
    }
    if (!word->touches) {
        refuse_loose_repeat(notation, quotation(notation, start, end));
    }
    if (scanner->next.touches && scanner->next.kind == WORD_NAME && word->length == 1) {
        const char *before = quotation(notation, start, end);
        draft_warn(notation->draft, word->offset,
                   "this %c repeats %s; to match the character, write %s \"%c\"", word->text[0],
                   before, before, word->text[0]);
    }
    uint32_t min = word->min;
    uint32_t max = word->max;
    bool counted = word->length > 1;
    for (scanner_advance(scanner); word->kind == WORD_REPEAT; scanner_advance(scanner)) {
        if (!word->touches) {
            refuse_loose_repeat(notation, quotation(notation, start, word->offset));
        }
        if (counted || word->length > 1) {
            draft_fail(notation->draft, word->offset,
                       "a repetition of a counted repetition needs parentheses");
        }
        min = MIN(min, word->min);
        max = MAX(max, word->max);
    }
    return draft_repeat(notation->draft, expr, min, max, start);
}

/* Parentheses that group nothing, with no quotes inside, were most likely meant to be matched. */
static void question_group(Notation *notation, const Expr *inside, uint32_t opening,
                           uint32_t closing) {
    const char *text = notation->scanner.text;
    size_t length = closing - opening;
    if (inside->kind == EXPR_CHOICE || inside->kind == EXPR_REPEAT ||
        memchr(text + opening, '"', length) || memchr(text + opening, '/', length)) {
        return;
    }
    for (uint32_t i = opening + 1; i < closing; i++) {
        if (text[i] == '\'' && (text[i - 1] == ' ' || text[i - 1] == '(')) {
            return;
        }
    }
    const char *within = quotation(notation, opening + 1, closing);
    if (inside->part_count > 1 && text[opening + 1] != ' ') {
        draft_warn(notation->draft, opening,
                   "these parentheses only group; to match them, write \"(\" %s \")\"", within);
        return;
    }
    draft_fail_with_notes(notation->draft, opening, "( and ) could be terminals or a group",
                          pool_format(scratch_of(notation),
                                      "to match the characters, write \"(\" %s%s\")\"\n"
                                      "as a group they do nothing, so write %s",
                                      within, *within ? " " : "", *within ? within : "ε"));
}

static const Expr *read_sequence(Notation *notation, uint32_t depth);

static _Noreturn void refuse_word(Notation *notation, const char *expected) {
    Scanner *scanner = &notation->scanner;
    const Word *word = &scanner->word;
    if (word->kind == WORD_REPEAT) {
        refuse_loose_repeat(notation, NULL);
    }
    if (word->kind == WORD_ARROW) {
        draft_fail(notation->draft, word->offset, "an arrow must follow the name of one rule");
    }
    if (word->kind != WORD_SIGN || (unsigned char)word->text[0] < ' ') {
        scanner_fail_expected(scanner, expected);
    }
    Pool *pool = scratch_of(notation);
    const char *sign = pool_text(pool, word->text, word->length);
    const char *notes = pool_format(pool, "to match the character, write %s",
                                    spell_literal(pool, word->text, word->length, false));
    if (strchr("[{", *sign)) {
        notes = pool_format(pool, "%s\n%s", notes,
                            *sign == '[' ? "an option is written (a b)?"
                                         : "a repetition is written (a b)*");
    } else if (word->length == 3 && strstr("“”‘’„", sign)) {
        notes = "a terminal stands in straight quotes, \" or '";
    } else if (word->length > 1) {
        uint32_t size = 0;
        notes =
            pool_format(pool, "%s\nit is U+%04X, which may only look like a sign of the notation",
                        notes, character_at(sign, sign + word->length, &size));
    }
    draft_fail_with_notes(
        notation->draft, word->offset,
        pool_format(pool, *sign == ')' ? "this %s closes nothing" : "%s means nothing here", sign),
        notes);
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static const Expr *read_group(Notation *notation, uint32_t depth) {
    Scanner *scanner = &notation->scanner;
    uint32_t opening = scanner->word.offset;
    draft_check_nesting(notation->draft, depth, opening);
    uint32_t first = notation->stack.count;
    do {
        scanner_advance(scanner);
        const Expr *sequence = read_sequence(notation, depth);
        VEC_PUSH(notation->draft->pool, notation->stack, sequence);
    } while (word_is_sign(&scanner->word, '|'));
    if (at_statement_end(scanner)) {
        draft_fail_with_notes(notation->draft, opening, "this ( is never closed",
                              "to match the character, write \"(\"");
    }
    if (!word_is_sign(&scanner->word, ')')) {
        refuse_word(notation, "a symbol or )");
    }
    return draft_group(notation->draft, EXPR_CHOICE, &notation->stack, first, opening);
}

/* NULL if no item starts here. */
// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static const Expr *read_item(Notation *notation, uint32_t depth) {
    Scanner *scanner = &notation->scanner;
    const Word *word = &scanner->word;
    bool dropped = word_is_sign(word, '~') && scanner->next.touches && scanner_accept(scanner, '~');
    uint32_t start = word->offset;
    const Expr *expr = NULL;
    if (word_is_sign(word, '(')) {
        expr = read_group(notation, depth + 1);
        if (!dropped && !(scanner->next.touches && (scanner->next.kind == WORD_REPEAT ||
                                                    word_is_sign(&scanner->next, '@')))) {
            question_group(notation, expr, start, word->offset);
        }
    } else {
        Symbol symbol = scanner_at_definition(scanner) ? NONE : scanner_symbol(scanner);
        if (symbol == NONE && dropped) {
            scanner_fail_expected(scanner, "a symbol to drop after ~");
        }
        if (symbol == NONE) {
            return NULL;
        }
        expr = draft_marked_use(notation->draft, symbol, read_indices(notation, word), start);
    }
    uint32_t end = word->end;
    scanner_advance(scanner);
    const char *field = NULL;
    if (word_is_sign(word, '@') && word->touches) {
        end = scanner->next.end;
        field = read_label(notation, "a label after @");
    }
    expr = read_repeats(notation, expr, start, end);
    if (!field && word_is_sign(word, '@') && word->touches) {
        field = read_label(notation, "a label after @");
    }
    if (field && dropped) {
        draft_fail(notation->draft, start, "a child cannot be both dropped and labelled");
    }
    return field || dropped
               ? with_marks(notation, expr, (Marks){.field = field, .dropped = dropped}, start)
               : expr;
}

/* What read_item does for a name with another after it, which is most of a large grammar. */
static void push_plain_names(Notation *notation) {
    Scanner *scanner = &notation->scanner;
    const Word *word = &scanner->word;
    while (word->kind == WORD_NAME && !word->indices && scanner->next.kind == WORD_NAME) {
        Symbol symbol = draft_name(notation->draft, word->text, word->length, word->offset);
        const Expr *use = draft_use(notation->draft, symbol);
        VEC_PUSH(notation->draft->pool, notation->stack, use);
        scanner_advance(scanner);
    }
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static const Expr *read_sequence(Notation *notation, uint32_t depth) {
    Scanner *scanner = &notation->scanner;
    uint32_t offset = scanner->word.offset;
    uint32_t first = notation->stack.count;
    /* CFPQ_Data writes the empty word as a lone $. */
    if (word_is_sign(&scanner->word, '$') &&
        (scanner->next.starts_line || scanner->next.kind == WORD_END ||
         word_is_sign(&scanner->next, '|'))) {
        scanner_advance(scanner);
    }
    for (;;) {
        push_plain_names(notation);
        while (scanner->word.kind == WORD_EMPTY) {
            scanner_advance(scanner);
        }
        const Expr *item = read_item(notation, depth);
        if (!item) {
            return draft_group(notation->draft, EXPR_SEQUENCE, &notation->stack, first, offset);
        }
        VEC_PUSH(notation->draft->pool, notation->stack, item);
    }
}

static void read_prec(Notation *notation, Alternative *alternative) {
    Scanner *scanner = &notation->scanner;
    if (alternative->prec != NONE) {
        draft_fail(notation->draft, scanner->word.offset, "an alternative has one %%prec at most");
    }
    scanner_advance(scanner);
    alternative->prec = at_statement_end(scanner) ? NONE : scanner_symbol(scanner);
    if (alternative->prec == NONE) {
        scanner_fail_expected(scanner, "a terminal after %prec");
    }
    draft_symbol(notation->draft, alternative->prec)->kept = true;
}

/* False if no mark stands here. */
static bool read_mark(Notation *notation, Alternative *alternative) {
    Scanner *scanner = &notation->scanner;
    const Word *word = &scanner->word;
    if (word->kind == WORD_NAME_ARROW) {
        alternative->name = read_label(notation, "the alternative's name after =>");
        return true;
    }
    if (word->kind == WORD_PROBABILITY) {
        const char *open = scanner->text + word->offset;
        if ((uint8_t)open[-1] > ' ' && open[1 + strspn(open + 1, "0123456789")] == ']') {
            draft_fail(notation->draft, word->offset,
                       "an index is a variable, as in call[k]; one index is a label's suffix, as "
                       "in call_1, "
                       "and a probability has a space before it");
        }
        if (!(word->number >= 0 && word->number <= 1)) {
            draft_fail(notation->draft, word->offset, "a probability lies between 0 and 1");
        }
        alternative->weight += log(MAX(word->number, DBL_MIN));
    } else if (word_is_directive(word, "weight")) {
        scanner_advance(scanner);
        if (word->kind != WORD_NUMBER || !(fabs(word->number) <= FLT_MAX)) {
            scanner_fail_expected(scanner, "a number of ordinary size after %weight");
        }
        alternative->weight += word->number;
    } else if (word_is_directive(word, "prefer") || word_is_directive(word, "avoid")) {
        alternative->weight += word->text[0] == 'p' ? 1 : -1;
    } else if (word_is_directive(word, "splice")) {
        alternative->spliced = true;
    } else if (word_is_directive(word, "prec")) {
        read_prec(notation, alternative);
    } else {
        return false;
    }
    scanner_advance(scanner);
    return true;
}

void read_rule(Notation *notation) {
    Scanner *scanner = &notation->scanner;
    Word name = scanner->word;
    Symbol head = draft_name(notation->draft, name.text, name.length, name.offset);
    draft_define_nonterminal(notation->draft, head, name.offset);
    scanner_advance(scanner);
    do {
        uint32_t separator = scanner->word.offset;
        scanner_advance(scanner);
        uint32_t offset = at_statement_end(scanner) ? separator : scanner->word.offset;
        notation->variables = (Interner){0};
        Marks head_marks = read_indices(notation, &name);
        const Expr *body = read_sequence(notation, 0);
        Alternative *alternative = draft_alternative(notation->draft, head, body, offset);
        alternative->head_marks = head_marks;
        alternative->variable_count = interner_count(&notation->variables);
        while (read_mark(notation, alternative)) {
        }
    } while (word_is_sign(&scanner->word, '|'));
    if (!at_statement_end(scanner)) {
        refuse_word(notation, "| or the end of the rule");
    }
}
