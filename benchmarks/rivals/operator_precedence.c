/* Floyd's operator-precedence parser. The relations find each handle from its terminals alone. So
 * that it accepts no more than the grammar derives, a reduced phrase keeps the nonterminals that it
 * can be, and a handle must fit a rule. */
#include "benchmarks/rivals/steps.h"
#include "tables/report/operator_table.h"

typedef struct {
    OperatorTable relations;
    Relation ending_in;  /* from a terminal to the rules whose last terminal it is */
    Relation unit_rules; /* from a nonterminal to the rules whose whole body it is */
} Table;

/* A terminal, or a phrase. */
typedef struct {
    Symbol terminal;        /* NONE for a phrase */
    bool opens;             /* the terminal below yields precedence to this one */
    uint32_t first_reading; /* its readings run up to the next entry's first */
} Entry;

typedef struct {
    Run *run;
    const Table *table;
    VEC(Entry) stack;
    PairVec readings; /* a nonterminal and its node */
    PairVec found;    /* the same, for the handle in hand */
    uint32_t *children;
} Parser;

static uint32_t find_reading(const Pair *first, const Pair *end, Symbol symbol) {
    while (first < end && first->from != symbol) {
        first++;
    }
    return first < end ? first->to : NONE;
}

/* The node of a stack entry as the symbol, or NONE if it cannot be that. */
static uint32_t entry_as(const Parser *parser, uint32_t at, Symbol symbol) {
    const Entry *entry = &parser->stack.items[at];
    if (entry->terminal != NONE) {
        return entry->terminal == symbol ? LEAF : NONE;
    }
    uint32_t end = at + 1 < parser->stack.count ? entry[1].first_reading : parser->readings.count;
    return find_reading(parser->readings.items + entry->first_reading, parser->readings.items + end,
                        symbol);
}

static void add_reading(Parser *parser, uint32_t r) {
    Run *run = parser->run;
    const Rule *rule = &run->grammar->rules[r];
    uint32_t node =
        find_reading(parser->found.items, parser->found.items + parser->found.count, rule->head);
    if (node == NONE) {
        node = derivations_node(&run->forest);
        VEC_PUSH(run->scratch, parser->found, (Pair){rule->head, node});
    }
    if (run->forest.on) {
        memcpy(derivations_pack(&run->forest, node, r, rule->length), parser->children,
               rule->length * sizeof(uint32_t));
    }
}

static bool fits(Parser *parser, const Rule *rule, uint32_t handle) {
    bool fit = rule->length == parser->stack.count - handle;
    for (uint32_t i = 0; fit && i < rule->length; i++) {
        parser->children[i] = entry_as(parser, handle + i, rule->body[i]);
        fit = parser->children[i] != NONE;
    }
    return fit;
}

static void show(const Parser *parser, uint32_t position, const char *verb, const char *object) {
    StackView view = {0};
    for (uint32_t at = parser->stack.count; at-- > 0 && !view.cut;) {
        const Entry *entry = &parser->stack.items[at];
        Symbol symbol = entry->terminal == NONE ? parser->readings.items[entry->first_reading].from
                                                : entry->terminal;
        stack_view_add(&view, run_symbol(parser->run, symbol));
    }
    step_row(parser->run, &view, position, "%s%s", verb, object);
}

static bool reduce(Parser *parser, Symbol last_terminal, uint32_t position) {
    Run *run = parser->run;
    uint32_t handle = parser->stack.count - 1, first_rule = NONE;
    while (!parser->stack.items[handle].opens) {
        handle--;
    }
    handle -= parser->stack.items[handle - 1].terminal == NONE;
    parser->found.count = 0;
    RELATION_EACH (r, parser->table->ending_in, last_terminal) {
        if (fits(parser, &run->grammar->rules[*r], handle)) {
            add_reading(parser, *r);
            first_rule = MIN(first_rule, *r);
        }
    }
    for (uint32_t i = 0; i < parser->found.count; i++) {
        Pair reading = parser->found.items[i];
        parser->children[0] = reading.to;
        RELATION_EACH (r, parser->table->unit_rules, reading.from) {
            add_reading(parser, *r);
        }
    }
    if (run->steps) {
        show(parser, position, first_rule == NONE ? ">  error: no rule fits" : ">  reduce by ",
             first_rule == NONE ? "" : step_rule(run, first_rule));
    }
    parser->readings.count = parser->stack.items[handle].first_reading;
    parser->stack.count = handle;
    VEC_PUSH(run->scratch, parser->stack, (Entry){NONE, false, parser->readings.count});
    VEC_APPEND(run->scratch, parser->readings, parser->found.items, parser->found.count);
    return parser->found.count > 0;
}

static bool parse(Run *run, void *prepared) {
    Parser parser = {.run = run, .table = prepared};
    parser.children = POOL_ARRAY(run->scratch, uint32_t, run->longest_rule);
    VEC_RESERVE(run->scratch, parser.found, 1);
    VEC_PUSH(run->scratch, parser.stack, (Entry){.terminal = SYMBOL_END});
    for (uint32_t position = 0;; run->work++) {
        uint32_t last = parser.stack.count - 1;
        Symbol top = parser.stack.items[last - (VEC_LAST(parser.stack).terminal == NONE)].terminal;
        Symbol next = token_only_terminal(run, position);
        bool ended = top == SYMBOL_END && next == SYMBOL_END;
        unsigned relation =
            ended || next == NONE ? 0 : operator_relations(&parser.table->relations, top, next);
        if (relation == 0) {
            run->root = ended ? entry_as(&parser, last, run->grammar->start) : NONE;
            if (run->steps) {
                show(&parser, position, run->root == NONE ? "error" : "accept", "");
            }
            return run->root != NONE;
        }
        if (relation != RELATION_GREATER) {
            if (run->steps) {
                show(&parser, position, relation == RELATION_LESS ? "<  shift " : "=  shift ",
                     run_symbol(run, next));
            }
            VEC_PUSH(run->scratch, parser.stack,
                     (Entry){next, relation == RELATION_LESS, parser.readings.count});
            position++;
        } else if (!reduce(&parser, top, position)) {
            return false;
        }
    }
}

static void index_rules(Run *run, Table *table) {
    const Grammar *grammar = run->grammar;
    PairVec endings = {0}, units = {0};
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        const Rule *rule = &grammar->rules[r];
        if (!rule->useful) {
            continue;
        }
        Symbol last = rule->body[rule->length - 1];
        if (grammar_is_terminal(grammar, last)) {
            VEC_PUSH(run->scratch, endings, (Pair){last, r});
        } else if (rule->length > 1) {
            VEC_PUSH(run->scratch, endings, (Pair){rule->body[rule->length - 2], r});
        } else {
            VEC_PUSH(run->scratch, units, (Pair){last, r});
        }
    }
    table->ending_in =
        relation_from_pairs(run->pool, grammar->symbol_count, endings.items, endings.count);
    table->unit_rules =
        relation_from_pairs(run->pool, grammar->symbol_count, units.items, units.count);
}

static void *prepare(Run *run) {
    Table *table = POOL_NEW(run->pool, Table);
    table->relations = operator_table_build(run->pool, run->grammar);
    const char *fault = operator_table_fault(run->scratch, &table->relations);
    if (fault) {
        call_fail(run->call, THICKET_INVALID, "this is no operator-precedence grammar: %s", fault);
    }
    index_rules(run, table);
    return table;
}

const Rival operator_precedence_rival = {"operator-precedence", "steps", true,
                                         PARSE_RIGHT,           prepare, parse};
