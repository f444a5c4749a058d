/* The engine, through its public functions, within a call of the benchmark's own. */
#pragma once

#include "benchmarks/trial/trial.h"

typedef struct {
    Call *call;
    Cleanup cleanup;
    thicket_parser *parser;
    thicket_forest *forest; /* of the latest text, if it was accepted */
    uint64_t work;
} Engine;

void engine_open(Engine *engine, Call *call, const thicket_grammar *grammar);
bool engine_recognize(Engine *engine, Text text);
bool engine_parse(Engine *engine, Text text);
const char *engine_count(Engine *engine);
/* Gives the work done on all texts. */
uint64_t engine_close(Engine *engine);
