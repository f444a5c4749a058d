/* Transforms that keep a grammar's language. A result has rules but no alternatives (see
 * rewrite.h), and only its useful rules count. Where a form has no empty rules, the start
 * symbol may still have one, and then stands in no body. */
#pragma once

#include "core/grammar/grammar.h"

const Grammar *without_empty_rules(Call *call, const Grammar *grammar);
const Grammar *without_unit_rules(Call *call, const Grammar *grammar);
const Grammar *in_chomsky_form(Call *call, const Grammar *grammar);
const Grammar *without_left_recursion(Call *call, const Grammar *grammar);
const Grammar *in_greibach_form(Call *call, const Grammar *grammar);
const Grammar *left_factored(Call *call, const Grammar *grammar);
/* The expanded rules as they are. */
const Grammar *with_plain_rules(Call *call, const Grammar *grammar);

/* A nonterminal for each terminal that stands in a body of two symbols or more, from `first` on. */
const Grammar *with_terminals_wrapped(Call *call, const Grammar *grammar, uint32_t first);

/* One round of Mickunas, Lancaster and Schneider's transform, on a grammar without empty rules:
 * each marked nonterminal takes in the terminal that follows it. */
const Grammar *with_right_context(Call *call, const Grammar *grammar, const bool *marked);

/* EBNF expanded as a top-down parser needs it: a nonterminal for each choice, and loops that
 * recur to the right. The grammar itself if it has no EBNF. Symbols keep their numbers. */
const Grammar *expanded_top_down(Call *call, const Grammar *grammar);

/* A whole grammar, with a text, from the result of a transform. */
const Grammar *grammar_from_rules(Call *call, const Grammar *grammar);
/* A whole grammar without useless symbols, with its EBNF, marks and precedence. */
const Grammar *grammar_reduced(Call *call, const Grammar *grammar);
