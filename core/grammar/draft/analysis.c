/* Which symbols and rules are nullable, useful and cyclic, in time linear in the grammar. */
#include "core/base/collector.h"
#include "core/grammar/draft/stages.h"

typedef struct {
    Pool *pool;
    const Grammar *grammar;
    SymbolInfo *symbols;
    Rule *rules;
    Relation uses; /* from a nonterminal to a rule, once for each time that it stands there */
} Analysis;

static Relation find_uses(const Analysis *analysis) {
    const Grammar *grammar = analysis->grammar;
    size_t total = 0;
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        total += grammar->rules[r].length;
    }
    PairVec pairs = {.items = pool_resize(analysis->pool, NULL, total, sizeof(Pair))};
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        for (uint32_t i = 0; i < grammar->rules[r].length; i++) {
            pairs.items[pairs.count] = (Pair){grammar->rules[r].body[i], r};
            pairs.count += !grammar_is_terminal(grammar, grammar->rules[r].body[i]);
        }
    }
    Relation uses =
        relation_from_pairs(analysis->pool, grammar->symbol_count, pairs.items, pairs.count);
    pool_release(analysis->pool, pairs.items);
    return uses;
}

/* For each rule, how many of its symbols derive no sentence; or, without terminals, no empty one.
 */
static uint32_t *count_missing(const Analysis *analysis, bool with_terminals) {
    const Grammar *grammar = analysis->grammar;
    uint32_t *missing = POOL_ARRAY(analysis->pool, uint32_t, grammar->rule_count);
    bool *derives = POOL_ARRAY(analysis->pool, bool, grammar->symbol_count);
    IndexVec complete = {0};
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        uint32_t count = rule->length;
        for (uint32_t i = 0; with_terminals && i < rule->length; i++) {
            count -= grammar_is_terminal(grammar, rule->body[i]);
        }
        missing[r] = count;
        if (missing[r] == 0) {
            VEC_PUSH(analysis->pool, complete, r);
        }
    }
    while (complete.count > 0) {
        Symbol head = grammar->rules[VEC_POP(complete)].head;
        if (derives[head]) {
            continue;
        }
        derives[head] = true;
        RELATION_EACH (user, analysis->uses, head) {
            if (--missing[*user] == 0) {
                VEC_PUSH(analysis->pool, complete, *user);
            }
        }
    }
    return missing;
}

static void find_nullable(const Analysis *analysis) {
    const uint32_t *missing = count_missing(analysis, false);
    for (uint32_t r = 0; r < analysis->grammar->rule_count; r++) {
        analysis->symbols[analysis->rules[r].head].nullable |= missing[r] == 0;
    }
    for (uint32_t r = 0; r < analysis->grammar->rule_count; r++) {
        Rule *rule = &analysis->rules[r];
        rule->nullable_from = rule->length;
        while (rule->nullable_from > 0 &&
               analysis->symbols[rule->body[rule->nullable_from - 1]].nullable) {
            rule->nullable_from--;
        }
    }
}

/* Returns the pairs of a head and its useful rule. */
static PairVec find_useful(const Analysis *analysis) {
    const Grammar *grammar = analysis->grammar;
    const uint32_t *missing = count_missing(analysis, true);
    PairVec pairs = {.items = POOL_ARRAY(analysis->pool, Pair, grammar->rule_count)};
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        if (missing[r] == 0 || r == 0) {
            pairs.items[pairs.count++] = (Pair){grammar->rules[r].head, r};
        }
    }
    Relation productive =
        relation_from_pairs(analysis->pool, grammar->symbol_count, pairs.items, pairs.count);
    IndexVec reached = {0};
    VEC_PUSH(analysis->pool, reached, grammar->rules[0].head);
    analysis->symbols[grammar->rules[0].head].useful = true;
    pairs.count = 0;
    while (reached.count > 0) {
        Symbol head = VEC_POP(reached);
        RELATION_EACH (r, productive, head) {
            Rule *rule = &analysis->rules[*r];
            rule->useful = true;
            pairs.items[pairs.count++] = (Pair){head, *r};
            for (uint32_t i = 0; i < rule->length; i++) {
                if (!analysis->symbols[rule->body[i]].useful) {
                    analysis->symbols[rule->body[i]].useful = true;
                    VEC_PUSH(analysis->pool, reached, rule->body[i]);
                }
            }
        }
    }
    analysis->symbols[grammar->start].useful = missing[0] == 0;
    return pairs;
}

static void find_cyclic(const Analysis *analysis) {
    const Grammar *grammar = analysis->grammar;
    PairVec pairs = {0};
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t i = 0; rule->useful && i < rule->length; i++) {
            if (i + 1 >= rule->nullable_from && !grammar_is_terminal(grammar, rule->body[i])) {
                VEC_PUSH(analysis->pool, pairs, (Pair){rule->head, rule->body[i]});
            }
            if (!grammar->symbols[rule->body[i]].nullable) {
                break;
            }
        }
    }
    uint32_t *component = POOL_ARRAY(analysis->pool, uint32_t, grammar->symbol_count);
    relation_components(
        analysis->pool->call,
        relation_from_pairs(analysis->pool, grammar->symbol_count, pairs.items, pairs.count),
        component);
    for (uint32_t i = 0; i < pairs.count; i++) {
        Pair pair = pairs.items[i];
        analysis->symbols[pair.from].cyclic |= component[pair.from] == component[pair.to];
    }
}

void analyse_grammar(Call *call, Grammar *grammar, SymbolInfo *symbols, Rule *rules) {
    Analysis analysis = {
        .pool = pool_new(call), .grammar = grammar, .symbols = symbols, .rules = rules};
    analysis.uses = find_uses(&analysis);
    find_nullable(&analysis);
    PairVec useful = find_useful(&analysis);
    grammar->rules_of =
        relation_from_pairs(atomic_pool(call), grammar->symbol_count, useful.items, useful.count);
    find_cyclic(&analysis);
    pool_clear(analysis.pool);
}
