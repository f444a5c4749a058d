/* The shorter ways to write a name that is an IRI. */
#pragma once

#include "core/graph/graph.h"

/* What follows an IRI's last # or /. Empty for a name that is no IRI. */
Text iri_local_name(Text name);
/* The IRI that prefix:name stands for by the graph's own prefixes, or NULL. */
const char *iri_expand(Pool *pool, const thicket_graph *graph, Text name);
/* Finds an IRI with or without its angle brackets. NONE if it is absent. */
uint32_t iri_find(Pool *pool, const Names *names, const char *iri);
/* The one name with that local name, or NONE. `rival` receives a second one, or NONE. */
uint32_t iri_find_local(const Names *names, Text local, uint32_t *rival);
/* The name that differs least, whole or in its local name. NONE if there are no names. */
uint32_t iri_nearest(const Names *names, Text name);
