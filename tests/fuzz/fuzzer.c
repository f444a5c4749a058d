/* libFuzzer's entry: runs the target that THICKET_FUZZ_TARGET names. Linked with
 * --wrap=collector_resize, so that collected objects come from malloc, where ASan watches them,
 * and are all freed after each input. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/call.h"
#include "tests/fuzz/targets/targets.h"

typedef struct Object {
    struct Object *next;
    size_t size;
} Object;

static Object *objects;
static pthread_mutex_t objects_lock = PTHREAD_MUTEX_INITIALIZER;

// NOLINTBEGIN(bugprone-reserved-identifier)
void *__wrap_collector_resize(Pool *pool, void *block, size_t bytes);
void *__wrap_collector_resize(Pool *pool, void *block, size_t bytes) {
    Object *object = calloc(1, sizeof(Object) + bytes);
    if (!object) {
        call_fail_memory(pool->call);
    }
    if (block) {
        memcpy(object + 1, block, MIN(((Object *)block)[-1].size, bytes));
    }
    pthread_mutex_lock(&objects_lock);
    *object = (Object){objects, bytes};
    objects = object;
    pthread_mutex_unlock(&objects_lock);
    return object + 1;
}
// NOLINTEND(bugprone-reserved-identifier)

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *name = getenv("THICKET_FUZZ_TARGET");
    FuzzTarget *target = name ? fuzz_target(name) : NULL;
    if (!target) {
        fputs("Set THICKET_FUZZ_TARGET to the name of a folder in tests/fuzz/cases.\n", stderr);
        _Exit(2);
    }
    target((Bytes){data, size});
    for (Object *next; objects; objects = next) {
        next = objects->next;
        free(objects);
    }
    return 0;
}
