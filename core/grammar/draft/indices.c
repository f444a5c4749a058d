/* Checks that the indices of a grammar fit together. */
#include "core/grammar/draft/stages.h"

static const char *indices_word(uint32_t count) {
    return count == 1 ? "index" : "indices";
}

// NOLINTNEXTLINE(misc-no-recursion): NESTING_CEILING bounds the depth
static void check_uses(Draft *draft, const SymbolVec *symbols, const Expr *expr, uint32_t offset) {
    for (uint32_t i = 0; i < expr->part_count; i++) {
        check_uses(draft, symbols, expr->parts[i], offset);
    }
    if (expr->kind != EXPR_SYMBOL) {
        return;
    }
    const SymbolInfo *info = &symbols->items[expr->symbol];
    uint32_t count = expr->marks.index_count;
    if (info->kind != SYMBOL_KIND_NAMED && count > 1) {
        draft_fail(draft, expr->offset, "an edge has one index, but %s has %u", info->spelling,
                   count);
    }
    if (info->kind == SYMBOL_KIND_NAMED && count != info->index_count) {
        draft_fail(draft, count ? expr->offset : offset,
                   "%s has %u %s here, but %u where it is defined", info->display, count,
                   indices_word(count), info->index_count);
    }
}

void count_indices(Draft *draft, SymbolVec *symbols) {
    bool *seen = POOL_ARRAY(&draft->call->scratch, bool, symbols->count);
    for (uint32_t i = 0; i < draft->alternatives.count; i++) {
        const Alternative *alternative = &draft->alternatives.items[i];
        SymbolInfo *head = &symbols->items[alternative->head];
        uint32_t count = alternative->head_marks.index_count;
        if (seen[alternative->head] && head->index_count != count) {
            draft_fail(draft, alternative->offset, "%s has %u %s here, but %u in its first rule",
                       head->display, count, indices_word(count), head->index_count);
        }
        seen[alternative->head] = true;
        head->index_count = count;
        draft->grammar->has_indices |= alternative->variable_count > 0;
    }
    for (uint32_t i = 0; draft->grammar->has_indices && i < draft->alternatives.count; i++) {
        const Alternative *alternative = &draft->alternatives.items[i];
        check_uses(draft, symbols, alternative->body, alternative->offset);
    }
    const SymbolInfo *start = &symbols->items[draft->grammar->start];
    if (start->index_count > 0) {
        draft_fail(draft, start->offset,
                   "the start symbol cannot have an index; begin with a rule like S -> %s[k]",
                   start->display);
    }
}
