/* For each error: an `error` rule if one applies, else the cheapest repair, else panic mode. Each
 * is planned on trial, then reported, then applied to the real stack and tape. */
#include "gss/text/recover/recover.h"

#include <string.h>

#include "gss/text/recover/completion.h"
#include "gss/text/recover/panic.h"
#include "gss/text/recover/search.h"
#include "gss/text/syntax_error.h"

/* Text that is nothing like the language would cost the whole budget at every token. So each costly
 * search halves the next one's, down to this share, and each cheap one doubles it again. */
#define MAX_HALVINGS 10
#define MAX_EDITS_LISTED 12
#define MAX_INSERTIONS ((1U << 26) - 1)

typedef struct {
    Reader *reader;
    thicket_forest *forest;
    VEC(Deletion) deletions;
    RecoveryTotals totals;
    uint32_t halvings;
    Trial trial;
    CharVec words; /* the repair in words */
    uint32_t edits_listed;
} Recovery;

typedef struct {
    Resumption resumption;
    EditVec edits; /* after the resumption */
    bool is_whole;
} Plan;

static bool can_finish(Recovery *recovery, Plan *plan) {
    Trial *trial = &recovery->trial;
    trial_restore(trial, plan->resumption.stacks);
    uint64_t room = MAX_INSERTIONS - recovery->forest->tape.insertions.count;
    if (!complete_text(trial, MIN(room, (uint64_t)trial->length * 16 + 4096), &plan->edits)) {
        return false;
    }
    /* Precedence may forbid the shortest ending. */
    for (uint32_t i = 0; i < plan->edits.count; i++) {
        if (!trial_insert(trial, plan->edits.items[i].terminal)) {
            return false;
        }
    }
    return engine_accept_on_trial(trial->engine);
}

static bool search_within_budget(Recovery *recovery, uint32_t offset, EditVec *edits) {
    uint64_t budget = recovery->reader->call->options->max_repair_work >> recovery->halvings;
    bool found = search_repair(&recovery->trial, offset, budget, edits);
    if (trial_work(&recovery->trial) > budget / 4) {
        recovery->halvings += recovery->halvings < MAX_HALVINGS;
    } else {
        recovery->halvings -= recovery->halvings > 0;
    }
    return found;
}

static Plan make_plan(Recovery *recovery) {
    Trial *trial = &recovery->trial;
    uint32_t offset = (uint32_t)recovery->reader->at;
    Stacks stacks = trial_save(trial);
    Plan plan = {.resumption = {stacks, NONE, offset, false}, .is_whole = true};
    bool repaired = resume_by_error_rule(trial, stacks, offset, &plan.resumption);
    trial_restore(trial, stacks);
    if (repaired || search_within_budget(recovery, offset, &plan.edits)) {
        recovery->totals.repairs++;
        return plan;
    }
    recovery->totals.panics++;
    plan.resumption = resume_by_panic(trial, stacks, offset);
    Lexeme next = trial_lexeme(trial, plan.resumption.skips_to);
    plan.is_whole = next.start < next.end || can_finish(recovery, &plan);
    return plan;
}

static void say(Recovery *recovery, const char *verb, const char *what) {
    Pool *pool = recovery->trial.pool;
    if (recovery->edits_listed++ < MAX_EDITS_LISTED) {
        const char *part =
            pool_format(pool, "%s%s %s", recovery->words.count ? ", " : "", verb, what);
        VEC_APPEND(pool, recovery->words, part, strlen(part));
    }
}

static void say_text(Recovery *recovery, const char *verb, uint32_t start, uint32_t end) {
    say(recovery, verb,
        quote_text(recovery->trial.pool, recovery->trial.text + start, end - start));
}

static void forget_deletions_from(Recovery *recovery, uint32_t start) {
    while (recovery->deletions.count && VEC_LAST(recovery->deletions).start >= start) {
        recovery->deletions.count--;
    }
}

/* The token `error` spans the text that is given up for it. */
static void take_as_error(Recovery *recovery, uint32_t start, uint32_t end) {
    Engine *engine = recovery->reader->engine;
    say_text(recovery, "let an error rule take", start, end);
    forget_deletions_from(recovery, start);
    engine_advance_generally(engine, (Lookahead){&engine->grammar->error, 1, start, end});
}

static void delete_text(Recovery *recovery, uint32_t start, uint32_t end) {
    if (start >= end) {
        return;
    }
    say_text(recovery, "delete", start, end);
    forget_deletions_from(recovery, start);
    VEC_PUSH(recovery->forest->pool, recovery->deletions, (Deletion){start, end});
}

static void insert_token(Recovery *recovery, Symbol terminal) {
    Reader *reader = recovery->reader;
    if (recovery->forest->tape.insertions.count == MAX_INSERTIONS) {
        call_fail(reader->call, THICKET_LIMIT,
                  "the repairs have inserted 2^26 tokens, the most that a forest holds");
    }
    say(recovery, "insert", reader->engine->grammar->symbols[terminal].display);
    engine_advance_generally(reader->engine,
                             (Lookahead){&terminal, 1, (uint32_t)reader->at, (uint32_t)reader->at});
}

static void apply_edit(Recovery *recovery, Edit edit) {
    Reader *reader = recovery->reader;
    if (edit.kind == EDIT_INSERT) {
        insert_token(recovery, edit.terminal);
    } else if (edit.kind == EDIT_DELETE) {
        Lexeme next = trial_lexeme(&recovery->trial, (uint32_t)reader->at);
        delete_text(recovery, next.start, next.end);
        reader->at = next.end;
    } else {
        while (reader_step(reader) && reader->shifted.count == 0) {
        }
        say_text(recovery, "keep", reader->shifted.start, reader->shifted.end);
    }
}

/* Gives the repair in words. */
static const char *apply(Recovery *recovery, Plan plan) {
    Trial *trial = &recovery->trial;
    Reader *reader = recovery->reader;
    Resumption resumption = plan.resumption;
    recovery->words = (CharVec){0};
    recovery->edits_listed = 0;
    trial_restore(trial, resumption.stacks);
    uint32_t from = resumption.kept == NONE ? (uint32_t)reader->at : resumption.kept;
    from = MIN(trial_lexeme(trial, from).start, resumption.skips_to);
    reader->at = resumption.skips_to;
    if (resumption.takes_error) {
        take_as_error(recovery, from, resumption.skips_to);
    } else {
        delete_text(recovery, from, resumption.skips_to);
    }
    for (uint32_t i = 0; i < plan.edits.count; i++) {
        apply_edit(recovery, plan.edits.items[i]);
    }
    VEC_PUSH(trial->pool, recovery->words, '\0');
    if (recovery->edits_listed > MAX_EDITS_LISTED) {
        return pool_format(trial->pool, "%s, and %u more edits", recovery->words.items,
                           recovery->edits_listed - MAX_EDITS_LISTED);
    }
    return recovery->words.count > 1 ? recovery->words.items : "drop what was inserted before";
}

static bool mend(Recovery *recovery, Pool *pool, ErrorList *errors) {
    Reader *reader = recovery->reader;
    Reader at_error = *reader;
    pool_clear(pool);
    IndexVec expected = engine_expected(reader->engine, pool);
    const char *repair = NULL;
    if (!syntax_error_is_bad_bytes(reader)) {
        recovery->trial = trial_new(pool, reader);
        Plan plan = make_plan(recovery);
        repair = plan.is_whole ? apply(recovery, plan) : NULL;
    }
    error_list_add(reader->call, errors, syntax_error_here(&at_error, expected, repair));
    call_progress(reader->call, "parsing", reader->at, reader->source->length);
    return repair != NULL;
}

RecoveryTotals recover(Reader *reader, thicket_forest *forest, ErrorList *errors) {
    Recovery recovery = {.reader = reader, .forest = forest};
    Pool *pool = pool_new(reader->call);
    reader_read_all(reader);
    while (!recovery.totals.finished && mend(&recovery, pool, errors)) {
        recovery.totals.finished = reader_run(reader);
    }
    forest->repaired = true;
    forest->deletions = recovery.deletions.items;
    forest->deletion_count = recovery.deletions.count;
    return recovery.totals;
}
