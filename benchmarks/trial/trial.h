/* Runs one algorithm, the engine or a rival, on some texts. */
#pragma once

#include "benchmarks/rivals/rival.h"

typedef enum { TASK_RECOGNIZE, TASK_FOREST, TASK_COUNT, TASK_TOTAL } Task;

typedef struct {
    const char *bytes;
    size_t length;
} Text;

typedef struct {
    const thicket_grammar *grammar;
    const thicket_options *options;
    const Text *texts;
    uint32_t text_count;
    Task task;
    uint64_t max_work;  /* for each text, of a rival that backtracks */
    bool engine_tokens; /* rivals get the tokens that the engine found; see tokens.h */
    bool show_steps, show_parse;
} Trial;

/* Times are of the processor. */
typedef struct {
    double table_seconds, parse_seconds;
    uint64_t work;
    bool rejected; /* some text was */
} Tally;

/* All algorithms, then NULL. The engine is first, and has no functions. */
extern const Rival *const algorithms[];
extern const Rival engine_algorithm;

/* The rules that a rival parses with, and whose numbers it gives. */
const Grammar *rival_grammar(Call *call, const Rival *rival, const Grammar *grammar);

/* Writes a line for each text: "accepted" or "rejected", or for TASK_COUNT the number of trees. The
 * steps come before it, and the parse after. A rival's refusal is a THICKET_INVALID error. */
bool trial_run(const Trial *trial, const Rival *algorithm, FILE *out, Tally *tally,
               thicket_error **error);

/* Whether the trial's texts need `engine_tokens`. */
bool trial_needs_engine_tokens(const Trial *trial);
