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

/* Only address space, until it is used. */
#define RESERVE (256 << 20)
/* The rest goes to holes between blocks. */
#define USABLE_RESERVE "200M"
/* The most that glibc will take from the heap. */
#define LARGEST_BLOCK (32 << 20)
/* More than the heap has to spare, so that it must grow. */
#define PROBE (HUGE_PAGE / 2)
#define USUAL_PAD (128 << 10)
#define THREADS_PER_ARENA 8

/* Fills the heap up to the first huge page, and is never touched: the small pages there would take
 * longer to fault in than many huge ones. */
static char *volatile padding;

static bool is_unlimited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

char *heap_use_huge_pages(Cli *cli) {
    if (cli_has(cli, "max-memory") || !is_unlimited(RLIMIT_AS) || !is_unlimited(RLIMIT_DATA)) {
        return NULL;
    }
    /* Only the first arena can be advised, so threads share it as far as its lock allows. */
    mallopt(M_ARENA_MAX, 1 + (int)(sysconf(_SC_NPROCESSORS_ONLN) / THREADS_PER_ARENA));
    mallopt(M_MMAP_THRESHOLD, LARGEST_BLOCK);
    mallopt(M_TRIM_THRESHOLD, 2 * RESERVE);
    mallopt(M_TOP_PAD, RESERVE);
    char *top = malloc(PROBE);
    mallopt(M_TOP_PAD, USUAL_PAD);
    /* malloc has written just past the probe, which leaves that stretch on small pages. */
    size_t gap = 2 * PROBE + -((uintptr_t)top + 2 * PROBE) % HUGE_PAGE;
    uintptr_t end = (uintptr_t)sbrk(0);
    if (!top || end - (uintptr_t)top > (uintptr_t)2 * RESERVE) { /* another malloc is in use */
        free(top);
        return NULL;
    }
    bool advised = madvise(top + gap, end - (uintptr_t)top - gap, MADV_HUGEPAGE) == 0;
    padding = realloc(top, gap);
    if (!advised || !padding) {
        return NULL;
    }
    thicket_options_set(cli->options, "huge-heap", USABLE_RESERVE, NULL);
    return padding + gap;
}

#else

char *heap_use_huge_pages(Cli *cli) {
    (void)cli;
    return NULL;
}

#endif
