/* Prepares an algorithm, gives it each text, and writes its answers. */
#include "benchmarks/trial/trial.h"

#include <time.h>

#include "benchmarks/trial/tokens.h"
#include "core/grammar/transform/transform.h"

const Rival *const algorithms[] = {&engine_algorithm,
                                   &cyk_rival,
                                   &earley_rival,
                                   &rnglr_rival,
                                   &tomita_rival,
                                   &top_down_rival,
                                   &shift_reduce_rival,
                                   &recursive_descent_rival,
                                   &ll1_rival,
                                   &lr_rival,
                                   &operator_precedence_rival,
                                   NULL};

/* The time since `*mark`, which it moves to now. */
static double lap(double *mark) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    double before = *mark;
    *mark = (double)now.tv_sec + (double)now.tv_nsec / 1e9;
    return *mark - before;
}

/* `count` is NULL unless the text was accepted and counted. */
static void write_answer(Writer *out, const Trial *trial, bool accepted, const char *count) {
    const char *refusal = trial->task == TASK_COUNT ? "0" : "rejected";
    write_text(out, count ? count : accepted ? "accepted" : refusal);
    write_char(out, '\n');
}

static void run_engine(Call *call, const Trial *trial, Writer *out, Tally *tally) {
    double mark = 0;
    lap(&mark);
    Engine engine;
    engine_open(&engine, call, trial->grammar);
    tally->table_seconds = lap(&mark);
    for (uint32_t i = 0; i < trial->text_count; i++) {
        bool accepted = trial->task == TASK_RECOGNIZE ? engine_recognize(&engine, trial->texts[i])
                                                      : engine_parse(&engine, trial->texts[i]);
        tally->rejected |= !accepted;
        bool counted = accepted && trial->task == TASK_COUNT;
        write_answer(out, trial, accepted, counted ? engine_count(&engine) : NULL);
    }
    tally->parse_seconds = lap(&mark);
    tally->work = engine_close(&engine);
}

const Grammar *rival_grammar(Call *call, const Rival *rival, const Grammar *grammar) {
    return rival->order == PARSE_TOP_DOWN ? expanded_top_down(call, grammar) : grammar;
}

static void write_rules(Writer *out, const Grammar *grammar) {
    write_text(out, "rules:\n");
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        if (grammar->rules[r].useful) {
            write_format(out, "%4u: ", r);
            write_rule(out, grammar, r, NONE);
            write_char(out, '\n');
        }
    }
    write_text(out, "steps:\n");
}

static Run run_new(Call *call, const Trial *trial, const Rival *rival, Writer *out) {
    const Grammar *grammar = rival_grammar(call, rival, trial->grammar->grammar);
    Run run = {.call = call,
               .pool = pool_new(call),
               .scratch = pool_new(call),
               .row = pool_new(call),
               .grammar = grammar,
               .wants_parse = trial->show_parse,
               .steps = trial->show_steps ? out : NULL,
               .max_work = trial->max_work};
    run.items = items_build(run.pool, grammar);
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        run.longest_rule = MAX(run.longest_rule, grammar->rules[r].length);
    }
    bool forest = rival->has_forest && (trial->task != TASK_RECOGNIZE || trial->show_parse);
    run.forest = derivations_new(run.pool, grammar, forest);
    return run;
}

static void write_parse(Writer *out, Run *run, const Rival *rival) {
    bool left = rival->order != PARSE_RIGHT;
    IndexVec rules = rival->has_forest
                         ? derivations_parse(run->scratch, &run->forest, run->root, left)
                         : run->parse;
    write_text(out, left ? "left parse:" : "right parse:");
    for (uint32_t i = 0; i < rules.count; i++) {
        write_format(out, " %u", rules.items[i]);
    }
    write_char(out, '\n');
}

static bool answer(Writer *out, const Trial *trial, Run *run, const Rival *rival, void *prepared) {
    Derivations before = run->forest;
    run->length = run->tokens.kinds.count - 1;
    run->work_before = run->work;
    run->parse = (IndexVec){0};
    bool accepted = rival->parse(run, prepared);
    bool counted = accepted && trial->task == TASK_COUNT;
    write_answer(out, trial, accepted,
                 counted ? derivations_count(run->scratch, &run->forest, run->root) : NULL);
    if (accepted && trial->show_parse) {
        write_parse(out, run, rival);
    }
    run->forest.newest_pack.count = before.newest_pack.count;
    run->forest.words.count = before.words.count;
    pool_clear(run->scratch);
    return accepted;
}

static void run_rival(Call *call, const Trial *trial, const Rival *rival, Writer *out,
                      Tally *tally) {
    if (trial->grammar->grammar->has_indices) {
        call_fail(call, THICKET_INVALID, "the grammar has indexed labels");
    }
    if (trial->task != TASK_RECOGNIZE && !rival->has_forest) {
        call_fail(call, THICKET_INVALID, "it finds one parse, and builds no forest");
    }
    Engine engine;
    if (trial->engine_tokens) {
        engine_open(&engine, call, trial->grammar);
    }
    double mark = 0;
    lap(&mark);
    Run run = run_new(call, trial, rival, out);
    void *prepared = rival->prepare(&run);
    Tokenizer *tokenizer = tokenizer_new(run.pool, trial->grammar->grammar);
    if (trial->show_steps) {
        write_rules(out, run.grammar);
    }
    tally->table_seconds = lap(&mark);
    for (uint32_t i = 0; i < trial->text_count; i++) {
        if (trial->engine_tokens && engine_parse(&engine, trial->texts[i])) {
            tokens_from_forest(call, run.pool, &run.tokens, engine.forest);
            lap(&mark);
        } else {
            tokens_from_text(tokenizer, &run.tokens, trial->texts[i]);
        }
        tally->rejected |= !answer(out, trial, &run, rival, prepared);
        tally->parse_seconds += lap(&mark);
    }
    tally->work = run.work;
    if (trial->engine_tokens) {
        engine_close(&engine);
    }
}

static void flush_quietly(void *context) {
    const Writer *out = context;
    fwrite(out->buffer, 1, writer_length(out), out->stream);
}

bool trial_run(const Trial *trial, const Rival *algorithm, FILE *out, Tally *tally,
               thicket_error **error) {
    Call call;
    call_begin(&call, trial->options, error);
    if (setjmp(call.escape)) {
        return false;
    }
    *tally = (Tally){0};
    Writer writer = writer_to_stream(&call, out);
    Cleanup cleanup; /* the steps that led to a limit are still shown */
    call_defer(&call, &cleanup, flush_quietly, &writer);
    if (algorithm == &engine_algorithm) {
        run_engine(&call, trial, &writer, tally);
    } else {
        run_rival(&call, trial, algorithm, &writer, tally);
    }
    call_undefer(&call);
    writer_flush(&writer);
    call_end(&call);
    return true;
}

bool trial_needs_engine_tokens(const Trial *trial) {
    Call call;
    call_begin(&call, trial->options, NULL);
    if (setjmp(call.escape)) {
        return false;
    }
    Run run = {.call = &call, .grammar = trial->grammar->grammar};
    Tokenizer *tokenizer = tokenizer_new(&call.scratch, run.grammar);
    Engine engine;
    engine_open(&engine, &call, trial->grammar);
    bool needed = false;
    for (uint32_t i = 0; i < trial->text_count && !needed; i++) {
        if (engine_parse(&engine, trial->texts[i])) {
            tokens_from_text(tokenizer, &run.tokens, trial->texts[i]);
            needed = !tokens_cover_forest(&run, engine.forest);
        }
    }
    engine_close(&engine);
    call_end(&call);
    return needed;
}
