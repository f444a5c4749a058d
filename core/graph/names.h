/* Numbers the names of a graph 0, 1, 2, ... in the order they come. Unlike an Interner, it finds
 * decimal names by their value, and lets a reader fetch slots ahead. A zeroed one is empty. */
#pragma once

#include <string.h>

#include "core/base/cpu.h"
#include "core/base/hash.h"
#include "core/base/interner.h"
#include "core/base/relation.h"

typedef struct {
    const char *text;
    size_t length;
} Text;

typedef struct {
    char *bytes; /* each name is followed by a NUL */
    size_t byte_capacity;
    VEC(size_t) starts; /* with one more at the end */
    uint32_t count;

    uint32_t *by_value; /* the number plus one, for decimal names below `value_bound` */
    uint32_t value_bound;
    PairVec beyond; /* value and number of the decimal names that are hashed for now */

    InternerSlot *slots;
    uint32_t slot_count, hashed_count;
} Names;

/* A name, prepared for look-up. */
typedef struct {
    Text name;
    uint32_t value; /* NONE unless the name is a number as printf writes it */
    uint32_t hash;  /* only of the others */
} NameKey;

/* Of a name that is all digits: whether it has a value. */
static inline bool has_decimal_shape(Text name) {
    return name.length - 1 < 9 && (name.text[0] != '0' || name.length == 1);
}

/* Completes a key that has its name and value, and asks the cache for its slot. */
static inline void names_prepare(const Names *names, NameKey *key) {
    if (key->value < names->value_bound) {
        prefetch(names->by_value + key->value);
        return;
    }
    key->hash = (uint32_t)hash_bytes(key->name.text, key->name.length);
    if (names->slot_count) {
        prefetch(names->slots + (key->hash & (names->slot_count - 1)));
    }
}

NameKey names_key(const Names *names, Text name);
uint32_t names_add_unlisted(Pool *pool, Names *names, const NameKey *key);

static inline uint32_t names_add_key(Pool *pool, Names *names, const NameKey *key) {
    return key->value < names->value_bound && names->by_value[key->value]
               ? names->by_value[key->value] - 1
               : names_add_unlisted(pool, names, key);
}

uint32_t names_add_unlisted_number(Pool *pool, Names *names, uint32_t value);

/* Adds the name of a value below a billion. */
static inline uint32_t names_add_number(Pool *pool, Names *names, uint32_t value) {
    return value < names->value_bound && names->by_value[value]
               ? names->by_value[value] - 1
               : names_add_unlisted_number(pool, names, value);
}

uint32_t names_add(Pool *pool, Names *names, Text name);
/* Gives back the room for more names. */
void names_trim(Pool *pool, Names *names);
/* NONE if the name is absent. */
uint32_t names_find(const Names *names, Text name);

static inline Text names_text(const Names *names, uint32_t id) {
    const size_t *start = names->starts.items + id;
    return (Text){names->bytes + start[0], start[1] - start[0] - 1};
}

static inline Text text_of(const char *text) {
    return (Text){text, strlen(text)};
}

static inline bool text_equals(Text a, Text b) {
    if (a.length != b.length || a.length > 8) {
        return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
    }
    size_t at = 0;
    while (at < a.length && a.text[at] == b.text[at]) {
        at++;
    }
    return at == a.length;
}

/* The arguments of a "%.*s" that shows a name in a message. */
#define SHOWN(name) (int)text_shown_length(name), (name).text
size_t text_shown_length(Text text);
