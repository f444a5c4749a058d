/* Belongs with the sources. The next piece of the text, in whole code points, which lives until the
 * next call. Its length is 0 at the end. NULL after a failure. */
const char *thicket_source_read(thicket_source *source, size_t *length, thicket_error **error);

/* ---- Graphs. Vertices are numbered from 0, in the order in which their names first come. ---- */

typedef struct thicket_graph thicket_graph;
typedef struct thicket_builder thicket_builder;
typedef struct thicket_query thicket_query;

#define THICKET_NO_VERTEX UINT32_MAX

/* An edge, as seen from the vertex that it is walked from. */
typedef struct {
    const char *label;
    const char *index; /* from a column of its own, or NULL; in a walk, only where it is used */
    bool backwards;
    uint32_t vertex; /* where the step arrives */
} thicket_step;

/* Reads an edge list. The grammar may be NULL; its labels show which column holds the label. */
thicket_graph *thicket_graph_read(thicket_source *source, const thicket_grammar *grammar,
                                  const thicket_options *options, thicket_error **error);
uint32_t thicket_graph_vertex_count(const thicket_graph *graph);
uint64_t thicket_graph_edge_count(const thicket_graph *graph);
/* Gives each edge in turn, then false. `*cursor` starts as 0. */
bool thicket_graph_next_edge(const thicket_graph *graph, uint64_t *cursor, uint32_t *source,
                             thicket_step *step);
/* NULL if there is no such vertex. `length` may be NULL. */
const char *thicket_graph_vertex_name(const thicket_graph *graph, uint32_t vertex, size_t *length);
/* The vertex of exactly that name, or THICKET_NO_VERTEX. */
uint32_t thicket_graph_vertex(const thicket_graph *graph, const char *name);
/* The same for a name that a person typed: it also takes <iri>, prefix:name, and a local name that
 * only one IRI has. The error names the nearest vertex. */
uint32_t thicket_graph_find_vertex(const thicket_graph *graph, const char *name,
                                   thicket_error **error);
void thicket_graph_free(thicket_graph *graph);

/* A builder makes a graph by calls, and copies all names, which must be UTF-8. `name` is for
 * messages, and the grammar, which may be NULL, serves thicket_builder_add_row. After a failure it
 * can only be freed. */
thicket_builder *thicket_builder_new(const char *name, const thicket_grammar *grammar,
                                     const thicket_options *options, thicket_error **error);
/* `index` may be NULL. A repeated edge counts once. */
bool thicket_builder_add_edge(thicket_builder *builder, const char *source, const char *target,
                              const char *label, const char *index, thicket_error **error);
bool thicket_builder_add_vertex(thicket_builder *builder, const char *name, thicket_error **error);
/* Lets labels and vertices whose names are IRIs be called prefix:name. */
bool thicket_builder_add_prefix(thicket_builder *builder, const char *prefix, const char *iri,
                                thicket_error **error);
/* A row of a table, headers included. Its columns are told apart as those of an edge list. */
bool thicket_builder_add_row(thicket_builder *builder, const char *const *fields, size_t count,
                             uint64_t line, thicket_error **error);
/* After this the builder can only be freed. */
thicket_graph *thicket_builder_finish(thicket_builder *builder, thicket_error **error);
void thicket_builder_free(thicket_builder *builder);

typedef enum { THICKET_LABEL_NAME, THICKET_LABEL_IRI, THICKET_LABEL_PATTERN } thicket_label_kind;

/* Gives each terminal that a sentence can hold, then NULL, so that a loader can fetch only the
 * edges that matter. A pattern is given by its name. `*cursor` starts as 0. */
const char *thicket_grammar_next_label(const thicket_grammar *grammar, size_t *cursor,
                                       thicket_label_kind *kind);

/* ---- Queries: the pairs of vertices joined by a walk that spells a sentence. After a failure, a
 * query starts again from its first pair. ---- */

/* Matches the grammar's terminals with the graph's labels. The search waits for a question. */
thicket_query *thicket_query_new(const thicket_grammar *grammar, const thicket_graph *graph,
                                 const thicket_options *options, thicket_error **error);
/* These set the vertices wanted at one end, NULL for all, and start the query again. */
bool thicket_query_from(thicket_query *query, const uint32_t *vertices, size_t count,
                        thicket_error **error);
bool thicket_query_to(thicket_query *query, const uint32_t *vertices, size_t count,
                      thicket_error **error);
bool thicket_query_count(thicket_query *query, uint64_t *count, thicket_error **error);
/* False, with no error, after the last pair. */
bool thicket_query_next(thicket_query *query, uint32_t *source, uint32_t *target,
                        thicket_error **error);

/* The next walk between the last pair, shortest first, of as many as the option "paths" asks for.
 * The steps live until the next call on the query. False, with no error, after the last. */
bool thicket_query_next_walk(thicket_query *query, const thicket_step **steps, size_t *length,
                             thicket_error **error);
/* All derivations of all walks between the wanted ends. The forest may outlive the query. Fails
 * with THICKET_REJECTED where there is no such walk. */
thicket_forest *thicket_query_forest(thicket_query *query, thicket_error **error);
void thicket_query_free(thicket_query *query);
