/* Makes a whole grammar from the result of a transform, by writing it and reading it back. Its
 * messages then have a text to point into. */
#include <stdlib.h>

#include "core/base/collector.h"
#include "core/grammar/read/readers.h"
#include "core/grammar/transform/transform.h"
#include "core/grammar/write.h"

static const Grammar *read_back(Call *call, const Grammar *old, Writer *text) {
    const thicket_options *given = call->options;
    thicket_options *quiet = options_copy(&call->scratch, given);
    quiet->start = NULL;
    quiet->on_warning = NULL;
    call->options = quiet;
    size_t length = writer_length(text);
    Draft *draft = draft_new(call, pool_format(&call->scratch, "%s (transformed)", old->file),
                             pool_text(atomic_pool(call), writer_text(text), length), length);
    read_notation(draft);
    const Grammar *grammar = draft_finish(draft);
    call->options = given;
    return grammar;
}

const Grammar *grammar_reduced(Call *call, const Grammar *grammar) {
    Writer text = writer_to_memory(&call->scratch);
    write_grammar(&text, grammar, WRITE_USEFUL);
    return read_back(call, grammar, &text);
}

static int compare_places(const void *left, const void *right) {
    const Pair *a = left;
    const Pair *b = right;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from)
                              : (a->to > b->to) - (a->to < b->to);
}

static void write_rules_of(Writer *text, const Grammar *grammar, const char **words, Symbol head) {
    RELATION_EACH (r, grammar->rules_of, head) {
        const Rule *rule = &grammar->rules[*r];
        write_rule_opening(text, words[head],
                           r == grammar->rules_of.targets + grammar->rules_of.first[head]);
        for (uint32_t i = 0; i < rule->length; i++) {
            write_char(text, ' ');
            write_text(text, words[rule->body[i]]);
        }
        write_text(text, rule->length ? "\n" : " ε\n");
    }
}

const Grammar *grammar_from_rules(Call *call, const Grammar *grammar) {
    if (!grammar->symbols[grammar->start].useful) {
        return grammar_reduced(call, grammar);
    }
    Pool *pool = &call->scratch;
    const char **words = POOL_ARRAY(pool, const char *, grammar->symbol_count);
    PairVec heads = {0};
    VEC_PUSH(pool, heads, (Pair){0, grammar->start});
    for (Symbol symbol = 0; symbol < grammar->symbol_count; symbol++) {
        words[symbol] = symbol_in_notation(pool, grammar, symbol);
        if (symbol > grammar->terminal_count && symbol != grammar->start) {
            VEC_PUSH(pool, heads, (Pair){grammar->symbols[symbol].offset, symbol});
        }
    }
    qsort(heads.items + 1, heads.count - 1, sizeof(Pair), compare_places);
    Writer text = writer_to_memory(pool);
    write_directives(&text, grammar, WRITE_LEXICAL);
    for (uint32_t i = 0; i < heads.count; i++) {
        write_rules_of(&text, grammar, words, heads.items[i].to);
    }
    write_token_definitions(&text, grammar, WRITE_LEXICAL);
    return read_back(call, grammar, &text);
}
