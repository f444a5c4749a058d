/* Keeps users' text from being read as syntax in the page. All text here is UTF-8. */
#pragma once

#include <stdio.h>
#include <string.h>

/* A JSON string that is also safe inside a script element. */
void put_json(FILE *out, const char *text, size_t length);
/* JSON that is already well formed, made safe inside a script element. */
void put_embedded_json(FILE *out, const char *json, size_t length);
/* The inside of a quoted DOT label. A long text ends in an ellipsis. */
void put_label(FILE *out, const char *text, size_t length);
/* The greatest length up to `most` that cuts no character in two. */
size_t whole_characters(const char *text, size_t length, size_t most);

/* `null` for NULL. */
static inline void put_json_text(FILE *out, const char *text) {
    if (text) {
        put_json(out, text, strlen(text));
    } else {
        fputs("null", out);
    }
}

static inline void put_label_text(FILE *out, const char *text) {
    put_label(out, text, strlen(text));
}
