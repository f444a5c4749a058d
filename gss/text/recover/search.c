/* Corchuello's search as Diekmann and Tratt's CPCT+ refines it, over whole sets of stacks: rounds
 * of rising cost, equal configurations merged, and the cheapest repairs ranked by how far each
 * gets. Only the first way to a configuration is kept, since one repair is applied and reported. */
#include "gss/text/recover/search.h"

#include "core/base/hash.h"

enum { SHIFTS_TO_SUCCEED = 3, RANKING_HORIZON = 250 };

typedef struct {
    Stacks stacks;
    uint32_t offset;
    uint32_t parent;
    Edit edit;
    uint32_t shifts; /* since the last insert or delete */
} Config;

typedef struct {
    Trial *trial;
    uint64_t budget;
    VEC(Config) configs;
    Map seen;
    uint32_t first_node;
    VEC(uint64_t) shapes; /* of the nodes from `first_node` on: a hash of all that is under each */
    IndexVec successes;
} Search;

static uint64_t shape_of(const Search *search, uint32_t node) {
    uint32_t index = node - search->first_node;
    return index < search->shapes.count ? search->shapes.items[index] : node;
}

static uint64_t edge_shape(const Search *search, Row row, uint32_t to) {
    return hash_bytes((uint64_t[]){row, shape_of(search, to)}, 2 * sizeof(uint64_t));
}

/* The nodes of the latest level stand last. Any before them have come out of the trunk. */
static void shape_new_nodes(Search *search) {
    const Stack *stack = &search->trial->engine->stack;
    uint32_t level = stack->nodes.items[stack->tops.items[0].edge.to].position;
    for (uint32_t n = search->first_node + search->shapes.count; n < stack->nodes.count; n++) {
        StackNode node = stack->nodes.items[n];
        bool by_edges = n >= level && node.position == level && node.edge_count != EDGES_IN_TRUNK;
        uint64_t shape = by_edges ? 0 : n;
        for (uint32_t e = 0; by_edges && e < node.edge_count; e++) {
            shape += edge_shape(search, node.row, stack->edges.items[node.first_edge + e].to);
        }
        VEC_PUSH(search->trial->pool, search->shapes, shape);
    }
}

/* Notes the engine's stacks as a configuration, and gives its index, or NONE if it is known. */
static uint32_t add_config(Search *search, Config config) {
    Trial *trial = search->trial;
    const TopVec *tops = &trial->engine->stack.tops;
    shape_new_nodes(search);
    uint64_t key =
        hash_word(map_key(config.offset, config.shifts * 2 + (config.edit.kind == EDIT_DELETE)));
    for (uint32_t i = 0; i < tops->count; i++) {
        key += edge_shape(search, tops->items[i].row, tops->items[i].edge.to);
    }
    uint32_t *known = map_at(trial->pool, &search->seen, key);
    if (*known != NONE) {
        return NONE;
    }
    *known = search->configs.count;
    config.stacks = trial_save(trial);
    VEC_PUSH(trial->pool, search->configs, config);
    return search->configs.count - 1;
}

/* Adds the configuration that an edit has led to, and those that shifts lead to from there. */
static void follow(Search *search, uint32_t parent, Edit edit, uint32_t offset) {
    Config config = {.offset = offset, .parent = parent, .edit = edit};
    for (uint32_t index; (index = add_config(search, config)) != NONE;) {
        TrialResult result = config.shifts == SHIFTS_TO_SUCCEED
                                 ? TRIAL_ACCEPTED
                                 : trial_shift(search->trial, &config.offset);
        if (result == TRIAL_ACCEPTED) {
            VEC_PUSH(search->trial->pool, search->successes, index);
        }
        if (result != TRIAL_SHIFTED) {
            return;
        }
        config = (Config){.offset = config.offset,
                          .parent = index,
                          .edit = {.kind = EDIT_SHIFT},
                          .shifts = config.shifts + 1};
    }
}

static void try_delete(Search *search, uint32_t index) {
    Config config = search->configs.items[index];
    Lexeme next = trial_lexeme(search->trial, config.offset);
    if (next.start < next.end) {
        trial_restore(search->trial, config.stacks);
        follow(search, index, (Edit){.kind = EDIT_DELETE}, next.end);
    }
}

/* An insert never follows a delete: the other order gives the same. */
static void try_inserts(Search *search, uint32_t index) {
    Trial *trial = search->trial;
    Config config = search->configs.items[index];
    if (config.edit.kind == EDIT_DELETE) {
        return;
    }
    trial_restore(trial, config.stacks);
    IndexVec expected = engine_expected(trial->engine, trial->pool);
    for (uint32_t i = 0; i < expected.count; i++) {
        trial_restore(trial, config.stacks);
        if (expected.items[i] != SYMBOL_END && trial_insert(trial, expected.items[i])) {
            follow(search, index, (Edit){EDIT_INSERT, expected.items[i]}, config.offset);
        }
    }
    pool_release(trial->pool, expected.items);
}

static bool is_over(const Search *search) {
    return trial_work(search->trial) >= search->budget;
}

/* The offset at which parsing would next stop, looking no further than `horizon`. */
static uint64_t reach_of(Trial *trial, Config config, uint32_t horizon) {
    trial_restore(trial, config.stacks);
    while (config.offset < horizon || horizon == trial->length) {
        TrialResult result = trial_shift(trial, &config.offset);
        if (result != TRIAL_SHIFTED) {
            return result == TRIAL_ACCEPTED ? UINT64_MAX : config.offset;
        }
    }
    return UINT64_MAX;
}

static uint32_t best_success(Search *search) {
    Trial *trial = search->trial;
    uint32_t horizon = search->configs.items[0].offset;
    for (int i = 0; i < RANKING_HORIZON; i++) {
        horizon = trial_lexeme(trial, horizon).end;
    }
    uint32_t best = search->successes.items[0];
    uint64_t farthest = 0;
    search->budget += search->budget / 2;
    for (uint32_t i = 0; i < search->successes.count && farthest < UINT64_MAX && !is_over(search);
         i++) {
        uint64_t reach =
            reach_of(trial, search->configs.items[search->successes.items[i]], horizon);
        if (reach > farthest) {
            farthest = reach;
            best = search->successes.items[i];
        }
    }
    return best;
}

static EditVec edits_to(const Search *search, uint32_t index) {
    const Config *configs = search->configs.items;
    while (configs[index].edit.kind == EDIT_SHIFT) {
        index = configs[index].parent;
    }
    uint32_t count = 0;
    for (uint32_t i = index; i != 0; i = configs[i].parent) {
        count++;
    }
    EditVec edits = {POOL_ARRAY(search->trial->pool, Edit, count), count, count};
    for (; index != 0; index = configs[index].parent) {
        edits.items[--count] = configs[index].edit;
    }
    return edits;
}

bool search_repair(Trial *trial, uint32_t offset, uint64_t budget, EditVec *edits) {
    Search search = {
        .trial = trial, .budget = budget, .first_node = trial->engine->stack.nodes.count};
    add_config(&search, (Config){.offset = offset, .edit = {.kind = EDIT_SHIFT}});
    /* Each round edits the configurations of one cost, and so makes those of the next. */
    for (uint32_t first = 0, end; search.successes.count == 0; first = end) {
        end = search.configs.count;
        if (first == end || is_over(&search)) {
            return false;
        }
        for (uint32_t i = first; i < end && !is_over(&search); i++) {
            try_delete(&search, i);
        }
        for (uint32_t i = first; i < end && !is_over(&search); i++) {
            try_inserts(&search, i);
        }
    }
    *edits = edits_to(&search, best_success(&search));
    return true;
}
