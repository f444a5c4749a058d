/* Reductions, two symbols at a time.
 *
 * A key names what a step of a reduction makes: a nonterminal, or after all symbols, the rest of a
 * rule from an item on. Each key is made once over each node, and has one forest node for each
 * position. Most keys are made over one node only, and most nodes carry few keys, so hashing comes
 * last: after the node's own memo, and the key's first use. */
#include "core/base/cpu.h"
#include "gss/text/level_state.h"

/* Enters a state along an edge that holds tokens. */
static void arrive(Level *level, Row row, StackEdge edge) {
    bool shifts = false;
    for (uint32_t t = 0; t < level->lookahead.count; t++) {
        const Moves *moves = rows_moves(level->rows, row, level->lookahead.terminals[t]);
        shifts |= moves->shift | moves->empty_count | moves->waits;
        for (uint32_t r = 0; r < moves->reduction_count; r++) {
            Item item = moves->list[r];
            uint32_t header = level->info[item].dot == 1 ? record_header(RECORD_LAST, item - 1)
                                                         : record_header(RECORD_PAIR, item - 2);
            VEC_PUSH(level->pool, level->tasks, (Task){edge.to, header, edge.word});
        }
    }
    if (shifts) {
        add_edge(level, row, edge);
    }
}

ALWAYS_INLINE uint32_t memo_find(const StackNode *node, uint32_t stamp, uint32_t key) {
    if (node->stamp != stamp) {
        return NONE;
    }
    return node->keys[0] == key ? node->made[0] : node->keys[1] == key ? node->made[1] : NONE;
}

/* Where to note the key as made over the node, which holds NONE unless it has been. */
static uint32_t *memo_place(Level *level, uint32_t index, uint32_t key) {
    StackNode *node = &level->stack->nodes.items[index];
    if (node->stamp != level->stamp) {
        node->stamp = level->stamp;
        node->keys[0] = node->keys[1] = NONE;
    }
    for (int i = 0; i < NODE_MEMO_SIZE; i++) {
        if (node->keys[i] == NONE) {
            node->keys[i] = key;
            node->made[i] = NONE;
            return &node->made[i];
        }
    }
    FirstUse *first = &level->first_uses[key];
    if (first->stamp != level->stamp || first->node == index) {
        return &first->made;
    }
    return map_at(level->pool, &level->made_over_node, map_key(index, key));
}

/* With split rows, every rule begins at the predicting node of its place. That node passes the
 * finished nonterminal on to all the nodes there that wait for it. */
static void pass_around(Level *level, uint32_t predicting, Symbol head, uint32_t word) {
    const Stack *stack = level->stack;
    uint32_t position = stack->nodes.items[predicting].position;
    for (uint32_t n = position;
         n < stack->nodes.count && stack->nodes.items[n].position == position; n++) {
        Row from = stack->nodes.items[n].row;
        if (n == predicting || rows_awaits(level->rows, from, head)) {
            Row row = rows_goto(level->rows, from, head);
            if (row != ROW_NOWHERE) {
                arrive(level, row, (StackEdge){n, word});
            }
        }
    }
}

/* Goes on with what has been made over a node from an item on. */
static void go_on(Level *level, uint32_t node, Item item, uint32_t word) {
    ItemInfo info = level->info[item];
    if (info.dot == 0 && level->rows->split) {
        pass_around(level, node, info.head, word);
    } else if (info.dot == 0) {
        Row row = rows_goto(level->rows, level->stack->nodes.items[node].row, info.head);
        tell(level, (LevelEvent){LEVEL_REDUCE, row, node, info.rule});
        arrive(level, row, (StackEdge){node, word});
    } else {
        VEC_PUSH(level->pool, level->tasks,
                 (Task){node, record_header(RECORD_REST, item - 1), word});
    }
}

/* A step that the node's memo does not know. Gives the forest node to which its alternative has
 * yet to be added, or NONE. */
static uint32_t derive(Level *level, Task task, uint32_t key, StackEdge edge) {
    FirstUse *first = &level->first_uses[key];
    bool is_first = first->stamp != level->stamp;
    if (is_first) {
        first->made = NONE;
    }
    uint32_t *over_node = memo_place(level, edge.to, key);
    if (*over_node != NONE) {
        return *over_node;
    }
    uint32_t position = level->stack->nodes.items[edge.to].position;
    uint32_t made = 0;
    uint32_t older = NONE;
    if (level->tape) {
        /* With split rows, a position has only one node over which nonterminals are made. */
        uint32_t *at_position =
            is_first || first->position == position ? &first->made
            : level->rows->split && key < level->symbol_count
                ? over_node
                : map_at(level->pool, &level->made_at_position, map_key(position, key));
        older = *at_position;
        if (older == NONE) {
            *at_position =
                packs_add_node(&level->packs, level->tape, task.header, edge.word, task.right);
        }
        made = *at_position;
    }
    if (is_first) {
        *first = (FirstUse){level->stamp, edge.to, position, made};
    }
    *over_node = made;
    go_on(level, edge.to, record_item(task.header),
          level->tape ? level->packs.made.items[made].word : SOME_WORD);
    return older;
}

ALWAYS_INLINE void visit_edges(Level *level, Task task, const StackEdge *edges, uint32_t count,
                               bool builds) {
    ItemInfo info = level->info[record_item(task.header)];
    uint32_t key = info.dot == 0 ? info.head : level->symbol_count + record_item(task.header);
    const StackNode *nodes = level->stack->nodes.items;
    uint32_t stamp = level->stamp;
    Packs *packs = &level->packs;
    uint32_t ending = NONE;
    Extra *out = NULL;
    for (const StackEdge *edge = edges; edge < edges + count; edge++) {
        uint32_t made = memo_find(&nodes[edge->to], stamp, key);
        if (UNLIKELY(made == NONE)) {
            made = derive(level, task, key, *edge);
        }
        if (!builds || made == NONE) {
            continue;
        }
        if (UNLIKELY(!out)) {
            ending = packs_find_ending(packs, task.header, task.right);
            VEC_RESERVE(packs->pool, packs->extras, count);
            out = packs->extras.items + packs->extras.count;
        }
        *out++ = (Extra){made, ending, edge->word};
        packs->made.items[made].extra_count++;
    }
    if (out) {
        packs->extras.count = (uint32_t)(out - packs->extras.items);
    }
}

/* Of the edges that a task is about to visit, those over which its head has been made already. */
static void tell_packs(Level *level, Task task, const StackEdge *edges, uint32_t count) {
    ItemInfo info = level->info[record_item(task.header)];
    const FirstUse *first = &level->first_uses[info.head];
    for (uint32_t i = 0; info.dot == 0 && first->stamp == level->stamp && i < count; i++) {
        const StackNode *node = &level->stack->nodes.items[edges[i].to];
        if (first->node == edges[i].to || memo_find(node, level->stamp, info.head) != NONE ||
            map_get(&level->made_over_node, map_key(edges[i].to, info.head)) != NONE) {
            tell(level, (LevelEvent){LEVEL_PACK, rows_goto(level->rows, node->row, info.head),
                                     edges[i].to, info.rule});
        }
    }
}

static void run_task(Level *level, Task task) {
    Stack *stack = level->stack;
    StackEdge itself = {task.node, task.right};
    const StackEdge *edges = &itself;
    uint32_t count = 1;
    if (record_kind(task.header) != RECORD_LAST) {
        if (stack->nodes.items[task.node].edge_count == EDGES_IN_TRUNK) {
            stack_lower_trunk(stack);
        }
        edges = stack->edges.items + stack->nodes.items[task.node].first_edge;
        count = stack->nodes.items[task.node].edge_count;
        level->edge_visits += count;
    }
    if (UNLIKELY(level->observer)) {
        tell_packs(level, task, edges, count);
    }
    if (level->tape) {
        visit_edges(level, task, edges, count, true);
    } else {
        visit_edges(level, task, edges, count, false);
    }
}

void reduce_tops(Level *level) {
    map_clear(&level->made_over_node);
    map_clear(&level->made_at_position);
    const TopVec *tops = &level->stack->tops;
    for (uint32_t i = 0; i < tops->count; i++) {
        arrive(level, tops->items[i].row, tops->items[i].edge);
    }
    while (level->tasks.count) {
        run_task(level, VEC_POP(level->tasks));
    }
}
