/* Passes between the deterministic loop and the general driver. */
#include "gss/text/engine.h"

#include "tables/resolve.h"

/* With more terminals than this, it is not worth asking a row about each literal. */
#define MAX_NARROWED_LITERALS 512

Engine *engine_new(Pool *pool, const Tables *tables, bool inline_literals) {
    const thicket_options *options = pool->call->options;
    Engine *engine = POOL_NEW(pool, Engine);
    engine->pool = pool;
    engine->grammar = tables->grammar;
    /* Recovery reads whole stacks off the nodes. */
    bool splits = !tables->automaton && options->fast_path && !options->recover;
    engine->rows = splits ? rows_new_split(pool, tables) : rows_new(pool, tables, true);
    engine->scanner = scanner_new(lexer_new(pool, tables->grammar, options->words));
    engine->stack.pool = pool;
    engine->level = level_new(pool, engine->rows, &engine->stack);
    engine->has_fast_path = options->fast_path && steps_possible(engine->rows);
    engine->inline_literals = inline_literals;
    engine->chooses = options->resolve == RESOLVE_YACC;
    engine->linear = (Linear){
        .stack = &engine->stack, .scanner = &engine->scanner, .avx2 = cpu_use_avx2(options)};
    if (engine->has_fast_path) {
        engine->linear.steps = steps_new(engine->rows, inline_literals);
    }
    return engine;
}

void engine_begin(Engine *engine, Tape *tape, Pool *tape_pool) {
    if (tape) {
        *tape = (Tape){.pool = tape_pool,
                       .items = engine->rows->tables->items,
                       .inline_literals = engine->inline_literals,
                       .one_empty_tree = engine->chooses};
        VEC_PUSH(tape_pool, tape->words, TAPE_EMPTY);
    }
    engine->tape = engine->linear.tape = tape;
    lexer_begin_text(engine->scanner.lexer);
    stack_reset(&engine->stack, engine->rows->start);
    if (!engine->has_fast_path) {
        stack_split(&engine->stack);
    }
}

const TopVec *engine_tops(Engine *engine) {
    if (engine_is_linear(engine)) {
        stack_split(&engine->stack);
    }
    return &engine->stack.tops;
}

bool engine_advance_generally(Engine *engine, Lookahead lookahead) {
    const TopVec *tops = engine_tops(engine);
    if (!level_advance(engine->level, engine->tape, lookahead)) {
        return false;
    }
    engine->general_tokens++;
    if (tops->count == 1 && engine->has_fast_path) {
        stack_merge(&engine->stack);
    }
    return true;
}

bool engine_advance(Engine *engine, Lookahead lookahead) {
    return (engine_is_linear(engine) && lookahead.count == 1 &&
            linear_take(&engine->linear, lookahead.terminals[0], lookahead.start, lookahead.end)) ||
           engine_advance_generally(engine, lookahead);
}

static bool engine_can_shift(Engine *engine, Symbol terminal) {
    engine_tops(engine);
    return level_can_shift(engine->level, terminal);
}

IndexVec engine_expected(Engine *engine, Pool *pool) {
    const Grammar *grammar = engine->grammar;
    uint64_t *shiftable = bitset_new(pool, grammar->terminal_count);
    engine_tops(engine);
    level_add_shiftable(engine->level, shiftable);
    bool may_lose = grammar->has_precedence || engine->chooses;
    IndexVec expected = {0};
    BITSET_EACH (terminal, shiftable, bitset_words(grammar->terminal_count)) {
        if (terminal != grammar->error && (!may_lose || engine_can_shift(engine, terminal))) {
            VEC_PUSH(pool, expected, terminal);
        }
    }
    pool_release(pool, shiftable);
    return expected;
}

/* The word of the start symbol, if a stack has just shifted the end of the input over it. */
static bool find_root(Engine *engine, uint32_t *word) {
    const Stack *stack = &engine->stack;
    Row over_root = rows_goto(engine->rows, engine->rows->start, engine->grammar->start);
    if (engine_is_linear(engine)) {
        *word = stack->words[stack->depth - 2];
        return stack->rows[stack->depth - 2] == over_root;
    }
    for (uint32_t i = 0; i < stack->tops.count; i++) {
        const StackNode *node = &stack->nodes.items[stack->tops.items[i].edge.to];
        if (node->row == over_root) {
            *word = stack->edges.items[node->first_edge].word;
            return true;
        }
    }
    return false;
}

uint64_t engine_end_limit(const Engine *engine) {
    return (uint64_t)engine->stack.nodes.count + engine->stack.depth +
           engine->rows->tables->items.count;
}

static bool shift_ends(Engine *engine, uint32_t offset, bool on_trial, uint32_t *root) {
    static const Symbol end = SYMBOL_END;
    Lookahead lookahead = {&end, 1, offset, offset};
    for (uint64_t tries = engine_end_limit(engine); tries > 0; tries--) {
        if (on_trial ? !level_advance(engine->level, NULL, lookahead)
                     : !engine_advance(engine, lookahead)) {
            return false;
        }
        if (find_root(engine, root)) {
            return true;
        }
    }
    return false;
}

bool engine_accept_on_trial(Engine *engine) {
    uint32_t root;
    return shift_ends(engine, 0, true, &root);
}

bool engine_accept(Engine *engine, uint32_t offset) {
    uint64_t fast_tokens = engine->linear.tokens;
    uint64_t general_tokens = engine->general_tokens;
    uint32_t root;
    if (!shift_ends(engine, offset, false, &root)) {
        return false;
    }
    Tape *tape = engine->tape;
    /* The end of the input is no token. */
    engine->linear.tokens = fast_tokens;
    engine->general_tokens = general_tokens;
    if (tape) {
        tape->root = root;
        const IndexVec *chains = &engine->linear.steps.chain_list;
        VEC_APPEND(tape->pool, tape->chains, chains->items, chains->count);
    }
    return true;
}

static uint32_t *lexer_start_of(Engine *engine, Row row) {
    return &engine->rows->cells.items[row + ROW_LEXER];
}

DfaState engine_lexer_start(Engine *engine) {
    const Stack *stack = &engine->stack;
    if (!engine->linear.rows_choose_start) {
        return LEXER_ANY_TOKEN;
    }
    if (engine_is_linear(engine)) {
        return *lexer_start_of(engine, stack->rows[stack->depth - 1]);
    }
    DfaState start = *lexer_start_of(engine, stack->tops.items[0].row);
    for (uint32_t i = 1; i < stack->tops.count; i++) {
        start = lexer_join(engine->scanner.lexer, start,
                           *lexer_start_of(engine, stack->tops.items[i].row));
    }
    scanner_catch_up(&engine->scanner);
    return start;
}

static void narrow_row(Engine *engine, Row row) {
    Lexer *lexer = engine->scanner.lexer;
    uint32_t count = engine->grammar->terminal_count;
    uint64_t *wanted = bitset_new(engine->pool, count);
    for (Symbol terminal = 1; terminal < count; terminal++) {
        if ((count > MAX_NARROWED_LITERALS && lexer_is_literal(lexer, terminal)) ||
            moves_exist(rows_moves(engine->rows, row, terminal))) {
            bitset_add(wanted, terminal);
        }
    }
    *lexer_start_of(engine, row) = lexer_start_for(lexer, wanted);
    pool_release(engine->pool, wanted);
}

void engine_narrow_lexer(Engine *engine) {
    const TopVec *tops = engine_tops(engine);
    for (uint32_t i = 0; i < tops->count; i++) {
        if (*lexer_start_of(engine, tops->items[i].row) == LEXER_ANY_TOKEN) {
            narrow_row(engine, tops->items[i].row);
        }
    }
    scanner_catch_up(&engine->scanner);
    engine->linear.rows_choose_start = true;
}
