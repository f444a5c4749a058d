/* A pattern maps the set of offsets at which it may begin to the set at which it may end. Labels
 * are short and few, so this is cheaper than building an automaton. */
#include "core/graph/label_pattern.h"

#include "core/base/call.h"
#include "core/text/utf8.h"

typedef struct {
    Pool *pool;
    Text label;
    size_t words;
} Matcher;

static void advance(const Matcher *matcher, const Pattern *pattern, uint64_t *offsets);

static uint64_t *copy_of(const Matcher *matcher, const uint64_t *offsets) {
    return pool_copy(matcher->pool, offsets, matcher->words, sizeof *offsets);
}

static void advance_letter(const Matcher *matcher, const Pattern *pattern, uint64_t *offsets) {
    uint64_t *starts = copy_of(matcher, offsets);
    memset(offsets, 0, matcher->words * sizeof *offsets);
    BITSET_EACH (at, starts, matcher->words) {
        uint32_t letter;
        uint32_t width = utf8_decode(matcher->label.text + at, matcher->label.length - at, &letter);
        if (width && (pattern->kind == PATTERN_CHAR ? letter == pattern->code_point
                                                    : charset_contains(pattern->set, letter))) {
            bitset_add(offsets, at + width);
        }
    }
    pool_release(matcher->pool, starts);
}

/* NOLINTBEGIN(misc-no-recursion): NESTING_CEILING bounds a pattern's depth. */
static void advance_choice(const Matcher *matcher, const Pattern *pattern, uint64_t *offsets) {
    uint64_t *starts = copy_of(matcher, offsets);
    memset(offsets, 0, matcher->words * sizeof *offsets);
    for (uint32_t i = 0; i < pattern->part_count; i++) {
        uint64_t *ends = copy_of(matcher, starts);
        advance(matcher, pattern->parts[i], ends);
        bitset_unite(offsets, ends, matcher->words);
        pool_release(matcher->pool, ends);
    }
    pool_release(matcher->pool, starts);
}

/* After more rounds than the label has bytes, another changes nothing. */
static void advance_repeat(const Matcher *matcher, const Pattern *pattern, uint64_t *offsets) {
    for (size_t round = 0; round < MIN(pattern->min, matcher->label.length + 1); round++) {
        advance(matcher, pattern->parts[0], offsets);
    }
    uint64_t *latest = copy_of(matcher, offsets);
    for (uint32_t round = pattern->min; round < pattern->max; round++) {
        advance(matcher, pattern->parts[0], latest);
        if (!bitset_unite(offsets, latest, matcher->words)) {
            break;
        }
    }
    pool_release(matcher->pool, latest);
}

static void advance(const Matcher *matcher, const Pattern *pattern, uint64_t *offsets) {
    if (bitset_next(offsets, matcher->words, 0) == NONE) {
        return;
    }
    switch (pattern->kind) {
    case PATTERN_SEQUENCE:
        for (uint32_t i = 0; i < pattern->part_count; i++) {
            advance(matcher, pattern->parts[i], offsets);
        }
        break;
    case PATTERN_CHOICE:
        advance_choice(matcher, pattern, offsets);
        break;
    case PATTERN_REPEAT:
        advance_repeat(matcher, pattern, offsets);
        break;
    default:
        advance_letter(matcher, pattern, offsets);
    }
}
/* NOLINTEND(misc-no-recursion) */

bool pattern_matches_label(Call *call, const Pattern *pattern, Text label) {
    Matcher matcher = {&call->scratch, label, bitset_words(label.length + 1)};
    uint64_t *offsets = bitset_new(matcher.pool, label.length + 1);
    bitset_add(offsets, 0);
    advance(&matcher, pattern, offsets);
    bool matches = label.length && bitset_has(offsets, label.length);
    pool_release(matcher.pool, offsets);
    return matches;
}
