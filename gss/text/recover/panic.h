/* Recovery that gives up text: pops the stack, and skips tokens, until the two fit again. */
#pragma once

#include "gss/text/recover/trial.h"

typedef struct {
    Stacks stacks;     /* to go on from */
    uint32_t kept;     /* where the text under them ends; NONE if nothing is popped */
    uint32_t skips_to; /* the end of the last token that is skipped, or the error's offset */
    bool takes_error;  /* the token `error` is shifted first */
} Resumption;

/* As yacc does: pops to a state that shifts `error`, and skips to a token that may follow. */
bool resume_by_error_rule(Trial *trial, Stacks stacks, uint32_t offset, Resumption *resumption);
/* Skips to the first token that some state near the top of the stack can take. With none, it skips
 * to the end and pops nothing. */
Resumption resume_by_panic(Trial *trial, Stacks stacks, uint32_t offset);
