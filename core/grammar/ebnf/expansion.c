/* Expands each alternative along its own structure. */
#include "core/grammar/ebnf/expansion.h"

#include "core/base/collector.h"

/* How many optional copies of a counted repetition stand in one rule. */
enum { MOST_INLINE_COPIES = 8 };

static const PathSet only_empty = {.has_empty = true};

static uint64_t size_of(PathSet set) {
    return (uint64_t)set.paths.count + set.has_empty;
}

/* Adds to `counts` how often each index variable stands in the expression, and returns the sum. */
// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static uint32_t count_variables(const Expr *expr, uint32_t *counts) {
    uint32_t total = expr->marks.index_count;
    for (uint32_t i = 0; i < expr->marks.index_count; i++) {
        counts[expr->marks.indices[i]]++;
    }
    for (uint32_t i = 0; i < expr->part_count; i++) {
        total += count_variables(expr->parts[i], counts);
    }
    return total;
}

/* Finds the variables that `part` shares with the rest of its alternative; its other ones are new
 * in each repetition. False if it has no variables at all. */
static bool find_shared_variables(Expansion *expansion, const Expr *part, Marks *shared) {
    const Alternative *alternative = expansion_current(expansion);
    uint32_t count = alternative->variable_count;
    if (count == 0) {
        return false;
    }
    uint32_t *inside = POOL_ARRAY(expansion->pool, uint32_t, count);
    if (count_variables(part, inside) == 0) {
        return false;
    }
    uint32_t *all = POOL_ARRAY(expansion->pool, uint32_t, count);
    expansion_spend(expansion, count_variables(alternative->body, all));
    count_variables(&(Expr){.marks = alternative->head_marks}, all);
    uint32_t *indices = POOL_ARRAY(atomic_pool(expansion->draft->call), uint32_t, count);
    for (uint32_t variable = 0; variable < count; variable++) {
        if (inside[variable] > 0 && all[variable] > inside[variable]) {
            indices[shared->index_count++] = variable;
        }
    }
    /* The marks wait in flat memory, which keeps nothing alive. */
    VEC_PUSH(expansion->draft->pool, expansion->shared_variables, indices);
    shared->indices = indices;
    return true;
}

/* A helper would hide index variables from each other, so alternatives with any stay inline. */
static PathSet shrink(Expansion *expansion, PathSet set) {
    bool may = set.paths.count > 1 && expansion_current(expansion)->variable_count == 0;
    return may ? paths_wrap(expansion, set, false, (Marks){0}) : set;
}

static bool too_many(PathSet left, PathSet right) {
    return size_of(left) > 1 && size_of(right) > 1 &&
           size_of(left) * size_of(right) > MOST_INLINE_PATHS;
}

static PathSet append(Expansion *expansion, PathSet left, PathSet right) {
    if (too_many(left, right)) {
        right = shrink(expansion, right);
    }
    if (too_many(left, right)) {
        left = shrink(expansion, left);
    }
    return paths_concatenate(expansion, left, right);
}

/* Up to `count` copies. The helpers nest to the right, where one token tells whether to go on. */
static PathSet optional_copies(Expansion *expansion, PathSet part, uint32_t count) {
    PathSet tail = only_empty;
    for (uint32_t i = 0; i < count; i++) {
        if (tail.paths.count >= MOST_INLINE_COPIES) {
            tail = shrink(expansion, tail);
        }
        tail = append(expansion, part, tail);
        tail.has_empty = true;
    }
    return tail;
}

static PathSet repeat(Expansion *expansion, const Expr *expr, PathSet part) {
    if (part.paths.count == 0) {
        return only_empty;
    }
    Marks shared = {0};
    bool indexed = expr->max > 1 && find_shared_variables(expansion, expr->parts[0], &shared);
    bool unbounded = expr->max == UNBOUNDED;
    uint32_t copies = unbounded && expr->min > 0 ? expr->min - 1 : expr->min;
    PathSet one = part;
    if (copies > 0 || (!unbounded && expr->max > 1)) {
        one = indexed ? paths_wrap_indexed(expansion, part, false, shared) : part;
        one = expr->max > 1 && one.paths.count > 2 ? shrink(expansion, one) : one;
    }
    PathSet set = only_empty;
    for (uint32_t i = 0; i < copies; i++) {
        set = append(expansion, set, one);
    }
    if (!unbounded) {
        return append(expansion, set, optional_copies(expansion, one, expr->max - expr->min));
    }
    PathSet loop = paths_wrap_indexed(expansion, part, true, shared);
    loop.has_empty |= expr->min == 0;
    return append(expansion, set, loop);
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static PathSet paths_of(Expansion *expansion, const Expr *expr) {
    if (expr->kind == EXPR_SYMBOL) {
        return paths_of_use(expansion, expr);
    }
    if (expr->kind == EXPR_REPEAT) {
        return expr->max == 0 ? only_empty
                              : repeat(expansion, expr, paths_of(expansion, expr->parts[0]));
    }
    PathSet set = {.has_empty = expr->kind == EXPR_SEQUENCE};
    for (uint32_t i = 0; i < expr->part_count; i++) {
        PathSet part = paths_of(expansion, expr->parts[i]);
        if (expr->kind == EXPR_SEQUENCE) {
            set = append(expansion, set, part);
        } else {
            paths_unite(expansion, &set, part);
        }
    }
    return set;
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static bool repeats(const Expr *expr) {
    bool found = expr->kind == EXPR_REPEAT && expr->max > 1;
    for (uint32_t i = 0; i < expr->part_count && !found; i++) {
        found = repeats(expr->parts[i]);
    }
    return found;
}

static PathSet paths_of_alternative(Expansion *expansion, const Alternative *alternative) {
    Positions positions = positions_build(expansion, alternative->body);
    Matching matching = positions_matching(expansion, &positions);
    if (matching == MATCHES_WITH_RIVAL_MARKS) {
        draft_fail(expansion->draft, alternative->offset,
                   "this alternative can match the same children with different labels or drops");
    }
    /* An automaton forgets which repetition an index variable belongs to. */
    if (matching == MATCHES_ONE_WAY ||
        (alternative->variable_count > 0 && repeats(alternative->body))) {
        return paths_of(expansion, alternative->body);
    }
    return paths_of_minimal_automaton(expansion, &positions);
}

static bool is_plain_sequence(const Expr *expr) {
    for (uint32_t i = 0; i < expr->part_count; i++) {
        if (expr->parts[i]->kind != EXPR_SYMBOL) {
            return false;
        }
    }
    return expr->kind == EXPR_SEQUENCE;
}

static void expand(Expansion *expansion, const Alternative *alternative) {
    Symbol head = alternative->head;
    const Expr *body = alternative->body;
    if (body->kind == EXPR_SYMBOL) {
        expansion_add_rule(expansion, head, alternative->head_marks, &body, 1);
    } else if (is_plain_sequence(body)) {
        expansion_add_rule(expansion, head, alternative->head_marks, body->parts, body->part_count);
    } else {
        expansion_add_rules(expansion, head, alternative->head_marks,
                            paths_of_alternative(expansion, alternative));
        pool_clear(expansion->pool);
    }
}

RuleVec expand_alternatives(Draft *draft, SymbolVec *symbols) {
    Expansion expansion = {
        .draft = draft, .pool = pool_new(draft->call), .symbols = symbols, .alternative = NONE};
    VEC_RESERVE(draft->pool, expansion.rules, draft->alternatives.count + 1);
    const Expr *accept[] = {&(Expr){.symbol = draft->grammar->start},
                            &(Expr){.symbol = SYMBOL_END}};
    expansion_add_rule(&expansion, draft->grammar->terminal_count, (Marks){0}, accept, 2);
    for (uint32_t i = 0; i < draft->alternatives.count; i++) {
        expansion.alternative = i;
        expand(&expansion, &draft->alternatives.items[i]);
    }
    return expansion.rules;
}
