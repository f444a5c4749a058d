/* The fuzz targets. Each takes any bytes, and aborts if the library breaks a promise. */
#pragma once

#include "thicket.h"

typedef struct {
    const uint8_t *data;
    size_t size;
} Bytes;

typedef void FuzzTarget(Bytes input);

/* NULL if there is none of that name. */
FuzzTarget *fuzz_target(const char *name);

FuzzTarget fuzz_notation, fuzz_bison, fuzz_abnf, fuzz_cnf, fuzz_pattern, fuzz_text, fuzz_edges;
FuzzTarget fuzz_parse, fuzz_query, fuzz_analysis, fuzz_compiled;
