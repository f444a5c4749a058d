/* One round of Mickunas, Lancaster and Schneider's transform. "Right-context extraction" puts a
 * terminal after each use of a marked nonterminal; "premature scanning" joins the two, which puts
 * off the nonterminal's reduction by one token. */
#include "core/grammar/first_follow.h"
#include "core/grammar/transform/rewrite.h"
#include "core/grammar/transform/transform.h"

typedef VEC(bool) MarkVec;

typedef struct {
    Rewrite rewrite;
    MarkVec marked;
    BitMatrix first;
    BitMatrix alone; /* the terminals that a nonterminal derives with nothing else */
    Map made;
    PairVec pending; /* a nonterminal and a terminal, whose new symbol has no rules yet */
} Context;

/* A rule that ends in a marked symbol takes its context from its head. */
static MarkVec close_marks(Call *call, const Grammar *grammar, const bool *marked) {
    Pool *pool = &call->scratch;
    PairVec ends = {0};
    RULES_EACH(rule, grammar) {
        if (rule->length > 0) {
            VEC_PUSH(pool, ends, (Pair){rule->head, rule->body[rule->length - 1]});
        }
    }
    BitMatrix marks = bitmatrix_new(pool, grammar->symbol_count, 1);
    for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
        marks.bits[symbol] = marked[symbol];
    }
    relation_close(call, relation_from_pairs(pool, grammar->symbol_count, ends.items, ends.count),
                   marks);
    MarkVec closed = {0};
    for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
        VEC_PUSH(pool, closed, marks.bits[symbol] != 0);
    }
    return closed;
}

static BitMatrix find_lone_terminals(Pool *pool, const Grammar *grammar) {
    BitMatrix alone = bitmatrix_new(pool, grammar->symbol_count, grammar->terminal_count);
    PairVec units = {0};
    for (Symbol terminal = 0; terminal < grammar->terminal_count; terminal++) {
        bitset_add(bitmatrix_row(alone, terminal), terminal);
    }
    RULES_EACH(rule, grammar) {
        if (rule->length == 1) {
            VEC_PUSH(pool, units, (Pair){rule->head, rule->body[0]});
        }
    }
    relation_close(pool->call,
                   relation_from_pairs(pool, grammar->symbol_count, units.items, units.count),
                   alone);
    return alone;
}

static const uint64_t *first_of(const Context *context, Symbol nonterminal) {
    return bitmatrix_row(context->first, nonterminal - context->rewrite.old->terminal_count);
}

/* X_after_a derives each w but the empty one for which X derives a w. */
static Symbol quotient(Context *context, Symbol nonterminal, Symbol terminal) {
    Rewrite *rewrite = &context->rewrite;
    Symbol symbol = rewrite_pair_symbol(rewrite, &context->made, &context->pending,
                                        (Pair){nonterminal, terminal}, "_after_");
    if (symbol == context->marked.count) {
        VEC_PUSH(&rewrite->call->scratch, context->marked, context->marked.items[nonterminal]);
    }
    return symbol;
}

/* The string with one or two symbols in the place of the one at `at`. */
static String replaced(Rewrite *rewrite, String string, uint32_t at, Symbol first, Symbol second) {
    IndexVec copy = {0};
    rewrite_spend(rewrite, string.length);
    VEC_APPEND(rewrite->pool, copy, string.symbols, at);
    VEC_PUSH(rewrite->pool, copy, first);
    if (second != NONE) {
        VEC_PUSH(rewrite->pool, copy, second);
    }
    VEC_APPEND(rewrite->pool, copy, string.symbols + at + 1, string.length - at - 1);
    return (String){copy.items, copy.count};
}

/* The first place where a nonterminal follows a marked one, or the length. */
static uint32_t find_unknown_context(const Context *context, String body) {
    uint32_t at = 1;
    while (at < body.length && (!context->marked.items[body.symbols[at - 1]] ||
                                grammar_is_terminal(context->rewrite.old, body.symbols[at]))) {
        at++;
    }
    return at;
}

static void add_extracted(Context *context, Symbol head, String written) {
    Rewrite *rewrite = &context->rewrite;
    VEC(String) bodies = {0};
    VEC_PUSH(rewrite->pool, bodies, written);
    for (uint32_t i = 0; i < bodies.count; i++) {
        String body = bodies.items[i];
        uint32_t at = find_unknown_context(context, body);
        if (at >= body.length) {
            rewrite_add(rewrite, head, body, NONE);
            continue;
        }
        Symbol next = body.symbols[at];
        BITSET_EACH (terminal, first_of(context, next), context->first.words) {
            VEC_PUSH(rewrite->pool, bodies,
                     replaced(rewrite, body, at, terminal, quotient(context, next, terminal)));
            if (bitset_has(bitmatrix_row(context->alone, next), terminal)) {
                VEC_PUSH(rewrite->pool, bodies, replaced(rewrite, body, at, terminal, NONE));
            }
        }
    }
}

static void add_quotient_rules(Context *context, Pair pair) {
    const Grammar *grammar = context->rewrite.old;
    Symbol head = quotient(context, pair.from, pair.to);
    RELATION_EACH (r, grammar->rules_of, pair.from) {
        const Rule *rule = &grammar->rules[*r];
        Symbol corner = rule->body[0];
        if (rule->length > 1 && bitset_has(bitmatrix_row(context->alone, corner), pair.to)) {
            add_extracted(context, head, body_from(rule, 1));
        }
        if (!grammar_is_terminal(grammar, corner) &&
            bitset_has(first_of(context, corner), pair.to)) {
            add_extracted(context, head,
                          replaced(&context->rewrite, body_from(rule, 0), 0,
                                   quotient(context, corner, pair.to), NONE));
        }
    }
}

static const Grammar *extract(Call *call, const Grammar *grammar, MarkVec *marked) {
    Context context = {.rewrite = rewrite_begin(call, grammar), .marked = *marked};
    context.first = first_sets(context.rewrite.pool, grammar);
    context.alone = find_lone_terminals(context.rewrite.pool, grammar);
    RULES_EACH(rule, grammar) {
        add_extracted(&context, rule->head, body_from(rule, 0));
    }
    for (uint32_t i = 0; i < context.pending.count; i++) {
        add_quotient_rules(&context, context.pending.items[i]);
    }
    *marked = context.marked;
    return rewrite_finish(&context.rewrite);
}

/* Adds the rule with `after`, which may be NONE, at its end. */
static void add_scanned(Context *context, Symbol head, const Rule *rule, Symbol after) {
    Rewrite *rewrite = &context->rewrite;
    rewrite_open(rewrite, head);
    for (uint32_t i = 0; i < rule->length + (after != NONE); i++) {
        Symbol symbol = i < rule->length ? rule->body[i] : after;
        Symbol next = i + 1 < rule->length ? rule->body[i + 1] : after;
        if (context->marked.items[symbol] && next != NONE) {
            symbol = rewrite_pair_symbol(rewrite, &context->made, &context->pending,
                                         (Pair){symbol, next}, "_");
            i++;
        }
        rewrite_push(rewrite, symbol);
    }
    rewrite_close(rewrite);
}

static const Grammar *scan(Call *call, const Grammar *grammar, MarkVec marked) {
    Context context = {.rewrite = rewrite_begin(call, grammar), .marked = marked};
    RULES_EACH(rule, grammar) {
        add_scanned(&context, rule->head, rule, NONE);
    }
    for (uint32_t i = 0; i < context.pending.count; i++) {
        Pair pair = context.pending.items[i];
        RELATION_EACH (r, grammar->rules_of, pair.from) {
            add_scanned(&context, map_get(&context.made, map_key(pair.from, pair.to)),
                        &grammar->rules[*r], pair.to);
        }
    }
    return rewrite_finish(&context.rewrite);
}

const Grammar *with_right_context(Call *call, const Grammar *grammar, const bool *marked) {
    MarkVec closed = close_marks(call, grammar, marked);
    grammar = extract(call, grammar, &closed);
    return scan(call, grammar, closed);
}
