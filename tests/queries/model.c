/* Makes random cases, and solves them the slow way. */
#include "tests/queries/model.h"

#include <criterion/criterion.h>
#include <string.h>

#define CARRIER (MODEL_HEADS - 1)

static bool has_index(ModelUse use) {
    return use.terminal ? use.symbol % MODEL_LABELS >= 2 : use.symbol == CARRIER;
}

static ModelUse random_use(Random *random, bool with_marks) {
    ModelUse use = {.terminal = random_percent(random, 65), .variable = random_below(random, 2)};
    if (use.terminal) {
        use.symbol = random_below(random, with_marks ? MODEL_LABELS : 2);
        use.symbol += with_marks && random_percent(random, 20) ? MODEL_LABELS : 0;
    } else {
        use.symbol = random_below(random, with_marks ? MODEL_HEADS : CARRIER);
    }
    use.repeat = "?*+\0\0\0\0\0\0\0\0\0\0"[random_below(random, 13)];
    return use;
}

static char *write_rule(char *out, const ModelRule *rule) {
    out += sprintf(out, "%c%s ->", "SABC"[rule->head], rule -> head == CARRIER ? "[k]" : "");
    for (const ModelUse *use = rule->body; use != rule->body + rule->length; use++) {
        out += sprintf(out, " %s%c%s%.1s", use->terminal && use->symbol >= MODEL_LABELS ? "^" : "",
                       (use->terminal ? "abcd" : "SABC")[use->symbol % MODEL_LABELS],
                       !has_index(*use) ? ""
                       : use->variable  ? "[m]"
                                        : "[k]",
                       &use->repeat);
    }
    return stpcpy(out, " ;\n");
}

ModelGrammar model_grammar(Random *random, bool with_marks) {
    uint32_t heads = with_marks ? MODEL_HEADS : CARRIER;
    ModelGrammar grammar = {.rule_count = heads + 2 + random_below(random, 7)};
    char *out = grammar.text;
    for (uint32_t i = 0; i < grammar.rule_count; i++) {
        ModelRule *rule = &grammar.rules[i];
        rule->head = i < heads ? i : random_below(random, heads + 1) % heads;
        rule->length = random_percent(random, 12) ? 0 : 1 + random_below(random, 4);
        for (uint32_t at = 0; at < rule->length; at++) {
            rule->body[at] = random_use(random, with_marks);
        }
        if (rule->head == CARRIER) {
            rule->length += !rule->length;
            ModelUse *use = &rule->body[random_below(random, rule->length)];
            *use = (ModelUse){true, 2 + random_below(random, 2), 0, use->repeat};
        }
        out = write_rule(out, rule);
    }
    return grammar;
}

ModelGraph model_graph(Random *random, const ModelGrammar *grammar) {
    ModelGraph graph = {.vertex_count = 2 + random_below(random, 6)};
    for (uint32_t left = graph.vertex_count + random_below(random, 3 * graph.vertex_count);
         left > 0; left--) {
        ModelEdge edge = {.from = random_below(random, graph.vertex_count)};
        edge.to = random_below(random, graph.vertex_count);
        edge.letter = random_below(random, MODEL_LABELS);
        edge.letter %= strchr(grammar->text, "abcd"[edge.letter]) ? MODEL_LABELS : 2;
        edge.index = edge.letter >= 2 && random_percent(random, 95)
                         ? random_below(random, MODEL_INDICES)
                         : MODEL_NO_INDEX;
        bool repeated = false;
        for (uint32_t i = 0; i < graph.edge_count; i++) {
            repeated |= memcmp(&graph.edges[i], &edge, sizeof edge) == 0;
        }
        if (!repeated) {
            graph.edges[graph.edge_count++] = edge;
            graph.edges[graph.edge_count++] =
                (ModelEdge){edge.to, edge.from, edge.letter + MODEL_LABELS, edge.index};
        }
    }
    return graph;
}

thicket_graph *model_build(const ModelGraph *graph, uint32_t style) {
    static const char *const numbers[] = {"0", "1", "2", "3", "4", "5", "6"};
    thicket_options *options =
        options_of((const char *[]){"backward-index", style / 3 % 2 ? "off" : "on", NULL});
    thicket_builder *builder = thicket_builder_new(NULL, NULL, options, NULL);
    thicket_options_free(options);
    bool built = true;
    for (uint32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
        built &= thicket_builder_add_vertex(builder, numbers[vertex], NULL);
    }
    for (uint32_t i = 0; i < graph->edge_count; i += 2) {
        ModelEdge edge = graph->edges[i];
        char label[] = {"abcd"[edge.letter], 0, 0, 0};
        const char *index = edge.index == MODEL_NO_INDEX ? NULL : numbers[edge.index];
        if (index && style % 3) {
            label[1] = '_';
            label[2] = *(style % 3 == 1 ? "i" : index);
            index = style % 3 == 1 ? index : NULL;
        }
        built &= thicket_builder_add_edge(builder, numbers[edge.from], numbers[edge.to], label,
                                          index, NULL);
    }
    thicket_graph *result = thicket_builder_finish(builder, NULL);
    thicket_builder_free(builder);
    cr_assert(built && result);
    return result;
}

static Lengths nowhere(void) {
    Lengths lengths;
    memset(&lengths, 0xFF, sizeof lengths);
    return lengths;
}

/* Lowers `into` to each walk of `first` followed by one of `second`. */
static bool add_product(Lengths *into, const Lengths *first, const Lengths *second, uint32_t size) {
    bool lowered = false;
    for (uint32_t u = 0; u < size; u++) {
        for (uint32_t v = 0; v < size; v++) {
            for (uint32_t w = 0; w < size && first->length[u][v] != MODEL_FAR; w++) {
                uint64_t sum = (uint64_t)first->length[u][v] + second->length[v][w];
                if (sum < into->length[u][w]) {
                    into->length[u][w] = (uint32_t)sum;
                    lowered = true;
                }
            }
        }
    }
    return lowered;
}

typedef struct {
    const ModelGraph *graph;
    Lengths stay;
    Lengths derived[MODEL_HEADS][MODEL_INDICES];
} Solution;

static Lengths lengths_of(const Solution *solution, ModelUse use, uint32_t index) {
    if (!use.terminal) {
        return solution->derived[use.symbol][has_index(use) ? index : 0];
    }
    Lengths lengths = nowhere();
    for (uint32_t i = 0; i < solution->graph->edge_count; i++) {
        ModelEdge edge = solution->graph->edges[i];
        if (edge.letter == use.symbol && (!has_index(use) || edge.index == index)) {
            lengths.length[edge.from][edge.to] = 1;
        }
    }
    return lengths;
}

static uint32_t uses_of(const ModelRule *rule, uint32_t variable) {
    uint32_t uses = rule->head == CARRIER && variable == 0;
    for (const ModelUse *other = rule->body; other != rule->body + rule->length; other++) {
        uses += has_index(*other) && other->variable == variable;
    }
    return uses;
}

static bool apply(Solution *solution, const ModelRule *rule, const uint32_t values[2]) {
    uint32_t size = solution->graph->vertex_count;
    Lengths so_far = solution->stay;
    for (const ModelUse *use = rule->body; use != rule->body + rule->length; use++) {
        Lengths step = lengths_of(solution, *use, values[use->variable]);
        /* A variable that stands only in a repeated symbol is new in each round. */
        bool renewed = has_index(*use) && uses_of(rule, use->variable) == 1;
        for (uint32_t index = 0; renewed && index < MODEL_INDICES; index++) {
            Lengths other = lengths_of(solution, *use, index);
            add_product(&step, &other, &solution->stay, size);
        }
        Lengths next = use->repeat == '?' || use->repeat == '*' ? so_far : nowhere();
        add_product(&next, &so_far, &step, size);
        while ((use->repeat == '*' || use->repeat == '+') &&
               add_product(&next, &next, &step, size)) {
        }
        so_far = next;
    }
    return add_product(&solution->derived[rule->head][rule->head == CARRIER ? values[0] : 0],
                       &so_far, &solution->stay, size);
}

Lengths model_solve(const ModelGrammar *grammar, const ModelGraph *graph) {
    Solution solution;
    memset(&solution, 0xFF, sizeof solution);
    solution.graph = graph;
    for (uint32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
        solution.stay.length[vertex][vertex] = 0;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = 0; i < grammar->rule_count * MODEL_INDICES * MODEL_INDICES; i++) {
            uint32_t choice = i / grammar->rule_count;
            uint32_t values[] = {choice % MODEL_INDICES, choice / MODEL_INDICES};
            const ModelRule *rule = &grammar->rules[i % grammar->rule_count];
            if ((!values[0] || uses_of(rule, 0)) && (!values[1] || uses_of(rule, 1))) {
                changed |= apply(&solution, rule, values);
            }
        }
    }
    return solution.derived[0][0];
}

bool model_derives(const ModelGrammar *grammar, const ModelEdge *walk, uint32_t length) {
    ModelGraph chain = {.vertex_count = length + 1, .edge_count = length};
    for (uint32_t i = 0; i < length; i++) {
        chain.edges[i] = (ModelEdge){i, i + 1, walk[i].letter, walk[i].index};
    }
    return model_solve(grammar, &chain).length[0][length] == length;
}

thicket_options *options_of(const char *const *settings) {
    thicket_options *options = thicket_options_new();
    for (; *settings; settings += 2) {
        if (!thicket_options_set(options, settings[0], settings[1], NULL)) {
            cr_assert_fail("bad option %s", settings[0]);
        }
    }
    return options;
}

void model_choose_ends(Random *random, uint32_t vertex_count, uint32_t masks[2]) {
    for (int end = 0; end < 2; end++) {
        masks[end] =
            random_percent(random, 55) ? UINT32_MAX : random_below(random, 1U << vertex_count);
    }
}

thicket_query *model_query(const thicket_grammar *grammar, const thicket_graph *graph,
                           const char *const *settings, const uint32_t masks[2]) {
    thicket_options *options = options_of(settings);
    thicket_query *query = thicket_query_new(grammar, graph, options, NULL);
    thicket_options_free(options);
    for (int end = 0; end < 2; end++) {
        uint32_t vertices[MODEL_VERTICES];
        size_t count = 0;
        for (uint32_t vertex = thicket_graph_vertex_count(graph); vertex-- > 0;) {
            vertices[count] = vertex;
            count += masks[end] >> vertex & 1;
        }
        (end ? thicket_query_to
             : thicket_query_from)(query, masks[end] == UINT32_MAX ? NULL : vertices, count, NULL);
    }
    return query;
}
