/* The top of the stack lives in registers, and reductions never write to the trunk. So until its
 * token is shifted a step can be given up for free, and the general driver takes the token anew. */
#include "gss/text/linear.h"

#include <string.h>

#define COLD __attribute__((noinline, cold))

/* The most that one step writes: a header and 255 children, in blocks of four. */
#define TAPE_SLACK 264

/* The loop's state. `top` is the index that the top entry would have in the trunk. */
typedef struct {
    const Step *table;
    Row *rows;
    uint32_t *words;
    size_t top, floor;
    size_t row;
    uint32_t word;
    uint32_t *tape;
    size_t length, limit;
} Registers;

COLD static void grow_tape(Tape *tape, size_t length) {
    tape->words.items = vec_grow(tape->pool, tape->words.items, &tape->words.capacity,
                                 length + 2 * (size_t)TAPE_SLACK, sizeof(uint32_t));
}

ALWAYS_INLINE void load_tape(Linear *linear, Registers *r) {
    if (UNLIKELY(r->length + TAPE_SLACK >= linear->tape->words.capacity)) {
        grow_tape(linear->tape, r->length);
    }
    r->tape = linear->tape->words.items;
    r->limit = linear->tape->words.capacity - TAPE_SLACK;
}

ALWAYS_INLINE Registers load(Linear *linear, bool builds) {
    Stack *stack = linear->stack;
    steps_catch_up(&linear->steps);
    Registers r = {.table = linear->steps.table.items,
                   .rows = stack->rows,
                   .words = stack->words,
                   .top = stack->depth - 1,
                   .floor = VEC_LAST(stack->floors).entry,
                   .row = stack->rows[stack->depth - 1],
                   .word = stack->words[stack->depth - 1]};
    if (builds) {
        r.length = linear->tape->words.count;
        load_tape(linear, &r);
    }
    return r;
}

ALWAYS_INLINE void push(Linear *linear, Registers *r, Row row, uint32_t word) {
    Stack *stack = linear->stack;
    if (UNLIKELY(r->top + 2 + TRUNK_SLACK > stack->capacity)) {
        stack->depth = (uint32_t)r->top;
        stack_reserve(stack, 2);
        r->rows = stack->rows;
        r->words = stack->words;
    }
    r->rows[r->top] = (Row)r->row;
    r->words[r->top++] = r->word;
    r->row = row;
    r->word = word;
}

/* Only here does the work since the last token become the stack's and the tape's. */
ALWAYS_INLINE void shift(Linear *linear, Registers *r, Step step, uint32_t start, uint32_t end,
                         bool builds) {
    uint32_t word = SOME_WORD;
    if (builds) {
        r->tape[r->length] = start;
        r->tape[r->length + 1] = end;
        word = step.length ? (uint32_t)r->length : start + 1;
        r->length += step.length;
        linear->tape->words.count = (uint32_t)r->length;
    }
    push(linear, r, step.value, word);
    r->rows[r->top] = step.value;
    r->words[r->top] = word;
    linear->stack->depth = (uint32_t)r->top + 1;
    linear->tokens++;
}

ALWAYS_INLINE void reduce(Linear *linear, Registers *r, Step step, bool builds) {
    r->top -= step.length - 1U;
    if (builds) {
        uint32_t *record = r->tape + r->length;
        record[0] = step.value;
        memcpy(record + 1, r->words + r->top, 4 * sizeof *record);
        for (size_t i = 4; UNLIKELY(i + 1 < step.length); i += 4) {
            memcpy(record + 1 + i, r->words + r->top + i, 4 * sizeof *record);
        }
        record[step.length] = r->word;
        r->word = (uint32_t)r->length;
        r->length += step.length + 1U;
    }
    Row exposed = r->rows[r->top - 1];
    r->row = r->table[(size_t)exposed + step.head].value;
    if (UNLIKELY(!r->row)) {
        r->row = steps_goto(&linear->steps, exposed, step.head);
        r->table = linear->steps.table.items;
    }
}

ALWAYS_INLINE void reduce_units(Linear *linear, Registers *r, Symbol terminal, bool builds) {
    uint32_t cell = (uint32_t)r->row + ROW_HEADER + terminal;
    Row exposed = r->rows[r->top - 1];
    Chain *chain = steps_chain_slot(&linear->steps, cell, exposed);
    if (UNLIKELY(chain->cell != cell || chain->exposed != exposed)) {
        steps_find_chain(&linear->steps, chain, (Row)r->row, terminal, exposed);
        r->table = linear->steps.table.items;
    }
    r->row = chain->target;
    if (builds) {
        r->tape[r->length] = chain->header;
        r->tape[r->length + 1] = r->word;
        r->word = (uint32_t)r->length;
        r->length += 2;
    }
}

/* Gives the row that the terminal is then shifted to. */
ALWAYS_INLINE Row push_empties(Linear *linear, Registers *r, Symbol terminal) {
    Rows *rows = linear->steps.rows;
    while (true) {
        const Moves *moves = rows_moves(rows, (Row)r->row, terminal);
        if (moves->shift) {
            return moves->shift;
        }
        push(linear, r, rows_goto(rows, (Row)r->row, moves->list[moves->reduction_count]),
             TAPE_EMPTY);
    }
}

ALWAYS_INLINE bool take(Linear *linear, Registers *r, Symbol terminal, uint32_t start, uint32_t end,
                        bool builds) {
    while (true) {
        if (builds && UNLIKELY(r->length >= r->limit)) {
            load_tape(linear, r);
        }
        Step step = r->table[r->row + ROW_HEADER + terminal];
        if (step.kind == STEP_SHIFT) {
            shift(linear, r, step, start, end, builds);
            return true;
        }
        if (step.kind == STEP_UNIT) {
            reduce_units(linear, r, terminal, builds);
        } else if (LIKELY(step.kind == STEP_REDUCE && r->floor + step.length <= r->top)) {
            reduce(linear, r, step, builds);
        } else if (step.kind == STEP_EMPTY) {
            step.value = push_empties(linear, r, terminal);
            shift(linear, r, step, start, end, builds);
            return true;
        } else if (step.kind == STEP_UNKNOWN) {
            steps_work_out(&linear->steps, (Row)r->row, terminal);
            r->table = linear->steps.table.items;
        } else {
            return false;
        }
    }
}

ALWAYS_INLINE Token run(Linear *linear, Window *window, bool builds, RunSkipper *skip_run) {
    Registers r = load(linear, builds);
    Scanner *scanner = linear->scanner;
    Token skip = scanner->lexer->dfa.nfa.skip;
    const uint8_t *begin = window->begin;
    const uint8_t *end = window->end;
    const uint8_t *at = window->at;
    while (true) {
        DfaState start = LEXER_ANY_TOKEN;
        if (UNLIKELY(linear->rows_choose_start)) {
            start = linear->steps.rows->cells.items[r.row + ROW_LEXER];
        }
        const uint8_t *from;
        Token token;
        do {
            from = at;
            token = scanner_next(scanner, start, &at, end, skip_run);
        } while (token == skip);
        if (UNLIKELY(token == NONE) ||
            !take(linear, &r, token, (uint32_t)(from - begin), (uint32_t)(at - begin), builds)) {
            window->at = from;
            window->token_end = at;
            return token;
        }
    }
}

static Token run_portable(Linear *linear, Window *window) {
    return linear->tape ? run(linear, window, true, skip_run_portable)
                        : run(linear, window, false, skip_run_portable);
}

#if HAVE_AVX2
TARGET_AVX2 static Token build_avx2(Linear *linear, Window *window) {
    return run(linear, window, true, skip_run_avx2);
}

TARGET_AVX2 static Token recognize_avx2(Linear *linear, Window *window) {
    return run(linear, window, false, skip_run_avx2);
}
#endif

Token linear_run(Linear *linear, Window *window) {
#if HAVE_AVX2
    if (linear->avx2) {
        return linear->tape ? build_avx2(linear, window) : recognize_avx2(linear, window);
    }
#endif
    return run_portable(linear, window);
}

bool linear_take(Linear *linear, Symbol terminal, uint32_t start, uint32_t end) {
    Registers r = load(linear, linear->tape != NULL);
    return take(linear, &r, terminal, start, end, linear->tape != NULL);
}
