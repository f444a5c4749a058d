/* Shows a rival's steps, a row each: its stack, the rest of the input, and what it does. */
#pragma once

#include "benchmarks/rivals/rival.h"

enum { STEP_WINDOW = 10 };

/* What a row shows of a stack. It is filled from the top. */
typedef struct {
    const char *words[STEP_WINDOW];
    uint32_t count;
    bool cut;
    bool top_first; /* as a top-down parser's is written */
} StackView;

/* False once the view is full. */
bool stack_view_add(StackView *view, const char *word);

void step_row(Run *run, const StackView *view, uint32_t position, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* "3: A -> a B" */
const char *step_rule(Run *run, uint32_t rule);
/* "A -> a . B" */
const char *step_item(Run *run, Item item);
const char *step_token(Run *run, uint32_t position);
/* Pads a text to a width in code points. */
void step_cell(Writer *writer, const char *text, size_t width);
size_t step_width(const char *text);
