/* Finds a fuzz target by its name, which is also that of its folder under cases/. */
#include "tests/fuzz/targets/targets.h"

#include <string.h>

static const struct {
    const char *name;
    FuzzTarget *run;
} targets[] = {{"notation", fuzz_notation}, {"bison", fuzz_bison},      {"abnf", fuzz_abnf},
               {"cnf", fuzz_cnf},           {"pattern", fuzz_pattern},  {"text", fuzz_text},
               {"edges", fuzz_edges},       {"parse", fuzz_parse},      {"query", fuzz_query},
               {"analysis", fuzz_analysis}, {"compiled", fuzz_compiled}};

FuzzTarget *fuzz_target(const char *name) {
    for (size_t i = 0; i < sizeof targets / sizeof *targets; i++) {
        if (strcmp(targets[i].name, name) == 0) {
            return targets[i].run;
        }
    }
    return NULL;
}
