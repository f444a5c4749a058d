/* A query fills many tables of a few hundred KiB, and on small pages a tenth of its time goes to
 * page faults. The library leaves its host's malloc alone, so the program sets it up. */
#pragma once

/* Does nothing under a limit on address space, or where the C library is not glibc. */
void heap_use_huge_pages(void);
