/* Byte-order marks, and UTF-16 that has none. */
#include "core/text/encoding.h"

#include <string.h>
#include <strings.h>

#include "core/base/pool.h"

static const struct {
    const char *bytes;
    size_t length;
    const char *encoding;
} marks[] = {{"\xEF\xBB\xBF", 3, NULL},
             {"\xFF\xFE\0\0", 4, "UTF-32LE"},
             {"\0\0\xFE\xFF", 4, "UTF-32BE"},
             {"\xFF\xFE", 2, "UTF-16LE"},
             {"\xFE\xFF", 2, "UTF-16BE"}};

/* In alphabetic scripts, the high byte of nearly every unit is one that plain text never holds. */
static bool looks_like_utf16(const uint8_t *head, size_t length, size_t high) {
    size_t units = MIN(length, 512) / 2;
    size_t likely = 0;
    size_t ascii = 0;
    for (size_t i = 0; i < units; i++) {
        uint8_t page = head[2 * i + high];
        uint8_t low = head[2 * i + 1 - high];
        bool printable = low >= ' ' || (low >= '\t' && low <= '\r');
        if (!page && !printable) {
            return false;
        }
        ascii += !page;
        likely += page < '\t';
    }
    return units >= 2 && ascii && likely * 3 >= units * 2;
}

size_t encoding_detect(const char *head, size_t length, const char **encoding) {
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (length >= marks[i].length && memcmp(head, marks[i].bytes, marks[i].length) == 0) {
            *encoding = marks[i].encoding;
            return marks[i].length;
        }
    }
    if (!*encoding || strcasecmp(*encoding, "utf-16") == 0) {
        if (looks_like_utf16((const uint8_t *)head, length, 1)) {
            *encoding = "UTF-16LE";
        } else if (looks_like_utf16((const uint8_t *)head, length, 0)) {
            *encoding = "UTF-16BE";
        }
    }
    return 0;
}

const char *encoding_late_mark_message(const char *bytes, size_t length) {
    bool marked =
        length >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0);
    return marked ? "a UTF-16 byte-order mark stands here, as when files in two encodings are "
                    "joined; save them all as UTF-8"
                  : NULL;
}

size_t encoding_unit(const char *encoding) {
    if (strncasecmp(encoding, "utf", 3) != 0) {
        return 1;
    }
    return strstr(encoding, "32") ? 4 : strstr(encoding, "16") ? 2 : 1;
}
