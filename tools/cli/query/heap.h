/* A query fills many tables of a few hundred KiB, and on small pages a tenth of its time goes to
 * page faults. The library leaves its host's malloc alone, so the program sets it up. */
#pragma once

#include "cli.h"

#define HUGE_PAGE ((size_t)2 << 20)

/* Gives the first huge page, and tells the library through the options. NULL under a limit on
 * memory or address space, or where malloc is not that of glibc. */
char *heap_use_huge_pages(Cli *cli);

/* If the graph's file is large and a second core may be used, has that core clear the pages which
 * the query is about to fill. Takes the result of heap_use_huge_pages. */
void heap_clear_ahead(Cli *cli, char *first_page);
