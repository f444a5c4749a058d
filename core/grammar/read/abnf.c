/* Reads ABNF (RFC 5234 and 7405), as RFCs print it. Each terminal is one character. */
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/characters.h"
#include "core/grammar/charset.h"
#include "core/grammar/read/readers.h"
#include "core/text/place.h"

/* Each stands before those that it uses. */
static const char *const core_rules[] = {
    "LWSP = *(WSP / CRLF WSP)",
    "HEXDIG = DIGIT / %x41-46 / %x61-66",
    "WSP = SP / HTAB",
    "CRLF = CR LF",
    "ALPHA = %x41-5A / %x61-7A",
    "BIT = %x30 / %x31",
    "CHAR = %x01-7F",
    "CR = %x0D",
    "CTL = %x00-1F / %x7F",
    "DIGIT = %x30-39",
    "DQUOTE = %x22",
    "HTAB = %x09",
    "LF = %x0A",
    "OCTET = %x00-FF",
    "SP = %x20",
    "VCHAR = %x21-7E",
};

typedef struct {
    Symbol symbol;
    bool defined; /* with =, not only with =/ */
} RuleName;

typedef struct {
    Draft *draft;
    const char *text, *cursor, *end;
    bool built_in; /* the text is a core rule's, and has no place in the file */
    Interner lowered;
    VEC(RuleName) names;
    ExprVec stack;
} Abnf;

static uint32_t here(const Abnf *abnf) {
    return abnf->built_in ? NONE : (uint32_t)(abnf->cursor - abnf->text);
}

static bool accept(Abnf *abnf, char character) {
    bool found = *abnf->cursor == character;
    abnf->cursor += found;
    return found;
}

/* The footer and the header that an RFC prints between two pages. */
static bool is_page_furniture(const char *line) {
    size_t length = strcspn(line, "\r\n");
    const char *page = memmem(line, length, "  [Page ", strlen("  [Page "));
    return *line != ' ' && ((page && !memchr(line, '=', length)) ||
                            (strncmp(line, "RFC ", 4) == 0 && character_is_digit(line[4])) ||
                            strncmp(line, "Internet-Draft  ", strlen("Internet-Draft  ")) == 0);
}

static void skip_blanks(Abnf *abnf) {
    while (abnf->cursor < abnf->end) {
        uint32_t size = 0;
        uint32_t next = character_at(abnf->cursor, abnf->end, &size);
        bool at_margin =
            abnf->cursor == abnf->text || is_line_end(abnf->cursor[-1]) || abnf->cursor[-1] == '\f';
        if (character_is_space(next)) {
            abnf->cursor += size;
        } else if (next == ';' || (at_margin && is_page_furniture(abnf->cursor))) {
            abnf->cursor += MAX(strcspn(abnf->cursor, "\r\n"), 1);
        } else {
            break;
        }
    }
}

static size_t name_length(const char *text) {
    size_t length = 0;
    while (character_is_ascii_letter(text[length]) ||
           (length > 0 &&
            (character_is_digit(text[length]) || text[length] == '-' || text[length] == '_'))) {
        length++;
    }
    return length;
}

/* An = stands nowhere else, so indentation need not tell where a rule begins. */
static bool at_rule(Abnf *abnf) {
    const char *name = abnf->cursor;
    size_t length = name_length(name);
    abnf->cursor += length;
    skip_blanks(abnf);
    bool found = length > 0 && *abnf->cursor == '=';
    abnf->cursor = name;
    return found;
}

static _Noreturn void fail_expected(Abnf *abnf, const char *what) {
    uint32_t size = 0;
    if (abnf->cursor == abnf->end) {
        draft_fail(abnf->draft, here(abnf), "expected %s, but the grammar ends", what);
    }
    if (character_at(abnf->cursor, abnf->end, &size) == NONE) {
        draft_fail_encoding(abnf->draft, here(abnf));
    }
    const char *notes = "the grammar is read as ABNF; --grammar-format chooses another notation";
    if (*abnf->cursor == '#') {
        notes = "HTTP's lists are not part of ABNF; write 1#x as x *( OWS \",\" OWS x )";
    } else if (*abnf->cursor == '|') {
        notes = "ABNF separates alternatives with /";
    }
    draft_fail_with_notes(abnf->draft, here(abnf),
                          pool_format(&abnf->draft->call->scratch, "expected %s", what), notes);
}

static const char *lower(Abnf *abnf, const char *name, size_t length) {
    char *lowered = pool_text(&abnf->draft->call->scratch, name, length);
    for (size_t i = 0; i < length; i++) {
        lowered[i] = (char)character_fold((unsigned char)lowered[i]);
    }
    return lowered;
}

static RuleName *read_name(Abnf *abnf) {
    Pool *pool = &abnf->draft->call->scratch;
    size_t length = name_length(abnf->cursor);
    uint32_t number = interner_add(pool, &abnf->lowered, lower(abnf, abnf->cursor, length), length);
    if (number == abnf->names.count) {
        VEC_PUSH(pool, abnf->names,
                 (RuleName){draft_name(abnf->draft, abnf->cursor, length, here(abnf)), false});
    }
    abnf->cursor += length;
    return &abnf->names.items[number];
}

static uint32_t read_number(Abnf *abnf, uint32_t base, uint32_t absent) {
    const char *start = abnf->cursor;
    uint64_t value = 0;
    for (; character_hex_value(*abnf->cursor) < base; abnf->cursor++) {
        value = value * base + character_hex_value(*abnf->cursor);
        if (value >= UNBOUNDED) {
            abnf->cursor = start;
            draft_fail(abnf->draft, here(abnf), "this number is too large");
        }
    }
    return abnf->cursor == start ? absent : (uint32_t)value;
}

static void push_symbol(Abnf *abnf, Symbol symbol) {
    const Expr *use = draft_use(abnf->draft, symbol);
    VEC_PUSH(abnf->draft->pool, abnf->stack, use);
}

static const char *spell_bound(Pool *pool, uint32_t code_point) {
    if (code_point < 0x80 && character_is_word(code_point)) {
        return pool_format(pool, "%c", (char)code_point);
    }
    return pool_format(pool, code_point <= 0xFF ? "\\x%02X" : "\\u{%X}", code_point);
}

static void push_range(Abnf *abnf, uint32_t first, uint32_t last, bool ignore_case,
                       uint32_t offset) {
    Draft *draft = abnf->draft;
    if (first == last && character_is_valid(first)) {
        char text[UTF8_MAX_BYTES];
        push_symbol(abnf,
                    draft_literal(draft, text, utf8_encode(first, text), ignore_case, offset));
        return;
    }
    if (first > last || first > UNICODE_MAX) {
        draft_fail(draft, offset, "this value stands for no character");
    }
    last = MIN(last, UNICODE_MAX);
    CharSet *set = POOL_NEW(draft->pool, CharSet);
    charset_add_range(draft->pool, set, first, last);
    Pattern *pattern = pattern_of_set(draft->pool, set);
    Pool *pool = atomic_pool(draft->call);
    pattern->source =
        pool_format(pool, "/[%s-%s]/", spell_bound(pool, first), spell_bound(pool, last));
    push_symbol(abnf, draft_pattern(draft, pattern, offset));
}

static uint32_t read_value(Abnf *abnf, uint32_t base) {
    uint32_t value = read_number(abnf, base, NONE);
    if (value == NONE) {
        fail_expected(abnf, "a digit");
    }
    return value;
}

static void push_values(Abnf *abnf, uint32_t base, uint32_t offset) {
    do {
        uint32_t first = read_value(abnf, base);
        push_range(abnf, first, accept(abnf, '-') ? read_value(abnf, base) : first, false, offset);
    } while (accept(abnf, '.'));
}

static uint32_t read_character(Abnf *abnf, uint32_t opening) {
    uint32_t size = 0;
    if (abnf->cursor == abnf->end) {
        draft_fail(abnf->draft, opening, "this is never closed");
    }
    uint32_t character = character_at(abnf->cursor, abnf->end, &size);
    if (character == NONE) {
        draft_fail_encoding(abnf->draft, here(abnf));
    }
    abnf->cursor += size;
    return character;
}

static void push_string(Abnf *abnf, bool ignore_case, uint32_t offset) {
    while (!accept(abnf, '"')) {
        uint32_t character = read_character(abnf, offset);
        if (character == '\n' || character == '\r') {
            draft_fail(abnf->draft, offset, "this \" is not closed on its line");
        }
        push_range(abnf, character, character, ignore_case, offset);
    }
}

static void push_prose(Abnf *abnf, uint32_t offset) {
    CharVec name = {0};
    for (uint32_t character = 0; character != '>';) {
        character = read_character(abnf, offset);
        character_append(&abnf->draft->call->scratch, &name, character < ' ' ? ' ' : character);
    }
    push_symbol(abnf, draft_name(abnf->draft, name.items, name.count, offset));
}

static void push_terminals(Abnf *abnf) {
    uint32_t offset = here(abnf);
    bool prefixed = accept(abnf, '%');
    uint32_t letter = prefixed ? character_fold((unsigned char)*abnf->cursor) : 'i';
    if (!character_is_ascii_letter(letter) || !strchr("xdbsi", (int)letter)) {
        fail_expected(abnf, "x, d, b, s or i after %");
    }
    abnf->cursor += prefixed;
    if (letter != 's' && letter != 'i') {
        push_values(abnf, letter == 'x' ? 16 : letter == 'd' ? 10 : 2, offset);
    } else if (accept(abnf, '"')) {
        push_string(abnf, letter == 'i', offset);
    } else {
        fail_expected(abnf, "a string in quotes");
    }
}

static const Expr *read_concatenation(Abnf *abnf, uint32_t depth);

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static const Expr *read_group(Abnf *abnf, uint32_t depth) {
    uint32_t offset = here(abnf);
    bool optional = *abnf->cursor++ == '[';
    draft_check_nesting(abnf->draft, depth, offset);
    uint32_t first = abnf->stack.count;
    do {
        const Expr *part = read_concatenation(abnf, depth);
        VEC_PUSH(abnf->draft->pool, abnf->stack, part);
    } while (accept(abnf, '/'));
    if (abnf->cursor == abnf->end || at_rule(abnf)) {
        draft_fail(abnf->draft, offset, "this %c is never closed", optional ? '[' : '(');
    }
    if (!accept(abnf, optional ? ']' : ')')) {
        fail_expected(abnf, optional ? "/ or ]" : "/ or )");
    }
    const Expr *group = draft_group(abnf->draft, EXPR_CHOICE, &abnf->stack, first, offset);
    return optional ? draft_repeat(abnf->draft, group, 0, 1, offset) : group;
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static void push_element(Abnf *abnf, uint32_t depth) {
    char first = *abnf->cursor;
    if (first == '(' || first == '[') {
        const Expr *group = read_group(abnf, depth + 1);
        VEC_PUSH(abnf->draft->pool, abnf->stack, group);
    } else if (first == '"' || first == '%') {
        push_terminals(abnf);
    } else if (first == '<') {
        push_prose(abnf, here(abnf));
    } else if (character_is_ascii_letter(first) && !at_rule(abnf)) {
        push_symbol(abnf, read_name(abnf)->symbol);
    } else {
        fail_expected(abnf, "a rule's name, a string, a value or a group");
    }
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static void push_repetition(Abnf *abnf, uint32_t depth) {
    Draft *draft = abnf->draft;
    uint32_t offset = here(abnf);
    uint32_t min = read_number(abnf, 10, NONE);
    bool star = accept(abnf, '*');
    uint32_t max = star ? read_number(abnf, 10, UNBOUNDED) : min;
    uint32_t first = abnf->stack.count;
    uint32_t uses = draft->uses.count;
    skip_blanks(abnf);
    push_element(abnf, depth);
    if (max == 0) { /* RFCs write the empty string as 0<prose> */
        abnf->stack.count = first;
        while (draft->uses.count > uses) {
            draft_symbol(draft, VEC_POP(draft->uses)->symbol)->plain_use = NULL;
        }
    } else if (star || min != NONE) {
        const Expr *element = draft_group(draft, EXPR_SEQUENCE, &abnf->stack, first, offset);
        const Expr *repeat = draft_repeat(draft, element, min == NONE ? 0 : min, max, offset);
        VEC_PUSH(draft->pool, abnf->stack, repeat);
    }
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static const Expr *read_concatenation(Abnf *abnf, uint32_t depth) {
    skip_blanks(abnf);
    uint32_t offset = here(abnf);
    uint32_t first = abnf->stack.count;
    do {
        push_repetition(abnf, depth);
        skip_blanks(abnf);
    } while (!strchr("/)]", *abnf->cursor) && !at_rule(abnf));
    return draft_group(abnf->draft, EXPR_SEQUENCE, &abnf->stack, first, offset);
}

static void read_rule(Abnf *abnf) {
    if (!at_rule(abnf)) {
        fail_expected(abnf, "a rule, as in name = \"text\"");
    }
    uint32_t offset = here(abnf);
    RuleName *name = read_name(abnf);
    Symbol head = name->symbol;
    skip_blanks(abnf);
    abnf->cursor++;
    if (!accept(abnf, '/')) {
        if (name->defined) {
            draft_warn(abnf->draft, offset, "%s is defined again; this is read as =/",
                       draft_symbol(abnf->draft, head)->info.name);
        }
        name->defined = true;
    }
    draft_define_nonterminal(abnf->draft, head, offset);
    do {
        skip_blanks(abnf);
        offset = here(abnf);
        draft_alternative(abnf->draft, head, read_concatenation(abnf, 0), offset);
    } while (accept(abnf, '/'));
}

static void add_core_rules(Abnf *abnf) {
    abnf->built_in = true;
    for (size_t i = 0; i < COUNT_OF(core_rules); i++) {
        size_t length = name_length(core_rules[i]);
        uint32_t number = interner_find(&abnf->lowered, lower(abnf, core_rules[i], length), length);
        if (number < abnf->names.count && !abnf->names.items[number].defined) {
            abnf->text = abnf->cursor = core_rules[i];
            abnf->end = abnf->text + strlen(abnf->text);
            read_rule(abnf);
        }
    }
}

void read_abnf(Draft *draft) {
    const char *text = draft->grammar->text;
    Abnf abnf = {
        .draft = draft, .text = text, .cursor = text, .end = text + draft->grammar->text_length};
    draft->grammar->scannerless = true;
    draft->grammar->skip_mode = SKIP_NOTHING;
    for (skip_blanks(&abnf); abnf.cursor < abnf.end;) {
        read_rule(&abnf);
    }
    add_core_rules(&abnf);
    for (Symbol symbol = 0; symbol < draft->symbols.count; symbol++) {
        SymbolInfo *info = &draft_symbol(draft, symbol)->info;
        if (info->kind == SYMBOL_KIND_UNDECIDED) {
            info->kind = SYMBOL_KIND_EXTERNAL;
        }
    }
}

void check_abnf(Draft *draft, const Grammar *grammar) {
    for (Symbol terminal = 1; terminal < grammar->terminal_count; terminal++) {
        const SymbolInfo *info = &grammar->symbols[terminal];
        if (info->kind != SYMBOL_KIND_EXTERNAL) {
            continue;
        }
        const char *fault =
            info->name[0] == '<' ? "is prose, which only people can match" : "has no rule";
        if (info->useful) {
            draft_fail(draft, info->offset, "%s %s", info->name, fault);
        }
        draft_warn(draft, info->offset, "%s %s, but the start symbol does not need it", info->name,
                   fault);
    }
}
