/* Makes one of the library's allocations fail, through the linker's --wrap. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Allocations are counted from 0. With `lasting`, all later ones fail too. */
void faults_begin(uint64_t failing, bool lasting);

typedef struct {
    bool struck;
    bool leaked; /* a block from malloc, a mapping or a root of the collector is left */
} FaultReport;

FaultReport faults_end(void);
