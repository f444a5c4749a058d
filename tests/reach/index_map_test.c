/* An index map holds what a plain array does, in whichever form it is. */
#include <criterion/criterion.h>

#include "core/base/call.h"
#include "gss/reach/index_map.h"
#include "tests/support/random.h"

enum { MOST_KEYS = 3000 };

/* Gives how often it was packed. */
static uint32_t compare_with_array(Pool *pool, Random *random) {
    uint32_t plain[MOST_KEYS] = {0};
    IndexMap map = {.range = 1 + random_below(random, MOST_KEYS)};
    uint32_t packings = 0;
    for (uint32_t stage = 0; stage < 8; stage++) {
        for (uint32_t left = random_below(random, 2 + map.range / 12); left > 0; left--) {
            uint32_t key = random_below(random, map.range);
            uint32_t *value = index_map_at(pool, &map, key);
            cr_assert(*value == plain[key]);
            *value = plain[key] = left;
        }
        if (random_percent(random, 50)) {
            index_map_pack(pool, &map);
            packings += map.groups != NULL;
        }
        uint32_t wrong = 0;
        for (uint32_t key = 0; key < map.range; key++) {
            wrong += index_map_get(&map, key) != plain[key];
        }
        cr_assert_eq(wrong, 0);
    }
    index_map_release(pool, &map);
    return packings;
}

Test(index_map, agrees_with_an_array_as_it_grows_and_is_packed) {
    Call call;
    call_begin(&call, NULL, NULL);
    if (setjmp(call.escape)) {
        cr_assert_fail();
    }
    uint32_t packings = 0;
    for (uint32_t seed = 0; seed < 60; seed++) {
        packings += compare_with_array(&call.scratch, (Random[]){random_seeded(seed)});
    }
    cr_assert_gt(packings, 100);
    cr_assert_eq(call.scratch.bytes, 0);
    call_end(&call);
}
