/* Fails each allocation of a small job in turn. The job must end in THICKET_LIMIT and leak
 * nothing, and the library must then do the job rightly. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/allocation/faults.h"
#include "tests/support/files.h"
#include "thicket.h"

enum { OUTPUT_SIZE = 1 << 16, LONG_TEXT = 3 << 20 };

/* What a job has made. It stops at its first error. */
typedef struct {
    FILE *out;
    thicket_error *error, *syntax_errors;
    thicket_options *options;
    thicket_source *source;
    thicket_grammar *grammar;
    thicket_parser *parser;
    thicket_graph *graph;
    thicket_query *query;
    thicket_forest *forest;
} Work;

typedef struct Job {
    bool (*run)(Work *work, const struct Job *job);
    const char *grammar, *input;
    size_t grammar_length; /* 0 for that of a string */
    const char *option, *value;
    const char *expected; /* a part of the output */
} Job;

static bool open_source(Work *work, const char *bytes, size_t length) {
    thicket_source_free(work->source);
    work->source = thicket_source_from_memory(bytes, length ? length : strlen(bytes), "input", NULL,
                                              &work->error);
    return work->source != NULL;
}

static bool read_grammar(Work *work, const Job *job) {
    return thicket_options_set(work->options, "threads", "1", &work->error) &&
           (!job->option ||
            thicket_options_set(work->options, job->option, job->value, &work->error)) &&
           open_source(work, job->grammar, job->grammar_length) &&
           (work->grammar = thicket_grammar_read(work->source, work->options, &work->error));
}

static bool compile(Work *work, const Job *job) {
    (void)job;
    return thicket_grammar_compile(work->grammar, work->out, work->options, &work->error);
}

static bool print_forest(Work *work, thicket_format first, thicket_format last) {
    for (thicket_format format = first; format <= last; format++) {
        if (!thicket_forest_write(work->forest, work->syntax_errors, format, work->out, NULL,
                                  &work->error)) {
            return false;
        }
    }
    return true;
}

static bool build_forest(Work *work, const Job *job) {
    if (!(work->parser = thicket_parser_new(work->grammar, work->options, &work->error)) ||
        !open_source(work, job->input, 0)) {
        return false;
    }
    work->forest = thicket_parse(work->parser, work->source, &work->error);
    if (thicket_error_status(work->error) == THICKET_REJECTED) {
        work->syntax_errors = work->error;
        work->error = NULL;
    }
    return !work->error;
}

static bool parse(Work *work, const Job *job) {
    return build_forest(work, job) &&
           print_forest(work, THICKET_FORMAT_TREE, THICKET_FORMAT_DERIVATION);
}

static bool count(Work *work, const Job *job) {
    return build_forest(work, job) &&
           print_forest(work, THICKET_FORMAT_COUNT, THICKET_FORMAT_COUNT);
}

static bool query(Work *work, const Job *job) {
    if (!open_source(work, job->input, 0) ||
        !(work->graph =
              thicket_graph_read(work->source, work->grammar, work->options, &work->error)) ||
        !(work->query =
              thicket_query_new(work->grammar, work->graph, work->options, &work->error))) {
        return false;
    }
    for (uint32_t from, to; thicket_query_next(work->query, &from, &to, &work->error);) {
        const thicket_step *steps;
        size_t length;
        if (!thicket_query_next_walk(work->query, &steps, &length, &work->error)) {
            return false;
        }
        fprintf(work->out, "%u to %u in %zu\n", from, to, length);
    }
    return !work->error && (work->forest = thicket_query_forest(work->query, &work->error)) &&
           print_forest(work, THICKET_FORMAT_DOT, THICKET_FORMAT_DOT);
}

typedef struct {
    thicket_status status;
    size_t length;
    char bytes[OUTPUT_SIZE];
} Result;

static FaultReport attempt(const Job *job, uint64_t failing, bool lasting, Result *result) {
    Work work = {.out = fmemopen(result->bytes, sizeof result->bytes, "w")};
    faults_begin(failing, lasting);
    work.options = thicket_options_new();
    bool done = work.options && read_grammar(&work, job) && job->run(&work, job);
    result->status = work.options ? thicket_error_status(work.error) : THICKET_LIMIT;
    thicket_error_free(work.error);
    thicket_error_free(work.syntax_errors);
    thicket_forest_free(work.forest);
    thicket_query_free(work.query);
    thicket_graph_free(work.graph);
    thicket_parser_free(work.parser);
    thicket_grammar_free(work.grammar);
    thicket_source_free(work.source);
    thicket_options_free(work.options);
    FaultReport report = faults_end();
    result->length = (size_t)ftell(work.out);
    fclose(work.out);
    if (done != (result->status == THICKET_OK) || report.leaked) {
        cr_assert_fail("allocation %llu: status %d, %s", (unsigned long long)failing,
                       result->status, report.leaked ? "and a leak" : "against the result");
    }
    return report;
}

static const Result *fail_each(Job job) {
    static Result clean;
    static Result result;
    attempt(&job, UINT64_MAX, false, &clean);
    cr_assert_eq(clean.status, THICKET_OK);
    cr_assert(memmem(clean.bytes, clean.length, job.expected, strlen(job.expected)), "%.*s",
              (int)clean.length, clean.bytes);
    uint64_t failing = 0;
    for (; attempt(&job, failing, failing % 2, &result).struck; failing++) {
        if (result.status != THICKET_LIMIT) {
            cr_assert_fail("allocation %llu: status %d", (unsigned long long)failing,
                           result.status);
        }
    }
    cr_assert_gt(failing, 50, "the wrappers see too few allocations");
    cr_assert(result.length == clean.length && !memcmp(result.bytes, clean.bytes, clean.length));
    return &clean;
}

static const char sums[] = "%left '*'\n"
                           "E -> E '+' E | E '*' E | '(' (E (',' E)*)? ')' | N\n"
                           "N = /[0-9]+|\\p{L}/\n";
static const char brackets[] = "S -> S S | a S b | call[k] S ret[k] | ^c";
static const char edges[] = "0 1 a\n2 1 c\n2 3 b\n3 1 call_1\n2 4 ret_1\n";

Test(allocation, compile_then_load_and_parse) {
    const Result *file = fail_each((Job){compile, sums, .expected = "Thicket"});
    char *copy = memcpy(test_own(malloc(file->length)), file->bytes, file->length);
    fail_each((Job){count, copy, "1+2+3*4", file->length, .expected = "5\n"});
}

Test(allocation, compile_other_notations) {
    fail_each((Job){compile, "%token A \"a\"\n%left '+'\n%%\ne: e '+' {} e | A ;",
                    .option = "tables", .value = "lr1", .expected = "bison"});
    fail_each((Job){compile, "list = 1*2DIGIT *(\",\" list)\n", .expected = "abnf"});
    fail_each((Job){compile, "S a B\nB S b\nS\n\nCount:\nS\n", .expected = "cnf"});
}

Test(allocation, parse_and_print) {
    fail_each((Job){parse, sums, "1+(é,2)+3*4", .expected = "\n5\n"});
}

Test(allocation, parse_on_demand) {
    fail_each((Job){count, "S -> S S | a | ε", "a a", .option = "tables", .value = "on-demand",
                    .expected = "infinite"});
}

Test(allocation, reject_and_recover) {
    fail_each((Job){parse, sums, "1+)", .expected = "\"expected\""});
    fail_each((Job){count, sums, "1+*(2", .option = "recover", .value = "on", .expected = "\n"});
}

Test(allocation, parse_into_mapped_memory) {
    char *text = memset(test_own(calloc(LONG_TEXT + 1, 1)), ' ', LONG_TEXT);
    text[0] = 'a';
    fail_each((Job){count, "S -> a", text, .expected = "1\n"});
}

Test(allocation, query_by_sets) {
    fail_each((Job){query, brackets, edges, .expected = "0 to 4 in 6"});
}

Test(allocation, query_by_the_general_driver) {
    fail_each((Job){query, brackets, edges, .option = "solver", .value = "general",
                    .expected = "0 to 4 in 6"});
}
