/* The public functions that read a grammar, compiled or not, and that compile one. */
#include "core/base/collector.h"
#include "core/base/statistic.h"
#include "core/grammar/write.h"
#include "core/text/source.h"
#include "tables/compiled/file.h"
#include "tables/compiled/stored_automaton.h"
#include "tables/tables.h"

static thicket_grammar *new_handle(Call *call, const Grammar *grammar, const Origin *origin) {
    const Origin *kept = pool_copy(collected_pool(call), origin, 1, sizeof *origin);
    thicket_grammar *handle = grammar_handle_new(call, grammar);
    handle->origin = kept;
    return handle;
}

static thicket_grammar *read_written(Call *call, const char *name, const char *text,
                                     size_t length) {
    Pool *pool = atomic_pool(call);
    Origin origin = {
        .grammar = {pool_text(pool, name, strlen(name)), pool_text(pool, text, length), length},
        .notation = (NotationKind)call->options->grammar_format};
    if (origin.notation == NOTATION_AUTO) {
        origin.notation = detect_notation(text, length);
    }
    origin_apply_options(call, &origin);
    return new_handle(call, origin_read(call, &origin, true), &origin);
}

static thicket_grammar *read_compiled(ByteReader *reader) {
    Call *call = reader->call;
    Origin origin = compiled_read_origin(reader);
    origin_apply_options(call, &origin);
    const Grammar *grammar = origin_read(call, &origin, call->options->lexer != NULL);
    double start = statistic_clock();
    if (!compiled_automaton_fits(reader, grammar)) {
        return new_handle(call, grammar, &origin);
    }
    Pool *pool = pool_new(call);
    const Automaton *automaton = automaton_load(pool, reader, grammar);
    bytes_require(reader, !bytes_left(reader), "bytes follow its tables");
    /* They serve for "auto" too. Only the later of the two slots owns the pool. */
    SharedTables *shared = POOL_ARRAY(pool, SharedTables, 2);
    shared[0] = (SharedTables){NULL, tables_around(pool, grammar, automaton)};
    shared[1] = (SharedTables){pool, shared[0].tables};
    statistic_seconds(call->options, "table loading time", statistic_clock() - start);
    thicket_grammar *handle = new_handle(call, grammar, &origin);
    handle->tables[TABLES_AUTO] = &shared[0];
    handle->tables[automaton->kind] = &shared[1];
    call_keep(call, pool);
    return handle;
}

thicket_grammar *thicket_grammar_read(thicket_source *source, const thicket_options *options,
                                      thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    if (!source) {
        call_fail(&call, THICKET_INVALID, "there is no grammar to read: it is NULL");
    }
    size_t length = 0;
    const char *text = source_take_all(&call, source, &call.scratch, &length);
    const uint8_t *bytes = (const uint8_t *)text;
    thicket_grammar *handle =
        compiled_is_file(text, length)
            ? read_compiled(&(ByteReader){&call, source->name, bytes, bytes + length})
            : read_written(&call, source->name, text, length);
    call_end(&call);
    return handle;
}

thicket_grammar *thicket_grammar_from_text(const char *text, const thicket_options *options,
                                           thicket_error **error) {
    thicket_source *source = NULL;
    /* The text is UTF-8, whatever the option "encoding" says of files. */
    if (text &&
        !(source = thicket_source_from_memory(text, strlen(text), "<grammar>", NULL, error))) {
        return NULL;
    }
    thicket_grammar *grammar = thicket_grammar_read(source, options, error);
    thicket_source_free(source);
    return grammar;
}

/* A grammar that was made by calls or by a transform is carried as it prints. */
static Origin printed_origin(Call *call, const Grammar *grammar) {
    Writer out = writer_to_memory(&call->scratch);
    write_grammar(&out, grammar, WRITE_ALL);
    size_t length = writer_length(&out);
    const char *text = pool_text(atomic_pool(call), writer_text(&out), length);
    return (Origin){.grammar = {grammar->file, text, length}, .notation = NOTATION_THICKET};
}

static const Automaton *finished_automaton(Call *call, const Grammar *grammar) {
    TableKind kind = tables_kind_for(grammar, call->options);
    if (kind == TABLES_ON_DEMAND) {
        return NULL;
    }
    double start = statistic_clock();
    const Automaton *automaton = automaton_build(&call->scratch, grammar, kind, false);
    statistic_count(call->options, "table states", automaton->state_count);
    statistic_seconds(call->options, "table time", statistic_clock() - start);
    return automaton;
}

bool thicket_grammar_compile(const thicket_grammar *grammar, FILE *stream,
                             const thicket_options *options, thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    const Grammar *rules = grammar_of_handle(&call, grammar);
    if (!stream) {
        call_fail(&call, THICKET_INVALID, "thicket_grammar_compile needs a stream");
    }
    Origin origin = grammar->origin ? *grammar->origin : printed_origin(&call, rules);
    rules = grammar->origin ? rules : origin_read(&call, &origin, false);
    compiled_write(&call, stream, &origin, finished_automaton(&call, rules));
    call_end(&call);
    return true;
}
