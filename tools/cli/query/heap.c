/* Asks for huge pages under the C library's heap. */
#include "query/heap.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>

#ifdef __GLIBC__
#include <malloc.h>
#include <unistd.h>
#endif

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)

#define HUGE_PAGE ((size_t)2 << 20)
/* Only address space, until it is used. */
#define RESERVE (256 << 20)
#define USUAL_PAD (128 << 10)
#define THREADS_PER_ARENA 8

static bool is_unlimited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

void heap_use_huge_pages(void) {
    if (!is_unlimited(RLIMIT_AS) || !is_unlimited(RLIMIT_DATA)) {
        return;
    }
    char *before = sbrk(0);
    /* Only the first arena can be advised, so threads share it as far as its lock allows. */
    mallopt(M_ARENA_MAX, 1 + (int)(sysconf(_SC_NPROCESSORS_ONLN) / THREADS_PER_ARENA));
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, 2 * RESERVE);
    mallopt(M_TOP_PAD, RESERVE);
    void *volatile block = malloc(HUGE_PAGE / 2);
    free(block);
    mallopt(M_TOP_PAD, USUAL_PAD);
    /* A small query stays below the first huge page. */
    char *start = before + HUGE_PAGE / 2;
    start += -(uintptr_t)start % HUGE_PAGE;
    char *end = sbrk(0);
    if (end > start) {
        madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
    }
}

#else

void heap_use_huge_pages(void) {
}

#endif
