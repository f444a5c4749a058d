/* Searches the states that empty pushes reach. RNGLR reduces along no such push, so one is of use
 * only if a shift comes after it. Leaving out the others removes the conflict that each
 * right-nulled reduction would have with its own empty rules. */
#include "tables/empty_moves.h"

EmptyMoves empty_moves_new(Actions *actions) {
    EmptyMoves moves = {.actions = actions};
    const Grammar *grammar = actions->grammar;
    for (Symbol symbol = grammar->terminal_count; symbol < grammar->symbol_count; symbol++) {
        if (grammar->symbols[symbol].nullable && grammar->symbols[symbol].useful) {
            VEC_PUSH(actions->pool, moves.nullable, symbol);
        }
    }
    return moves;
}

static uint32_t first_step(EmptyMoves *moves, State state) {
    Pool *pool = moves->actions->pool;
    uint32_t first = map_get(&moves->steps_of, state);
    if (first != NONE) {
        return first;
    }
    first = moves->steps.count;
    for (uint32_t i = 0; i < moves->nullable.count; i++) {
        State target = actions_goto(moves->actions, state, moves->nullable.items[i]);
        if (target != NONE) {
            VEC_PUSH(pool, moves->steps, (EmptyStep){moves->nullable.items[i], target});
        }
    }
    VEC_PUSH(pool, moves->steps, (EmptyStep){NONE, NONE});
    *map_at(pool, &moves->steps_of, state) = first;
    return first;
}

static uint32_t reach(EmptyMoves *moves, State state) {
    Pool *pool = moves->actions->pool;
    uint32_t *index = map_at(pool, &moves->index_of, state);
    if (*index == NONE) {
        VEC_PUSH(pool, moves->reached, (EmptyReach){.state = state});
        *index = moves->reached.count - 1;
    }
    return *index;
}

static void explore(EmptyMoves *moves, State start) {
    bool allowed = !actions_follow_yacc(moves->actions);
    reach(moves, start);
    for (uint32_t from = 0; from < moves->reached.count; from++) {
        uint32_t first_link = moves->links.count;
        for (uint32_t s = first_step(moves, moves->reached.items[from].state);
             moves->steps.items[s].symbol != NONE; s++) {
            EmptyStep step = moves->steps.items[s];
            EmptyLink link = {from, reach(moves, step.target), step.symbol, allowed};
            VEC_PUSH(moves->actions->pool, moves->links, link);
        }
        EmptyReach *reached = &moves->reached.items[from];
        reached->first_link = first_link;
        reached->link_count = moves->links.count - first_link;
        reached->shifts =
            from > 0 && actions_shift(moves->actions, reached->state, moves->terminal) != NONE;
    }
}

/* Where an allowed link on a symbol leads, or NONE. */
static uint32_t follow_link(const EmptyMoves *moves, uint32_t from, Symbol symbol) {
    EmptyReach reached = moves->reached.items[from];
    for (uint32_t i = 0; i < reached.link_count; i++) {
        EmptyLink link = moves->links.items[reached.first_link + i];
        if (link.symbol == symbol) {
            return link.allowed ? link.to : NONE;
        }
    }
    return NONE;
}

static bool yacc_finishes(EmptyMoves *moves, uint32_t from, Item item) {
    const ItemInfo *info = moves->actions->items.info;
    for (; from != NONE && info[item].next != NONE; item++) {
        from = follow_link(moves, from, info[item].next);
    }
    return from != NONE && actions_yacc_reduces(moves->actions, moves->reached.items[from].state,
                                                moves->terminal, info[item].rule);
}

static bool yacc_allows(EmptyMoves *moves, EmptyLink link) {
    const Actions *actions = moves->actions;
    RELATION_EACH (rule, actions->grammar->rules_of, link.symbol) {
        if (actions->grammar->rules[*rule].nullable_from == 0 &&
            yacc_finishes(moves, link.from, actions->items.first[*rule])) {
            return true;
        }
    }
    return false;
}

void empty_moves_search(EmptyMoves *moves, State state, Symbol terminal) {
    moves->terminal = terminal;
    moves->reached.count = 0;
    moves->links.count = 0;
    map_clear(&moves->index_of);
    explore(moves, state);
    if (moves->links.count) {
        moves->reached.items[0].shifts = actions_shift(moves->actions, state, terminal) != NONE;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = moves->links.count; i-- > 0;) {
            EmptyLink *link = &moves->links.items[i];
            if (!link->allowed && yacc_allows(moves, *link)) {
                link->allowed = changed = true;
            }
            EmptyReach *from = &moves->reached.items[link->from];
            if (link->allowed && !from->shifts && moves->reached.items[link->to].shifts) {
                from->shifts = changed = true;
            }
        }
    }
}

void empty_moves_list(const EmptyMoves *moves, IndexVec *symbols) {
    for (uint32_t i = 0; i < moves->reached.items[0].link_count; i++) {
        EmptyLink link = moves->links.items[i];
        if (link.allowed && moves->reached.items[link.to].shifts) {
            VEC_PUSH(moves->actions->pool, *symbols, link.symbol);
        }
    }
}

bool empty_moves_yacc_reduces(EmptyMoves *moves, Item item) {
    return yacc_finishes(moves, 0, item);
}
