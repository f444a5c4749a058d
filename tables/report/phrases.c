/* Symbols, rules and items as reports show them. */
#include "tables/report/phrases.h"

const char *table_kind_title(TableKind kind) {
    static const char *const titles[] = {"LALR(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)"};
    return titles[kind];
}

const char *table_kind_word(TableKind kind) {
    static const char *const words[] = {"lalr", "lr0", "slr", "lalr", "lr1"};
    return words[kind];
}

void write_rule(Writer *out, const Grammar *grammar, uint32_t rule, uint32_t dot) {
    const Rule *shown = &grammar->rules[rule];
    write_text(out, symbol_label(grammar, shown->head));
    write_text(out, " ->");
    for (uint32_t i = 0; i < shown->length; i++) {
        write_text(out, i == dot ? " • " : " ");
        write_text(out, symbol_label(grammar, shown->body[i]));
    }
    write_text(out, dot == shown->length ? " •" : shown->length == 0 ? " ε" : "");
}

const char *rule_text(Pool *pool, const Grammar *grammar, uint32_t rule, uint32_t dot) {
    Writer text = writer_to_memory(pool);
    write_rule(&text, grammar, rule, dot);
    return writer_text(&text);
}

void write_terminals(Writer *out, const Grammar *grammar, const uint64_t *set) {
    const char *separator = "";
    BITSET_EACH (terminal, set, bitset_words(grammar->terminal_count)) {
        write_text(out, separator);
        write_text(out, symbol_label(grammar, terminal));
        separator = " ";
    }
}

void write_count(Writer *out, uint64_t count, const char *noun) {
    write_number(out, count);
    write_format(out, " %s%s", noun, count == 1 ? "" : "s");
}

void write_json_text(Writer *out, const char *text) {
    if (text) {
        write_json(out, text, strlen(text));
    } else {
        write_text(out, "null");
    }
}

void write_json_symbols(Writer *out, const Grammar *grammar, IndexVec symbols) {
    write_char(out, '[');
    for (uint32_t i = 0; i < symbols.count; i++) {
        write_text(out, i ? ", " : "");
        write_json_text(out, symbol_label(grammar, symbols.items[i]));
    }
    write_char(out, ']');
}

void write_json_terminals(Writer *out, const Grammar *grammar, const uint64_t *set) {
    const char *separator = "";
    write_char(out, '[');
    BITSET_EACH (terminal, set, bitset_words(grammar->terminal_count)) {
        write_text(out, separator);
        write_json_text(out, symbol_label(grammar, terminal));
        separator = ", ";
    }
    write_char(out, ']');
}

void write_json_numbers(Writer *out, IndexVec numbers) {
    write_char(out, '[');
    for (uint32_t i = 0; i < numbers.count; i++) {
        write_text(out, i ? ", " : "");
        write_number(out, numbers.items[i]);
    }
    write_char(out, ']');
}

void write_json_item(Writer *out, const Automaton *automaton, Item item) {
    ItemInfo info = automaton->items.info[item];
    Writer text = writer_to_memory(out->pool);
    write_rule(&text, automaton->grammar, info.rule, info.dot);
    write_format(out, "\"rule\": %u, \"dot\": %u, \"text\": ", info.rule, info.dot);
    write_json_text(out, writer_text(&text));
    pool_release(out->pool, text.buffer);
}
