/* Doubles the rivals' hash table. */
#include "benchmarks/rivals/slots.h"

#include "core/base/call.h"

void slots_grow(Pool *pool, Slots *slots) {
    Map old = slots->map;
    if (old.capacity > UINT32_MAX / 2) {
        call_fail_memory(pool->call);
    }
    Map *map = &slots->map;
    map->capacity = MAX(old.capacity * 2, 64);
    map->slots = POOL_ARRAY(pool, MapSlot, map->capacity);
    map->epoch = 1;
    for (uint32_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].epoch == old.epoch) {
            *slots_probe(map, old.slots[i].key) =
                (MapSlot){old.slots[i].key, old.slots[i].value, 1};
        }
    }
    pool_release(pool, old.slots);
}
