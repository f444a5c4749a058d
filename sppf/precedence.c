/* A tree goes against precedence where an operator-precedence parser would have decided otherwise:
 * an operator follows an operand whose right edge holds a rule that should have let it in; or a
 * rule ends in an operand whose left edge holds an operator that should have waited. Each node is
 * summed up by the weakest of each on its edges. A chain of %nonassoc operators groups to the left
 * here, so that it is found in the chosen tree and refused. */
#include "sppf/precedence.h"

#include "tables/operators.h"
#include "tables/resolve.h"

typedef struct {
    uint32_t faults;
    uint32_t chain;   /* the earliest node that begins a chained %nonassoc operator, or NONE */
    Precedence left;  /* the weakest operator on the left edge */
    Precedence right; /* the weakest rule on the right edge */
    uint64_t dangles; /* of the rules on the right edge */
} Summary;

typedef struct {
    const Forest *forest;
    const Operators *operators;
    Summary *summaries;
    uint32_t *component;
    uint64_t *kept;
    bool drops;
} Chooser;

static Precedence weaker(Precedence a, Precedence b) {
    return b.level && (!a.level || b.level < a.level) ? b : a;
}

static Precedence stronger(Precedence a, Precedence b) {
    return a.level && (!b.level || b.level > a.level) ? b : a;
}

static uint32_t earlier(const Forest *forest, uint32_t a, uint32_t b) {
    return b != NONE && (a == NONE || forest->nodes[b].start < forest->nodes[a].start) ? b : a;
}

static void add_faults(Summary *summary, uint32_t faults) {
    summary->faults = (uint32_t)MIN((uint64_t)summary->faults + faults, NONE - 1);
}

static void judge_first_operand(const Chooser *chooser, Summary *summary, RuleShape shape,
                                const uint32_t *children) {
    const Summary *operand = &chooser->summaries[children[0]];
    Preference preference = precedence_compare(operand->right, shape.of_operator);
    add_faults(summary, preference == PREFER_SHIFT);
    if (preference == PREFER_ERROR) {
        summary->chain = earlier(chooser->forest, summary->chain, children[1]);
    }
    summary->left = weaker(operand->left, shape.of_operator);
}

static void judge_last_operand(Summary *summary, const Rule *rule, RuleShape shape,
                               const Summary *operand) {
    Preference preference = precedence_compare(rule->precedence, operand->left);
    add_faults(summary, preference == PREFER_REDUCE || preference == PREFER_ERROR);
    summary->right = weaker(operand->right, rule->precedence);
    summary->dangles = operand->dangles | shape.dangles;
}

static Summary judge_pack(const Chooser *chooser, uint32_t index) {
    const Forest *forest = chooser->forest;
    Pack pack = forest->packs[index];
    const Rule *rule = &forest->grammar->rules[pack.rule];
    RuleShape shape = chooser->operators->shapes[pack.rule];
    const uint32_t *children = forest_children(forest, index);
    uint32_t count = forest_child_count(forest, index);
    if (shape.passes) {
        return chooser->summaries[children[0]];
    }
    Summary summary = {.chain = NONE};
    for (uint32_t i = 0; i < count; i++) {
        const Summary *child = &chooser->summaries[children[i]];
        add_faults(&summary, child->faults);
        summary.chain = earlier(forest, summary.chain, child->chain);
        Symbol next = i + 1 < count ? rule->body[pack.dot + i + 1] : NONE;
        add_faults(&summary, grammar_is_terminal(forest->grammar, next) &&
                                 (child->dangles & chooser->operators->dangling_bit[next]));
    }
    if (shape.left_open && pack.dot == 0) {
        judge_first_operand(chooser, &summary, shape, children);
    }
    if (shape.right_open) {
        const Summary *last = &chooser->summaries[children[count - 1]];
        if (forest->nodes[children[count - 1]].symbol == SYMBOL_REST) {
            summary.right = last->right;
            summary.dangles = last->dangles;
        } else {
            judge_last_operand(&summary, rule, shape, last);
        }
    }
    return summary;
}

static bool is_circular(const Chooser *chooser, uint32_t node, uint32_t pack) {
    for (uint32_t i = 0; i < forest_child_count(chooser->forest, pack); i++) {
        if (chooser->component[forest_children(chooser->forest, pack)[i]] ==
            chooser->component[node]) {
            return true;
        }
    }
    return false;
}

/* Equally good readings are summed up by the best that any of them allows. */
static void merge(const Forest *forest, Summary *best, Summary other) {
    best->left = stronger(best->left, other.left);
    best->right = stronger(best->right, other.right);
    best->dangles &= other.dangles;
    bool chained = best->chain != NONE && other.chain != NONE;
    best->chain = chained ? earlier(forest, best->chain, other.chain) : NONE;
}

/* A pack that leads back to its own node has no summary yet, and always stays. */
static void choose_packs(Chooser *chooser, uint32_t node) {
    const ForestNode *info = &chooser->forest->nodes[node];
    Summary best = {.faults = NONE, .chain = NONE};
    for (uint32_t pack = info->first_pack; pack < info[1].first_pack; pack++) {
        if (is_circular(chooser, node, pack)) {
            continue;
        }
        Summary summary = judge_pack(chooser, pack);
        if (summary.faults < best.faults) {
            best = summary;
        } else if (summary.faults == best.faults) {
            merge(chooser->forest, &best, summary);
        }
    }
    for (uint32_t pack = info->first_pack; pack < info[1].first_pack; pack++) {
        bool stays = forest_pack_count(chooser->forest, node) == 1 ||
                     is_circular(chooser, node, pack) ||
                     judge_pack(chooser, pack).faults == best.faults;
        if (stays) {
            bitset_add(chooser->kept, pack);
        }
        chooser->drops |= !stays;
    }
    best.faults = best.faults == NONE ? 0 : best.faults;
    chooser->summaries[node] = best;
}

static Chooser choose(Pool *scratch, const Forest *forest) {
    Chooser chooser = {.forest = forest,
                       .operators = operators_shapes(scratch, forest->grammar),
                       .summaries = POOL_ARRAY(scratch, Summary, forest->node_count),
                       .component = POOL_ARRAY(scratch, uint32_t, forest->node_count),
                       .kept = bitset_new(scratch, forest->pack_count)};
    uint32_t count = forest_components(scratch->call, forest, chooser.component);
    Pair *pairs = POOL_ARRAY(scratch, Pair, forest->node_count);
    for (uint32_t node = 0; node < forest->node_count; node++) {
        pairs[node] = (Pair){chooser.component[node], node};
    }
    Relation members = relation_from_pairs(scratch, count, pairs, forest->node_count);
    for (uint32_t i = 0; i < forest->node_count; i++) {
        choose_packs(&chooser, members.targets[i]);
    }
    return chooser;
}

const Forest *precedence_choose(Pool *pool, const Forest *forest, const thicket_options *options) {
    if (!forest->grammar->has_precedence || forest->grammar->yacc_precedence ||
        options->resolve == RESOLVE_YACC) {
        return forest;
    }
    Pool *scratch = pool_new(pool->call);
    Chooser chooser = choose(scratch, forest);
    const Forest *chosen = chooser.drops ? forest_prune(pool, forest, chooser.kept) : forest;
    pool_clear(scratch);
    return chosen;
}

uint32_t precedence_find_chain(Call *call, const Forest *forest) {
    Pool *scratch = pool_new(call);
    uint32_t node = choose(scratch, forest).summaries[forest->root].chain;
    pool_clear(scratch);
    return node;
}
