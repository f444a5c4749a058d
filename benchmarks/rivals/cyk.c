/* Cocke, Younger and Kasami's algorithm over bitsets. For each start and symbol there is the set of
 * ends, so a rule A -> B C with B over [i, k) adds all C's ends from k to A's from i, 64 at a time.
 * The forest is then read from the table, from the root down. */
#include <stdlib.h>

#include "benchmarks/rivals/normal_form.h"
#include "benchmarks/rivals/steps.h"

typedef struct {
    Symbol symbol;
    uint32_t start, end, node;
} Span;

typedef struct {
    uint32_t at, rule;
} Split;

typedef struct {
    Run *run;
    const NormalForm *form;
    size_t words;
    uint32_t *sets;     /* by start and symbol: the number of a set of ends, or 0 */
    VEC(uint64_t) bits; /* the sets; number 0 has every end of the start being filled */
    uint32_t set_count;
    IndexVec present; /* the symbols of the start being filled that begin some rule */

    uint32_t *first_node; /* by set: where in `nodes` its ends' nodes lie, plus one */
    IndexVec nodes;
    VEC(Span) spans;
    VEC(Split) splits;
} Table;

static uint32_t *set_slot(const Table *table, uint32_t start, Symbol symbol) {
    return &table->sets[(size_t)start * table->form->symbol_count + symbol];
}

static uint64_t *set_bits(const Table *table, uint32_t set) {
    return table->bits.items + set * table->words;
}

static uint32_t set_new(Table *table) {
    VEC_RESERVE(table->run->scratch, table->bits, table->words);
    for (size_t i = 0; i < table->words; i++) {
        table->bits.items[table->bits.count++] = 0;
    }
    return table->set_count++;
}

static uint32_t set_for(Table *table, uint32_t start, Symbol symbol) {
    uint32_t *slot = set_slot(table, start, symbol);
    if (*slot == 0) {
        *slot = set_new(table);
        if (table->form->by_left.first[symbol] != table->form->by_left.first[symbol + 1]) {
            VEC_PUSH(table->run->scratch, table->present, symbol);
        }
    }
    return *slot;
}

static bool derives(const Table *table, Symbol symbol, uint32_t start, uint32_t end) {
    if (start == end) {
        return table->form->empty.items[symbol] != NONE;
    }
    uint32_t set = *set_slot(table, start, symbol);
    return set && bitset_has(set_bits(table, set), end);
}

static bool unite(Table *table, uint32_t into, uint32_t from, size_t first_word) {
    table->run->work++;
    return bitset_unite(set_bits(table, into) + first_word, set_bits(table, from) + first_word,
                        table->words - first_word);
}

static void combine(Table *table, uint32_t start, uint32_t middle, Symbol left) {
    const NormalForm *form = table->form;
    RELATION_EACH (r, form->by_left, left) {
        const PairRule *rule = &form->rules.items[*r];
        uint32_t ends = *set_slot(table, middle, rule->right);
        if (ends && unite(table, set_for(table, start, rule->head), ends, middle / 64)) {
            unite(table, 0, ends, middle / 64);
            RELATION_EACH (head, form->heads, rule->head) {
                if (*head != rule->head) {
                    unite(table, set_for(table, start, *head), ends, middle / 64);
                }
            }
        }
    }
}

static void fill_start(Table *table, uint32_t start) {
    table->present.count = 0;
    memset(set_bits(table, 0), 0, table->words * sizeof(uint64_t));
    Terminals terminals = token_terminals(table->run, start);
    for (uint32_t i = 0; i < terminals.count; i++) {
        RELATION_EACH (head, table->form->heads, terminals.items[i]) {
            uint32_t set = set_for(table, start, *head);
            bitset_add(set_bits(table, set), start + 1);
        }
    }
    for (uint32_t middle = start + 1; middle < table->run->length;
         middle = bitset_next(set_bits(table, 0), table->words, middle + 1)) {
        for (uint32_t i = 0, count = table->present.count; i < count; i++) {
            if (derives(table, table->present.items[i], start, middle)) {
                combine(table, start, middle, table->present.items[i]);
            }
        }
    }
}

/* The node of a span that the symbol derives. A new one waits in `spans` for its packs. */
static uint32_t node_for(Table *table, Symbol symbol, uint32_t start, uint32_t end) {
    Run *run = table->run;
    if (start == end) {
        return table->form->empty.items[symbol];
    }
    if (symbol == NONE || grammar_is_terminal(run->grammar, symbol)) {
        return LEAF;
    }
    uint32_t *first = &table->first_node[*set_slot(table, start, symbol)];
    if (*first == 0) {
        uint32_t count = run->length - start;
        VEC_RESERVE(run->scratch, table->nodes, count);
        memset(table->nodes.items + table->nodes.count, 0, count * sizeof(uint32_t));
        *first = table->nodes.count + 1;
        table->nodes.count += count;
    }
    uint32_t *node = &table->nodes.items[*first - 1 + (end - start - 1)];
    if (*node == LEAF) {
        *node = derivations_node(&run->forest);
        VEC_PUSH(run->scratch, table->spans, (Span){symbol, start, end, *node});
    }
    return *node;
}

static void find_splits(Table *table, Span span, uint32_t r) {
    const PairRule *rule = &table->form->rules.items[r];
    Pool *pool = table->run->scratch;
    if (rule->right == NONE) {
        if (derives(table, rule->left, span.start, span.end)) {
            VEC_PUSH(pool, table->splits, (Split){span.end, r});
        }
        return;
    }
    uint32_t set = *set_slot(table, span.start, rule->left);
    for (uint32_t at = span.start; at <= span.end;
         at = set ? bitset_next(set_bits(table, set), span.end / 64 + 1, at + 1) : NONE) {
        if (derives(table, rule->right, at, span.end) &&
            (at > span.start || derives(table, rule->left, at, at))) {
            VEC_PUSH(pool, table->splits, (Split){at, r});
        }
    }
}

static int compare_splits(const void *first, const void *second) {
    const Split *a = first, *b = second;
    uint64_t x = (uint64_t)a->at << 32 | a->rule, y = (uint64_t)b->at << 32 | b->rule;
    return (x > y) - (x < y);
}

static void add_packs(Table *table, Span span) {
    table->splits.count = 0;
    RELATION_EACH (r, table->form->by_head, span.symbol) {
        find_splits(table, span, *r);
    }
    if (table->run->wants_parse) { /* the smallest split first, then the lowest rule */
        qsort(table->splits.items, table->splits.count, sizeof(Split), compare_splits);
    }
    for (uint32_t i = 0; i < table->splits.count; i++) {
        Split split = table->splits.items[i];
        const PairRule *rule = &table->form->rules.items[split.rule];
        uint32_t left = node_for(table, rule->left, span.start, split.at);
        uint32_t right =
            rule->right == NONE ? LEAF : node_for(table, rule->right, split.at, span.end);
        derivations_pair(&table->run->forest, span.node, rule->rule, left, right);
    }
}

static void build_forest(Table *table) {
    Run *run = table->run;
    table->first_node = POOL_ARRAY(run->scratch, uint32_t, table->set_count);
    run->root = node_for(table, run->grammar->start, 0, run->length);
    while (table->spans.count) {
        add_packs(table, VEC_POP(table->spans));
    }
}

/* The user's nonterminals that derive a span, in `cell`. */
static const char *cell_text(const Table *table, Writer *cell, uint32_t start, uint32_t end) {
    const Grammar *grammar = table->run->grammar;
    writer_clear(cell);
    for (Symbol symbol = grammar->terminal_count; symbol < grammar->symbol_count; symbol++) {
        if (grammar->symbols[symbol].kind == SYMBOL_KIND_NAMED &&
            derives(table, symbol, start, end)) {
            write_format(cell, "%s%s", writer_length(cell) ? "," : "",
                         run_symbol(table->run, symbol));
        }
    }
    return writer_length(cell) ? writer_text(cell) : "-";
}

/* A row for each length of span, the longest first, and a column for each start. */
static void write_triangle(const Table *table) {
    Run *run = table->run;
    Writer cell = writer_to_memory(run->scratch);
    size_t *widths = POOL_ARRAY(run->scratch, size_t, run->length);
    for (uint32_t start = 0; start < run->length; start++) {
        widths[start] = step_width(step_token(run, start));
        for (uint32_t end = start + 1; end <= run->length; end++) {
            size_t width = step_width(cell_text(table, &cell, start, end));
            widths[start] = MAX(widths[start], width);
        }
    }
    for (uint32_t row = 1; row <= run->length + 1; row++) {
        uint32_t length = run->length + 1 - row, columns = MIN(row, run->length);
        write_format(run->steps, length ? "%4u |" : "     |", length);
        for (uint32_t start = 0; start < columns; start++) {
            write_text(run->steps, "  ");
            step_cell(run->steps,
                      length ? cell_text(table, &cell, start, start + length)
                             : step_token(run, start),
                      start + 1 < columns ? widths[start] : 0);
        }
        write_char(run->steps, '\n');
    }
}

static void *prepare(Run *run) {
    return normal_form_new(run);
}

static bool parse(Run *run, void *prepared) {
    Table table = {.run = run, .form = prepared, .words = run->length / 64 + 1};
    table.sets =
        POOL_ARRAY(run->scratch, uint32_t, ((size_t)run->length + 1) * table.form->symbol_count);
    set_new(&table);
    for (uint32_t start = run->length; start-- > 0;) {
        fill_start(&table, start);
    }
    if (run->steps) {
        write_triangle(&table);
    }
    bool accepted = derives(&table, run->grammar->start, 0, run->length);
    if (accepted && run->forest.on) {
        build_forest(&table);
    }
    return accepted;
}

const Rival cyk_rival = {"cyk", "unions", true, PARSE_LEFT, prepare, parse};
