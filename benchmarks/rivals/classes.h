/* Refuses, with the reason, a grammar that has what a rival cannot cope with. */
#pragma once

#include "benchmarks/rivals/rival.h"

void refuse_empty_rules(Run *run);
void refuse_cycles(Run *run);
/* With `hidden_only`, just the kind that passes over a nullable symbol. */
void refuse_left_recursion(Run *run, bool hidden_only);
