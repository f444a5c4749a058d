/* Numbers a grammar's items. */
#include "core/grammar/items.h"

Items items_build(Pool *pool, const Grammar *grammar) {
    Item *first = POOL_ARRAY(pool, Item, grammar->rule_count);
    uint64_t count = 0;
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        first[r] = (Item)count;
        count += (uint64_t)grammar->rules[r].length + 1;
    }
    if (count > MAX_ITEMS) {
        call_fail(pool->call, THICKET_LIMIT,
                  "the grammar's rules hold 2^26 symbols, which is the most that any can");
    }
    ItemInfo *info = pool_resize(pool, NULL, count, sizeof *info);
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t dot = 0; dot <= rule->length; dot++) {
            Symbol next = dot < rule->length ? rule->body[dot] : NONE;
            info[first[r] + dot] = (ItemInfo){r, dot, next, rule->head};
        }
    }
    return (Items){(uint32_t)count, first, info};
}
