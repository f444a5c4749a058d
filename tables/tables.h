/* All that is computed once for a grammar, and shared by its parsers. Immutable. */
#pragma once

#include "tables/automaton.h"
#include "tables/prefix_trie.h"

typedef struct Tables {
    const Grammar *grammar;
    Items items;
    /* NULL where states are built on demand, from the trie, with FOLLOW for look-ahead. */
    const Automaton *automaton;
    PrefixTrie trie;
    BitMatrix follow;
    BitMatrix first;
    const struct Operators *operators; /* NULL unless Thicket's own precedence applies */
} Tables;

/* For TABLES_AUTO: LALR(1) where that is worth its cost, and else states on demand. */
const Tables *tables_build(Pool *pool, const Grammar *grammar, TableKind kind);
/* Costs about as much as reading the grammar, and ignores precedence. */
const Tables *tables_on_demand(Pool *pool, const Grammar *grammar);

/* Tables for an automaton that exists already, or for states on demand if it is NULL. */
const Tables *tables_around(Pool *pool, const Grammar *grammar, const Automaton *automaton);

/* The kind that a parser with these options uses. */
TableKind tables_kind_for(const Grammar *grammar, const thicket_options *options);
/* The handle's tables of the kind that the call's options name, built by the first who asks. */
const Tables *tables_of(Call *call, const thicket_grammar *handle);
