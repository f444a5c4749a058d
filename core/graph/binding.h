/* Gives each terminal of a grammar the edges that it matches. */
#pragma once

#include "core/grammar/grammar.h"
#include "core/graph/graph.h"

typedef struct {
    bool indexed;           /* some rule writes it with an index */
    uint32_t label;         /* of all its edges, unless... */
    const uint32_t *labels; /* ...this gives one for each */
} TerminalLabels;

typedef struct {
    const Grammar *grammar;
    const thicket_graph *graph;
    BoundGraph bound;
    const TerminalLabels *terminals;
} Binding;

/* Warns of each terminal that matches nothing. A terminal with one label shares the graph's
 * arrays; only one with several has its edges copied. */
Binding *binding_new(Pool *pool, const Grammar *grammar, const thicket_graph *graph);

/* Sorts the reversed edges that the graph lacks. Only then may they be read. */
void binding_reverse(Pool *pool, Binding *binding);

/* An edge as a walk shows it. */
typedef struct {
    uint32_t label;
    uint32_t index; /* NONE unless it has a column of its own, and the grammar uses it */
    uint32_t backwards;
} StepLabel;

StepLabel binding_step(const Binding *binding, Symbol terminal, uint32_t position);
/* The label with its index, such as call_17. */
char *step_label_text(Pool *pool, const thicket_graph *graph, StepLabel step);

/* For each terminal, whether a rule writes it with an index. */
bool *indexed_terminals(Pool *pool, const Grammar *grammar);

/* For binding.c. `labels` has those of each terminal. */
void binding_warn(Call *call, const Binding *binding, const IndexVec *labels);
