/* libgc inside a library: a thread is known to the collector only during a call that uses it. */
#pragma once

#include "core/base/call.h"

/* Pools for objects that share structure and are never freed by hand. They are kept alive by the
 * stack, by other collected objects and by roots, but not by flat memory. */
Pool *collected_pool(Call *call);
/* The same for objects that hold no pointers. */
Pool *atomic_pool(Call *call);

/* Zeroed memory that keeps collected objects alive until it is freed: the body of a handle. */
void *collector_root_new(Call *call, size_t size);
void collector_root_free(void *root);

/* For pool.c and call.c. */
void *collector_resize(Pool *pool, void *block, size_t bytes);
void collector_leave(Call *call);

/* Collects, and lowers what the call is charged to the size of all that is live, if that is less.
 * Gives the difference. */
int64_t collector_discount_garbage(Call *call);
