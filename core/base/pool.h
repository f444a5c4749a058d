/* Pools own memory. An allocation never returns NULL: it fails the pool's call (see call.h).
 * A flat pool frees all its blocks at once; a collected pool leaves that to libgc. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Call Call;
typedef struct Block Block;

typedef enum {
    POOL_FLAT,      /* malloc, or huge pages for large blocks; the collector never scans it */
    POOL_COLLECTED, /* may point at other collected objects */
    POOL_ATOMIC     /* collected, and holds no pointers */
} PoolKind;

typedef struct Pool {
    Call *call; /* the call in progress: a handle sets this each time it is entered */
    PoolKind kind;
    Block *blocks;
    size_t bytes;
    struct Pool *next_pending;
} Pool;

/* "No such index". */
#define NONE UINT32_MAX

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* Zeroed, and aligned to 16 bytes. */
void *pool_alloc(Pool *pool, size_t count, size_t size) __attribute__((returns_nonnull));
#define POOL_NEW(pool, Type) ((Type *)pool_alloc(pool, 1, sizeof(Type)))
#define POOL_ARRAY(pool, Type, count) ((Type *)pool_alloc(pool, count, sizeof(Type)))

/* As realloc: `block` may be NULL, and new bytes are not zeroed. Large blocks are not copied. */
void *pool_resize(Pool *pool, void *block, size_t count, size_t size)
    __attribute__((returns_nonnull));
/* Frees one block early, during a call. Accepts NULL. */
void pool_release(Pool *pool, void *block);
/* Hands a block from one flat pool to another. */
void pool_move(Pool *from, Pool *to, void *block);
void pool_move_all(Pool *from, Pool *to);

void *pool_copy(Pool *pool, const void *items, size_t count, size_t size);
/* Adds a NUL. */
char *pool_text(Pool *pool, const char *text, size_t length);
char *pool_format(Pool *pool, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *pool_vformat(Pool *pool, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
/* An array with NONE in every entry. */
uint32_t *pool_nones(Pool *pool, size_t count);

/* A flat pool that dies with the call, unless call_keep hands it to a handle first. */
Pool *pool_new(Call *call);
/* Frees every block during a call, and leaves the pool usable. */
void pool_clear(Pool *pool);
/* Frees a kept pool and all in it, which usually includes the handle. Accepts NULL. */
void pool_free(Pool *pool);
