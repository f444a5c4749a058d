/* Shortest examples: Knuth's generalisation of Dijkstra's search over the rules, and Dijkstra's own
 * over the states. */
#include "tables/report/examples.h"

#include "tables/report/heap.h"

#define TOKEN_COST ((uint64_t)1 << 20)
#define UNREACHED UINT64_MAX

enum { LONGEST_EXAMPLE = 200, LARGEST_EXAMPLE = 5000, ERROR_TOKEN_PENALTY = 20 };

uint64_t example_cost_sum(uint64_t a, uint64_t b) {
    return MIN(a + b, UINT64_MAX / 4);
}

static void set_tree(Examples *examples, const Rule *rule, uint64_t cost) {
    ExampleTree *tree = &examples->trees[rule->head];
    examples->costs[rule->head] = cost;
    bool small = cost / TOKEN_COST <= LONGEST_EXAMPLE && cost % TOKEN_COST <= LARGEST_EXAMPLE;
    if (small) {
        tree->child_count = rule->length;
        tree->children = POOL_ARRAY(examples->pool, const ExampleTree *, rule->length);
    }
    for (uint32_t i = 0; i < tree->child_count; i++) {
        tree->children[i] = &examples->trees[rule->body[i]];
    }
}

static void offer_rule(Examples *examples, CostHeap *heap, uint32_t r) {
    const Rule *rule = &examples->grammar->rules[r];
    uint64_t cost = 1;
    for (uint32_t i = 0; i < rule->length; i++) {
        cost = example_cost_sum(cost, examples->costs[rule->body[i]]);
    }
    cost_heap_push(examples->pool, heap, cost, r);
}

static void find_trees(Examples *examples) {
    const Grammar *grammar = examples->grammar;
    Pool *pool = examples->pool;
    for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
        examples->trees[symbol].symbol = symbol;
        examples->costs[symbol] = !grammar_is_terminal(grammar, symbol) ? UNREACHED
                                  : symbol == grammar->error ? ERROR_TOKEN_PENALTY * TOKEN_COST
                                                             : TOKEN_COST;
    }
    uint32_t *missing = POOL_ARRAY(pool, uint32_t, grammar->rule_count);
    PairVec pairs = {0};
    CostHeap heap = {0};
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        for (uint32_t i = 0; i < rule->length; i++) {
            if (!grammar_is_terminal(grammar, rule->body[i])) {
                VEC_PUSH(pool, pairs, (Pair){rule->body[i], r});
                missing[r]++;
            }
        }
        if (missing[r] == 0) {
            offer_rule(examples, &heap, r);
        }
    }
    Relation uses = relation_from_pairs(pool, grammar->symbol_count, pairs.items, pairs.count);
    while (heap.count > 0) {
        Costed best = cost_heap_pop(&heap);
        const Rule *rule = &grammar->rules[best.index];
        if (examples->costs[rule->head] != UNREACHED) {
            continue;
        }
        set_tree(examples, rule, best.cost);
        RELATION_EACH (user, uses, rule->head) {
            if (--missing[*user] == 0) {
                offer_rule(examples, &heap, *user);
            }
        }
    }
}

static void find_ways_in(Examples *examples) {
    const Automaton *automaton = examples->census->automaton;
    uint64_t *distances = POOL_ARRAY(examples->pool, uint64_t, automaton->state_count);
    CostHeap heap = {0};
    cost_heap_push(examples->pool, &heap, 0, 0);
    while (heap.count > 0) {
        Costed nearest = cost_heap_pop(&heap);
        const StateInfo *info = &automaton->states[nearest.index];
        if (nearest.cost != distances[nearest.index]) {
            continue;
        }
        VEC_PUSH(examples->pool, examples->order, nearest.index);
        for (uint32_t t = info[0].first_transition; t < info[1].first_transition; t++) {
            Transition step = automaton->transitions[t];
            uint64_t distance = example_cost_sum(nearest.cost, examples->costs[step.symbol]);
            if (!bitset_has(examples->census->lost, t) &&
                (examples->before[step.target] == NONE || distance < distances[step.target])) {
                examples->before[step.target] = nearest.index;
                distances[step.target] = distance;
                cost_heap_push(examples->pool, &heap, distance, step.target);
            }
        }
    }
}

Examples examples_find(Pool *pool, const Census *census) {
    const Grammar *grammar = census->automaton->grammar;
    Examples examples = {.pool = pool,
                         .grammar = grammar,
                         .census = census,
                         .costs = POOL_ARRAY(pool, uint64_t, grammar->symbol_count),
                         .trees = POOL_ARRAY(pool, ExampleTree, grammar->symbol_count),
                         .before = pool_nones(pool, census->automaton->state_count)};
    find_trees(&examples);
    find_ways_in(&examples);
    return examples;
}

Symbol entering_symbol(const Automaton *automaton, State state) {
    ItemInfo item = automaton->items.info[automaton->kernels[automaton->states[state].first_item]];
    return automaton->grammar->rules[item.rule].body[item.dot - 1];
}

IndexVec example_way_into(const Examples *examples, State state) {
    IndexVec way = {0};
    for (; state != 0; state = examples->before[state]) {
        VEC_PUSH(examples->pool, way, state);
    }
    for (uint32_t i = 0; i < way.count / 2; i++) {
        State swapped = way.items[i];
        way.items[i] = way.items[way.count - 1 - i];
        way.items[way.count - 1 - i] = swapped;
    }
    return way;
}

static void write_word(Writer *out, const SymbolInfo *info) {
    bool plain = info->kind == SYMBOL_KIND_LITERAL && !info->inverse;
    for (uint32_t i = 0; plain && i < info->name_length; i++) {
        plain = (unsigned char)info->name[i] > ' ' && info->name[i] != 0x7F;
    }
    write_text(out, plain                                              ? info->name
                    : info->alias && info->kind == SYMBOL_KIND_LITERAL ? info->alias
                                                                       : info->spelling);
}

/* On the stack, NULL stands for a closing parenthesis. */
static void write_example(Writer *out, const Grammar *grammar, const ExampleTree *root,
                          bool as_tree) {
    VEC(const ExampleTree *) stack = {0};
    VEC_PUSH(out->pool, stack, root);
    while (stack.count > 0) {
        const ExampleTree *tree = VEC_POP(stack);
        if (!tree) {
            write_char(out, ')');
            continue;
        }
        const SymbolInfo *info = &grammar->symbols[tree->symbol];
        if (!tree->children && as_tree) {
            write_format(out, " %s", info->display);
        } else if (!tree->children) {
            write_char(out, ' ');
            write_word(out, info);
        } else if (as_tree && info->kind == SYMBOL_KIND_NAMED) {
            write_format(out, "%s(%s", tree == root ? "" : " ", info->display);
            VEC_PUSH(out->pool, stack, NULL);
        }
        for (uint32_t i = tree->children ? tree->child_count : 0; i-- > 0;) {
            VEC_PUSH(out->pool, stack, tree->children[i]);
        }
    }
    pool_release(out->pool, stack.items);
}

void write_example_words(Writer *out, const Grammar *grammar, const ExampleTree *tree) {
    write_example(out, grammar, tree, false);
}

void write_example_tree(Writer *out, const Grammar *grammar, const ExampleTree *tree) {
    write_example(out, grammar, tree, true);
}
