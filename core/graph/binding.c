/* Finds each terminal's labels: by name, as an IRI, by stem and index, or by pattern. */
#include "core/graph/binding.h"

#include "core/graph/edge_sort.h"
#include "core/graph/iri.h"
#include "core/graph/label_pattern.h"

typedef struct {
    Call *call;
    const Grammar *grammar;
    const thicket_graph *graph;
    const bool *indexed;
    uint64_t *named;    /* labels that a literal names outright */
    uint64_t *keywords; /* labels that a literal keeps from the patterns */
    IndexVec *found;    /* for each terminal, its labels */
} Binder;

static Text terminal_name(const SymbolInfo *info) {
    return (Text){info->name, info->name_length};
}

bool *indexed_terminals(Pool *pool, const Grammar *grammar) {
    bool *indexed = POOL_ARRAY(pool, bool, grammar->terminal_count);
    for (const Rule *rule = grammar->rules; rule != grammar->rules + grammar->rule_count; rule++) {
        for (uint32_t i = 0; rule->marks && i < rule->length; i++) {
            if (grammar_is_terminal(grammar, rule->body[i]) && rule->marks[i].index_count) {
                indexed[rule->body[i]] = true;
            }
        }
    }
    return indexed;
}

/* A label such as call_i, whose indices stand in a column of their own. */
static bool has_placeholder(const thicket_graph *graph, uint32_t id) {
    const Label *label = &graph->labels[id];
    return label->suffix != NONE && label->forward.index &&
           text_equals(names_text(&graph->indices, label->suffix), text_of("i"));
}

static bool declares_prefix_of(const Grammar *grammar, const char *name) {
    for (uint32_t i = 0; i < grammar->prefix_count; i++) {
        size_t length = strlen(grammar->prefixes[i].name);
        if (strncmp(name, grammar->prefixes[i].name, length) == 0 && name[length] == ':') {
            return true;
        }
    }
    return false;
}

static uint32_t find_local(const Binder *binder, const SymbolInfo *info) {
    const Names *labels = &binder->graph->label_names;
    uint32_t rival;
    uint32_t id = iri_find_local(labels, terminal_name(info), &rival);
    if (rival != NONE) {
        Place place = grammar_place(binder->grammar, info->offset);
        call_fail_at(binder->call, THICKET_INVALID, &place,
                     "the label %s may be <%s> or <%s>; write the IRI, or a prefix", info->name,
                     names_text(labels, id).text, names_text(labels, rival).text);
    }
    return id;
}

static uint32_t find_named(const Binder *binder, const SymbolInfo *info) {
    Pool *scratch = &binder->call->scratch;
    const Names *labels = &binder->graph->label_names;
    uint32_t id = names_find(labels, terminal_name(info));
    if (id == NONE && info->iri) {
        id = iri_find(scratch, labels, info->iri);
    }
    if (id == NONE && info->alias) {
        id = names_find(labels, text_of(info->alias));
    }
    if (id != NONE || !info->bare || declares_prefix_of(binder->grammar, info->name)) {
        return id;
    }
    const char *iri = iri_expand(scratch, binder->graph, terminal_name(info));
    return iri ? iri_find(scratch, labels, iri) : find_local(binder, info);
}

static void add_label(Binder *binder, Symbol terminal, uint32_t id) {
    VEC_PUSH(&binder->call->scratch, binder->found[terminal], id);
}

static void find_by_name(Binder *binder, Symbol terminal) {
    const SymbolInfo *info = &binder->grammar->symbols[terminal];
    uint32_t id = find_named(binder, info);
    if (id == NONE && !binder->indexed[terminal]) {
        char *name = pool_format(&binder->call->scratch, "%s_i", info->name);
        id = names_find(&binder->graph->label_names, text_of(name));
        id = id != NONE && has_placeholder(binder->graph, id) ? id : NONE;
    }
    if (id != NONE) {
        add_label(binder, terminal, id);
        bitset_add(binder->named, id);
    }
}

/* A label that the grammar names, such as load_r, is no instance of load[k]; load_7 still is. */
static void find_by_stem(Binder *binder, Symbol terminal) {
    const thicket_graph *graph = binder->graph;
    Text stem = terminal_name(&binder->grammar->symbols[terminal]);
    for (uint32_t id = 0; id < graph->label_names.count; id++) {
        const Label *label = &graph->labels[id];
        Text name = names_text(&graph->label_names, id);
        if (label->suffix == NONE || !text_equals((Text){name.text, label->stem_length}, stem)) {
            continue;
        }
        const char *suffix = name.text + stem.length + 1;
        if (!bitset_has(binder->named, id) || !suffix[strspn(suffix, "0123456789")] ||
            has_placeholder(graph, id)) {
            add_label(binder, terminal, id);
        }
    }
}

static void find_by_pattern(Binder *binder, Symbol terminal) {
    const SymbolInfo *info = &binder->grammar->symbols[terminal];
    const Names *labels = &binder->graph->label_names;
    for (uint32_t id = 0; id < labels->count; id++) {
        if ((info->kind == SYMBOL_KIND_LITERAL || !bitset_has(binder->keywords, id)) &&
            pattern_matches_label(binder->call, info->pattern, names_text(labels, id))) {
            add_label(binder, terminal, id);
        }
    }
}

static void find_more(Binder *binder, Symbol terminal) {
    const SymbolInfo *info = &binder->grammar->symbols[terminal];
    IndexVec *found = &binder->found[terminal];
    if (binder->indexed[terminal]) {
        find_by_stem(binder, terminal);
    }
    if (info->pattern) {
        find_by_pattern(binder, terminal);
    }
    found->count = indices_sort_unique(found->items, found->count);
    for (uint32_t i = 0; i < found->count && info->kind == SYMBOL_KIND_LITERAL && !info->soft;
         i++) {
        bitset_add(binder->keywords, found->items[i]);
    }
}

static void find_labels(Binder *binder) {
    const Grammar *grammar = binder->grammar;
    for (Symbol terminal = 1; terminal < grammar->terminal_count; terminal++) {
        if (grammar->symbols[terminal].useful) {
            find_by_name(binder, terminal);
        }
    }
    for (int literals = 1; literals >= 0; literals--) {
        for (Symbol terminal = 1; terminal < grammar->terminal_count; terminal++) {
            const SymbolInfo *info = &grammar->symbols[terminal];
            if (info->useful && (info->kind == SYMBOL_KIND_LITERAL) == literals) {
                find_more(binder, terminal);
            }
        }
    }
}

/* Whether a terminal takes this label's suffix for the index. */
static bool uses_suffix(const Binding *binding, Symbol terminal, uint32_t id) {
    const thicket_graph *graph = binding->graph;
    const Label *label = &graph->labels[id];
    Text stem = {names_text(&graph->label_names, id).text, label->stem_length};
    return binding->terminals[terminal].indexed && label->suffix != NONE &&
           !has_placeholder(graph, id) &&
           text_equals(stem, terminal_name(&binding->grammar->symbols[terminal]));
}

static EdgeRun gather(Pool *pool, const Binding *binding, Symbol terminal, IndexVec labels) {
    bool inverse = binding->grammar->symbols[terminal].inverse;
    EdgeVec edges = {0};
    for (uint32_t i = 0; i < labels.count; i++) {
        uint32_t id = labels.items[i];
        const Label *label = &binding->graph->labels[id];
        const EdgeSet *set = &label->forward;
        const Vertex *from = inverse ? set->to : set->from;
        const Vertex *to = inverse ? set->from : set->to;
        bool suffixed = uses_suffix(binding, terminal, id);
        for (uint32_t at = 0; at < set->count; at++) {
            /* Parallel edges that one pattern matches must stay apart, so the label is their
             * index, which no rule reads. */
            uint32_t index = !binding->terminals[terminal].indexed ? id
                             : suffixed                            ? label->suffix
                                                                   : edges_index(set, at);
            VEC_PUSH(pool, edges, (Edge){{from[at], to[at], index, id}});
        }
    }
    return (EdgeRun){edges.items, pool_resize(pool, NULL, edges.count, sizeof(Edge)), edges.count};
}

static const uint32_t *merge_labels(Pool *pool, const Binding *binding, Symbol terminal,
                                    IndexVec labels, EdgeSet *forward, EdgeSet *backward) {
    Pool *scratch = &pool->call->scratch;
    EdgeRun run = gather(scratch, binding, terminal, labels);
    edges_sort_unique(&run);
    *forward = edges_to_set(pool, &run);
    const uint32_t *column = edges_column(pool, &run, EDGE_LABEL);
    edges_turn(&run);
    *backward = edges_to_set(pool, &run);
    pool_release(scratch, run.edges);
    pool_release(scratch, run.spare);
    return column;
}

Binding *binding_new(Pool *pool, const Grammar *grammar, const thicket_graph *graph) {
    Pool *scratch = &pool->call->scratch;
    uint32_t count = grammar->terminal_count;
    Binder binder = {pool->call,
                     grammar,
                     graph,
                     indexed_terminals(scratch, grammar),
                     bitset_new(scratch, graph->label_names.count),
                     bitset_new(scratch, graph->label_names.count),
                     POOL_ARRAY(scratch, IndexVec, count)};
    find_labels(&binder);

    EdgeSet *edges = POOL_ARRAY(pool, EdgeSet, count);
    EdgeSet *reversed = POOL_ARRAY(pool, EdgeSet, count);
    TerminalLabels *terminals = POOL_ARRAY(pool, TerminalLabels, count);
    Binding *binding = POOL_NEW(pool, Binding);
    *binding = (Binding){
        grammar, graph, {graph->vertices.count, graph->indices.count, edges, reversed}, terminals};
    for (Symbol terminal = 1; terminal < count; terminal++) {
        IndexVec labels = binder.found[terminal];
        terminals[terminal].indexed = binder.indexed[terminal];
        if (labels.count == 1 && !uses_suffix(binding, terminal, labels.items[0])) {
            const Label *label = &graph->labels[labels.items[0]];
            bool inverse = grammar->symbols[terminal].inverse;
            edges[terminal] = !inverse                ? label->forward
                              : label->backward.count ? label->backward
                                                      : edges_reversed(pool, &label->forward);
            reversed[terminal] = inverse ? label->forward : label->backward;
            terminals[terminal].label = labels.items[0];
        } else if (labels.count) {
            terminals[terminal].labels = merge_labels(pool, binding, terminal, labels,
                                                      &edges[terminal], &reversed[terminal]);
            binding->bound.index_count = MAX(graph->indices.count, graph->label_names.count);
        }
    }
    if (pool->call->options->on_warning) {
        binding_warn(pool->call, binding, binder.found);
    }
    return binding;
}

void binding_reverse(Pool *pool, Binding *binding) {
    BoundGraph *bound = &binding->bound;
    for (Symbol terminal = 1; terminal < binding->grammar->terminal_count; terminal++) {
        if (bound->reversed[terminal].count < bound->edges[terminal].count) {
            bound->reversed[terminal] = edges_reversed(pool, &bound->edges[terminal]);
        }
    }
}

StepLabel binding_step(const Binding *binding, Symbol terminal, uint32_t position) {
    const TerminalLabels *labels = &binding->terminals[terminal];
    uint32_t id = labels->labels ? labels->labels[position] : labels->label;
    bool shown = labels->indexed && !(labels->labels && uses_suffix(binding, terminal, id));
    return (StepLabel){id, shown ? edges_index(&binding->bound.edges[terminal], position) : NONE,
                       binding->grammar->symbols[terminal].inverse};
}

char *step_label_text(Pool *pool, const thicket_graph *graph, StepLabel step) {
    Text name = names_text(&graph->label_names, step.label);
    if (step.index == NONE) {
        return pool_text(pool, name.text, name.length);
    }
    size_t stem = name.length - (has_placeholder(graph, step.label) ? 2 : 0);
    return pool_format(pool, "%.*s_%s", (int)stem, name.text,
                       names_text(&graph->indices, step.index).text);
}

const char *thicket_grammar_next_label(const thicket_grammar *grammar, size_t *cursor,
                                       thicket_label_kind *kind) {
    while (*cursor + 1 < grammar->grammar->terminal_count) {
        const SymbolInfo *info = &grammar->grammar->symbols[++*cursor];
        if (info->useful) {
            *kind = info->pattern ? THICKET_LABEL_PATTERN
                    : info->iri   ? THICKET_LABEL_IRI
                                  : THICKET_LABEL_NAME;
            return info->iri ? info->iri : info->name;
        }
    }
    return NULL;
}
