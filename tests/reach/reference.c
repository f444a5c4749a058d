/* The plain fixed point: a matrix for each symbol and each value of its indices. */
#include <string.h>

#include "tests/reach/cases.h"

enum { MAX_VARIABLES = 8, MAX_TUPLES = CASE_INDICES * CASE_INDICES * CASE_INDICES };

typedef struct {
    Case *test;
    uint32_t size, index_count;
    /* By symbol and tuple. A terminal's tuple is 0 for all its edges, or one more than an index. */
    BitMatrix (*derived)[MAX_TUPLES];
    uint64_t *row, *next_row;
} Reference;

static BitMatrix matrix_at(Reference *reference, Symbol symbol, uint32_t tuple) {
    BitMatrix *matrix = &reference->derived[symbol][tuple];
    return *matrix = matrix->bits ? *matrix : case_matrix(reference->test);
}

static BitMatrix matrix_of(Reference *reference, Symbol symbol, Marks marks,
                           const uint32_t *values) {
    uint32_t tuple = 0;
    for (uint32_t i = 0; i < marks.index_count; i++) {
        tuple = tuple * CASE_INDICES + values[marks.indices[i]];
    }
    bool terminal = grammar_is_terminal(reference->test->grammar->grammar, symbol);
    return matrix_at(reference, symbol, tuple + (terminal && marks.index_count));
}

static void add_edges(Reference *reference, Symbol terminal, const EdgeSet *edges) {
    for (uint32_t i = 0; i < edges->count; i++) {
        bitset_add(bitmatrix_row(matrix_at(reference, terminal, 0), edges->from[i]), edges->to[i]);
        if (edges_index(edges, i) != NONE) {
            BitMatrix indexed = matrix_at(reference, terminal, 1 + edges->index[i]);
            bitset_add(bitmatrix_row(indexed, edges->from[i]), edges->to[i]);
        }
    }
}

static Marks marks_of(const Rule *rule, uint32_t position) {
    return rule->marks ? rule->marks[position] : (Marks){0};
}

static bool apply(Reference *reference, const Rule *rule, const uint32_t *values) {
    BitMatrix head = matrix_of(reference, rule->head, rule->head_marks, values);
    size_t bytes = head.words * sizeof(uint64_t);
    bool grew = false;
    for (Vertex source = 0; source < reference->size; source++) {
        bitset_add(memset(reference->row, 0, bytes), source);
        for (uint32_t i = 0; i < rule->length; i++) {
            BitMatrix step = matrix_of(reference, rule->body[i], marks_of(rule, i), values);
            memset(reference->next_row, 0, bytes);
            BITSET_EACH (vertex, reference->row, head.words) {
                bitset_unite(reference->next_row, bitmatrix_row(step, vertex), head.words);
            }
            memcpy(reference->row, reference->next_row, bytes);
        }
        grew |= bitset_unite(bitmatrix_row(head, source), reference->row, head.words);
    }
    return grew;
}

static uint32_t count_variables(const Rule *rule) {
    uint32_t count = 0;
    for (uint32_t i = 0; i <= rule->length; i++) {
        Marks marks = i < rule->length ? marks_of(rule, i) : rule->head_marks;
        for (uint32_t j = 0; j < marks.index_count; j++) {
            count = MAX(count, marks.indices[j] + 1);
        }
    }
    return count;
}

static bool apply_with_all_values(Reference *reference, const Rule *rule) {
    uint32_t values[MAX_VARIABLES] = {0};
    uint32_t count = count_variables(rule);
    bool grew = false;
    for (uint32_t carry = 0; carry < MAX(count, 1);) {
        grew |= apply(reference, rule, values);
        for (carry = 0; carry < count && ++values[carry] == reference->index_count; carry++) {
            values[carry] = 0;
        }
        carry += count == 0;
    }
    return grew;
}

static uint64_t *members_of(Case *test, ReachEnd end) {
    uint64_t *members = bitset_new(&test->call.scratch, test->bound->vertex_count);
    for (uint32_t i = 0; i < (end.restricted ? end.count : test->bound->vertex_count); i++) {
        bitset_add(members, end.restricted ? end.vertices[i] : i);
    }
    return members;
}

static BitMatrix wanted_pairs(Case *test, BitMatrix pairs) {
    const uint64_t *sources = members_of(test, test->sources);
    const uint64_t *targets = members_of(test, test->targets);
    for (Vertex source = 0; source < test->bound->vertex_count; source++) {
        for (size_t word = 0; word < pairs.words; word++) {
            bitmatrix_row(pairs, source)[word] &= bitset_has(sources, source) ? targets[word] : 0;
        }
    }
    return pairs;
}

BitMatrix reference_pairs(Case *test) {
    const Grammar *grammar = test->grammar->grammar;
    Pool *pool = &test->call.scratch;
    Reference reference = {.test = test, .size = test->bound->vertex_count};
    reference.index_count = MAX(test->bound->index_count, 1);
    reference.derived = pool_alloc(pool, grammar->symbol_count, sizeof *reference.derived);
    reference.row = bitset_new(pool, reference.size);
    reference.next_row = bitset_new(pool, reference.size);
    for (Symbol terminal = SYMBOL_END + 1; terminal < grammar->terminal_count; terminal++) {
        add_edges(&reference, terminal, &test->bound->edges[terminal]);
    }
    for (bool grew = true; grew;) {
        grew = false;
        for (uint32_t i = 1; i < grammar->rule_count; i++) {
            grew |=
                grammar->rules[i].useful && apply_with_all_values(&reference, &grammar->rules[i]);
        }
    }
    return wanted_pairs(test, matrix_at(&reference, grammar->start, 0));
}
