/* What a thicket_query holds. */
#pragma once

#include "core/graph/binding.h"
#include "gss/paths/driver.h"

enum { SOLVER_SETS, SOLVER_GENERAL }; /* the values of the option "solver" */

/* All that depends on the ends. A zeroed one has not begun. */
typedef struct {
    bool solved;
    Reach *reach;  /* under SOLVER_SETS */
    PairVec pairs; /* under SOLVER_GENERAL: a row's vertex and the other end, sorted */
    uint32_t pairs_given;
    IndexVec others;
    ReachRow row;
    uint32_t row_given;
    uint64_t pairs_passed;

    const uint64_t *relevant;
    struct Witnesses *witnesses; /* in the search's pool */
    Vertex first_start, searched_from;
    size_t first_search_bytes;
    uint64_t walks_given; /* of the last pair */
    VEC(thicket_step) steps;
} Answer;

struct thicket_query {
    Pool *pool; /* holds the handle too */
    Pool *answer_pool, *search_pool;
    const thicket_options *options;
    const thicket_grammar *grammar;
    Binding *binding;
    ReachEnd sources, targets;
    Answer answer;
    bool failed; /* the last call did not finish, and may have left the answer half made */
};

/* Every public function runs between these. */
void query_enter(Call *call, thicket_query *query);
void query_leave(Call *call, thicket_query *query);

/* The vertices that the wanted walks may pass, or NULL for all. */
const uint64_t *query_relevant_vertices(thicket_query *query);
PathsResult query_parse(thicket_query *query, Pool *pool, const uint64_t *allowed,
                        bool keeps_packs);
/* Whether the last pair has a walk within the option "max-length". */
bool query_pair_is_near(thicket_query *query);
