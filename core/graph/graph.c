/* The public functions of finished graphs. */
#include "core/graph/iri.h"

uint32_t thicket_graph_vertex_count(const thicket_graph *graph) {
    return graph->vertices.count;
}

uint64_t thicket_graph_edge_count(const thicket_graph *graph) {
    return graph->edge_count;
}

/* The cursor holds a label, and a position among its edges, of which it has at least one. */
bool thicket_graph_next_edge(const thicket_graph *graph, uint64_t *cursor, uint32_t *source,
                             thicket_step *step) {
    uint32_t label = (uint32_t)(*cursor >> 32);
    uint32_t at = (uint32_t)*cursor;
    if (label >= graph->label_names.count || at >= graph->labels[label].forward.count) {
        return false;
    }
    const EdgeSet *edges = &graph->labels[label].forward;
    uint32_t index = edges_index(edges, at);
    *source = edges->from[at];
    *step = (thicket_step){names_text(&graph->label_names, label).text,
                           index == NONE ? NULL : names_text(&graph->indices, index).text, false,
                           edges->to[at]};
    *cursor = at + 1 < edges->count ? *cursor + 1 : (uint64_t)(label + 1) << 32;
    return true;
}

const char *thicket_graph_vertex_name(const thicket_graph *graph, uint32_t vertex, size_t *length) {
    Text name = vertex < graph->vertices.count ? names_text(&graph->vertices, vertex) : (Text){0};
    if (length) {
        *length = name.length;
    }
    return name.text;
}

uint32_t thicket_graph_vertex(const thicket_graph *graph, const char *name) {
    return names_find(&graph->vertices, text_of(name));
}

static Vertex find_by_iri(Call *call, const thicket_graph *graph, const char *name) {
    const Names *vertices = &graph->vertices;
    const char *expanded = iri_expand(&call->scratch, graph, text_of(name));
    Vertex vertex = iri_find(&call->scratch, vertices, expanded ? expanded : name);
    Vertex rival = NONE;
    if (vertex == NONE && vertices->hashed_count) {
        vertex = iri_find_local(vertices, text_of(name), &rival);
    }
    if (rival != NONE) {
        call_fail_at(call, THICKET_INVALID, &(Place){.file = graph->file},
                     "the vertex '%s' may be <%s> or <%s>; give the whole IRI", name,
                     names_text(vertices, vertex).text, names_text(vertices, rival).text);
    }
    return vertex;
}

_Noreturn static void fail_absent(Call *call, const thicket_graph *graph, const char *name) {
    Place place = {.file = graph->file};
    Vertex near = call->error ? iri_nearest(&graph->vertices, text_of(name)) : NONE;
    if (near == NONE) {
        call_fail_at(call, THICKET_INVALID, &place, "there is no vertex '%s'", name);
    }
    call_fail_at(call, THICKET_INVALID, &place, "there is no vertex '%s'; the nearest is '%.*s'",
                 name, SHOWN(names_text(&graph->vertices, near)));
}

uint32_t thicket_graph_find_vertex(const thicket_graph *graph, const char *name,
                                   thicket_error **error) {
    Call call;
    call_begin(&call, NULL, error);
    if (setjmp(call.escape)) {
        return THICKET_NO_VERTEX;
    }
    Vertex vertex = thicket_graph_vertex(graph, name);
    if (vertex == NONE && (vertex = find_by_iri(&call, graph, name)) == NONE) {
        fail_absent(&call, graph, name);
    }
    call_end(&call);
    return vertex;
}

void thicket_graph_free(thicket_graph *graph) {
    if (graph) {
        pool_free(graph->pool);
    }
}
