/* Shift-reduce parsing with backtracking: tries each reduction, lowest rule first, and then a
 * shift. */
#include "benchmarks/rivals/classes.h"
#include "benchmarks/rivals/steps.h"

/* A move that has been made, and the stack after it. Move 0 stands for the empty stack. */
typedef struct {
    Symbol top;
    uint32_t below; /* the move that pushed the symbol under it */
    uint32_t position;
    uint32_t rule;  /* NONE for a shift */
    uint32_t tried; /* how many of the moves that might follow */
} Move;

typedef struct {
    Run *run;
    const Relation *ending_in; /* from a symbol to the rules that end in it */
    VEC(Move) moves;
} Search;

static void show(const Search *search, const char *verb, const char *object) {
    StackView view = {0};
    const Move *moves = search->moves.items;
    for (uint32_t at = search->moves.count - 1;
         stack_view_add(&view, run_symbol(search->run, moves[at].top)) && at > 0;) {
        at = moves[at].below;
    }
    step_row(search->run, &view, VEC_LAST(search->moves).position, "%s%s", verb, object);
}

/* The move under the rule's body, or NONE if the stack does not end in that. */
static uint32_t under_body(const Search *search, const Rule *rule) {
    uint32_t at = search->moves.count - 1;
    for (uint32_t i = rule->length; i-- > 0; at = search->moves.items[at].below) {
        if (search->moves.items[at].top != rule->body[i]) {
            return NONE;
        }
    }
    return at;
}

static bool next_move(Search *search, Move *move) {
    Run *run = search->run;
    Move *last = &VEC_LAST(search->moves);
    const uint32_t *first = search->ending_in->first + last->top;
    uint32_t reductions = first[1] - first[0];
    while (last->tried < reductions) {
        uint32_t r = search->ending_in->targets[first[0] + last->tried++];
        uint32_t below = under_body(search, &run->grammar->rules[r]);
        if (below != NONE) {
            *move = (Move){run->grammar->rules[r].head, below, last->position, r, 0};
            return true;
        }
    }
    Terminals terminals = token_terminals(run, last->position);
    uint32_t shift = last->tried++ - reductions;
    if (last->position == run->length || shift >= terminals.count) {
        return false;
    }
    *move = (Move){terminals.items[shift], search->moves.count - 1, last->position + 1, NONE, 0};
    return true;
}

static bool search_input(Search *search) {
    Run *run = search->run;
    while (search->moves.count) {
        run_bounded_step(run);
        Move move = VEC_LAST(search->moves);
        if (move.top == run->grammar->start && move.below == 0 && move.position == run->length) {
            return true;
        }
        if (!next_move(search, &move)) {
            if (run->steps) {
                show(search, "go back", "");
            }
            search->moves.count--;
            continue;
        }
        if (run->steps && move.rule == NONE) {
            show(search, "shift ", run_symbol(run, move.top));
        } else if (run->steps) {
            show(search, "reduce by ", step_rule(run, move.rule));
        }
        VEC_PUSH(run->scratch, search->moves, move);
    }
    return false;
}

static void *prepare(Run *run) {
    refuse_empty_rules(run);
    refuse_cycles(run);
    PairVec endings = {0};
    for (uint32_t r = 1; r < run->grammar->rule_count; r++) {
        const Rule *rule = &run->grammar->rules[r];
        if (rule->useful) {
            VEC_PUSH(run->scratch, endings, (Pair){rule->body[rule->length - 1], r});
        }
    }
    Relation ending_in =
        relation_from_pairs(run->pool, run->grammar->symbol_count, endings.items, endings.count);
    return pool_copy(run->pool, &ending_in, 1, sizeof ending_in);
}

static bool parse(Run *run, void *prepared) {
    Search search = {.run = run, .ending_in = prepared};
    VEC_PUSH(run->scratch, search.moves, (Move){.top = SYMBOL_END, .rule = NONE});
    bool accepted = search_input(&search);
    if (accepted && run->steps) {
        show(&search, "accept", "");
    }
    for (uint32_t i = 0; i < search.moves.count; i++) {
        if (search.moves.items[i].rule != NONE) {
            run_note_rule(run, search.moves.items[i].rule);
        }
    }
    return accepted;
}

const Rival shift_reduce_rival = {"shift-reduce", "steps", false, PARSE_RIGHT, prepare, parse};
