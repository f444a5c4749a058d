/* Symbols, rules and items as reports show them. */
#pragma once

#include "core/base/writer.h"
#include "tables/automaton.h"

static inline const char *symbol_label(const Grammar *grammar, Symbol symbol) {
    return grammar->symbols[symbol].spelling;
}

/* "LALR(1)" and the like. */
const char *table_kind_title(TableKind kind);
/* As the option "tables" has it. */
const char *table_kind_word(TableKind kind);

/* With a dot before body[dot], unless that is NONE. */
void write_rule(Writer *out, const Grammar *grammar, uint32_t rule, uint32_t dot);
const char *rule_text(Pool *pool, const Grammar *grammar, uint32_t rule, uint32_t dot);
/* A set of terminals, with spaces between them. */
void write_terminals(Writer *out, const Grammar *grammar, const uint64_t *set);
/* "1 state", "2 states". */
void write_count(Writer *out, uint64_t count, const char *noun);

void write_json_text(Writer *out, const char *text);
void write_json_symbols(Writer *out, const Grammar *grammar, IndexVec symbols);
void write_json_terminals(Writer *out, const Grammar *grammar, const uint64_t *set);
void write_json_numbers(Writer *out, IndexVec numbers);
/* The members of an item's object, without braces. */
void write_json_item(Writer *out, const Automaton *automaton, Item item);
