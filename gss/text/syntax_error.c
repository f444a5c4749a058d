/* Words a syntax error. */
#include "gss/text/syntax_error.h"

#include <string.h>
#include <utf8proc.h>

#include "core/grammar/characters.h"
#include "core/text/utf8.h"
#include "gss/text/hints.h"

/* Longer lists and texts are cut in the message, and whole in the error's fields. */
enum { MAX_LISTED = 40, MAX_QUOTED_BYTES = 60 };

static void append(Pool *pool, CharVec *text, const char *part) {
    VEC_APPEND(pool, *text, part, strlen(part));
}

static bool is_invisible(uint32_t code_point) {
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code_point);
    return code_point != ' ' &&
           (character_is_space(code_point) || category == UTF8PROC_CATEGORY_CC ||
            category == UTF8PROC_CATEGORY_CF);
}

const char *quote_text(Pool *pool, const char *text, size_t length) {
    static const char plain[] = "\"\\\n\r\t";
    static const char escaped[] = "\"\\nrt";
    CharVec quoted = {0};
    append(pool, &quoted, "\"");
    size_t at = 0;
    for (uint32_t width; at < length && at < MAX_QUOTED_BYTES; at += width) {
        uint32_t code_point;
        width = MAX(utf8_decode(text + at, length - at, &code_point), 1);
        const char *special = text[at] ? strchr(plain, text[at]) : NULL;
        if (special) {
            append(pool, &quoted, (char[]){'\\', escaped[special - plain], '\0'});
        } else if (is_invisible(code_point)) {
            append(pool, &quoted, pool_format(pool, "\\u{%X}", code_point));
        } else {
            VEC_APPEND(pool, quoted, text + at, width);
        }
    }
    append(pool, &quoted, at < length ? "\"..." : "\"");
    VEC_PUSH(pool, quoted, '\0');
    return quoted.items;
}

static void append_expected(Pool *pool, CharVec *message, const Grammar *grammar,
                            IndexVec expected) {
    uint32_t ends = expected.items[0] == SYMBOL_END;
    uint32_t listed = MIN(expected.count - ends, MAX_LISTED);
    uint32_t others = expected.count - ends - listed;
    uint32_t total = listed + (others > 0) + ends;
    for (uint32_t i = 0; i < total; i++) {
        append(pool, message, i == 0 ? "; expected " : i + 1 == total ? " or " : ", ");
        append(pool, message,
               i < listed              ? grammar->symbols[expected.items[ends + i]].display
               : i == listed && others ? pool_format(pool, "one of %u more", others)
                                       : "the end of the input");
    }
}

static ErrorParts describe_expected(Pool *pool, const Grammar *grammar, IndexVec expected,
                                    ErrorParts parts) {
    parts.status = THICKET_REJECTED;
    const char **names = POOL_ARRAY(pool, const char *, expected.count);
    for (uint32_t i = 0; i < expected.count; i++) {
        if (expected.items[i] == SYMBOL_END) {
            parts.expected_end = true;
        } else {
            names[parts.expected_count++] = grammar->symbols[expected.items[i]].name;
        }
    }
    parts.expected = names;
    return parts;
}

thicket_error *syntax_error_new(Call *call, const Grammar *grammar, IndexVec expected,
                                ErrorParts parts) {
    Pool *pool = &call->scratch;
    CharVec message = {0};
    append(pool, &message, "unexpected ");
    append(pool, &message,
           parts.found ? quote_text(pool, parts.found, parts.found_length) : "end of input");
    if (expected.count) {
        append_expected(pool, &message, grammar, expected);
    } else if (call->options->expected) {
        append(pool, &message, "; the grammar allows nothing here");
    }
    VEC_PUSH(pool, message, '\0');
    parts = describe_expected(pool, grammar, expected, parts);
    parts.message = message.items;

    return error_new(&parts);
}

/* Bytes that cannot be decoded are the cause if they cut short what is found, a string say. */
bool syntax_error_is_bad_bytes(Reader *reader) {
    TextAhead ahead = reader_ahead(reader);
    ahead.is_all = false;
    return reader->source->state == SOURCE_BAD_BYTES &&
           (ahead.length == 0 ||
            !lexer_read(reader->engine->scanner.lexer, LEXER_ANY_TOKEN, ahead));
}

static thicket_error *bad_bytes_error(Reader *reader, IndexVec expected) {
    Call *call = reader->call;
    thicket_source *source = reader->source;
    Place place = source_place(call, source, source->base + source->length);
    ErrorParts parts =
        describe_expected(&call->scratch, reader->engine->grammar, expected, (ErrorParts){0});
    parts.message = source_bad_bytes_message(call, source);
    parts.place = &place;
    parts.found = "\xEF\xBF\xBD";
    parts.found_length = strlen(parts.found);
    return error_new(&parts);
}

thicket_error *syntax_error_here(Reader *reader, IndexVec expected, const char *repair) {
    Call *call = reader->call;
    const char *found = NULL;
    size_t length = 0;
    if (reader_has_text(reader)) {
        reader_lex(reader, LEXER_ANY_TOKEN);
        length = lexer_found_length(reader->engine->scanner.lexer, reader_ahead(reader));
        found = pool_text(&call->scratch, reader_ahead(reader).bytes, length);
    }
    if (syntax_error_is_bad_bytes(reader)) {
        return bad_bytes_error(reader, expected);
    }
    Place place = source_place(call, reader->source, reader->at);
    const char *hint = found ? hint_for_error(reader, expected, found, length) : NULL;
    return syntax_error_new(call, reader->engine->grammar, expected,
                            (ErrorParts){.place = &place,
                                         .notes = hint,
                                         .repair = repair,
                                         .found = found,
                                         .found_length = length});
}
