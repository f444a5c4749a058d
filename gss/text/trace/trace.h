/* Retells the general driver's work on a text as steps. */
#pragma once

#include "gss/text/parser.h"
#include "gss/text/reader.h"

/* Gives the syntax error of a rejected text, after the step for it, and else NULL. */
thicket_error *trace_run(Call *call, const thicket_parser *parser, thicket_source *source,
                         thicket_tracer *callback, void *context);
