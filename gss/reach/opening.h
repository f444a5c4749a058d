/* The search from the sources, before any call is known to return. */
#pragma once

#include "gss/reach/answers.h"

/* Explores the product from all sources, and gives `answers` those of this rank. Where a thread is
 * free, it builds the first flow to exits meanwhile; `flow` otherwise stays empty. */
void opening_explore(Product *product, Answers *answers, ReachEnd sources, Flow *flow);
