/* Splits rules into pairs, sharing the pairs that several rules have. */
#include "benchmarks/graphs/normal_form.h"

#include "core/base/map.h"

typedef struct {
    Pool *pool;
    const Grammar *grammar;
    NormalForm form;
    Map pairs;
} Splitter;

static bool is_indexed(const Splitter *splitter, uint32_t relation) {
    return splitter->form.relations.items[relation].indexed;
}

/* Relations are numbered as the symbols, and then come the terminals with their indices. */
static uint32_t relation_at(const Splitter *splitter, const Rule *rule, uint32_t position) {
    bool indexed = rule->marks && rule->marks[position].index_count;
    return rule->body[position] + (indexed ? splitter->grammar->symbol_count : 0);
}

static uint32_t pair_of(Splitter *splitter, uint32_t left, uint32_t right) {
    uint32_t *pair = map_at(splitter->pool, &splitter->pairs, map_key(left, right));
    if (*pair == NONE) {
        *pair = splitter->form.relations.count;
        RelationInfo info = {NONE, is_indexed(splitter, left) && !is_indexed(splitter, right)};
        VEC_PUSH(splitter->pool, splitter->form.relations, info);
        VEC_PUSH(splitter->pool, splitter->form.productions, (Production){*pair, left, right});
    }
    return *pair;
}

static uint32_t chain_of(Splitter *splitter, const Rule *rule, uint32_t begin, uint32_t end) {
    uint32_t chain = relation_at(splitter, rule, begin);
    for (uint32_t position = begin + 1; position < end; position++) {
        chain = pair_of(splitter, chain, relation_at(splitter, rule, position));
    }
    return chain;
}

static void check_indices(const Splitter *splitter, const Rule *rule, uint32_t first) {
    uint32_t uses = rule->head_marks.index_count;
    for (uint32_t i = 0; rule->marks && i < rule->length; i++) {
        uses += rule->marks[i].index_count;
    }
    uint32_t last = rule->length - 1;
    if (uses && (uses != 2 || first >= last || !rule->marks || !rule->marks[first].index_count ||
                 !rule->marks[last].index_count ||
                 !grammar_is_terminal(splitter->grammar, rule->body[first]) ||
                 !grammar_is_terminal(splitter->grammar, rule->body[last]) ||
                 rule->marks[first].indices[0] != rule->marks[last].indices[0])) {
        call_fail(splitter->pool->call, THICKET_INVALID,
                  "the baseline takes indices only as in X -> Y? a[k] ... b[k]");
    }
}

/* `X -> X a Y b` becomes X · (a Y b): the part in brackets is far sparser than X a. */
static void split_rule(Splitter *splitter, const Rule *rule) {
    Production production = {rule->head, NONE, NONE};
    bool leading = rule->length > 1 && !grammar_is_terminal(splitter->grammar, rule->body[0]);
    check_indices(splitter, rule, leading);
    if (leading) {
        production.left = rule->body[0];
        production.right = chain_of(splitter, rule, 1, rule->length);
    } else if (rule->length > 1) {
        production.left = chain_of(splitter, rule, 0, rule->length - 1);
        production.right = relation_at(splitter, rule, rule->length - 1);
    } else if (rule->length == 1) {
        production.left = rule->body[0];
    }
    VEC_PUSH(splitter->pool, splitter->form.productions, production);
}

NormalForm normal_form_of(Pool *pool, const Grammar *grammar) {
    Splitter splitter = {.pool = pool, .grammar = grammar, .form.start = grammar->start};
    for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
        bool terminal = grammar_is_terminal(grammar, symbol);
        VEC_PUSH(pool, splitter.form.relations, (RelationInfo){terminal ? symbol : NONE, false});
    }
    for (Symbol terminal = 0; terminal < grammar->terminal_count; terminal++) {
        VEC_PUSH(pool, splitter.form.relations, (RelationInfo){terminal, true});
    }
    splitter.form.first_pair = splitter.form.relations.count;
    for (uint32_t i = 1; i < grammar->rule_count; i++) {
        if (grammar->rules[i].useful) {
            split_rule(&splitter, &grammar->rules[i]);
        }
    }
    return splitter.form;
}
