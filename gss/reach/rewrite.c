/* Solves the grammar's equations as far as regular operations allow, as in Gaussian elimination:
 * recursion at the ends of a box becomes loops, and a box that no longer calls itself is put in
 * place of its calls. Each step keeps the language, so any of them may be left out. */
#include "gss/reach/boxes.h"

/* The search has a node for each state and vertex, so a large box costs more than its calls. */
#define MAX_BOX_STATES 48
#define MAX_BOX_MOVES 400
#define MAX_SUBSETS (8 * MAX_BOX_STATES)
#define ELIMINATION_PASSES 2

typedef struct {
    Boxes *boxes;
    Pool *work;      /* for the automaton in the making */
    IndexVec *hosts; /* by symbol: the boxes that call it, or once did */
} Rewriter;

static bool is_small(const Dfa *dfa) {
    return dfa->state_count <= MAX_BOX_STATES && dfa->moves.count <= MAX_BOX_MOVES;
}

static bool replace_box(Rewriter *rewriter, Symbol symbol, const Nfa *nfa) {
    Dfa dfa;
    bool fits = nfa_determinize(rewriter->boxes->pool, nfa, MAX_SUBSETS, &dfa) && is_small(&dfa);
    if (fits) {
        rewriter->boxes->automata[symbol] = dfa;
    }
    pool_clear(rewriter->work);
    return fits;
}

/* The call by which a box passes its own parameters to itself, and holds nothing else. */
static uint32_t own_call(Rewriter *rewriter, Symbol symbol) {
    uint32_t count = boxes_parameters(rewriter->boxes, symbol);
    uint32_t *registers = POOL_ARRAY(rewriter->work, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        registers[i] = i;
    }
    return boxes_add_letter(rewriter->boxes, LETTER_CALL, symbol, count, registers, count);
}

static bool recurs_at_an_end(const Dfa *dfa, uint32_t own) {
    for (uint32_t i = 0; i < dfa->moves.count; i++) {
        Move move = dfa->moves.items[i];
        if (move.letter == own && (move.from == 0 || dfa->final[move.to])) {
            return true;
        }
    }
    return false;
}

/* X -> X d X | a X | X b | c is T (d T)*, where T is a* c b*. So a word that ends in X leads back
 * to the start, any other ends the box, and what follows a leading X may follow the end. */
static void loop_recursion(Rewriter *rewriter, Symbol symbol) {
    const Dfa *dfa = &rewriter->boxes->automata[symbol];
    uint32_t own = own_call(rewriter, symbol);
    if (!is_small(dfa) || !recurs_at_an_end(dfa, own)) {
        return;
    }
    Pool *pool = rewriter->work;
    Nfa nfa = {.state_count = NFA_FIXED_STATES};
    uint32_t copy = nfa_add_states(&nfa, dfa->state_count);
    if (dfa->final[0]) {
        nfa_move(pool, &nfa, NFA_START, NONE, NFA_FINAL);
    }
    for (uint32_t i = 0; i < dfa->moves.count; i++) {
        Move move = dfa->moves.items[i];
        bool ends = dfa->final[move.to];
        nfa_move(pool, &nfa, copy + move.from, move.letter, copy + move.to);
        if (move.letter == own) {
            if (ends) {
                nfa_move(pool, &nfa, copy + move.from, NONE, NFA_START);
            }
            if (move.from == 0) {
                nfa_move(pool, &nfa, NFA_FINAL, NONE, copy + move.to);
            }
            continue;
        }
        if (ends) {
            nfa_move(pool, &nfa, copy + move.from, move.letter, NFA_FINAL);
        }
        if (move.from == 0) {
            nfa_move(pool, &nfa, NFA_START, move.letter, copy + move.to);
        }
        if (move.from == 0 && ends) {
            nfa_move(pool, &nfa, NFA_START, move.letter, NFA_FINAL);
        }
    }
    replace_box(rewriter, symbol, &nfa);
}

/* A letter of a called box, in the registers of the box that calls it. */
static uint32_t rename_letter(Rewriter *rewriter, uint32_t inner, uint32_t outer) {
    const Letter *letter = boxes_letter(rewriter->boxes, inner);
    const Letter *call = boxes_letter(rewriter->boxes, outer);
    uint32_t *registers = POOL_ARRAY(rewriter->work, uint32_t, letter->count);
    for (uint32_t i = 0; i < letter->count; i++) {
        uint32_t old = letter->registers[i];
        registers[i] = old < call->count ? call->registers[old] : call->depth + old - call->count;
    }
    return boxes_add_letter(rewriter->boxes, letter->kind, letter->symbol,
                            call->depth + letter->depth - call->count, registers, letter->count);
}

/* Adds the states of a box between two others, without its moves, and gives the first. */
static uint32_t add_box(Rewriter *rewriter, Nfa *nfa, const Dfa *dfa, uint32_t from, uint32_t to) {
    uint32_t copy = nfa_add_states(nfa, dfa->state_count);
    nfa_move(rewriter->work, nfa, from, NONE, copy);
    for (uint32_t state = 0; state < dfa->state_count; state++) {
        if (dfa->final[state]) {
            nfa_move(rewriter->work, nfa, copy + state, NONE, to);
        }
    }
    return copy;
}

static void expand_call(Rewriter *rewriter, Nfa *nfa, const Dfa *callee, Move call) {
    uint32_t copy = add_box(rewriter, nfa, callee, call.from, call.to);
    for (uint32_t i = 0; i < callee->moves.count; i++) {
        Move move = callee->moves.items[i];
        uint32_t letter = rename_letter(rewriter, move.letter, call.letter);
        nfa_move(rewriter->work, nfa, copy + move.from, letter, copy + move.to);
    }
}

/* A box that may go far is not copied to where it would be searched once for each value of an
 * index that it does not use. */
static bool should_expand(const Boxes *boxes, Move move, Symbol callee, bool goes_far) {
    const Letter *letter = boxes_letter(boxes, move.letter);
    return boxes_callee(boxes, move) == callee && (!goes_far || letter->depth <= letter->count);
}

static void note_calls(Rewriter *rewriter, Symbol host, const Dfa *dfa) {
    for (uint32_t i = 0; i < dfa->moves.count; i++) {
        Symbol callee = boxes_callee(rewriter->boxes, dfa->moves.items[i]);
        if (callee != NONE) {
            VEC_PUSH(rewriter->boxes->pool, rewriter->hosts[callee], host);
        }
    }
}

static void substitute(Rewriter *rewriter, Symbol host, Symbol callee, bool goes_far) {
    const Dfa *outer = &rewriter->boxes->automata[host];
    const Dfa *inner = &rewriter->boxes->automata[callee];
    if (!is_small(outer)) {
        return;
    }
    Nfa nfa = {.state_count = NFA_FIXED_STATES};
    uint32_t copy = add_box(rewriter, &nfa, outer, NFA_START, NFA_FINAL);
    uint32_t expanded = 0;
    for (uint32_t i = 0; i < outer->moves.count; i++) {
        Move move = outer->moves.items[i];
        move = (Move){copy + move.from, move.letter, copy + move.to};
        if (should_expand(rewriter->boxes, move, callee, goes_far)) {
            expand_call(rewriter, &nfa, inner, move);
            expanded++;
        } else {
            VEC_PUSH(rewriter->work, nfa.moves, move);
        }
    }
    if (expanded && replace_box(rewriter, host, &nfa)) {
        note_calls(rewriter, host, inner);
        loop_recursion(rewriter, host);
    }
}

static void eliminate(Rewriter *rewriter, Symbol symbol) {
    const Dfa *dfa = &rewriter->boxes->automata[symbol];
    if (!is_small(dfa)) {
        return;
    }
    for (uint32_t i = 0; i < dfa->moves.count; i++) {
        if (boxes_callee(rewriter->boxes, dfa->moves.items[i]) == symbol) {
            return;
        }
    }
    bool goes_far = dfa_has_loop(rewriter->work->call, dfa);
    IndexVec *hosts = &rewriter->hosts[symbol];
    hosts->count = indices_sort_unique(hosts->items, hosts->count);
    for (uint32_t i = 0; i < hosts->count; i++) {
        substitute(rewriter, hosts->items[i], symbol, goes_far);
    }
}

/* Helpers and boxes with parameters go first, so that those that stay are the plainest. */
static bool goes_first(const Boxes *boxes, Symbol symbol) {
    return boxes->grammar->symbols[symbol].kind == SYMBOL_KIND_HELPER ||
           boxes_parameters(boxes, symbol) > 0;
}

static void eliminate_all(Rewriter *rewriter, bool first) {
    IndexVec used = boxes_in_use(rewriter->boxes);
    for (uint32_t i = used.count; i--;) {
        if (goes_first(rewriter->boxes, used.items[i]) == first) {
            eliminate(rewriter, used.items[i]);
        }
    }
}

void boxes_rewrite(Boxes *boxes) {
    Rewriter rewriter = {.boxes = boxes, .work = pool_new(boxes->pool->call)};
    rewriter.hosts = POOL_ARRAY(boxes->pool, IndexVec, boxes->grammar->symbol_count);
    IndexVec used = boxes_in_use(boxes);
    for (uint32_t i = 0; i < used.count; i++) {
        loop_recursion(&rewriter, used.items[i]);
        note_calls(&rewriter, used.items[i], &boxes->automata[used.items[i]]);
    }
    for (int pass = 0; pass < ELIMINATION_PASSES; pass++) {
        eliminate_all(&rewriter, true);
        eliminate_all(&rewriter, false);
    }
    pool_clear(rewriter.work);
}
