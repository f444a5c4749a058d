/* The fewest tokens that finish a text, for one that ends too far from whole for the search. */
#pragma once

#include "gss/text/recover/trial.h"

/* Gives inserts for one of the engine's stacks, or false if they would be more than `limit`. */
bool complete_text(Trial *trial, uint64_t limit, EditVec *edits);
