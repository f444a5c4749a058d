/* An automaton as a compiled file holds it; docs/compiling.md gives the layout. */
#pragma once

#include "tables/automaton.h"
#include "tables/compiled/bytes.h"

/* Raise it whenever stored tables would mean something else. Older ones are then built anew. */
#define AUTOMATON_LAYOUT 1

/* A hash of all about a grammar that its automaton depends on. */
uint64_t automaton_fingerprint(Call *call, const Grammar *grammar);

void automaton_store(Writer *out, const Automaton *automaton);
/* Refuses any states, transitions or reductions but those of the grammar. Look-aheads are only
 * checked to be sets of its terminals: to prove them right is to compute them. */
const Automaton *automaton_load(Pool *pool, ByteReader *reader, const Grammar *grammar);
