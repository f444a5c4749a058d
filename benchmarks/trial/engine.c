/* Turns the engine's errors into failures of the call, but for a rejected text. */
#include "benchmarks/trial/engine.h"

#include <stdlib.h>

const Rival engine_algorithm = {.name = "thicket", .work_unit = "edge visits", .has_forest = true};

static void release(void *context) {
    Engine *engine = context;
    thicket_forest_free(engine->forest);
    thicket_parser_free(engine->parser);
}

static void check(Engine *engine, thicket_error *error) {
    if (error && thicket_error_status(error) != THICKET_REJECTED) {
        call_raise(engine->call, error);
    }
    thicket_error_free(error);
}

static void note_statistic(void *context, const char *name, const char *value) {
    if (strcmp(name, engine_algorithm.work_unit) == 0) {
        ((Engine *)context)->work = strtoull(value, NULL, 10);
    }
}

void engine_open(Engine *engine, Call *call, const thicket_grammar *grammar) {
    *engine = (Engine){.call = call};
    call_defer(call, &engine->cleanup, release, engine);
    thicket_options options = *call->options;
    thicket_options_on_statistic(&options, note_statistic, engine);
    options.expected = false; /* no rival says what could have come */
    options.encoding = NULL;  /* the texts are decoded */
    thicket_error *error;
    engine->parser = thicket_parser_new(grammar, &options, &error);
    check(engine, error);
}

bool engine_recognize(Engine *engine, Text text) {
    thicket_error *error;
    thicket_source *source =
        thicket_source_from_memory(text.bytes, text.length, "text", NULL, &error);
    check(engine, error);
    bool accepted = thicket_recognize(engine->parser, source, &error);
    thicket_source_free(source);
    check(engine, error);
    return accepted;
}

bool engine_parse(Engine *engine, Text text) {
    thicket_error *error;
    thicket_forest_free(engine->forest);
    engine->forest = thicket_parse_text(engine->parser, text.bytes, text.length, &error);
    check(engine, error);
    return engine->forest != NULL;
}

const char *engine_count(Engine *engine) {
    thicket_error *error;
    const char *count = thicket_forest_count(engine->forest, &error);
    check(engine, error);
    return count ? count : "0";
}

uint64_t engine_close(Engine *engine) {
    thicket_parser_report(engine->parser);
    call_undefer(engine->call);
    release(engine);
    return engine->work;
}
