/* The public functions that parse a text. */
#include "gss/text/parser.h"

#include "core/base/statistic.h"
#include "gss/text/recover/recover.h"
#include "gss/text/syntax_error.h"
#include "sppf/precedence.h"
#include "tables/operators.h"
#include "tables/resolve.h"

static void refuse_graph_notation(Call *call, const Grammar *grammar) {
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t i = 0; rule->useful && i < rule->length; i++) {
            bool indexed = rule->marks && rule->marks[i].index_count;
            if (indexed || grammar->symbols[rule->body[i]].inverse) {
                Place place =
                    grammar_place(grammar, grammar->alternatives[rule->alternative].offset);
                call_fail_at(call, THICKET_INVALID, &place,
                             "%s has a meaning only in a graph query",
                             indexed ? "an index" : "an inverse label");
            }
        }
    }
}

thicket_parser *thicket_parser_new(const thicket_grammar *grammar, const thicket_options *options,
                                   thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    if (!grammar) {
        call_fail(&call, THICKET_INVALID, "thicket_parser_new needs a grammar");
    }
    refuse_graph_notation(&call, grammar->grammar);
    Pool *pool = pool_new(&call);
    thicket_parser *parser = POOL_NEW(pool, thicket_parser);
    parser->pool = pool;
    parser->options = options_copy(pool, options);
    parser->tables = tables_of(&call, grammar);
    call_keep(&call, pool);
    call_end(&call);
    return parser;
}

static void drop_engine(thicket_parser *parser) {
    if (parser->engine) {
        pool_free(parser->engine->pool);
        parser->engine = NULL;
    }
}

void thicket_parser_free(thicket_parser *parser) {
    if (parser) {
        thicket_push_reset(parser);
        drop_engine(parser);
        pool_free(parser->pool);
    }
}

Engine *parser_enter(Call *call, thicket_parser *parser, bool inline_literals) {
    thicket_push_reset(parser);
    if (!parser->engine_is_sound || parser->engine->inline_literals != inline_literals) {
        parser->engine_is_sound = false;
        drop_engine(parser);
        Pool *pool = pool_new(call);
        parser->engine = engine_new(pool, parser->tables, inline_literals);
        call_keep(call, pool);
    }
    parser->engine_is_sound = false;
    parser->engine->pool->call = call;
    return parser->engine;
}

static bool checks_chains(const thicket_parser *parser) {
    const Operators *operators = parser->tables->operators;
    return operators && !operators->settles_nonassoc && parser->options->resolve != RESOLVE_YACC;
}

thicket_error *parser_find_chain(Call *call, const thicket_parser *parser, thicket_forest *forest) {
    if (!checks_chains(parser)) {
        return NULL;
    }
    const Forest *view = forest_open(call, forest);
    uint32_t node = precedence_find_chain(call, view);
    if (node == NONE) {
        return NULL;
    }
    ForestNode chained = view->nodes[node];
    size_t length = chained.end - chained.start;
    Place place = place_in_text(forest->file, forest->text, forest->text_length, chained.start);
    place.line += forest->first_line - 1;
    const char *found = forest->text + chained.start;
    return error_new(&(ErrorParts){
        .status = THICKET_REJECTED,
        .message = pool_format(&call->scratch, "unexpected %s; %%nonassoc operators do not chain",
                               quote_text(&call->scratch, found, length)),
        .place = &place,
        .found = found,
        .found_length = length});
}

/* What a parse has made so far. Either part may be missing. */
typedef struct {
    thicket_forest *forest;
    ErrorList errors;
} Outcome;

static void drop_outcome(void *context) {
    Outcome *outcome = context;
    thicket_forest_free(outcome->forest);
    thicket_error_free(outcome->errors.first);
}

static bool read_text(Reader *reader, thicket_parser *parser, Outcome *outcome) {
    Call *call = reader->call;
    if (reader_run(reader)) {
        return true;
    }
    if (!call->options->recover) {
        IndexVec expected = call->options->expected
                                ? engine_expected(reader->engine, &call->scratch)
                                : (IndexVec){0};
        error_list_add(call, &outcome->errors, syntax_error_here(reader, expected, NULL));
        return false;
    }
    RecoveryTotals totals = recover(reader, outcome->forest, &outcome->errors);
    parser->repairs += totals.repairs;
    parser->panics += totals.panics;
    return totals.finished;
}

static bool finish_forest(Call *call, thicket_parser *parser, thicket_source *source,
                          Outcome *outcome) {
    thicket_forest *forest = outcome->forest;
    forest->file = pool_format(forest->pool, "%s", source->name);
    forest->first_line = source->first_line;
    forest->text_length = source->length;
    forest->text = source_take_text(call, source, forest->pool);
    parser->forest_bytes += (uint64_t)forest->tape.words.count * sizeof(uint32_t);
    thicket_error *chain = parser_find_chain(call, parser, forest);
    if (chain) {
        error_list_add(call, &outcome->errors, chain);
    }
    return !chain || call->options->recover;
}

static void parse(Call *call, thicket_parser *parser, thicket_source *source, bool wants_forest,
                  Outcome *outcome) {
    double start = statistic_clock();
    Engine *engine = parser_enter(call, parser, !call->options->words);
    if (wants_forest || call->options->recover || checks_chains(parser)) {
        outcome->forest = forest_handle_new(call, engine->grammar);
        call_keep(call, outcome->forest->pool);
    }
    thicket_forest *forest = outcome->forest;
    engine_begin(engine, forest ? &forest->tape : NULL, forest ? forest->pool : NULL);
    Reader reader = {.call = call, .engine = engine, .source = source, .keeps_text = forest};
    bool finished = read_text(&reader, parser, outcome);
    parser->engine_is_sound = true;
    if (!finished || (forest && !finish_forest(call, parser, source, outcome)) || !wants_forest) {
        thicket_forest_free(forest);
        outcome->forest = NULL;
    }
    parser->seconds += statistic_clock() - start;
}

/* True if the text has no errors. */
static bool enter_parse(thicket_parser *parser, thicket_source *source, thicket_forest **forest,
                        thicket_error **error) {
    Call call;
    call_begin(&call, parser ? parser->options : NULL, error);
    if (setjmp(call.escape)) {
        return false;
    }
    parser_check_arguments(&call, parser, source);
    Outcome outcome = {0};
    Cleanup cleanup;
    call_defer(&call, &cleanup, drop_outcome, &outcome);
    parse(&call, parser, source, forest != NULL, &outcome);
    call_undefer(&call);
    call_end(&call);
    if (forest) {
        *forest = outcome.forest;
    }
    bool clean = outcome.errors.first == NULL;
    if (error) {
        *error = outcome.errors.first;
    } else {
        thicket_error_free(outcome.errors.first);
    }
    return clean;
}

thicket_forest *thicket_parse(thicket_parser *parser, thicket_source *source,
                              thicket_error **error) {
    thicket_forest *forest = NULL;
    enter_parse(parser, source, &forest, error);
    return forest;
}

bool thicket_recognize(thicket_parser *parser, thicket_source *source, thicket_error **error) {
    return enter_parse(parser, source, NULL, error);
}

thicket_forest *thicket_parse_text(thicket_parser *parser, const char *text, size_t length,
                                   thicket_error **error) {
    thicket_source *source =
        thicket_source_from_memory(text, length, "<text>", parser ? parser->options : NULL, error);
    thicket_forest *forest = source ? thicket_parse(parser, source, error) : NULL;
    thicket_source_free(source);
    return forest;
}

void thicket_parser_report(const thicket_parser *parser) {
    const Engine *engine = parser->engine;
    const thicket_options *options = parser->options;
    if (!engine) {
        return;
    }
    uint64_t tokens = engine->linear.tokens + engine->general_tokens;
    LevelCounts counts = level_counts(engine->level);
    statistic_count(options, "table states used", engine->rows->count);
    statistic_count(options, "lexer states used", engine->scanner.lexer->dfa.states.count);
    statistic_count(options, "tokens", tokens);
    statistic_count(options, "fast-path tokens", engine->linear.tokens);
    statistic_count(options, "fast-path percent",
                    tokens ? engine->linear.tokens * 100 / tokens : 0);
    statistic_count(options, "stack nodes", engine->stack.nodes_made);
    statistic_count(options, "stack edges", engine->stack.edges_made);
    statistic_count(options, "edge visits", counts.edge_visits);
    statistic_count(options, "packed nodes", counts.packed_nodes);
    statistic_count(options, "forest bytes", parser->forest_bytes);
    if (options->recover) {
        statistic_count(options, "repairs", parser->repairs);
        statistic_count(options, "panics", parser->panics);
    }
    statistic_seconds(options, "parse time", parser->seconds);
}
