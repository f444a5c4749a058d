/* Top-down parsing with backtracking: expands the leftmost nonterminal by each of its rules in
 * turn. */
#include "benchmarks/rivals/classes.h"
#include "benchmarks/rivals/steps.h"

/* A place in a rule, and the expansion that the rule belongs to; NONE for rule 0. */
typedef struct {
    Item item;
    uint32_t expansion;
} Goal;

typedef struct {
    Goal caller;       /* before the nonterminal */
    uint32_t position; /* in the input */
    uint32_t choice;   /* in Grammar.rules_of */
} Expansion;

typedef struct {
    Run *run;
    Goal goal;
    uint32_t position;
    VEC(Expansion) expansions; /* in the order of the left parse */
} Search;

/* Leaves the rules that have ended. */
static Goal next_goal(const Search *search, Goal goal) {
    while (search->run->items.info[goal.item].next == NONE && goal.expansion != NONE) {
        goal = search->expansions.items[goal.expansion].caller;
        goal.item++;
    }
    return goal;
}

static void show(const Search *search, const char *verb, const char *object) {
    StackView view = {.top_first = true};
    for (Goal goal = next_goal(search, search->goal);;
         goal.item++, goal = next_goal(search, goal)) {
        Symbol symbol = search->run->items.info[goal.item].next;
        if (!stack_view_add(&view, run_symbol(search->run, symbol)) || symbol == SYMBOL_END) {
            break;
        }
    }
    step_row(search->run, &view, search->position, "%s %s", verb, object);
}

/* Takes the next rule of the latest expansion that has one left. */
static bool try_next_rule(Search *search, const char *verb) {
    Run *run = search->run;
    Relation rules_of = run->grammar->rules_of;
    for (; search->expansions.count; search->expansions.count--) {
        Expansion *last = &VEC_LAST(search->expansions);
        if (++last->choice < rules_of.first[run->items.info[last->caller.item].next + 1]) {
            uint32_t rule = rules_of.targets[last->choice];
            search->goal = last->caller;
            search->position = last->position;
            if (run->steps) {
                show(search, verb, step_rule(run, rule));
            }
            search->goal = (Goal){run->items.first[rule], search->expansions.count - 1};
            return true;
        }
    }
    return false;
}

static bool search_input(Search *search) {
    Run *run = search->run;
    for (bool alive = true; alive;) {
        run_bounded_step(run);
        search->goal = next_goal(search, search->goal);
        Symbol symbol = run->items.info[search->goal.item].next;
        if (!grammar_is_terminal(run->grammar, symbol)) {
            uint32_t before_first = run->grammar->rules_of.first[symbol] - 1;
            VEC_PUSH(run->scratch, search->expansions,
                     (Expansion){search->goal, search->position, before_first});
            alive = try_next_rule(search, "expand by");
            continue;
        }
        bool match = token_may_be(run, search->position, symbol);
        if (run->steps) {
            show(search, match ? "match" : "fail to match", run_symbol(run, symbol));
        }
        if (!match) {
            alive = try_next_rule(search, "go back, and expand by");
        } else if (symbol == SYMBOL_END) {
            return true;
        } else {
            search->goal.item++;
            search->position++;
        }
    }
    return false;
}

static void *prepare(Run *run) {
    refuse_left_recursion(run, false);
    return NULL;
}

static bool parse(Run *run, void *prepared) {
    (void)prepared;
    Search search = {.run = run, .goal = {run->items.first[0], NONE}};
    bool accepted = search_input(&search);
    for (uint32_t i = 0; i < search.expansions.count; i++) {
        run_note_rule(run, run->grammar->rules_of.targets[search.expansions.items[i].choice]);
    }
    return accepted;
}

const Rival top_down_rival = {"top-down", "steps", false, PARSE_TOP_DOWN, prepare, parse};
