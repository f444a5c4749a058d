/* Names of values: 17, tword, r4004000000000000 (a double's bits), b00FF (a blob), and x610062 (a
 * text with a NUL in it). */
#include "sqlite/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "query/escape.h"

static void append_integer(sqlite3_str *buffer, sqlite3_int64 number) {
    char digits[24];
    char *at = digits + sizeof digits;
    uint64_t rest = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    do {
        *--at = (char)('0' + rest % 10);
    } while (rest /= 10);
    if (number < 0) {
        *--at = '-';
    }
    sqlite3_str_append(buffer, at, (int)(digits + sizeof digits - at));
}

static void append_real(sqlite3_str *buffer, double real) {
    if (real >= -0x1p63 && real < 0x1p63 && real == (double)(sqlite3_int64)real) {
        append_integer(buffer, (sqlite3_int64)real);
        return;
    }
    unsigned long long bits;
    memcpy(&bits, &real, sizeof real);
    sqlite3_str_appendf(buffer, "r%llX", bits);
}

static void append_hex(sqlite3_str *buffer, char type, const unsigned char *bytes, int count) {
    sqlite3_str_appendchar(buffer, 1, type);
    for (int i = 0; i < count; i++) {
        sqlite3_str_appendf(buffer, "%02X", bytes[i]);
    }
}

static void append_text(sqlite3_str *buffer, sqlite3_value *value) {
    const unsigned char *text = sqlite3_value_text(value);
    int length = sqlite3_value_bytes(value);
    if (text && memchr(text, 0, (size_t)length)) {
        append_hex(buffer, 'x', text, length);
    } else if (text) {
        sqlite3_str_appendchar(buffer, 1, 't');
        sqlite3_str_append(buffer, (const char *)text, length);
    }
}

static const char *finished(sqlite3_str *buffer) {
    return sqlite3_str_errcode(buffer) == SQLITE_OK ? sqlite3_str_value(buffer) : NULL;
}

const char *value_name(sqlite3_str *buffer, sqlite3_value *value) {
    int type = sqlite3_value_type(value);
    sqlite3_str_reset(buffer);
    if (type == SQLITE_INTEGER) {
        append_integer(buffer, sqlite3_value_int64(value));
    } else if (type == SQLITE_FLOAT) {
        append_real(buffer, sqlite3_value_double(value));
    } else if (type == SQLITE_TEXT) {
        append_text(buffer, value);
    } else if (type == SQLITE_BLOB) {
        const unsigned char *bytes = sqlite3_value_blob(value);
        append_hex(buffer, 'b', bytes, sqlite3_value_bytes(value));
    }
    return finished(buffer);
}

const char *value_twin_name(sqlite3_str *buffer, sqlite3_value *value) {
    int type = sqlite3_value_type(value);
    sqlite3_value *copy = type == SQLITE_BLOB ? NULL : sqlite3_value_dup(value);
    sqlite3_str_reset(buffer);
    if (copy && type != SQLITE_TEXT) {
        append_text(buffer, copy);
    } else if (copy && sqlite3_value_numeric_type(copy) != SQLITE_TEXT) {
        value_name(buffer, copy);
    }
    sqlite3_value_free(copy);
    return finished(buffer);
}

static double real_of(const char *name) {
    if (*name != 'r') {
        return (double)strtoll(name, NULL, 10);
    }
    unsigned long long bits = strtoull(name + 1, NULL, 16);
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

/* The caller frees them with sqlite3_free. */
static char *bytes_of(const char *name, size_t *count) {
    *count = strlen(name) / 2;
    char *bytes = sqlite3_malloc64(*count + 1);
    for (size_t i = 0; bytes && i < *count; i++) {
        bytes[i] = (char)strtol((char[]){name[2 * i + 1], name[2 * i + 2], 0}, NULL, 16);
    }
    return bytes;
}

static sqlite3_int64 integer_of(const char *name) {
    uint64_t size = 0;
    for (const char *digit = name + (*name == '-'); *digit; digit++) {
        size = size * 10 + (uint64_t)(*digit - '0');
    }
    return (sqlite3_int64)(*name == '-' ? 0 - size : size);
}

void value_result(sqlite3_context *context, const char *name, bool real) {
    if (*name == 't') {
        sqlite3_result_text(context, name + 1, -1, SQLITE_TRANSIENT);
    } else if (*name == 'r' || real) {
        sqlite3_result_double(context, real_of(name));
    } else if (*name != 'b' && *name != 'x') {
        sqlite3_result_int64(context, integer_of(name));
    } else {
        size_t count;
        char *bytes = bytes_of(name, &count);
        if (!bytes) {
            sqlite3_result_error_nomem(context);
        } else if (*name == 'b') {
            sqlite3_result_blob64(context, bytes, count, sqlite3_free);
        } else {
            sqlite3_result_text64(context, bytes, count, sqlite3_free, SQLITE_UTF8);
        }
    }
}

void text_append_json(sqlite3_str *out, const char *text, size_t length) {
    sqlite3_str_appendchar(out, 1, '"');
    for (size_t done = 0, piece; done < length; done += piece) {
        char quoted[64 * 6 + 2];
        piece = length - done < 64 ? length - done : 64;
        char *end = escape(PRINT_JSON, text + done, piece, quoted);
        sqlite3_str_append(out, quoted + 1, (int)(end - quoted) - 2);
    }
    sqlite3_str_appendchar(out, 1, '"');
}

/* JSON has no blobs, so one is written as its SQL literal. */
bool value_append_json(sqlite3_str *out, const char *name, bool real) {
    if (*name == 't') {
        text_append_json(out, name + 1, strlen(name + 1));
    } else if (*name == 'b') {
        sqlite3_str_appendf(out, "\"X'%s'\"", name + 1);
    } else if (*name == 'x') {
        size_t count;
        char *bytes = bytes_of(name, &count);
        if (!bytes) {
            return false;
        }
        text_append_json(out, bytes, count);
        sqlite3_free(bytes);
    } else if (*name == 'r' && isinf(real_of(name))) {
        sqlite3_str_appendall(out, real_of(name) < 0 ? "-9e999" : "9e999");
    } else if (*name == 'r' || real) {
        sqlite3_str_appendf(out, "%!.17g", real_of(name));
    } else {
        sqlite3_str_appendall(out, name);
    }
    return true;
}
