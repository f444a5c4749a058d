/* The life of a forest handle. */
#include "sppf/handle.h"

#include "sppf/precedence.h"

thicket_forest *forest_handle_new(Call *call, const Grammar *grammar) {
    Pool *pool = pool_new(call);
    thicket_forest *handle = POOL_NEW(pool, thicket_forest);
    handle->pool = pool;
    handle->options = options_copy(pool, call->options);
    handle->grammar = grammar;
    handle->first_line = 1;
    return handle;
}

void forest_set_view(Call *call, thicket_forest *handle, const Forest *view, Pool *pool) {
    call_keep(call, pool);
    pool_free(handle->view_pool);
    handle->view = view;
    handle->view_pool = pool;
}

const Forest *forest_open(Call *call, thicket_forest *handle) {
    handle->pool->call = call;
    if (handle->view) {
        return handle->view;
    }
    Pool *pool = pool_new(call);
    const Forest *view = forest_unpack(pool, handle->grammar, &handle->tape);
    if (view->ambiguous && handle->text) {
        Pool *chosen_pool = pool_new(call);
        const Forest *chosen = precedence_choose(chosen_pool, view, handle->options);
        if (chosen != view) {
            pool_clear(pool);
            pool = chosen_pool;
            view = chosen;
        }
    }
    forest_set_view(call, handle, view, pool);
    return view;
}

void thicket_forest_free(thicket_forest *forest) {
    if (forest) {
        pool_free(forest->view_pool);
        pool_free(forest->pool);
    }
}
