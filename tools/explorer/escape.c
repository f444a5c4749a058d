/* Escapes for JSON in a script element, and for DOT. */
#include "escape.h"

enum { LONGEST_LABEL = 40 };

size_t whole_characters(const char *text, size_t length, size_t most) {
    if (length <= most) {
        return length;
    }
    while (most > 0 && (text[most] & 0xC0) == 0x80) {
        most--;
    }
    return most;
}

void put_json(FILE *out, const char *text, size_t length) {
    fputc('"', out);
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)text[i];
        if (byte == '"' || byte == '\\') {
            fprintf(out, "\\%c", byte);
        } else if (byte < ' ' || byte == '<') {
            fprintf(out, "\\u%04x", byte);
        } else {
            fputc(byte, out);
        }
    }
    fputc('"', out);
}

void put_embedded_json(FILE *out, const char *json, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if (json[i] == '<') {
            fputs("\\u003c", out);
        } else {
            fputc(json[i], out);
        }
    }
}

void put_label(FILE *out, const char *text, size_t length) {
    size_t shown = whole_characters(text, length, LONGEST_LABEL);
    for (size_t i = 0; i < shown; i++) {
        unsigned char byte = (unsigned char)text[i];
        if (byte == '"' || byte == '\\') {
            fprintf(out, "\\%c", byte);
        } else if (byte == '&') {
            fputs("&amp;", out);
        } else if (byte < ' ') {
            fprintf(out, "\xE2\x90%c", 0x80 + byte); /* its sign among the Control Pictures */
        } else {
            fputc(byte, out);
        }
    }
    fputs(shown < length ? "…" : "", out);
}
