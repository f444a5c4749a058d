/* A query fills many tables of a few hundred KiB, and on small pages a tenth of its time goes to
 * page faults. The library leaves its host's malloc alone, so the program sets it up. */
#pragma once

#include "thicket.h"

/* Tells the library through the options. Does nothing under a limit on address space, or where
 * malloc is not that of glibc. */
void heap_use_huge_pages(thicket_options *options);
