/* Finds the cheapest inserts and deletes after which parsing goes on. */
#pragma once

#include "gss/text/recover/trial.h"

/* Searches from the engine's stacks and an offset, within `budget` units of trial_work. It leaves
 * the stacks for the caller to restore. */
bool search_repair(Trial *trial, uint32_t offset, uint64_t budget, EditVec *edits);
