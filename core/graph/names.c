/* A table by value for decimal names, and open addressing for the rest. */
#include "core/graph/names.h"

#include "core/base/call.h"
#include "core/text/utf8.h"

static uint32_t decimal_value(Text name) {
    if (!has_decimal_shape(name)) {
        return NONE;
    }
    uint32_t value = 0;
    for (size_t i = 0; i < name.length; i++) {
        uint32_t digit = (uint32_t)(uint8_t)name.text[i] - '0';
        if (digit > 9) {
            return NONE;
        }
        value = value * 10 + digit;
    }
    return value;
}

NameKey names_key(const Names *names, Text name) {
    NameKey key = {name, decimal_value(name), 0};
    names_prepare(names, &key);
    return key;
}

/* The name's slot, or the free one where it belongs. */
static InternerSlot *probe(const Names *names, const NameKey *key) {
    uint32_t mask = names->slot_count - 1;
    for (uint32_t at = key->hash & mask;; at = (at + 1) & mask) {
        InternerSlot *slot = &names->slots[at];
        if (!slot->id_plus_one ||
            (slot->hash == key->hash &&
             text_equals(names_text(names, slot->id_plus_one - 1), key->name))) {
            return slot;
        }
    }
}

static void grow_slots(Pool *pool, Names *names) {
    if (names->slot_count > UINT32_MAX / 2) {
        call_fail(pool->call, THICKET_LIMIT, "the graph has 2^30 names, the most that any can");
    }
    uint32_t mask = MAX(names->slot_count * 2, 16) - 1;
    InternerSlot *slots = POOL_ARRAY(pool, InternerSlot, (size_t)mask + 1);
    for (const InternerSlot *old = names->slots; names->slot_count; names->slot_count--, old++) {
        if (old->id_plus_one) {
            uint32_t at = old->hash & mask;
            while (slots[at].id_plus_one) {
                at = (at + 1) & mask;
            }
            slots[at] = *old;
        }
    }
    pool_release(pool, names->slots);
    names->slots = slots;
    names->slot_count = mask + 1;
}

static void cover_value(Pool *pool, Names *names, uint32_t value) {
    uint32_t old = names->value_bound;
    uint32_t bound = MAX(old, 256);
    while (bound <= value) {
        bound *= 2;
    }
    names->by_value = pool_resize(pool, names->by_value, bound, sizeof(uint32_t));
    memset(names->by_value + old, 0, (size_t)(bound - old) * sizeof(uint32_t));
    names->value_bound = bound;
    uint32_t left = 0;
    for (uint32_t i = 0; i < names->beyond.count; i++) {
        Pair name = names->beyond.items[i];
        if (name.from < bound) {
            names->by_value[name.from] = name.to + 1;
        } else {
            names->beyond.items[left++] = name;
        }
    }
    names->beyond.count = left;
}

/* Adds a name whose text is yet to be written, and gives its place. */
static inline char *add_blank(Pool *pool, Names *names, size_t length) {
    if (!names->count) {
        VEC_PUSH(pool, names->starts, 0);
    }
    size_t start = VEC_LAST(names->starts);
    size_t end = start + length + 1;
    if (end > names->byte_capacity) {
        names->bytes = pool_resize(pool, names->bytes, end, 2);
        names->byte_capacity = end * 2;
    }
    names->bytes[end - 1] = '\0';
    VEC_PUSH(pool, names->starts, end);
    names->count++;
    return names->bytes + start;
}

/* Returns the number plus one. */
static uint32_t store(Pool *pool, Names *names, Text name) {
    memcpy(add_blank(pool, names, name.length), name.text, name.length);
    return names->count;
}

static uint32_t add_hashed(Pool *pool, Names *names, const NameKey *key) {
    if (names->hashed_count >= names->slot_count / 2) {
        grow_slots(pool, names);
    }
    InternerSlot *slot = probe(names, key);
    if (!slot->id_plus_one) {
        *slot = (InternerSlot){key->hash, store(pool, names, key->name)};
        names->hashed_count++;
        if (key->value != NONE) {
            VEC_PUSH(pool, names->beyond, (Pair){key->value, slot->id_plus_one - 1});
        }
    }
    return slot->id_plus_one - 1;
}

uint32_t names_add_unlisted(Pool *pool, Names *names, const NameKey *key) {
    if (key->value >= names->value_bound) {
        /* The table by value stays in proportion to the names, however large their values. */
        if (key->value == NONE || key->value / 16 > (uint64_t)names->count + 1024) {
            return add_hashed(pool, names, key);
        }
        cover_value(pool, names, key->value);
    }
    if (!names->by_value[key->value]) {
        names->by_value[key->value] = store(pool, names, key->name);
    }
    return names->by_value[key->value] - 1;
}

static inline void write_digits(char *digits, size_t length, uint32_t value) {
    for (; length--; value /= 10) {
        digits[length] = (char)('0' + value % 10);
    }
}

uint32_t names_add_unlisted_number(Pool *pool, Names *names, uint32_t value) {
    size_t length = 1;
    for (uint32_t power = 10; power <= value; power *= 10) {
        length++;
    }
    if (value < names->value_bound) {
        write_digits(add_blank(pool, names, length), length, value);
        return (names->by_value[value] = names->count) - 1;
    }
    char digits[10];
    write_digits(digits, length, value);
    return names_add(pool, names, (Text){digits, length});
}

uint32_t names_add(Pool *pool, Names *names, Text name) {
    NameKey key = names_key(names, name);
    return names_add_key(pool, names, &key);
}

void names_trim(Pool *pool, Names *names) {
    if (names->count) {
        names->bytes = pool_resize(pool, names->bytes, VEC_LAST(names->starts), 1);
        names->byte_capacity = VEC_LAST(names->starts);
        names->starts.items =
            pool_resize(pool, names->starts.items, names->starts.count, sizeof(size_t));
        names->starts.capacity = names->starts.count;
    }
    uint32_t bound = names->value_bound;
    while (bound && !names->by_value[bound - 1]) {
        bound--;
    }
    if (bound < names->value_bound) {
        names->by_value = pool_resize(pool, names->by_value, bound, sizeof(uint32_t));
        names->value_bound = bound;
    }
}

uint32_t names_find(const Names *names, Text name) {
    NameKey key = names_key(names, name);
    if (key.value < names->value_bound) {
        return names->by_value[key.value] - 1;
    }
    return names->slot_count ? probe(names, &key)->id_plus_one - 1 : NONE;
}

size_t text_shown_length(Text text) {
    size_t length = MIN(text.length, 200);
    while (length && length < text.length && utf8_is_continuation(text.text[length])) {
        length--;
    }
    return length;
}
