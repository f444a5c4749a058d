/* Escapes for TSV, CSV, JSON and DOT. */
#include "query/escape.h"

#include <stdbool.h>
#include <string.h>

static bool holds_any(const char *text, size_t length, const char *bytes) {
    while (*bytes && !memchr(text, *bytes, length)) {
        bytes++;
    }
    return *bytes != '\0';
}

static char *with_backslashes(PrintFormat format, const char *text, size_t length, char *out) {
    static const char plain[] = "\\\t\n\r\"";
    static const char letters[] = "\\tnr\"";
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)text[i];
        const char *special = memchr(plain, byte, format == PRINT_TSV ? 4 : 5);
        if (format == PRINT_DOT && (byte == '&' || byte == '\t')) {
            out = stpcpy(out, byte == '&' ? "&amp;" : "&#9;");
        } else if (special) {
            *out++ = '\\';
            *out++ = letters[special - plain];
        } else if (byte < ' ' && format != PRINT_TSV) {
            out = stpcpy(out, format == PRINT_JSON ? "\\u00" : "\\\\x");
            *out++ = (char)('0' + byte / 16);
            *out++ = "0123456789abcdef"[byte % 16];
        } else {
            *out++ = (char)byte;
        }
    }
    return out;
}

static char *with_doubled_quotes(const char *text, size_t length, char *out) {
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '"') {
            *out++ = '"';
        }
        *out++ = text[i];
    }
    return out;
}

/* Loaders trim blanks, and PostgreSQL reads an empty field as NULL and \. as the end. */
static bool csv_needs_quotes(const char *text, size_t length) {
    return !length || holds_any(text, length, "\",;\t\n\r\\") || text[0] == ' ' ||
           text[length - 1] == ' ';
}

char *escape(PrintFormat format, const char *text, size_t length, char *out) {
    if (format == PRINT_TSV) {
        return holds_any(text, length, "\t\n\r") ? with_backslashes(format, text, length, out)
                                                 : mempcpy(out, text, length);
    }
    if (format == PRINT_CSV && !csv_needs_quotes(text, length)) {
        return mempcpy(out, text, length);
    }
    *out++ = '"';
    out = format == PRINT_CSV ? with_doubled_quotes(text, length, out)
                              : with_backslashes(format, text, length, out);
    *out++ = '"';
    return out;
}
