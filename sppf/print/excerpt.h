/* Short pieces of a user's text, measured in the columns of a terminal. */
#pragma once

#include "core/base/writer.h"
#include "sppf/outline/outline.h"

size_t display_width(const char *text, size_t length);
/* The text in quotes, with its middle left out if it is long. */
void print_abridged(Writer *writer, const char *text, size_t length);
/* The line where a span starts, cut to a readable length, and a line that marks the span in it. */
void print_underlined(Writer *writer, const thicket_forest *handle, Span span);
