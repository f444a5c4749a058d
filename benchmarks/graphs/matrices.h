/* Context-free reachability by semi-naive multiplication of sparse Boolean matrices. */
#pragma once

#include "benchmarks/graphs/normal_form.h"
#include "core/graph/graph.h"

/* The number of pairs, found on one thread. It may be called once in a process. */
uint64_t matrices_count(Call *call, const NormalForm *form, const BoundGraph *graph);
