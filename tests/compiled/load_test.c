/* A loaded automaton is the one that was built, and a changed file is refused. */
#include <criterion/criterion.h>

#include "core/base/hash.h"
#include "tables/compiled/file.h"
#include "tables/tables.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

typedef struct {
    char *bytes;
    size_t length;
} File;

static const char *const kinds[] = {
    [TABLES_LR0] = "lr0", [TABLES_SLR] = "slr", [TABLES_LALR] = "lalr", [TABLES_LR1] = "lr1"};
static const char sums[] = "E -> E '+' T | T\nT -> '(' L ')' | x | U\nL -> ε | L E\nU -> U y";

static thicket_options *with_tables(TableKind kind) {
    thicket_options *options = thicket_options_new();
    cr_assert(thicket_options_set(options, "tables", kinds[kind], NULL));
    return options;
}

static File compile(const thicket_grammar *grammar, const thicket_options *options) {
    File file;
    FILE *stream = open_memstream(&file.bytes, &file.length);
    cr_assert(thicket_grammar_compile(grammar, stream, options, NULL));
    fclose(stream);
    test_own(file.bytes);
    return file;
}

static File compile_text(const char *text) {
    thicket_grammar *grammar = thicket_grammar_from_text(text, NULL, NULL);
    File file = compile(grammar, NULL);
    thicket_grammar_free(grammar);
    return file;
}

static thicket_grammar *load(File file, const thicket_options *options, thicket_error **error) {
    thicket_source *source = thicket_source_from_memory(file.bytes, file.length, "f", NULL, NULL);
    thicket_grammar *grammar = thicket_grammar_read(source, options, error);
    thicket_source_free(source);
    return grammar;
}

static void seal(File file) {
    uint64_t checksum = hash_bytes(file.bytes + COMPILED_BODY_AT, file.length - COMPILED_BODY_AT);
    for (int i = 0; i < 8; i++) {
        file.bytes[COMPILED_CHECKSUM_AT + i] = (char)(checksum >> (8 * i));
    }
}

/* The layout's number follows the grammar's text, and the lexer's empty name and text. */
static size_t tables_at(File file, const char *text) {
    const char *found = memmem(file.bytes, file.length, text, strlen(text));
    return (size_t)(found - file.bytes) + strlen(text) + 2;
}

static const Automaton *automaton_in(const thicket_grammar *grammar, TableKind kind) {
    const SharedTables *shared = grammar->tables[kind];
    return shared ? shared->tables->automaton : NULL;
}

static bool same_states(const Automaton *a, const Automaton *b) {
    StateInfo totals = a->states[a->state_count];
    bool same =
        a->state_count == b->state_count &&
        !memcmp(a->states, b->states, (a->state_count + 1) * sizeof(StateInfo)) &&
        !memcmp(a->kernels, b->kernels, totals.first_item * sizeof(Item)) &&
        !memcmp(a->transitions, b->transitions, totals.first_transition * sizeof(Transition));
    for (uint32_t r = 0; same && r < totals.first_reduction; r++) {
        same = a->reductions[r].item == b->reductions[r].item;
    }
    return same;
}

static bool same_lookaheads(const Automaton *a, const Automaton *b) {
    bool same = true;
    for (uint32_t r = 0; r < a->states[a->state_count].first_reduction; r++) {
        same &= !memcmp(bitmatrix_row(a->lookaheads, a->reductions[r].lookahead),
                        bitmatrix_row(b->lookaheads, b->reductions[r].lookahead),
                        a->lookaheads.words * sizeof(uint64_t));
    }
    return same;
}

static void check_round_trip(const char *text, TableKind kind) {
    thicket_options *options = with_tables(kind);
    thicket_grammar *grammar = thicket_grammar_from_text(text, NULL, NULL);
    thicket_parser_free(thicket_parser_new(grammar, options, NULL));
    thicket_grammar *loaded = load(compile(grammar, options), NULL, NULL);
    cr_assert(loaded && automaton_in(loaded, kind), "%s", text);
    const Automaton *built = automaton_in(grammar, kind);
    cr_assert(same_states(built, automaton_in(loaded, kind)) &&
                  same_lookaheads(built, automaton_in(loaded, TABLES_AUTO)),
              "%s", text);
    thicket_grammar_free(loaded);
    thicket_grammar_free(grammar);
    thicket_options_free(options);
}

static const char *random_rules(Random *random) {
    const char *text = "";
    for (uint32_t rule = 0, rules = 1 + random_below(random, 9); rule < rules; rule++) {
        text = test_format("%s%c ->", text, rule ? "SABC"[random_below(random, 4)] : 'S');
        for (uint32_t length = random_below(random, 5); length > 0; length--) {
            char symbol = "SABCabc"[random_below(random, 7)];
            text = test_format("%s %c%s", text, symbol, random_percent(random, 10) ? "*" : "");
        }
        text = test_format("%s ;\n", text);
    }
    return text;
}

Test(compiled, loads_what_was_built) {
    Random random = random_seeded(10);
    for (int round = 0; round < 400; round++) {
        check_round_trip(random_rules(&random), TABLES_LR0 + round % 4);
    }
    check_round_trip(test_read_file(SOURCE_DIR "/examples/c.cfg", NULL), TABLES_LALR);
}

static bool is_refused(File file) {
    thicket_error *error;
    thicket_grammar_free(load(file, NULL, &error));
    bool refused = thicket_error_status(error) == THICKET_INVALID;
    thicket_error_free(error);
    return refused;
}

Test(compiled, any_damage_is_refused) {
    File file = compile_text(sums);
    for (size_t bit = 0; bit < 8 * file.length; bit++) {
        uint8_t *byte = (uint8_t *)file.bytes + bit / 8;
        *byte ^= 1 << bit % 8;
        cr_assert(is_refused(file), "bit %zu", bit);
        *byte ^= 1 << bit % 8;
    }
    for (size_t length = 0; length < file.length; length++) {
        cr_assert(is_refused((File){file.bytes, length}), "length %zu", length);
    }
    cr_assert(is_refused((File){file.bytes, file.length + 1}));
    cr_assert_not(is_refused(file));
}

Test(compiled, forged_states_are_refused) {
    File file = compile_text(sums);
    thicket_grammar *honest = load(file, NULL, NULL);
    size_t refusals = 0;
    for (size_t at = tables_at(file, sums) + 1 + sizeof(uint64_t); at < file.length; at++) {
        char before = file.bytes[at];
        for (int value = 0; value < 48; value++) {
            file.bytes[at] = (char)(value < 40 ? value : 215 + value - 8);
            seal(file);
            thicket_grammar *forged = load(file, NULL, NULL);
            if (forged && !same_states(automaton_in(honest, TABLES_AUTO),
                                       automaton_in(forged, TABLES_AUTO))) {
                cr_assert_fail("byte %zu as %d", at, file.bytes[at]);
            }
            refusals += !forged;
            thicket_grammar_free(forged);
        }
        file.bytes[at] = before;
    }
    cr_assert_gt(refusals, 1000);
    thicket_grammar_free(honest);
}

static char *count_trees(const thicket_grammar *grammar, const char *text) {
    thicket_parser *parser = thicket_parser_new(grammar, NULL, NULL);
    thicket_forest *forest = thicket_parse_text(parser, text, strlen(text), NULL);
    char *count = test_format("%s", forest ? thicket_forest_count(forest, NULL) : "0");
    thicket_forest_free(forest);
    thicket_parser_free(parser);
    return count;
}

/* A file with a right checksum, in which each look-ahead is changed with that chance. */
static File forge_lookaheads(const thicket_grammar *grammar, Random *random, uint32_t percent) {
    Call call;
    call_begin(&call, NULL, NULL);
    if (setjmp(call.escape)) {
        cr_assert_fail();
    }
    const Automaton *automaton =
        automaton_build(&call.scratch, grammar->grammar, TABLES_LALR, false);
    for (uint32_t r = 0; r < automaton->states[automaton->state_count].first_reduction; r++) {
        uint64_t *set = bitmatrix_row(automaton->lookaheads, automaton->reductions[r].lookahead);
        for (Symbol terminal = 0; terminal < grammar->grammar->terminal_count; terminal++) {
            *set ^= (uint64_t)random_percent(random, percent) << terminal;
        }
    }
    File file;
    FILE *stream = open_memstream(&file.bytes, &file.length);
    compiled_write(&call, stream, grammar->origin, automaton);
    fclose(stream);
    test_own(file.bytes);
    call_end(&call);
    return file;
}

static void parse_in_every_way(const thicket_grammar *grammar, const char *text) {
    FILE *sink = fopen("/dev/null", "w");
    for (int way = 0; way < 8; way++) {
        thicket_options *options = thicket_options_new();
        thicket_options_set(options, "recover", way & 1 ? "on" : "off", NULL);
        thicket_options_set(options, "resolve", way & 2 ? "yacc" : "none", NULL);
        thicket_options_set(options, "fast-path", way & 4 ? "on" : "off", NULL);
        thicket_options_set(options, "max-repair-work", "2000", NULL);
        thicket_parser *parser = thicket_parser_new(grammar, options, NULL);
        thicket_error *errors = NULL;
        thicket_forest *forest =
            parser ? thicket_parse_text(parser, text, strlen(text), &errors) : NULL;
        cr_assert_neq(thicket_error_status(errors), THICKET_LIMIT);
        thicket_forest_write(forest, errors, THICKET_FORMAT_JSON, sink, options, NULL);
        thicket_error_free(errors);
        thicket_forest_free(forest);
        thicket_parser_free(parser);
        thicket_options_free(options);
    }
    fclose(sink);
}

static double as_number(const char *count) {
    return strtod(strcmp(count, "infinite") == 0 ? "inf" : count, NULL);
}

Test(compiled, forged_lookaheads_add_no_trees) {
    Random random = random_seeded(11);
    for (int round = 0; round < 300; round++) {
        bool ranked = round % 4 == 0;
        const char *rules =
            test_format("%s%s", ranked ? "%left a\n%nonassoc b\n" : "", random_rules(&random));
        thicket_grammar *honest = thicket_grammar_from_text(rules, NULL, NULL);
        thicket_grammar *forged =
            load(forge_lookaheads(honest, &random, round % 3 ? 10 : 50), NULL, NULL);
        cr_assert(forged, "%s", rules);
        for (int sentence = 0; sentence < 8; sentence++) {
            const char *text = "";
            for (uint32_t length = random_below(&random, 6); length > 0; length--) {
                text = test_format("%s %c", text, "abc"[random_below(&random, 3)]);
            }
            parse_in_every_way(honest, text);
            parse_in_every_way(forged, text);
            cr_assert(ranked || as_number(count_trees(forged, text)) <=
                                    as_number(count_trees(honest, text)),
                      "%s%s", rules, text);
        }
        thicket_grammar_free(forged);
        thicket_grammar_free(honest);
    }
}

static void keep_warning(void *context, const thicket_error *warning) {
    *(char **)context = test_format("%s", thicket_error_message(warning));
}

Test(compiled, tables_of_another_release_are_built_anew) {
    /* The layout's number, and then the fingerprint. */
    for (size_t field = 0; field < 2; field++) {
        File file = compile_text(sums);
        file.bytes[tables_at(file, sums) + field]++;
        seal(file);
        char *warning = "";
        thicket_options *options = thicket_options_new();
        thicket_options_on_warning(options, keep_warning, &warning);
        thicket_grammar *grammar = load(file, options, NULL);
        cr_assert(grammar && !automaton_in(grammar, TABLES_LALR));
        cr_assert(strstr(warning, "built anew"));
        cr_assert_str_eq(count_trees(grammar, "x + (x x)"), "1");
        thicket_grammar_free(grammar);
        thicket_options_free(options);
    }
}

Test(compiled, grammars_without_a_file_compile_too) {
    thicket_draft *draft = thicket_draft_new(NULL);
    thicket_draft_text(draft, "S -> S S | b");
    thicket_grammar *by_calls = thicket_draft_finish(draft, NULL);
    thicket_grammar *grammars[] = {by_calls,
                                   thicket_grammar_transform(by_calls, "cnf", NULL, NULL)};
    for (size_t i = 0; i < COUNT_OF(grammars); i++) {
        thicket_grammar *loaded = load(compile(grammars[i], NULL), NULL, NULL);
        cr_assert(loaded && automaton_in(loaded, TABLES_LALR));
        cr_assert_str_eq(count_trees(loaded, "b b b b"), "5");
        thicket_grammar_free(loaded);
        thicket_grammar_free(grammars[i]);
    }
}
