/* Faults in the start of the heap on a core that loading leaves idle. A virtual machine can take
 * milliseconds to supply each huge page. */
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "query/heap.h"

#if defined(__GLIBC__) && defined(MADV_POPULATE_WRITE)

/* A query of an edge list fills about so many times its size before threads have much to share. */
#define BYTES_PER_FILE_BYTE 10
#define LEAST_PAGES 4
#define MOST_PAGES 16

/* The thread is never joined, so this must last. */
static struct {
    char *first_page;
    size_t pages;
} stretch;

/* Page by page, since other threads cannot map memory meanwhile. The first is in use already. */
static void *populate(void *unused) {
    for (size_t page = 1; page < stretch.pages; page++) {
        madvise(stretch.first_page + page * HUGE_PAGE, HUGE_PAGE, MADV_POPULATE_WRITE);
    }
    return unused;
}

static void start_on(const cpu_set_t *cores) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return;
    }
    pthread_attr_setaffinity_np(&attributes, sizeof *cores, cores);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    sigset_t all;
    sigset_t before;
    pthread_t thread;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_create(&thread, &attributes, populate, NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
}

void heap_clear_ahead(Cli *cli, char *first_page) {
    const char *threads = cli_value(cli, "threads");
    struct stat file;
    if (!first_page || (threads && strtoull(threads, NULL, 10) == 1) ||
        stat(cli->operands[1], &file) != 0) {
        return;
    }
    size_t pages = (size_t)file.st_size / (HUGE_PAGE / BYTES_PER_FILE_BYTE);
    cpu_set_t cores;
    int here = sched_getcpu();
    if (pages >= LEAST_PAGES && here >= 0 && sched_getaffinity(0, sizeof cores, &cores) == 0 &&
        CPU_COUNT(&cores) > 1) {
        CPU_CLR(here, &cores);
        stretch.first_page = first_page;
        stretch.pages = pages < MOST_PAGES ? pages : MOST_PAGES;
        start_on(&cores);
    }
}

#else

void heap_clear_ahead(Cli *cli, char *first_page) {
    (void)cli;
    (void)first_page;
}

#endif
