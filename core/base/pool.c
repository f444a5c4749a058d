/* Flat pools: a list of blocks, the large ones mapped so that they grow without copying. */
#include "core/base/pool.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/base/collector.h"

struct Block {
    Block *previous, *next;
    size_t bytes; /* this header included */
    size_t mapped;
};

#define HUGE_PAGE ((size_t)2 << 20)
/* Beside a block of this size, the slack of a huge page is small. */
#define VAST_BLOCK (16 * HUGE_PAGE)
#define MAX_BLOCK (SIZE_MAX / 4)

/* A mapping of its own gives a block huge pages, or returns its memory the moment that it is freed.
 * Where malloc has huge pages, it is faster to reuse those. */
static bool wants_mapping(const Call *call, size_t bytes) {
#if defined(THICKET_PLAIN_MALLOC) || !defined(MREMAP_MAYMOVE)
    (void)call;
    (void)bytes;
    return false;
#else
    return bytes >= (call_has_huge_heap(call) ? VAST_BLOCK : HUGE_PAGE / 2);
#endif
}

static void link_block(Pool *pool, Block *block) {
    block->previous = NULL;
    block->next = pool->blocks;
    if (block->next) {
        block->next->previous = block;
    }
    pool->blocks = block;
    pool->bytes += block->bytes;
}

static void unlink_block(Pool *pool, const Block *block) {
    if (block->previous) {
        block->previous->next = block->next;
    } else {
        pool->blocks = block->next;
    }
    if (block->next) {
        block->next->previous = block->previous;
    }
    pool->bytes -= block->bytes;
}

static void free_block(Block *block) {
    if (block->mapped) {
        munmap(block, block->bytes);
    } else {
        free(block);
    }
}

/* Page faults on small pages cost more than all else when a large forest is built. */
static void *advise_pages(void *memory, size_t bytes, bool huge) {
#ifdef MADV_HUGEPAGE
    if (huge && memory != MAP_FAILED) {
        madvise(memory, bytes, MADV_HUGEPAGE);
    }
#endif
    return memory == MAP_FAILED ? NULL : memory;
}

static Block *map_block(Block *old, size_t bytes, bool huge) {
#ifdef MREMAP_MAYMOVE
    if (old && old->mapped) {
        return advise_pages(mremap(old, old->bytes, bytes, MREMAP_MAYMOVE), bytes, huge);
    }
#endif
    Block *block = advise_pages(
        mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), bytes, huge);
    if (block && old) {
        memcpy(block, old, MIN(old->bytes, bytes));
        free(old);
    }
    return block;
}

static void *resize_flat(Pool *pool, Block *old, size_t payload, bool zeroed) {
    size_t bytes = payload + sizeof(Block);
    bool mapped = wants_mapping(pool->call, bytes) || (old && old->mapped);
    bool huge = !call_is_frugal(pool->call) || bytes >= VAST_BLOCK;
    if (mapped) {
        size_t page = huge ? HUGE_PAGE : (size_t)sysconf(_SC_PAGESIZE);
        bytes = (bytes + page - 1) / page * page;
    }
    int64_t gain = (int64_t)bytes - (old ? (int64_t)old->bytes : 0);
    call_check_budget(pool->call, gain);
    if (old) {
        unlink_block(pool, old);
    }
    Block *block = mapped   ? map_block(old, bytes, huge)
                   : zeroed ? calloc(1, bytes)
                            : realloc(old, bytes);
    if (!block) {
        if (old) {
            link_block(pool, old);
        }
        call_fail_memory(pool->call);
    }
    block->bytes = bytes;
    block->mapped = mapped;
    link_block(pool, block);
    pool->call->bytes += gain;
    return block + 1;
}

static void *resize(Pool *pool, void *memory, size_t count, size_t size, bool zeroed) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > MAX_BLOCK) {
        call_fail_memory(pool->call);
    }
    if (pool->kind != POOL_FLAT) {
        void *object = collector_resize(pool, memory, bytes);
        return zeroed && pool->kind == POOL_ATOMIC ? memset(object, 0, bytes) : object;
    }
    return resize_flat(pool, memory ? (Block *)memory - 1 : NULL, bytes, zeroed);
}

void *pool_alloc(Pool *pool, size_t count, size_t size) {
    return resize(pool, NULL, count, size, true);
}

void *pool_resize(Pool *pool, void *block, size_t count, size_t size) {
    return resize(pool, block, count, size, false);
}

void pool_release(Pool *pool, void *block) {
    if (!block || pool->kind != POOL_FLAT) {
        return;
    }
    Block *header = (Block *)block - 1;
    unlink_block(pool, header);
    if (pool->call) {
        pool->call->bytes -= (int64_t)header->bytes;
    }
    free_block(header);
}

void pool_move(Pool *from, Pool *to, void *block) {
    Block *header = (Block *)block - 1;
    unlink_block(from, header);
    link_block(to, header);
}

void pool_move_all(Pool *from, Pool *to) {
    while (from->blocks) {
        pool_move(from, to, from->blocks + 1);
    }
}

void *pool_copy(Pool *pool, const void *items, size_t count, size_t size) {
    void *copy = pool_resize(pool, NULL, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *pool_text(Pool *pool, const char *text, size_t length) {
    char *copy = pool_resize(pool, NULL, length + 1, 1);
    if (length) {
        memcpy(copy, text, length);
    }
    copy[length] = '\0';
    return copy;
}

char *pool_vformat(Pool *pool, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = pool_alloc(pool, (size_t)MAX(length, 0) + 1, 1);
    vsnprintf(text, (size_t)MAX(length, 0) + 1, format, arguments);
    return text;
}

char *pool_format(Pool *pool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = pool_vformat(pool, format, arguments);
    va_end(arguments);
    return text;
}

uint32_t *pool_nones(Pool *pool, size_t count) {
    return memset(pool_resize(pool, NULL, count, sizeof(uint32_t)), 0xFF, count * sizeof(uint32_t));
}

Pool *pool_new(Call *call) {
    Pool *pool = malloc(sizeof *pool);
    if (!pool) {
        call_fail_memory(call);
    }
    *pool = (Pool){.call = call, .kind = POOL_FLAT, .next_pending = call->pending};
    call->pending = pool;
    return pool;
}

static void free_blocks(Pool *pool) {
    for (Block *block = pool->blocks, *next; block; block = next) {
        next = block->next;
        free_block(block);
    }
    pool->blocks = NULL;
    pool->bytes = 0;
}

void pool_clear(Pool *pool) {
    if (pool->call) {
        pool->call->bytes -= (int64_t)pool->bytes;
    }
    free_blocks(pool);
}

void pool_free(Pool *pool) {
    if (pool) {
        free_blocks(pool);
        free(pool);
    }
}
