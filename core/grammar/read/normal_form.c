/* Reads the normal form of POCR and CFPQ_PyAlgo: a head and its body on each line, with no arrow.
 * A name that ends in _i has the rule's one index. */
#include <string.h>

#include "core/grammar/characters.h"
#include "core/grammar/read/readers.h"
#include "core/text/place.h"

typedef enum { SECTION_RULES, SECTION_COUNT, SECTION_HINTS } Section;

typedef struct {
    uint32_t offset, length;
    Section section;
    bool starts_line;
} Name;

typedef VEC(Name) NameVec;

static const uint32_t first_variable = 0;
static const Marks with_index = {.index_count = 1, .indices = &first_variable};

static bool is_word(const char *text, size_t length, const char *word) {
    return strlen(word) == length && memcmp(text, word, length) == 0;
}

/* False if the word opens no section. */
static bool enter_section(Draft *draft, Name word, Section *section) {
    const char *text = draft->grammar->text + word.offset;
    if (is_word(text, word.length, "Production:")) {
        *section = SECTION_RULES;
    } else if (is_word(text, word.length, "Count:")) {
        *section = SECTION_COUNT;
    } else if (is_word(text, word.length, "Insert:") || is_word(text, word.length, "Follow:")) {
        *section = SECTION_HINTS;
        draft_warn(draft, word.offset, "%.*s steers POCR's own solver, and has no effect here",
                   (int)word.length, text);
    } else {
        return false;
    }
    return true;
}

static NameVec split(Draft *draft) {
    const char *text = draft->grammar->text;
    NameVec names = {0};
    Section section = SECTION_RULES;
    bool starts_line = true;
    for (size_t at = 0, length = 0; at < draft->grammar->text_length; at += MAX(length, 1)) {
        bool comment = text[at] == '#';
        length = strcspn(text + at, comment                    ? "\r\n"
                                    : section == SECTION_RULES ? " \t\r\n"
                                                               : " \t\r\n,");
        starts_line |= is_line_end(text[at]);
        Name name = {(uint32_t)at, (uint32_t)length, section, starts_line};
        if (text[at] == '\0') {
            draft_fail(draft, name.offset, "a grammar cannot hold a NUL byte");
        }
        if (length == 0 || comment || enter_section(draft, name, &section)) {
            continue;
        }
        size_t valid = utf8_valid_prefix(draft->call->options, text + at, length);
        if (valid < length) {
            draft_fail_encoding(draft, (uint32_t)(at + valid));
        }
        VEC_PUSH(&draft->call->scratch, names, name);
        starts_line = false;
    }
    return names;
}

static bool is_indexed(const Draft *draft, Name name) {
    return name.length > 2 &&
           memcmp(draft->grammar->text + name.offset + name.length - 2, "_i", 2) == 0;
}

static Symbol symbol_of(Draft *draft, Name name) {
    return draft_name(draft, draft->grammar->text + name.offset, name.length, name.offset);
}

static bool has_rules(Draft *draft, Symbol symbol) {
    return draft_symbol(draft, symbol)->info.kind == SYMBOL_KIND_NAMED;
}

/* The terminal call_i is call[k]. */
static const Expr *use_of(Draft *draft, Name name) {
    Symbol symbol = symbol_of(draft, name);
    if (!is_indexed(draft, name)) {
        return draft_use(draft, symbol);
    }
    if (!has_rules(draft, symbol)) {
        name.length -= 2;
        symbol = symbol_of(draft, name);
        if (has_rules(draft, symbol)) {
            symbol = draft_literal(draft, draft->grammar->text + name.offset, name.length, false,
                                   name.offset);
        }
    }
    return draft_marked_use(draft, symbol, with_index, name.offset);
}

static void add_rule(Draft *draft, Symbol head, bool head_indexed, const Name *body,
                     uint32_t length, uint32_t offset) {
    ExprVec stack = {0};
    bool indexed = head_indexed;
    for (uint32_t i = 0; i < length; i++) {
        const Expr *use = use_of(draft, body[i]);
        VEC_PUSH(draft->pool, stack, use);
        indexed |= is_indexed(draft, body[i]);
    }
    Alternative *alternative = draft_alternative(
        draft, head, draft_group(draft, EXPR_SEQUENCE, &stack, 0, offset), offset);
    alternative->head_marks = head_indexed ? with_index : (Marks){0};
    alternative->variable_count = indexed;
}

/* Several symbols under Count:, or one with an index, get a start symbol above them. */
static void set_counted(Draft *draft, NameVec counted) {
    for (uint32_t i = 0; i < counted.count; i++) {
        Name name = counted.items[i];
        if (counted.count == 1 && !is_indexed(draft, name)) {
            draft->start = symbol_of(draft, name);
        } else {
            draft->start = draft_name(draft, "<Count:>", strlen("<Count:>"), name.offset);
            add_rule(draft, draft->start, false, &name, 1, name.offset);
        }
        draft->start_offset = name.offset;
    }
}

void read_normal_form(Draft *draft) {
    draft->trust_names = true;
    NameVec names = split(draft);
    NameVec counted = {0};
    for (uint32_t i = 0; i < names.count; i++) {
        Name name = names.items[i];
        if (name.section == SECTION_COUNT) {
            VEC_PUSH(&draft->call->scratch, counted, name);
        } else if (name.section == SECTION_RULES && name.starts_line) {
            draft_define_nonterminal(draft, symbol_of(draft, name), name.offset);
        }
    }
    for (uint32_t i = 0, next = 0; i < names.count; i = next) {
        Name head = names.items[i];
        next = i + 1;
        while (next < names.count && !names.items[next].starts_line &&
               names.items[next].section == head.section) {
            next++;
        }
        if (head.section == SECTION_RULES) {
            add_rule(draft, symbol_of(draft, head), is_indexed(draft, head), names.items + i + 1,
                     next - i - 1, head.offset);
        }
    }
    set_counted(draft, counted);
}
