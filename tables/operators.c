/* Decides which actions precedence may drop. One may go only if every tree that it leads to can be
 * regrouped, within one family, into a tree of the same text that precedence prefers. */
#include "tables/operators.h"

#include <string.h>

#include "core/grammar/first_follow.h"
#include "tables/resolve.h"

static Symbol *find_families(Pool *pool, const Operators *operators) {
    const Grammar *grammar = operators->grammar;
    Symbol *parent = pool_nones(&pool->call->scratch, grammar->symbol_count);
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t i = 0; rule->useful && i < rule->length; i++) {
            Symbol *known = &parent[rule->body[i]];
            bool alone = operators->shapes[r].passes && (*known == NONE || *known == rule->head);
            *known = alone ? rule->head : rule->body[i];
        }
    }
    Symbol *family = POOL_ARRAY(pool, Symbol, grammar->symbol_count);
    for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
        Symbol root = symbol;
        while (parent[root] != NONE && parent[root] != root) {
            root = parent[root];
        }
        family[symbol] = root;
    }
    return family;
}

static const Rule *rule_at(const Operators *operators, uint32_t rule) {
    return &operators->grammar->rules[rule];
}

/* An empty operand leaves it open which operator is on which side. */
static bool family_is_nullable(const Operators *operators, const Rule *rule) {
    return operators->grammar->symbols[operators->family[rule->head]].nullable;
}

static bool begins_with_family(const Operators *operators, uint32_t r) {
    const Rule *rule = rule_at(operators, r);
    return operators->shapes[r].left_open && !family_is_nullable(operators, rule) &&
           rule->nullable_from > 1 && rule->body[0] == operators->family[rule->head];
}

static bool ends_with_family(const Operators *operators, uint32_t r) {
    const Rule *rule = rule_at(operators, r);
    return operators->shapes[r].right_open && !family_is_nullable(operators, rule) &&
           rule->nullable_from > 1 && rule->body[rule->length - 1] == operators->family[rule->head];
}

/* Whether a rule's body from `dot` on can begin with a terminal. */
static bool can_begin(const Operators *operators, const Rule *rule, uint32_t dot, Symbol terminal) {
    const Grammar *grammar = operators->grammar;
    for (; dot < rule->length; dot++) {
        Symbol symbol = rule->body[dot];
        if (grammar_is_terminal(grammar, symbol)) {
            return symbol == terminal;
        }
        if (bitset_has(bitmatrix_row(operators->first, symbol - grammar->terminal_count),
                       terminal)) {
            return true;
        }
        if (!grammar->symbols[symbol].nullable) {
            return false;
        }
    }
    return false;
}

/* Whether the rest of rule `other` after `dot` could as well continue the last operand of rule
 * `r`, or `r` itself, and precedence would have it so. */
static bool takes_over(const Operators *operators, uint32_t r, uint32_t other, uint32_t dot) {
    const Rule *rule = rule_at(operators, r);
    const Rule *outer = rule_at(operators, other);
    if (operators->family[outer->head] != operators->family[rule->head]) {
        return false;
    }
    if (dot == 1 && begins_with_family(operators, other)) {
        Preference preference =
            precedence_compare(rule->precedence, operators->shapes[other].of_operator);
        return preference == PREFER_SHIFT || preference == PREFER_ERROR;
    }
    return dot == rule->length && dot < outer->length &&
           grammar_is_terminal(operators->grammar, outer->body[dot]) &&
           (operators->shapes[r].dangles & operators->dangling_bit[outer->body[dot]]) &&
           memcmp(rule->body, outer->body, dot * sizeof(Symbol)) == 0;
}

/* Of the terminals that can follow a rule, drops those that follow it only by taking over. */
static void find_dropped(Operators *operators, uint32_t r, Relation uses, Items items,
                         BitMatrix follow, uint64_t *needed) {
    const Grammar *grammar = operators->grammar;
    Symbol family = operators->family[grammar->rules[r].head];
    uint64_t *dropped = bitmatrix_row(operators->dropped, r);
    memset(needed, 0, follow.words * sizeof *needed);
    RELATION_EACH (use, uses, family) {
        ItemInfo info = items.info[*use];
        const Rule *outer = &grammar->rules[info.rule];
        uint32_t dot = info.dot + 1;
        if (dot == outer->length && ends_with_family(operators, info.rule) &&
            operators->family[outer->head] == family) {
            continue;
        }
        uint64_t *set = takes_over(operators, r, info.rule, dot) ? dropped : needed;
        if (first_of_string(grammar, operators->first, outer->body + dot, outer->length - dot,
                            set)) {
            bitset_unite(needed, bitmatrix_row(follow, outer->head - grammar->terminal_count),
                         follow.words);
        }
    }
    for (size_t i = 0; i < follow.words; i++) {
        dropped[i] &= ~needed[i];
    }
}

static void find_all_dropped(Pool *pool, Operators *operators) {
    const Grammar *grammar = operators->grammar;
    Pool *scratch = &pool->call->scratch;
    Items items = items_build(scratch, grammar);
    PairVec pairs = {0};
    for (Item item = 0; item < items.count; item++) {
        if (items.info[item].next != NONE && grammar->rules[items.info[item].rule].useful) {
            VEC_PUSH(scratch, pairs, (Pair){items.info[item].next, item});
        }
    }
    Relation uses = relation_from_pairs(scratch, grammar->symbol_count, pairs.items, pairs.count);
    BitMatrix follow = follow_sets(scratch, grammar, operators->first);
    uint64_t *needed = bitset_new(scratch, grammar->terminal_count);
    operators->dropped = bitmatrix_new(pool, grammar->rule_count, grammar->terminal_count);
    for (uint32_t r = 0; r < grammar->rule_count; r++) {
        if (grammar->rules[r].precedence.level && ends_with_family(operators, r)) {
            find_dropped(operators, r, uses, items, follow, needed);
        }
    }
}

static bool continues_operand(const Operators *operators, ItemInfo info) {
    return info.dot == 1 && begins_with_family(operators, info.rule);
}

/* Whether some operator that the kernel could shift the terminal for has this preference. */
static bool meets_preference(const Operators *operators, Kernel kernel, uint32_t r, Symbol terminal,
                             Preference wanted) {
    for (uint32_t i = 0; i < kernel.count; i++) {
        ItemInfo info = kernel.info[kernel.items[i]];
        if (info.dot == 1 && operators->shapes[info.rule].left_open &&
            can_begin(operators, rule_at(operators, info.rule), 1, terminal) &&
            precedence_compare(rule_at(operators, r)->precedence,
                               operators->shapes[info.rule].of_operator) == wanted) {
            return true;
        }
    }
    return false;
}

/* Only where the operand in hand can be nothing but the last of an operator that must end here. */
bool operators_drop_shift(const Operators *operators, Kernel kernel, Symbol terminal) {
    bool ends_operator = false;
    for (uint32_t i = 0; i < kernel.count; i++) {
        ItemInfo info = kernel.info[kernel.items[i]];
        if (continues_operand(operators, info)) {
            continue;
        }
        if (info.next != NONE || !ends_with_family(operators, info.rule) ||
            meets_preference(operators, kernel, info.rule, terminal, PREFER_SHIFT) ||
            meets_preference(operators, kernel, info.rule, terminal, PREFER_NEITHER)) {
            return false;
        }
        ends_operator = true;
    }
    return ends_operator;
}

bool operators_drop_reduction(const Operators *operators, Kernel kernel, Item item,
                              Symbol terminal) {
    ItemInfo info = kernel.info[item];
    if (info.next != NONE || !bitset_has(bitmatrix_row(operators->dropped, info.rule), terminal)) {
        return false;
    }
    /* A chain of %nonassoc operators that the tables cannot refuse is grouped to the left. */
    return !meets_preference(operators, kernel, info.rule, terminal, PREFER_ERROR) ||
           operators_drop_shift(operators, kernel, terminal);
}

static bool is_nonassoc(Precedence precedence) {
    return precedence.level && precedence.associativity == ASSOC_NONASSOC;
}

static bool state_settles_nonassoc(const Operators *operators, Kernel kernel) {
    for (uint32_t i = 0; i < kernel.count; i++) {
        ItemInfo info = kernel.info[kernel.items[i]];
        if (info.next != NONE || !operators->shapes[info.rule].right_open ||
            !is_nonassoc(rule_at(operators, info.rule)->precedence)) {
            continue;
        }
        for (Symbol terminal = 0; terminal < operators->grammar->terminal_count; terminal++) {
            if (meets_preference(operators, kernel, info.rule, terminal, PREFER_ERROR) &&
                !operators_drop_reduction(operators, kernel, kernel.items[i], terminal)) {
                return false;
            }
        }
    }
    return true;
}

/* Kernels show the rival operators only where both belong to the operand's family. */
static bool rules_settle_nonassoc(const Operators *operators) {
    for (uint32_t r = 0; r < operators->grammar->rule_count; r++) {
        RuleShape shape = operators->shapes[r];
        bool ends = shape.right_open && is_nonassoc(rule_at(operators, r)->precedence);
        bool begins = shape.left_open && is_nonassoc(shape.of_operator);
        if ((ends && !ends_with_family(operators, r)) ||
            (begins && !begins_with_family(operators, r))) {
            return false;
        }
    }
    return true;
}

const Operators *operators_build(Pool *pool, const Grammar *grammar, const Automaton *automaton) {
    Operators *operators = operators_shapes(pool, grammar);
    operators->family = find_families(pool, operators);
    operators->first = first_sets(pool, grammar);
    find_all_dropped(pool, operators);
    bool settles = rules_settle_nonassoc(operators);
    for (State state = 0; settles && state < automaton->state_count; state++) {
        settles = state_settles_nonassoc(operators, automaton_kernel(automaton, state));
    }
    operators->settles_nonassoc = settles;
    return operators;
}
