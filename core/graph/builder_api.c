/* The public functions of builders. */
#include "core/graph/table.h"
#include "core/text/utf8.h"

thicket_builder *thicket_builder_new(const char *name, const thicket_grammar *grammar,
                                     const thicket_options *options, thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    thicket_builder *builder =
        builder_new(&call, name ? name : "<graph>", grammar ? grammar->grammar : NULL);
    call_keep(&call, builder->graph->pool);
    call_keep(&call, builder->pool);
    call_end(&call);
    return builder;
}

/* The builder stays closed unless the call reaches `leave`. */
static void enter(Call *call, thicket_builder *builder) {
    if (builder->closed) {
        call_fail(call, THICKET_INVALID, "the builder has finished or failed");
    }
    builder->closed = true;
    builder->pool->call = builder->graph->pool->call = call;
    call->bytes = (int64_t)(builder->pool->bytes + builder->graph->pool->bytes);
}

static Text checked(const thicket_builder *builder, const char *name) {
    Call *call = builder->pool->call;
    if (!name) {
        call_fail(call, THICKET_INVALID, "a name given to the builder is NULL");
    }
    Text text = text_of(name);
    Text valid = {name, utf8_valid_prefix(call->options, name, text.length)};
    if (valid.length < text.length) {
        call_fail_at(call, THICKET_INVALID, &(Place){.file = builder->graph->file},
                     "the name that begins '%.*s' goes on with byte 0x%02X, which is not UTF-8",
                     SHOWN(valid), (uint8_t)name[valid.length]);
    }
    return text;
}

static bool leave(Call *call, thicket_builder *builder) {
    builder->closed = false;
    call_end(call);
    return true;
}

bool thicket_builder_add_edge(thicket_builder *builder, const char *source, const char *target,
                              const char *label, const char *index, thicket_error **error) {
    Call call;
    call_begin(&call, builder->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    enter(&call, builder);
    builder_add_texts(builder, checked(builder, source), checked(builder, target),
                      checked(builder, label), checked(builder, index ? index : ""));
    if (builder->edges.count % 4096 == 0) {
        call_progress(&call, "reading", builder->edges.count, 0);
    }
    return leave(&call, builder);
}

bool thicket_builder_add_vertex(thicket_builder *builder, const char *name, thicket_error **error) {
    Call call;
    call_begin(&call, builder->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    enter(&call, builder);
    names_add(builder->graph->pool, &builder->graph->vertices, checked(builder, name));
    return leave(&call, builder);
}

bool thicket_builder_add_prefix(thicket_builder *builder, const char *prefix, const char *iri,
                                thicket_error **error) {
    Call call;
    call_begin(&call, builder->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    enter(&call, builder);
    thicket_graph *graph = builder->graph;
    Text expansion = checked(builder, iri);
    if (names_add(graph->pool, &graph->prefixes, checked(builder, prefix)) ==
        graph->prefix_iris.count) {
        VEC_PUSH(graph->pool, graph->prefix_iris, pool_text(graph->pool, iri, expansion.length));
    }
    return leave(&call, builder);
}

bool thicket_builder_add_row(thicket_builder *builder, const char *const *fields, size_t count,
                             uint64_t line, thicket_error **error) {
    Call call;
    call_begin(&call, builder->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    enter(&call, builder);
    Table *table = table_of(builder);
    table->given.count = 0;
    for (size_t i = 0; i < count; i++) {
        VEC_PUSH(builder->pool, table->given, checked(builder, fields[i] ? fields[i] : ""));
    }
    if (count == 1 && table->given.items[0].text[0] == '#') {
        doubts_note_comment(table, table->given.items[0], line);
    } else {
        table_add(table, (TableRow){table->given.items, table->given.count, line});
    }
    if (line % 4096 == 0) {
        call_progress(&call, "reading", line, 0);
    }
    return leave(&call, builder);
}

thicket_graph *thicket_builder_finish(thicket_builder *builder, thicket_error **error) {
    Call call;
    call_begin(&call, builder->options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    enter(&call, builder);
    if (builder->table) {
        table_finish(builder->table);
    }
    thicket_graph *graph = builder_finish(&call, builder);
    call_end(&call);
    return graph;
}

void thicket_builder_free(thicket_builder *builder) {
    if (builder) {
        thicket_graph_free(builder->graph);
        pool_free(builder->pool);
    }
}
