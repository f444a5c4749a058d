/* Only new entries are multiplied, and products are masked by what is known. New entries gather in
 * a small matrix before they join the large one, so a round need not rewrite that. A relation that
 * is only ever multiplied by terminals is not kept at all. */
#include "benchmarks/graphs/matrices.h"

#include <GraphBLAS.h>

enum { OLD, RECENT, LAYERS };
#define RECENT_SHARE 8

typedef struct {
    GrB_Matrix known[LAYERS];
    GrB_Matrix pending;
    bool kept;
} Entries;

typedef struct {
    Call *call;
    const NormalForm *form;
    const BoundGraph *graph;
    GrB_Index size, block_rows;
    Entries *entries;
    GrB_Scalar truth;
} Solver;

static void check(const Solver *solver, GrB_Info info) {
    if (info != GrB_SUCCESS) {
        call_fail(solver->call, THICKET_LIMIT, "GraphBLAS failed with code %d", (int)info);
    }
}

static GrB_Index count_of(const Solver *solver, GrB_Matrix matrix) {
    GrB_Index count;
    check(solver, GrB_Matrix_nvals(&count, matrix));
    return count;
}

static GrB_Matrix new_matrix(const Solver *solver, GrB_Index rows, GrB_Index columns) {
    GrB_Matrix matrix;
    check(solver, GrB_Matrix_new(&matrix, GrB_BOOL, rows, columns));
    /* GraphBLAS would turn to bitmaps, of a byte for every pair of vertices. */
    check(solver,
          GxB_Matrix_Option_set(matrix, GxB_SPARSITY_CONTROL, GxB_SPARSE + GxB_HYPERSPARSE));
    return matrix;
}

static GrB_Matrix new_relation(const Solver *solver, uint32_t relation) {
    bool indexed = solver->form->relations.items[relation].indexed;
    return new_matrix(solver, indexed ? solver->block_rows : solver->size, solver->size);
}

/* With NULL for the edges, fills in the identity. */
static void fill(const Solver *solver, GrB_Matrix matrix, const EdgeSet *edges, bool indexed) {
    Pool *pool = pool_new(solver->call);
    GrB_Index total = edges ? edges->count : solver->size;
    GrB_Index *rows = POOL_ARRAY(pool, GrB_Index, total);
    GrB_Index *columns = POOL_ARRAY(pool, GrB_Index, total);
    GrB_Index count = 0;
    for (uint32_t i = 0; i < total; i++) {
        GrB_Index block = edges && indexed ? edges_index(edges, i) : 0;
        if (block != NONE) {
            rows[count] = block * solver->size + (edges ? edges->from[i] : i);
            columns[count++] = edges ? edges->to[i] : i;
        }
    }
    check(solver, GxB_Matrix_build_Scalar(matrix, rows, columns, solver->truth, count));
    pool_clear(pool);
}

/* From blocks one below the other to blocks side by side. */
static GrB_Matrix blocks_in_a_row(const Solver *solver, GrB_Matrix stacked) {
    Pool *pool = &solver->call->scratch;
    GrB_Index count = count_of(solver, stacked);
    GrB_Index *rows = POOL_ARRAY(pool, GrB_Index, count);
    GrB_Index *columns = POOL_ARRAY(pool, GrB_Index, count);
    check(solver, GrB_Matrix_extractTuples_BOOL(rows, columns, NULL, &count, stacked));
    for (GrB_Index i = 0; i < count; i++) {
        columns[i] += rows[i] - rows[i] % solver->size;
        rows[i] %= solver->size;
    }
    GrB_Matrix row = new_matrix(solver, solver->size, solver->block_rows);
    check(solver, GxB_Matrix_build_Scalar(row, rows, columns, solver->truth, count));
    pool_release(pool, rows);
    pool_release(pool, columns);
    return row;
}

static void add(const Solver *solver, GrB_Matrix into, GrB_Matrix more) {
    check(solver, GrB_Matrix_eWiseAdd_BinaryOp(into, NULL, NULL, GrB_ONEB_BOOL, into, more, NULL));
}

static void multiply(const Solver *solver, uint32_t head, GrB_Matrix left, GrB_Matrix right) {
    Entries *into = &solver->entries[head];
    GrB_Matrix product = new_relation(solver, head);
    check(solver, GrB_mxm(product, into->kept ? into->known[OLD] : NULL, NULL, GxB_ANY_PAIR_BOOL,
                          left, right, into->kept ? GrB_DESC_RSC : NULL));
    if (count_of(solver, into->pending) == 0) {
        GrB_Matrix_free(&into->pending);
        into->pending = product;
    } else {
        add(solver, into->pending, product);
        GrB_Matrix_free(&product);
    }
}

static void apply(const Solver *solver, Production rule, GrB_Matrix left, GrB_Matrix right) {
    if (count_of(solver, left) == 0 || count_of(solver, right) == 0) {
        return;
    }
    if (solver->form->relations.items[rule.right].indexed) {
        GrB_Matrix row = blocks_in_a_row(solver, left);
        multiply(solver, rule.head, row, right);
        GrB_Matrix_free(&row);
    } else {
        multiply(solver, rule.head, left, right);
    }
}

static void drop_known(const Solver *solver, GrB_Matrix fresh, GrB_Matrix known) {
    if (count_of(solver, known)) {
        check(solver, GrB_Matrix_apply(fresh, known, NULL, GrB_IDENTITY_BOOL, fresh, GrB_DESC_RSC));
    }
}

/* Gives those of a relation's pending entries that are new. */
static GrB_Matrix take_pending(const Solver *solver, uint32_t relation) {
    Entries *entries = &solver->entries[relation];
    GrB_Matrix fresh = entries->pending;
    entries->pending = new_relation(solver, relation);
    drop_known(solver, fresh, entries->known[RECENT]);
    if (count_of(solver, entries->known[RECENT]) >
        count_of(solver, entries->known[OLD]) / RECENT_SHARE) {
        add(solver, entries->known[OLD], entries->known[RECENT]);
        check(solver, GrB_Matrix_clear(entries->known[RECENT]));
    }
    return fresh;
}

static void use_on_the_right(const Solver *solver, uint32_t relation, GrB_Matrix fresh) {
    for (uint32_t i = 0; i < solver->form->productions.count; i++) {
        Production rule = solver->form->productions.items[i];
        for (int layer = 0; layer < LAYERS && rule.right == relation; layer++) {
            apply(solver, rule, solver->entries[rule.left].known[layer], fresh);
        }
    }
}

static void use_on_the_left(const Solver *solver, uint32_t relation, GrB_Matrix fresh) {
    for (uint32_t i = 0; i < solver->form->productions.count; i++) {
        Production rule = solver->form->productions.items[i];
        if (rule.left == relation && rule.right == NONE) {
            Entries *head = &solver->entries[rule.head];
            check(solver, GrB_Matrix_apply(head->pending, head->known[OLD], GrB_ONEB_BOOL,
                                           GrB_IDENTITY_BOOL, fresh, GrB_DESC_SC));
        } else if (rule.left == relation) {
            for (int layer = 0; layer < LAYERS; layer++) {
                apply(solver, rule, fresh, solver->entries[rule.right].known[layer]);
            }
        }
    }
}

static void choose_kept(const Solver *solver) {
    const NormalForm *form = solver->form;
    for (uint32_t i = 0; i < form->productions.count; i++) {
        Production rule = form->productions.items[i];
        /* The grammar's own nonterminals are numbered first, and all recursion is through them. */
        solver->entries[rule.head].kept |= rule.head < form->first_pair;
        if (rule.right != NONE) {
            solver->entries[rule.right].kept = true;
            solver->entries[rule.left].kept |= form->relations.items[rule.right].terminal == NONE ||
                                               form->relations.items[rule.left].terminal != NONE;
        } else if (rule.left != NONE) {
            solver->entries[rule.left].kept = true;
        }
    }
}

static void start(const Solver *solver) {
    const NormalForm *form = solver->form;
    choose_kept(solver);
    for (uint32_t i = 0; i < form->relations.count; i++) {
        Entries *entries = &solver->entries[i];
        RelationInfo info = form->relations.items[i];
        entries->known[OLD] = new_relation(solver, i);
        entries->known[RECENT] = new_relation(solver, i);
        entries->pending = new_relation(solver, i);
        if (info.terminal != NONE && entries->kept) {
            fill(solver, entries->pending, &solver->graph->edges[info.terminal], info.indexed);
        }
    }
    for (uint32_t i = 0; i < form->productions.count; i++) {
        GrB_Matrix pending = solver->entries[form->productions.items[i].head].pending;
        if (form->productions.items[i].left == NONE && count_of(solver, pending) == 0) {
            fill(solver, pending, NULL, false);
        }
    }
}

/* False if the relation had nothing pending. */
static bool advance(const Solver *solver, uint32_t relation) {
    if (count_of(solver, solver->entries[relation].pending) == 0) {
        return false;
    }
    GrB_Matrix fresh = take_pending(solver, relation);
    use_on_the_right(solver, relation, fresh);
    if (solver->entries[relation].kept) {
        add(solver, solver->entries[relation].known[RECENT], fresh);
    }
    use_on_the_left(solver, relation, fresh);
    GrB_Matrix_free(&fresh);
    return true;
}

uint64_t matrices_count(Call *call, const NormalForm *form, const BoundGraph *graph) {
    Solver solver = {.call = call, .form = form, .graph = graph};
    solver.size = graph->vertex_count;
    solver.block_rows = solver.size * MAX(graph->index_count, 1);
    solver.entries = POOL_ARRAY(&call->scratch, Entries, form->relations.count);
    check(&solver, GrB_init(GrB_NONBLOCKING));
    check(&solver, GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, 1));
    check(&solver, GrB_Scalar_new(&solver.truth, GrB_BOOL));
    check(&solver, GrB_Scalar_setElement_BOOL(solver.truth, true));
    start(&solver);
    /* Terminals go first, so that a relation which is not kept never has to meet a new one. */
    for (uint32_t i = 0; i < form->relations.count; i++) {
        if (form->relations.items[i].terminal != NONE) {
            advance(&solver, i);
        }
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = 0; i < form->relations.count; i++) {
            changed |= advance(&solver, i);
        }
    }
    const Entries *answer = &solver.entries[form->start];
    return count_of(&solver, answer->known[OLD]) + count_of(&solver, answer->known[RECENT]);
}
