/* Warns where a grammar and a graph seem to have been meant to match, and do not. */
#include "core/graph/binding.h"

#include <utf8proc.h>

#include "core/grammar/characters.h"
#include "core/graph/iri.h"

#define LONGEST_STEM 128

static void warn_of_idle_terminal(Call *call, const Binding *binding, Symbol terminal) {
    const SymbolInfo *info = &binding->grammar->symbols[terminal];
    const Names *labels = &binding->graph->label_names;
    Place place = grammar_place(binding->grammar, info->offset);
    if (binding->bound.edges[terminal].count) {
        call_warn(call, &place,
                  "no edge labelled '%s' has an index, as a fourth column or as in %s_17",
                  info->name, info->name);
    } else if (labels->count) {
        uint32_t near = iri_nearest(labels, text_of(info->iri ? info->iri : info->name));
        call_warn(call, &place, "no edge has the label '%s'; the nearest is '%.*s'", info->name,
                  SHOWN(names_text(labels, near)));
    } else {
        call_warn(call, &place, "no edge has the label '%s': the graph has no edges", info->name);
    }
}

/* A label and its inverse share one warning. */
static void warn_of_idle_terminals(Call *call, const Binding *binding) {
    Interner warned = {0};
    for (Symbol terminal = 1; terminal < binding->grammar->terminal_count; terminal++) {
        const SymbolInfo *info = &binding->grammar->symbols[terminal];
        const EdgeSet *edges = &binding->bound.edges[terminal];
        uint32_t before = interner_count(&warned);
        if (info->useful &&
            (!edges->count || (binding->terminals[terminal].indexed && !edges->index)) &&
            interner_add(&call->scratch, &warned, info->name, info->name_length) == before) {
            warn_of_idle_terminal(call, binding, terminal);
        }
    }
}

/* Some solvers let an edge stand for the nonterminal of its name. Here it does not. */
static void warn_of_nonterminals(Call *call, const Binding *binding, const Symbol *user_of) {
    const Grammar *grammar = binding->grammar;
    for (Symbol symbol = grammar->terminal_count; symbol < grammar->symbol_count; symbol++) {
        const SymbolInfo *info = &grammar->symbols[symbol];
        uint32_t id = info->useful && info->kind == SYMBOL_KIND_NAMED
                          ? names_find(&binding->graph->label_names, text_of(info->name))
                          : NONE;
        if (id != NONE && user_of[id] == NONE) {
            Place place = grammar_place(grammar, info->offset);
            call_warn(call, &place,
                      "edges labelled '%s' are ignored, as that name has rules; to match them, "
                      "add %s -> \"%s\"",
                      info->name, info->spelling, info->name);
        }
    }
}

static bool is_padding(utf8proc_int32_t letter, const char *padding) {
    return character_is_curly_quote((uint32_t)letter) ||
           (letter > 0 && letter < 128 && strchr(padding, letter));
}

/* Numbers labels so that those get one number that differ only in case, in Unicode form, in the
 * blanks or quotes around them, or in the stops at their end. NONE for one too long or too short
 * to tell. */
static uint32_t loose_spelling(Pool *pool, Interner *spellings, Text label) {
    utf8proc_int32_t letters[256];
    utf8proc_ssize_t start = 0;
    utf8proc_ssize_t end = 0;
    /* Single letters in both cases are a common way to name a relation and its inverse. */
    for (int folds = 1; folds >= 0 && end - start < 2; folds--) {
        end = utf8proc_decompose((const utf8proc_uint8_t *)label.text,
                                 (utf8proc_ssize_t)label.length, letters, COUNT_OF(letters),
                                 UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_IGNORE |
                                     (folds ? UTF8PROC_CASEFOLD : 0));
        if (end > (utf8proc_ssize_t)COUNT_OF(letters)) {
            return NONE;
        }
        utf8proc_ssize_t whole = end;
        while (end > 0 && is_padding(letters[end - 1], " \t.,;")) {
            end--;
        }
        for (start = 0; start < end && is_padding(letters[start], " \t");) {
            start++;
        }
        /* A quote at the end alone is a prime, as in a’. */
        if (end < whole && end >= 0 && !start && character_is_curly_quote((uint32_t)letters[end])) {
            end++;
        }
    }
    return start >= end ? NONE
                        : interner_add(pool, spellings, letters + start,
                                       (size_t)(end - start) * sizeof *letters);
}

static void warn_of_near_misses(Call *call, const Binding *binding, const Symbol *user_of,
                                bool *reported) {
    const Names *labels = &binding->graph->label_names;
    Interner spellings = {0};
    uint32_t *used_as = pool_nones(&call->scratch, labels->count);
    for (int used = 1; used >= 0; used--) {
        for (uint32_t id = 0; id < labels->count; id++) {
            uint32_t spelling =
                (user_of[id] != NONE) == used
                    ? loose_spelling(&call->scratch, &spellings, names_text(labels, id))
                    : NONE;
            if (spelling != NONE && used) {
                used_as[spelling] = id;
            } else if (spelling != NONE && used_as[spelling] != NONE) {
                reported[id] = true;
                const SymbolInfo *user = &binding->grammar->symbols[user_of[used_as[spelling]]];
                Place place = grammar_place(binding->grammar, user->offset);
                call_warn(
                    call, &place, "edges labelled '%.*s' are ignored, as that is not quite '%.*s'",
                    SHOWN(names_text(labels, id)), SHOWN(names_text(labels, used_as[spelling])));
            }
        }
    }
}

/* The terminal whose name the label begins with, before a character that is no letter; or NONE. */
static Symbol loose_stem(Pool *pool, Interner *spellings, IndexVec terminals, Text label) {
    for (size_t length = MIN(label.length, LONGEST_STEM); length > 0; length--) {
        uint8_t next = (uint8_t)label.text[length];
        uint32_t stem = next < 0x80 && !character_is_ascii_letter(next)
                            ? loose_spelling(pool, spellings, (Text){label.text, length})
                            : NONE;
        if (stem < terminals.count) {
            return terminals.items[stem];
        }
    }
    return NONE;
}

/* Such as store_first_name, CALL_2 or call-2. There may be one for each index, so the first does.
 */
static void warn_of_near_stems(Call *call, const Binding *binding, const Symbol *user_of,
                               const bool *reported) {
    const Grammar *grammar = binding->grammar;
    const Names *labels = &binding->graph->label_names;
    Interner spellings = {0};
    IndexVec terminals = {0};
    for (Symbol terminal = 1; terminal < grammar->terminal_count; terminal++) {
        const SymbolInfo *info = &grammar->symbols[terminal];
        if (info->useful && binding->terminals[terminal].indexed &&
            loose_spelling(&call->scratch, &spellings, text_of(info->name)) == terminals.count) {
            VEC_PUSH(&call->scratch, terminals, terminal);
        }
    }
    for (uint32_t id = 0; terminals.count && id < labels->count; id++) {
        Text label = names_text(labels, id);
        Symbol terminal = user_of[id] == NONE && !reported[id]
                              ? loose_stem(&call->scratch, &spellings, terminals, label)
                              : NONE;
        if (terminal != NONE) {
            const SymbolInfo *info = &grammar->symbols[terminal];
            Place place = grammar_place(grammar, info->offset);
            call_warn(call, &place,
                      "edges labelled '%.*s' and any like them are ignored, as that is not exactly "
                      "'%s_' and an index without _; any index can stand in a fourth column",
                      SHOWN(label), info->name);
            return;
        }
    }
}

/* Spares most queries a pass over the edges. */
static bool may_lack_indices(const thicket_graph *graph, IndexVec labels) {
    bool may = false;
    for (uint32_t i = 0; i < labels.count; i++) {
        const Label *label = &graph->labels[labels.items[i]];
        may |= label->mixed || !label->forward.index;
    }
    return may;
}

/* An edge without an index is lost only if no rule writes its label without one. */
static void warn_of_missing_indices(Call *call, const Binding *binding, const IndexVec *labels) {
    const Grammar *grammar = binding->grammar;
    bool *plain = POOL_ARRAY(&call->scratch, bool, grammar->symbol_count);
    for (const Rule *rule = grammar->rules; rule != grammar->rules + grammar->rule_count; rule++) {
        for (uint32_t i = 0; i < rule->length; i++) {
            plain[rule->body[i]] |= !rule->marks || !rule->marks[i].index_count;
        }
    }
    for (Symbol terminal = 1; terminal < grammar->terminal_count; terminal++) {
        const SymbolInfo *info = &grammar->symbols[terminal];
        const EdgeSet *edges =
            info->inverse ? &binding->bound.reversed[terminal] : &binding->bound.edges[terminal];
        bool suspect = !plain[terminal] && may_lack_indices(binding->graph, labels[terminal]);
        for (uint32_t at = 0; suspect && edges->index && at < edges->count; at++) {
            if (edges->index[at] == NONE) {
                const Names *vertices = &binding->graph->vertices;
                Place place = grammar_place(grammar, info->offset);
                call_warn(call, &place,
                          "edges labelled '%s' that have no index are ignored, such as that from "
                          "'%.*s' to '%.*s'",
                          info->name, SHOWN(names_text(vertices, edges->from[at])),
                          SHOWN(names_text(vertices, edges->to[at])));
                return;
            }
        }
    }
}

void binding_warn(Call *call, const Binding *binding, const IndexVec *labels) {
    Symbol *user_of = pool_nones(&call->scratch, binding->graph->label_names.count);
    for (Symbol terminal = 1; terminal < binding->grammar->terminal_count; terminal++) {
        for (uint32_t i = 0; i < labels[terminal].count; i++) {
            user_of[labels[terminal].items[i]] = terminal;
        }
    }
    warn_of_idle_terminals(call, binding);
    bool *reported = POOL_ARRAY(&call->scratch, bool, binding->graph->label_names.count);
    warn_of_near_misses(call, binding, user_of, reported);
    warn_of_near_stems(call, binding, user_of, reported);
    warn_of_missing_indices(call, binding, labels);
    warn_of_nonterminals(call, binding, user_of);
}
