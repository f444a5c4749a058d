/* Each note looks for one cause; the first that applies is given. */
#include "gss/text/hints.h"

#include <string.h>
#include <utf8proc.h>

#include "core/grammar/characters.h"

enum { MAX_COMPARED_BYTES = 128, MAX_DECOMPOSED = 4 * MAX_COMPARED_BYTES };

static const char *note_on_white_space(const Reader *reader, size_t length) {
    const Grammar *grammar = reader->engine->grammar;
    TextAhead ahead = reader_ahead(reader);
    if (ahead.is_all && ahead.length <= length + 1 && is_line_end(ahead.bytes[0])) {
        return "the last line end is part of the text; --lines leaves it out";
    }
    return grammar->skip_mode == SKIP_SPACE
               ? "white space that starts a terminal is not skipped; %skip says what is"
           : grammar->skip_mode == SKIP_PATTERNS
               ? "with a %skip in the grammar, only what one matches is skipped, white space too"
               : NULL;
}

static const char *note_on_tokens(Reader *reader, IndexVec expected, const char *found,
                                  size_t length) {
    const Grammar *grammar = reader->engine->grammar;
    Pool *pool = &reader->call->scratch;
    for (uint32_t i = 0; i < expected.count; i++) {
        const SymbolInfo *terminal = &grammar->symbols[expected.items[i]];
        if (terminal->kind == SYMBOL_KIND_EXTERNAL) {
            return pool_format(pool,
                               "%s has no pattern, so no text matches it; see --lexer and --words",
                               terminal->display);
        }
        if (terminal->kind == SYMBOL_KIND_LITERAL && terminal->name_length < length &&
            memcmp(terminal->name, found, terminal->name_length) == 0 &&
            lexer_patterns_matching(reader->engine->scanner.lexer, expected.items[i]) != NONE) {
            return pool_format(pool, "%s is a keyword, and is not cut from a longer word",
                               terminal->display);
        }
    }
    return character_is_space((uint8_t)*found) ? note_on_white_space(reader, length) : NULL;
}

/* A Bison alias is often a description, such as "number". That is the likely cause where the
 * grammar has no pattern at all, and the text is no token of it. */
static const char *note_on_alias(Reader *reader, IndexVec expected) {
    const Grammar *grammar = reader->engine->grammar;
    bool likely = grammar->yacc_precedence;
    for (Symbol terminal = 1; likely && terminal < grammar->terminal_count; terminal++) {
        likely = grammar->symbols[terminal].kind != SYMBOL_KIND_PATTERN;
    }
    Lexer *lexer = reader->engine->scanner.lexer;
    likely = likely && lexer_read(lexer, LEXER_ANY_TOKEN, reader_ahead(reader)) &&
             lexer->readings.count == 0;
    for (uint32_t i = 0; likely && i < expected.count; i++) {
        const SymbolInfo *terminal = &grammar->symbols[expected.items[i]];
        if (terminal->kind == SYMBOL_KIND_LITERAL && terminal->alias &&
            character_is_ascii_letter((uint8_t)terminal->name[0])) {
            return pool_format(&reader->call->scratch,
                               "%s has no pattern, so only its alias %s matches it; see --lexer "
                               "and --words",
                               terminal->alias, terminal->display);
        }
    }
    return NULL;
}

typedef struct {
    utf8proc_int32_t letters[MAX_DECOMPOSED];
    size_t count;
} Decomposed;

/* Of the text's start. */
static void decompose(const char *text, size_t length, Decomposed *out) {
    size_t cut = MIN(length, MAX_COMPARED_BYTES);
    while (cut < length && cut > 0 && utf8_is_continuation(text[cut])) {
        cut--;
    }
    utf8proc_ssize_t count =
        utf8proc_decompose((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)cut, out->letters,
                           MAX_DECOMPOSED, UTF8PROC_DECOMPOSE);
    out->count = count < 0 || count > MAX_DECOMPOSED ? 0 : (size_t)count;
}

static bool is_mark(utf8proc_int32_t letter) {
    return utf8proc_get_property(letter)->combining_class != 0;
}

/* Whether the text begins with the literal, but only once both are decomposed. */
static bool differs_in_form(const SymbolInfo *literal, TextAhead ahead, const Decomposed *text) {
    size_t length = literal->name_length;
    if (literal->kind != SYMBOL_KIND_LITERAL || length > MAX_COMPARED_BYTES ||
        (length <= ahead.length && memcmp(literal->name, ahead.bytes, length) == 0)) {
        return false;
    }
    Decomposed name;
    decompose(literal->name, length, &name);
    return name.count && name.count <= text->count &&
           memcmp(name.letters, text->letters, name.count * sizeof *name.letters) == 0 &&
           (name.count == text->count || !is_mark(text->letters[name.count]));
}

static const char *note_on_normal_form(Reader *reader, IndexVec expected) {
    TextAhead ahead = reader_ahead(reader);
    Decomposed text;
    decompose(ahead.bytes, ahead.length, &text);
    for (uint32_t i = 0; i < expected.count; i++) {
        const SymbolInfo *terminal = &reader->engine->grammar->symbols[expected.items[i]];
        if (differs_in_form(terminal, ahead, &text)) {
            return pool_format(&reader->call->scratch,
                               "the text differs from %s only in Unicode normalisation; save text "
                               "and grammar in one form, such as NFC",
                               terminal->display);
        }
    }
    return text.count && is_mark(text.letters[0])
               ? "this is a combining mark, so the text may be in Unicode's decomposed form (NFD); "
                 "save text and grammar in one form, such as NFC"
               : NULL;
}

const char *hint_for_error(Reader *reader, IndexVec expected, const char *found, size_t length) {
    const char *note = note_on_normal_form(reader, expected);
    if (note || reader->engine->scanner.lexer->words) {
        return note;
    }
    note = note_on_tokens(reader, expected, found, length);
    return note ? note : note_on_alias(reader, expected);
}
