/* Panic mode, and yacc's `error` rules. Both pop along the first stack. */
#include "gss/text/recover/panic.h"

/* Panic mode tries each skipped token on each of these, so it looks no deeper. */
#define PANIC_DEPTH 64

/* The stack with one more entry popped. A top's edge must hold a token, or be the start's. */
static bool pop(Trial *trial, Stacks *stacks) {
    Stack *stack = &trial->engine->stack;
    Top top = trial->saved.items[stacks->first];
    do {
        if (top.edge.to == 0) {
            return false;
        }
        top = stack_top_at(stack, top.edge.to);
    } while (top.edge.word == TAPE_EMPTY);
    *stacks = (Stacks){trial->saved.count, 1};
    VEC_PUSH(trial->pool, trial->saved, top);
    return true;
}

static uint32_t end_of_text_under(Trial *trial, Stacks stacks) {
    Top top = trial->saved.items[stacks.first];
    if (top.edge.to == 0) {
        return 0;
    }
    Engine *engine = trial->engine;
    Kernel kernel = rows_kernel(engine->rows, top.row);
    Tape tape = *engine->tape;
    tape.chains = engine->linear.steps.chain_list;
    return tape_end_of(&tape, engine->grammar, kernel.info[kernel.items[0] - 1].next,
                       top.edge.word);
}

static bool takes_next(Trial *trial, Stacks stacks, uint32_t offset) {
    trial_restore(trial, stacks);
    return trial_shift(trial, &offset) != TRIAL_STUCK;
}

/* Moves past one token, unless the text has ended. */
static bool skip(Trial *trial, uint32_t *offset) {
    Lexeme next = trial_lexeme(trial, *offset);
    if (next.start < next.end) {
        *offset = next.end;
    }
    return next.start < next.end;
}

bool resume_by_error_rule(Trial *trial, Stacks stacks, uint32_t offset, Resumption *resumption) {
    Symbol error = trial->engine->grammar->error;
    if (error == NONE) {
        return false;
    }
    bool pops = false;
    for (trial_restore(trial, stacks); !trial_insert(trial, error); trial_restore(trial, stacks)) {
        if (!pop(trial, &stacks)) {
            return false;
        }
        pops = true;
    }
    Stacks after = trial_save(trial);
    while (!takes_next(trial, after, offset)) {
        if (!skip(trial, &offset)) {
            return false;
        }
    }
    *resumption =
        (Resumption){stacks, pops ? end_of_text_under(trial, stacks) : NONE, offset, true};
    return true;
}

Resumption resume_by_panic(Trial *trial, Stacks stacks, uint32_t offset) {
    Stacks popped[PANIC_DEPTH] = {stacks};
    uint32_t count = 1;
    while (count < PANIC_DEPTH && pop(trial, &stacks)) {
        popped[count++] = stacks;
    }
    do {
        /* At the end, finishing the text keeps more of it than popping would. */
        Lexeme next = trial_lexeme(trial, offset);
        for (uint32_t i = 0; next.start < next.end && i < count; i++) {
            if (takes_next(trial, popped[i], offset)) {
                return (Resumption){popped[i], i ? end_of_text_under(trial, popped[i]) : NONE,
                                    offset, false};
            }
        }
    } while (skip(trial, &offset));
    return (Resumption){popped[0], NONE, offset, false};
}
