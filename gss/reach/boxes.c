/* Turns the plain rules of each nonterminal into its box. */
#include "gss/reach/boxes.h"

#include <string.h>

/* One rule on its way into an automaton. */
typedef struct {
    Boxes *boxes;
    Pool *pool;
    Nfa *nfa;
    uint32_t state;
    uint32_t *register_of; /* by variable; NONE before its first use */
    uint32_t *uses_left;   /* by variable; the head counts as a use that never comes */
    VEC(bool) taken;       /* by register; the last is always true */
} Chain;

uint32_t boxes_add_letter(Boxes *boxes, LetterKind kind, Symbol symbol, uint32_t depth,
                          const uint32_t *registers, uint32_t count) {
    size_t size = sizeof(Letter) + count * sizeof *registers;
    Letter *letter = pool_alloc(boxes->pool, 1, size);
    *letter = (Letter){kind, symbol, kind == LETTER_CALL ? depth : 0, count};
    if (count) {
        memcpy(letter->registers, registers, count * sizeof *registers);
    }
    uint32_t number = interner_add(boxes->pool, &boxes->letters, letter, size);
    pool_release(boxes->pool, letter);
    return number;
}

static void append(Chain *chain, LetterKind kind, Symbol symbol, const uint32_t *registers,
                   uint32_t count) {
    uint32_t letter =
        boxes_add_letter(chain->boxes, kind, symbol, chain->taken.count, registers, count);
    uint32_t next = nfa_add_states(chain->nfa, 1);
    nfa_move(chain->pool, chain->nfa, chain->state, letter, next);
    chain->state = next;
}

static uint32_t take_register(Chain *chain) {
    for (uint32_t i = 0; i < chain->taken.count; i++) {
        if (!chain->taken.items[i]) {
            chain->taken.items[i] = true;
            return i;
        }
    }
    VEC_PUSH(chain->pool, chain->taken, true);
    return chain->taken.count - 1;
}

static void forget_register(Chain *chain, uint32_t which) {
    append(chain, LETTER_FORGET, 0, &which, 1);
    chain->taken.items[which] = false;
    while (chain->taken.count && !VEC_LAST(chain->taken)) {
        chain->taken.count--;
    }
}

static void append_symbol(Chain *chain, Symbol symbol, Marks marks) {
    uint32_t *registers = POOL_ARRAY(chain->pool, uint32_t, marks.index_count);
    for (uint32_t i = 0; i < marks.index_count; i++) {
        uint32_t *known = &chain->register_of[marks.indices[i]];
        registers[i] = *known = *known == NONE ? take_register(chain) : *known;
    }
    bool terminal = grammar_is_terminal(chain->boxes->grammar, symbol);
    append(chain, terminal ? LETTER_EDGE : LETTER_CALL, symbol, registers, marks.index_count);
    for (uint32_t i = 0; i < marks.index_count; i++) {
        if (--chain->uses_left[marks.indices[i]] == 0) {
            forget_register(chain, registers[i]);
        }
    }
}

/* The marks of a symbol of the body, or at the body's length those of the head. */
static Marks marks_at(const Rule *rule, uint32_t position) {
    if (position == rule->length) {
        return rule->head_marks;
    }
    return rule->marks ? rule->marks[position] : (Marks){0};
}

static void count_uses(Chain *chain, const Rule *rule) {
    IndexVec uses = {0};
    for (uint32_t position = 0; position <= rule->length; position++) {
        Marks marks = marks_at(rule, position);
        for (uint32_t i = 0; i < marks.index_count; i++) {
            while (uses.count <= marks.indices[i]) {
                VEC_PUSH(chain->pool, uses, 0);
            }
            uses.items[marks.indices[i]]++;
        }
    }
    chain->uses_left = uses.items;
    chain->register_of = pool_nones(chain->pool, uses.count);
}

static void add_rule(Boxes *boxes, Pool *pool, Nfa *nfa, const Rule *rule, bool reversed) {
    Chain chain = {.boxes = boxes, .pool = pool, .nfa = nfa, .state = NFA_START};
    const uint32_t *head = rule->head_marks.indices;
    count_uses(&chain, rule);
    for (uint32_t i = boxes_parameters(boxes, rule->head); i--;) {
        take_register(&chain);
    }
    for (uint32_t i = rule->head_marks.index_count; i--;) {
        chain.register_of[head[i]] = i;
    }
    for (uint32_t i = 0; i < rule->length; i++) {
        uint32_t position = reversed ? rule->length - 1 - i : i;
        append_symbol(&chain, rule->body[position], marks_at(rule, position));
    }
    for (uint32_t i = 0; i < rule->head_marks.index_count; i++) {
        if (chain.register_of[head[i]] != i) {
            append(&chain, LETTER_EQUATE, 0, (uint32_t[]){chain.register_of[head[i]], i}, 2);
        }
    }
    nfa_move(pool, nfa, chain.state, NONE, NFA_FINAL);
}

Boxes boxes_from_grammar(Pool *pool, const Grammar *grammar, bool reversed) {
    Boxes boxes = {.pool = pool, .grammar = grammar, .start = grammar->start};
    boxes.automata = POOL_ARRAY(pool, Dfa, grammar->symbol_count);
    Pool *work = pool_new(pool->call);
    for (Symbol symbol = grammar->terminal_count; symbol < grammar->symbol_count; symbol++) {
        Nfa nfa = {.state_count = NFA_FIXED_STATES};
        RELATION_EACH (rule, grammar->rules_of, symbol) {
            add_rule(&boxes, work, &nfa, &grammar->rules[*rule], reversed);
        }
        /* The subsets of a union of chains form a trie, which is no larger than they are. */
        nfa_determinize(pool, &nfa, NONE, &boxes.automata[symbol]);
        pool_clear(work);
    }
    return boxes;
}

IndexVec boxes_in_use(const Boxes *boxes) {
    bool *seen = POOL_ARRAY(boxes->pool, bool, boxes->grammar->symbol_count);
    IndexVec used = {0};
    seen[boxes->start] = true;
    VEC_PUSH(boxes->pool, used, boxes->start);
    for (uint32_t i = 0; i < used.count; i++) {
        MoveVec moves = boxes->automata[used.items[i]].moves;
        for (uint32_t j = 0; j < moves.count; j++) {
            Symbol callee = boxes_callee(boxes, moves.items[j]);
            if (callee != NONE && !seen[callee]) {
                seen[callee] = true;
                VEC_PUSH(boxes->pool, used, callee);
            }
        }
    }
    return used;
}
