/* Sets of paths, and the rules and helpers made from them. */
#include <string.h>

#include "core/base/collector.h"
#include "core/base/writer.h"
#include "core/grammar/ebnf/expansion.h"

enum { BODY_BLOCK = 1024, LONGEST_DESCRIPTION = 48 };

void expansion_spend(Expansion *expansion, uint64_t steps) {
    Call *call = expansion->draft->call;
    expansion->work += steps;
    if (expansion->work > call->options->max_expansion) {
        Place place =
            grammar_place(expansion->draft->grammar, expansion_current(expansion)->offset);
        call_fail_limit(call, &place, "the work of expanding repetitions and choices",
                        call->options->max_expansion, "max-expansion");
    }
}

void key_add_use(Pool *pool, IndexVec *key, Symbol symbol, const Marks *marks, bool looks) {
    VEC_PUSH(pool, *key, symbol);
    VEC_PUSH(pool, *key, marks->index_count);
    for (uint32_t i = 0; i < marks->index_count; i++) {
        VEC_PUSH(pool, *key, marks->indices[i]);
    }
    if (looks) {
        for (const char *letter = marks->field; letter && *letter; letter++) {
            VEC_PUSH(pool, *key, (unsigned char)*letter);
        }
        VEC_PUSH(pool, *key, NONE - marks->dropped);
    }
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
void key_add_expr(Pool *pool, IndexVec *key, const Expr *expr) {
    if (expr->kind == EXPR_SYMBOL) {
        key_add_use(pool, key, expr->symbol, &expr->marks, false);
        return;
    }
    /* A sequence leaves no trace of its own, so needless parentheses change nothing. */
    if (expr->kind != EXPR_SEQUENCE) {
        uint32_t opening[] = {NONE - expr->kind, expr->part_count, expr->min, expr->max};
        VEC_APPEND(pool, *key, opening, COUNT_OF(opening));
    }
    for (uint32_t i = 0; i < expr->part_count; i++) {
        key_add_expr(pool, key, expr->parts[i]);
        if (expr->kind != EXPR_SEQUENCE) {
            VEC_PUSH(pool, *key, NONE);
        }
    }
}

static const Expr *new_helper_use(Expansion *expansion, Symbol helper, Marks marks) {
    Expr *use = POOL_NEW(expansion->pool, Expr);
    *use = (Expr){.kind = EXPR_SYMBOL, .symbol = helper, .marks = marks};
    return use;
}

const Expr *expansion_new_helper(Expansion *expansion, Marks marks) {
    Draft *draft = expansion->draft;
    const char *name = pool_format(atomic_pool(draft->call), "(…)#%u", expansion->symbols->count);
    VEC_PUSH(draft->pool, *expansion->symbols,
             (SymbolInfo){.kind = SYMBOL_KIND_HELPER,
                          .name = name,
                          .name_length = (uint32_t)strlen(name),
                          .display = name,
                          .spelling = name,
                          .index_count = marks.index_count,
                          .offset = expansion_current(expansion)->offset});
    return new_helper_use(expansion, expansion->symbols->count - 1, marks);
}

static bool binds(const Expr *const *body, uint32_t length, uint32_t variable) {
    for (uint32_t i = 0; i < length; i++) {
        if (marks_have_variable(&body[i]->marks, variable)) {
            return true;
        }
    }
    return false;
}

static void check_bound(Expansion *expansion, Symbol head, Marks head_marks,
                        const Expr *const *body, uint32_t length) {
    for (uint32_t i = 0; i < head_marks.index_count; i++) {
        if (!binds(body, length, head_marks.indices[i])) {
            draft_fail(expansion->draft, expansion_current(expansion)->offset,
                       expansion->symbols->items[head].kind == SYMBOL_KIND_HELPER
                           ? "a repetition that shares over 64 indices with the rest of its rule "
                             "must have all of them in each of its choices"
                           : "each index of a rule's head must stand in all that the rule matches");
        }
    }
}

static Symbol *new_body(Expansion *expansion, uint32_t length) {
    IndexVec *block = &expansion->bodies;
    if (!block->items || block->capacity - block->count < length) {
        uint32_t capacity = MAX(length, BODY_BLOCK);
        *block = (IndexVec){POOL_ARRAY(atomic_pool(expansion->draft->call), Symbol, capacity), 0,
                            capacity};
    }
    block->count += length;
    return block->items + block->count - length;
}

void expansion_add_rule(Expansion *expansion, Symbol head, Marks head_marks,
                        const Expr *const *body, uint32_t length) {
    check_bound(expansion, head, head_marks, body, length);
    Symbol *symbols = new_body(expansion, length);
    Marks *marks = NULL;
    for (uint32_t i = 0; i < length; i++) {
        symbols[i] = body[i]->symbol;
        if (body[i]->marks.field || body[i]->marks.dropped || body[i]->marks.index_count > 0) {
            marks = marks ? marks : POOL_ARRAY(expansion->draft->pool, Marks, length);
            marks[i] = body[i]->marks;
        }
    }
    VEC_PUSH(expansion->draft->pool, expansion->rules,
             (Rule){.head = head,
                    .length = length,
                    .body = symbols,
                    .marks = marks,
                    .head_marks = head_marks,
                    .alternative = expansion->alternative});
}

static const Expr **spell_out(Expansion *expansion, const Path *path) {
    expansion_spend(expansion, path->length);
    const Expr **uses = POOL_ARRAY(expansion->pool, const Expr *, path->length);
    for (; path; path = path->before) {
        uses[path->length - 1] = path->last;
    }
    return uses;
}

void expansion_add_rules(Expansion *expansion, Symbol head, Marks head_marks, PathSet set) {
    for (uint32_t i = 0; i < set.paths.count; i++) {
        const Path *path = set.paths.items[i];
        expansion_add_rule(expansion, head, head_marks, spell_out(expansion, path), path->length);
    }
    if (set.has_empty) {
        expansion_add_rule(expansion, head, head_marks, NULL, 0);
    }
}

static const Path *extend(Expansion *expansion, const Path *before, const Expr *use) {
    expansion_spend(expansion, 1);
    Path *path = POOL_NEW(expansion->pool, Path);
    *path = (Path){before, use, before ? before->length + 1 : 1};
    return path;
}

PathSet paths_of_use(Expansion *expansion, const Expr *use) {
    PathSet set = {0};
    VEC_PUSH(expansion->pool, set.paths, extend(expansion, NULL, use));
    return set;
}

void paths_unite(Expansion *expansion, PathSet *into, PathSet from) {
    expansion_spend(expansion, from.paths.count);
    for (uint32_t i = 0; i < from.paths.count; i++) {
        VEC_PUSH(expansion->pool, into->paths, from.paths.items[i]);
    }
    into->has_empty |= from.has_empty;
}

PathSet paths_concatenate(Expansion *expansion, PathSet left, PathSet right) {
    PathSet set = {0};
    for (uint32_t i = 0; i < left.paths.count; i++) {
        for (uint32_t j = 0; j < right.paths.count; j++) {
            const Expr **uses = spell_out(expansion, right.paths.items[j]);
            const Path *path = left.paths.items[i];
            for (uint32_t k = 0; k < right.paths.items[j]->length; k++) {
                path = extend(expansion, path, uses[k]);
            }
            VEC_PUSH(expansion->pool, set.paths, path);
        }
        if (right.has_empty) {
            VEC_PUSH(expansion->pool, set.paths, left.paths.items[i]);
        }
    }
    if (left.has_empty) {
        paths_unite(expansion, &set, right);
    }
    return set;
}

/* The order of the paths makes no difference to the key. */
static uint32_t helper_key(Expansion *expansion, PathSet set, bool loop, const Marks *marks) {
    Pool *lasting = &expansion->draft->call->scratch;
    IndexVec *key = &expansion->key;
    uint32_t *numbers = POOL_ARRAY(expansion->pool, uint32_t, set.paths.count);
    for (uint32_t i = 0; i < set.paths.count; i++) {
        key->count = 0;
        for (const Path *path = set.paths.items[i]; path; path = path->before) {
            key_add_use(lasting, key, path->last->symbol, &path->last->marks, true);
            expansion_spend(expansion, 1);
        }
        numbers[i] = interner_add(lasting, &expansion->path_numbers, key->items,
                                  key->count * sizeof *key->items);
    }
    indices_sort(numbers, set.paths.count);
    key->count = 0;
    key_add_use(lasting, key, loop, marks, false);
    VEC_APPEND(lasting, *key, numbers, set.paths.count);
    return interner_add(lasting, &expansion->helper_keys, key->items,
                        key->count * sizeof *key->items);
}

void paths_name_helper(Expansion *expansion, Symbol helper, PathSet set, bool loop, bool part) {
    Writer text = writer_to_memory(expansion->pool);
    bool grouped = set.paths.count > 1 || set.paths.items[0]->length > 1;
    bool whole = true;
    for (uint32_t i = 0; i < set.paths.count && whole; i++) {
        const Expr **uses = spell_out(expansion, set.paths.items[i]);
        for (uint32_t j = 0; j < set.paths.items[i]->length && whole; j++) {
            const char *word = expansion->symbols->items[uses[j]->symbol].spelling;
            whole = writer_length(&text) + strlen(word) <= LONGEST_DESCRIPTION;
            write_text(&text, j > 0 ? " " : i > 0 ? " | " : grouped ? "(" : "");
            write_text(&text, whole ? word : "…");
        }
    }
    write_format(&text, "%s%s", grouped ? ")" : "", loop ? "+" : "");
    if (!whole || part) {
        write_format(&text, "#%u", helper);
    }
    SymbolInfo *info = &expansion->symbols->items[helper];
    info->display = info->spelling =
        pool_text(atomic_pool(expansion->draft->call), writer_text(&text), writer_length(&text));
}

PathSet paths_wrap(Expansion *expansion, PathSet set, bool loop, Marks marks) {
    if (set.paths.count == 0) {
        return set;
    }
    bool has_empty = set.has_empty;
    set.has_empty = false;
    uint32_t number = helper_key(expansion, set, loop, &marks);
    if (number == expansion->helpers.count) {
        const Expr *helper = expansion_new_helper(expansion, marks);
        VEC_PUSH(&expansion->draft->call->scratch, expansion->helpers, helper->symbol);
        paths_name_helper(expansion, helper->symbol, set, loop, false);
        expansion_add_rules(expansion, helper->symbol, marks, set);
        if (loop) {
            PathSet longer = paths_concatenate(expansion, paths_of_use(expansion, helper), set);
            expansion_add_rules(expansion, helper->symbol, marks, longer);
        }
    }
    PathSet wrapped =
        paths_of_use(expansion, new_helper_use(expansion, expansion->helpers.items[number], marks));
    wrapped.has_empty = has_empty;
    return wrapped;
}
