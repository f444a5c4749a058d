/* Earley's algorithm, with Aycock and Horspool's step over nullable symbols, Leo's shortcut for
 * right recursion, and a token of look-ahead. A set stores only the items that have read a token;
 * its predicted items are a bitset of nonterminals. Scanning is the completion of a terminal.
 *
 * To show its sets as a textbook does, it leaves out the look-ahead and the shortcut. */
#include "benchmarks/rivals/earley_tables.h"
#include "benchmarks/rivals/slots.h"
#include "benchmarks/rivals/steps.h"

/* An item that waits for a symbol, with the node of what it has read. */
typedef struct {
    Symbol next;
    Item item;
    uint32_t origin, node;
} Entry;

/* A symbol that ends here. As one of Leo's items, it is the top of a chain of completions that
 * have no alternative, and the node stands for the rules and left parts along the chain. */
typedef struct {
    Symbol symbol;
    uint32_t origin, node;
} Completion;

typedef struct {
    Run *run;
    EarleyTables *tables;
    Pool *pool;
    const uint8_t *outlook;
    VEC(Entry) entries; /* in a finished set, sorted by `next` */
    uint32_t *first_entry;
    BitMatrix predicted;
    Slots seen; /* the nodes of this set's items and completions */
    VEC(Completion) agenda;
    Slots leo_index;
    VEC(Completion) leo_items;
    VEC(Entry) chain, unsorted;
    IndexVec awaited;
    uint32_t *symbol_counts;
} Chart;

static bool is_predicted(const Chart *chart, uint32_t set, Item item) {
    return bitset_has(bitmatrix_row(chart->predicted, set),
                      chart->run->items.info[item].head - chart->run->grammar->terminal_count);
}

static void show_item(Chart *chart, Item item, uint32_t origin) {
    write_format(chart->run->steps, "  [%s, %u]\n", step_item(chart->run, item), origin);
    pool_clear(chart->run->row);
}

static uint64_t completion_key(Symbol symbol, uint32_t origin) {
    return map_key(~symbol, origin);
}

static void add_completion(Chart *chart, Symbol symbol, uint32_t origin, uint32_t rule,
                           uint32_t left, uint32_t right) {
    uint32_t *node = slots_at(chart->pool, &chart->seen, completion_key(symbol, origin));
    if (*node == NONE) {
        *node = derivations_node(&chart->run->forest);
        VEC_PUSH(chart->pool, chart->agenda, (Completion){symbol, origin, *node});
    }
    derivations_pair(&chart->run->forest, *node, rule, left, right);
}

static void show_complete_item(Chart *chart, Item item, uint32_t origin) {
    uint32_t *shown = slots_at(chart->pool, &chart->seen, map_key(item, origin));
    if (*shown == NONE) {
        *shown = LEAF;
        show_item(chart, item, origin);
    }
}

/* Adds an item to the current set: `left` is what it had read, and `right` its latest symbol. */
static inline void add_item(Chart *chart, Item item, uint32_t origin, uint32_t left,
                            uint32_t right) {
    Run *run = chart->run;
    for (;; item++) {
        const ItemInfo *info = &run->items.info[item];
        run->work++;
        if (info->next == NONE) {
            if (UNLIKELY(run->steps)) {
                show_complete_item(chart, item, origin);
            }
            if (chart->outlook[info->head] & CAN_END) {
                add_completion(chart, info->head, origin, info->rule, left, right);
            }
            return;
        }
        bool can_begin = chart->outlook[info->next] & CAN_BEGIN;
        bool nullable = chart->tables->nullable[info->next];
        if (!can_begin && !nullable) {
            return;
        }
        uint32_t *node = slots_at(chart->pool, &chart->seen, map_key(item, origin));
        if (*node != NONE) {
            derivations_pair(&run->forest, *node, NONE, left, right);
            return;
        }
        *node = info->dot == 1 ? right /* a first symbol has only one way to be read */
                               : derivations_join(&run->forest, NONE, left, right);
        left = *node;
        if (can_begin) {
            VEC_PUSH(chart->pool, chart->entries, (Entry){info->next, item, origin, left});
        }
        if (UNLIKELY(run->steps)) {
            show_item(chart, item, origin);
        }
        if (!nullable) {
            return;
        }
        right = run->forest.empty[info->next];
    }
}

/* The first entry of a finished set that waits for `symbol` or a later one. */
static uint32_t find_waiting(const Chart *chart, uint32_t set, Symbol symbol) {
    uint32_t low = chart->first_entry[set], high = chart->first_entry[set + 1];
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (chart->entries.items[middle].next < symbol) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool waits(const Chart *chart, uint32_t entry, uint32_t set, Symbol symbol) {
    return entry < chart->first_entry[set + 1] && chart->entries.items[entry].next == symbol;
}

/* Whether just one item of the set waits for the symbol, and ends with it. */
static bool find_link(const Chart *chart, uint32_t set, Symbol symbol, Entry *link) {
    uint32_t entry = find_waiting(chart, set, symbol);
    bool found = waits(chart, entry, set, symbol);
    if (found) {
        *link = chart->entries.items[entry];
        if (waits(chart, entry + 1, set, symbol)) {
            return false;
        }
    }
    RELATION_EACH (item, chart->tables->corners, symbol) {
        if (is_predicted(chart, set, *item)) {
            if (found) {
                return false;
            }
            found = true;
            *link = (Entry){symbol, *item, set, chart->tables->empty_prefix[*item]};
        }
    }
    return found && chart->run->items.info[link->item + 1].next == NONE;
}

/* Leo's item for a symbol that began in a set, or NONE. Makes those further up the chain too. */
static uint32_t leo_item(Chart *chart, Symbol symbol, uint32_t origin) {
    Run *run = chart->run;
    uint32_t above = NONE, set = origin;
    for (Entry link; chart->tables->right_recursive[symbol] && find_link(chart, set, symbol, &link);
         symbol = run->items.info[link.item].head, set = link.origin) {
        above = *slots_at(chart->pool, &chart->leo_index, map_key(symbol, set));
        if (above != NONE) {
            break;
        }
        VEC_PUSH(chart->pool, chart->chain, link);
    }
    while (chart->chain.count) {
        Entry link = VEC_POP(chart->chain);
        const ItemInfo *info = &run->items.info[link.item];
        Completion top = {info->head, link.origin,
                          derivations_join(&run->forest, info->rule, link.node, LEAF)};
        if (above != NONE) {
            uint32_t node = top.node;
            top = chart->leo_items.items[above];
            top.node = derivations_join(&run->forest, NONE, top.node, node);
        }
        above = chart->leo_items.count;
        VEC_PUSH(chart->pool, chart->leo_items, top);
        set = chart->chain.count ? VEC_LAST(chart->chain).origin : origin;
        *slots_at(chart->pool, &chart->leo_index, map_key(link.next, set)) = above;
    }
    return above;
}

static void complete(Chart *chart, Completion done) {
    bool shortcut = chart->tables->right_recursive[done.symbol] && !chart->run->steps;
    uint32_t leo = shortcut ? leo_item(chart, done.symbol, done.origin) : NONE;
    if (leo != NONE) {
        Completion top = chart->leo_items.items[leo];
        chart->run->work++;
        add_completion(chart, top.symbol, top.origin, NONE, top.node, done.node);
        return;
    }
    for (uint32_t i = find_waiting(chart, done.origin, done.symbol);
         waits(chart, i, done.origin, done.symbol); i++) {
        Entry entry = chart->entries.items[i];
        add_item(chart, entry.item + 1, entry.origin, entry.node, done.node);
    }
    RELATION_EACH (item, chart->tables->corners, done.symbol) {
        if (is_predicted(chart, done.origin, *item)) {
            add_item(chart, *item + 1, done.origin, chart->tables->empty_prefix[*item], done.node);
        }
    }
}

static void show_predictions(Chart *chart, uint32_t set) {
    const Grammar *grammar = chart->run->grammar;
    for (uint32_t r = 1; r < grammar->rule_count; r++) {
        Item item = chart->run->items.first[r];
        for (bool open = grammar->rules[r].useful && is_predicted(chart, set, item); open; item++) {
            show_item(chart, item, set);
            Symbol next = chart->run->items.info[item].next;
            open = next != NONE && grammar->symbols[next].nullable;
        }
    }
}

/* Groups the set's entries by the symbol they wait for, with a counting sort, and predicts. */
static void finish_set(Chart *chart, uint32_t set) {
    uint32_t first = chart->first_entry[set], count = chart->entries.count - first;
    uint32_t base = chart->run->grammar->terminal_count, *places = chart->symbol_counts;
    Entry *entries = chart->entries.items + first;
    chart->first_entry[set + 1] = chart->entries.count;
    chart->awaited.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (places[entries[i].next]++ == 0) {
            VEC_PUSH(chart->pool, chart->awaited, entries[i].next);
        }
    }
    if (chart->awaited.count > 1) {
        indices_sort(chart->awaited.items, chart->awaited.count);
        for (uint32_t i = 0, place = 0; i < chart->awaited.count; i++) {
            place += places[chart->awaited.items[i]];
            places[chart->awaited.items[i]] = place;
        }
        chart->unsorted.count = 0;
        VEC_APPEND(chart->pool, chart->unsorted, entries, count);
        for (uint32_t i = count; i-- > 0;) {
            entries[--places[chart->unsorted.items[i].next]] = chart->unsorted.items[i];
        }
    }
    for (uint32_t i = 0; i < chart->awaited.count; i++) {
        Symbol symbol = chart->awaited.items[i];
        places[symbol] = 0;
        if (symbol >= base) {
            bitset_unite(bitmatrix_row(chart->predicted, set),
                         bitmatrix_row(chart->tables->predictions, symbol - base),
                         chart->predicted.words);
        }
    }
    if (chart->run->steps) {
        show_predictions(chart, set);
    }
}

static void fill_set(Chart *chart, uint32_t set) {
    Run *run = chart->run;
    slots_clear(&chart->seen);
    chart->outlook =
        run->steps ? chart->tables->any_outlook : earley_outlook(run, chart->tables, set);
    if (run->steps) {
        write_format(run->steps, "set %u%s%s\n", set, set ? ", after " : "",
                     set ? step_token(run, set - 1) : "");
    }
    if (set == 0) {
        add_item(chart, run->items.first[0], 0, LEAF, LEAF);
    } else {
        Terminals terminals = token_terminals(run, set - 1);
        for (uint32_t i = 0; i < terminals.count; i++) {
            VEC_PUSH(chart->pool, chart->agenda, (Completion){terminals.items[i], set - 1, LEAF});
        }
    }
    while (chart->agenda.count) {
        complete(chart, VEC_POP(chart->agenda));
    }
    finish_set(chart, set);
}

static void *prepare(Run *run) {
    return earley_tables_new(run);
}

static bool parse(Run *run, void *prepared) {
    const Grammar *grammar = run->grammar;
    Chart chart = {.run = run, .tables = prepared, .pool = run->scratch};
    chart.first_entry = POOL_ARRAY(chart.pool, uint32_t, (size_t)run->length + 2);
    chart.symbol_counts = POOL_ARRAY(chart.pool, uint32_t, grammar->symbol_count);
    chart.predicted = bitmatrix_new(chart.pool, (size_t)run->length + 1,
                                    grammar->symbol_count - grammar->terminal_count);
    VEC_RESERVE(chart.pool, chart.entries, 1);
    for (uint32_t set = 0; set <= run->length; set++) {
        fill_set(&chart, set);
        if (chart.first_entry[set] == chart.entries.count) {
            return false;
        }
    }
    uint32_t last = find_waiting(&chart, run->length, SYMBOL_END);
    bool accepted = waits(&chart, last, run->length, SYMBOL_END);
    run->root = accepted ? chart.entries.items[last].node : LEAF;
    return accepted;
}

const Rival earley_rival = {"earley", "items tried", true, PARSE_LEFT, prepare, parse};
