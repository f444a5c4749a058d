/* Items number the places in a grammar's rules, rule by rule, from before the first symbol to
 * after the last. */
#pragma once

#include "core/grammar/grammar.h"

typedef uint32_t Item;

/* Table cells and forest records keep an item beside a few flags in one word. */
#define MAX_ITEMS (1U << 26)

typedef struct {
    uint32_t rule;
    uint32_t dot;
    Symbol next; /* the symbol after the dot, or NONE */
    Symbol head;
} ItemInfo;

typedef struct {
    uint32_t count;
    const Item *first; /* of each rule */
    const ItemInfo *info;
} Items;

Items items_build(Pool *pool, const Grammar *grammar);
