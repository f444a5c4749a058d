/* The formats of an outline. None recurses, and each takes time linear in what it prints. */
#pragma once

#include "core/base/writer.h"
#include "sppf/outline/outline.h"

/* ---- Labels for people, which the formats share ---- */

/* A node that is no leaf: its symbol, or in a syntax tree the name of its only reading. */
void print_name(Writer *writer, const Outline *outline, uint32_t node);
/* `0..5`, or `"u" -> "v"` in a graph. */
void print_span(Writer *writer, const Outline *outline, uint32_t node);
/* `NUMBER "1"`, `"+"`, `inserted ";"`, `deleted "x"`. */
void print_leaf(Writer *writer, const Outline *outline, uint32_t node);
/* `"1"`, `"+"`, `(%inserted ";")`, `(%deleted "x")`. */
void print_atom(Writer *writer, const Outline *outline, uint32_t node);
/* `left: `, if the child in this slot has a label. */
void print_field(Writer *writer, const Outline *outline, uint32_t slot);
/* `reading 2`, with its name in a syntax tree. `index` counts within the node. */
void print_reading(Writer *writer, const Outline *outline, uint32_t node, uint32_t index);
const char *node_kind_name(thicket_node_type kind);

/* ---- Formats. `pool` is for their working memory. ---- */

void print_indented(Pool *pool, Writer *writer, const Outline *outline);
void print_dot(Pool *pool, Writer *writer, const Outline *outline, const char *caption);
/* These take only trees. */
void print_sexp(Pool *pool, Writer *writer, const Outline *outline);
void print_derivation(Pool *pool, Writer *writer, const Outline *outline, bool rightmost);

/* Members of a JSON object, without a comma before or after. */
void print_json_verdict(Writer *writer, const thicket_error *errors);
void print_json_nodes(Writer *writer, const Outline *outline);
void print_json_ambiguities(Pool *pool, Writer *writer, const Outline *outline);

void print_ambiguities(Pool *pool, Writer *writer, const Outline *outline);
