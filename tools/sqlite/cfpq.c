/* The table-valued function cfpq(grammar, edges), as an eponymous virtual table. */
#include <string.h>

#include "query/escape.h"
#include "sqlite/edges.h"

SQLITE_EXTENSION_INIT1

/* The columns. Those up to EDGES are also the constraints that a plan may pass on, in this order.
 */
enum { SOURCE, TARGET, GRAMMAR, EDGES, PATH, LENGTH };
#define PLAN_HAS(column) (1 << (column))
#define PLAN_HAS_LIST(column) (16 << (column))

#define FIRST_WITH_LISTS 3038000
#define FIRST_WITH_DIRECT_ONLY 3031000
#define MAX_NESTING 16

typedef struct {
    sqlite3_vtab base;
    sqlite3 *database;
    int nesting; /* the edges may call cfpq themselves */
} Table;

typedef struct {
    sqlite3_vtab_cursor base;
    Edges edges;
    bool ended, has_walk;
    uint32_t ends[2];
    const thicket_step *steps;
    size_t length;
} Cursor;

static int connect_table(sqlite3 *database, void *context, int count, const char *const *arguments,
                         sqlite3_vtab **result, char **message) {
    (void)context, (void)count, (void)arguments, (void)message;
    int status = sqlite3_declare_vtab(database, "CREATE TABLE x(source, target, grammar HIDDEN, "
                                                "edges HIDDEN, path HIDDEN, length HIDDEN, "
                                                "PRIMARY KEY(source, target, grammar, edges)) "
                                                "WITHOUT ROWID");
    /* It runs the SQL that it is given, so a database's own views and triggers may not use it. */
    status = status ? status : sqlite3_vtab_config(database, SQLITE_VTAB_DIRECTONLY);
    Table *table = status ? NULL : sqlite3_malloc(sizeof *table);
    if (!table) {
        return status ? status : SQLITE_NOMEM;
    }
    *table = (Table){.database = database};
    *result = &table->base;
    return SQLITE_OK;
}

static int disconnect_table(sqlite3_vtab *table) {
    sqlite3_free(table);
    return SQLITE_OK;
}

static int set_error(sqlite3_vtab *table, int status, const char *message) {
    sqlite3_free(table->zErrMsg);
    table->zErrMsg = sqlite3_mprintf("%s", message ? message : "out of memory");
    return status;
}

/* The usable equality on a column, or -1. `named` tells whether there is any at all. */
static int find_constraint(sqlite3_index_info *plan, int column, bool *named) {
    *named = false;
    for (int i = 0; i < plan->nConstraint; i++) {
        const struct sqlite3_index_constraint *constraint = &plan->aConstraint[i];
        if (constraint->iColumn == column && constraint->op == SQLITE_INDEX_CONSTRAINT_EQ) {
            *named = true;
            if (constraint->usable &&
                (column >= GRAMMAR ||
                 sqlite3_stricmp(sqlite3_vtab_collation(plan, i), "BINARY") == 0)) {
                return i;
            }
        }
    }
    return -1;
}

/* SQLite checks the ends again, since only it knows which conversions a comparison makes. */
static int best_index(sqlite3_vtab *table, sqlite3_index_info *plan) {
    (void)table;
    double rows = 1e12;
    for (int column = SOURCE, passed = 0; column <= EDGES; column++) {
        bool named;
        int found = find_constraint(plan, column, &named);
        if (found < 0 && column >= GRAMMAR && named) {
            return SQLITE_CONSTRAINT;
        }
        if (found < 0) {
            rows *= column >= GRAMMAR ? 100 : 1;
            continue;
        }
        plan->aConstraintUsage[found].argvIndex = ++passed;
        plan->aConstraintUsage[found].omit = column >= GRAMMAR;
        plan->idxNum |= PLAN_HAS(column);
        rows /= column < GRAMMAR ? 1e6 : 1;
#if SQLITE_VERSION_NUMBER >= FIRST_WITH_LISTS
        if (column < GRAMMAR && sqlite3_libversion_number() >= FIRST_WITH_LISTS &&
            sqlite3_vtab_in(plan, found, 1)) {
            plan->idxNum |= PLAN_HAS_LIST(column);
        }
#endif
    }
    plan->estimatedCost = rows + 1e3;
    plan->estimatedRows = (sqlite3_int64)rows;
    return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *table, sqlite3_vtab_cursor **result) {
    (void)table;
    Cursor *cursor = sqlite3_malloc(sizeof *cursor);
    if (!cursor) {
        return SQLITE_NOMEM;
    }
    *cursor = (Cursor){.ended = true};
    *result = &cursor->base;
    return SQLITE_OK;
}

static int close_cursor(sqlite3_vtab_cursor *base) {
    edges_free(&((Cursor *)base)->edges);
    sqlite3_free(base);
    return SQLITE_OK;
}

static int outcome(const Cursor *cursor) {
    const Edges *edges = &cursor->edges;
    return edges->status ? set_error(cursor->base.pVtab, edges->status, edges->message) : SQLITE_OK;
}

static int next(sqlite3_vtab_cursor *base) {
    Cursor *cursor = (Cursor *)base;
    thicket_error *error;
    cursor->has_walk = false;
    cursor->ended = !thicket_query_next(cursor->edges.query, &cursor->ends[SOURCE],
                                        &cursor->ends[TARGET], &error);
    return !error || edges_check(&cursor->edges, error) ? SQLITE_OK : outcome(cursor);
}

typedef struct {
    Edges *edges;
    sqlite3_str *name;
    sqlite3_str *vertices; /* an array of uint32_t */
} Demand;

static void demand_name(Demand *demand, const char *name) {
    uint32_t vertex = name ? thicket_graph_vertex(demand->edges->graph, name) : THICKET_NO_VERTEX;
    if (vertex != THICKET_NO_VERTEX) {
        sqlite3_str_append(demand->vertices, (const char *)&vertex, sizeof vertex);
    }
}

static void demand_value(Demand *demand, sqlite3_value *value) {
    demand_name(demand, value_name(demand->name, value));
    demand_name(demand, value_twin_name(demand->name, value));
}

static void demand_list(Demand *demand, sqlite3_value *list) {
#if SQLITE_VERSION_NUMBER >= FIRST_WITH_LISTS
    sqlite3_value *value;
    int status = sqlite3_vtab_in_first(list, &value);
    for (; status == SQLITE_OK && value; status = sqlite3_vtab_in_next(list, &value)) {
        demand_value(demand, value);
    }
    if (status != SQLITE_OK && status != SQLITE_DONE) {
        edges_fail(demand->edges, status, "%s", sqlite3_errstr(status));
    }
#else
    (void)demand, (void)list;
#endif
}

/* `wanted` is NULL for all vertices. */
static bool set_end(Edges *edges, int column, sqlite3_value *wanted, bool is_list) {
    static const uint32_t none[1];
    Demand demand = {edges, sqlite3_str_new(NULL), sqlite3_str_new(NULL)};
    if (is_list) {
        demand_list(&demand, wanted);
    } else if (wanted) {
        demand_value(&demand, wanted);
    }
    if (sqlite3_str_errcode(demand.name) || sqlite3_str_errcode(demand.vertices)) {
        edges_fail(edges, SQLITE_NOMEM, "out of memory");
    }
    size_t count = (size_t)sqlite3_str_length(demand.vertices) / sizeof(uint32_t);
    const uint32_t *vertices = count ? (const void *)sqlite3_str_value(demand.vertices) : none;
    thicket_error *error;
    (column == SOURCE ? thicket_query_from
                      : thicket_query_to)(edges->query, wanted ? vertices : NULL, count, &error);
    sqlite3_free(sqlite3_str_finish(demand.name));
    sqlite3_free(sqlite3_str_finish(demand.vertices));
    return edges_check(edges, error);
}

static int filter(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int count,
                  sqlite3_value **arguments) {
    (void)plan_text;
    Cursor *cursor = (Cursor *)base;
    Table *table = (Table *)base->pVtab;
    bool given = (plan & PLAN_HAS(GRAMMAR)) && (plan & PLAN_HAS(EDGES));
    const char *grammar = given ? (const char *)sqlite3_value_text(arguments[count - 2]) : NULL;
    const char *select = given ? (const char *)sqlite3_value_text(arguments[count - 1]) : NULL;
    cursor->ended = true;
    if (!grammar || !select) {
        return set_error(base->pVtab, SQLITE_ERROR,
                         "cfpq takes two texts: a grammar, and a SELECT of edges");
    }
    if (table->nesting == MAX_NESTING) {
        return set_error(base->pVtab, SQLITE_ERROR, "cfpq: its edges call it more than 16 deep");
    }
    table->nesting++;
    bool fine = edges_load(&cursor->edges, table->database, grammar, select);
    table->nesting--;
    for (int column = SOURCE; column <= TARGET && fine; column++) {
        fine = set_end(&cursor->edges, column, plan & PLAN_HAS(column) ? *arguments++ : NULL,
                       plan & PLAN_HAS_LIST(column));
    }
    return fine ? next(base) : outcome(cursor);
}

static int at_end(sqlite3_vtab_cursor *base) {
    return ((Cursor *)base)->ended;
}

static const char *name_of(const Edges *edges, uint32_t vertex) {
    return thicket_graph_vertex_name(edges->graph, vertex, NULL);
}

static bool append_step(sqlite3_str *out, const Edges *edges, thicket_step step) {
    char *label =
        sqlite3_mprintf("%s%.*s%s%s", step.backwards ? "^" : "", (int)step_stem_length(step),
                        step.label, step.index ? "_" : "", step.index ? step.index : "");
    if (!label) {
        return false;
    }
    sqlite3_str_appendall(out, "{\"label\": ");
    text_append_json(out, label, strlen(label));
    sqlite3_free(label);
    sqlite3_str_appendall(out, ", \"vertex\": ");
    bool fine = value_append_json(out, name_of(edges, step.vertex),
                                  edges->real && edges->real[step.vertex]);
    sqlite3_str_appendall(out, "}");
    return fine;
}

static int path_result(const Cursor *cursor, sqlite3_context *context) {
    sqlite3_str *out = sqlite3_str_new(cursor->edges.database);
    bool fine = true;
    sqlite3_str_appendall(out, "[");
    for (size_t i = 0; i < cursor->length && fine; i++) {
        sqlite3_str_appendall(out, i ? ", " : "");
        fine = append_step(out, &cursor->edges, cursor->steps[i]);
    }
    sqlite3_str_appendall(out, "]");
    int status = fine ? sqlite3_str_errcode(out) : SQLITE_NOMEM;
    sqlite3_result_text(context, sqlite3_str_finish(out), -1, sqlite3_free);
    return status;
}

/* A witness is searched for only here, when a statement reads it. */
static int walk_result(Cursor *cursor, sqlite3_context *context, int column) {
    if (!cursor->has_walk) {
        thicket_error *error;
        cursor->has_walk =
            thicket_query_next_walk(cursor->edges.query, &cursor->steps, &cursor->length, &error);
        if (!edges_check(&cursor->edges, error)) {
            return outcome(cursor);
        }
    }
    if (column == PATH) {
        return path_result(cursor, context);
    }
    sqlite3_result_int64(context, (sqlite3_int64)cursor->length);
    return SQLITE_OK;
}

static int column_value(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    Cursor *cursor = (Cursor *)base;
    const Edges *edges = &cursor->edges;
    if (column >= PATH) {
        return walk_result(cursor, context, column);
    }
    if (column >= GRAMMAR) {
        sqlite3_result_text(context, column == GRAMMAR ? edges->grammar_text : edges->select, -1,
                            SQLITE_TRANSIENT);
    } else {
        uint32_t vertex = cursor->ends[column];
        value_result(context, name_of(edges, vertex), edges->real && edges->real[vertex]);
    }
    return SQLITE_OK;
}

static const sqlite3_module module = {.xConnect = connect_table,
                                      .xBestIndex = best_index,
                                      .xDisconnect = disconnect_table,
                                      .xOpen = open_cursor,
                                      .xClose = close_cursor,
                                      .xFilter = filter,
                                      .xNext = next,
                                      .xEof = at_end,
                                      .xColumn = column_value};

/* SQLite derives this name from the file's. */
__attribute__((visibility("default"))) int
sqlite3_thicketsqlite_init(sqlite3 *database, char **message, const sqlite3_api_routines *api);

int sqlite3_thicketsqlite_init(sqlite3 *database, char **message, const sqlite3_api_routines *api) {
    SQLITE_EXTENSION_INIT2(api)
    if (sqlite3_libversion_number() < FIRST_WITH_DIRECT_ONLY) {
        *message = sqlite3_mprintf("cfpq needs SQLite 3.31 or later");
        return SQLITE_ERROR;
    }
    return sqlite3_create_module(database, "cfpq", &module, NULL);
}
