/* The public face of a draft: a grammar built by calls. */
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/characters.h"
#include "core/grammar/read/readers.h"

/* A collector root. */
struct thicket_draft {
    Draft *draft;
    Pool *pool; /* holds the options */
    const thicket_options *options;
    thicket_error *error; /* the first, after which the draft is left alone */
};

/* The arguments and the result of any one call. */
typedef struct {
    const char *text, *pattern;
    Symbol symbol;
    const Symbol *body;
    size_t length;
    thicket_grammar *grammar;
} Request;

typedef void Step(Draft *draft, Request *request);

static thicket_symbol run(thicket_draft *handle, Step *step, Request *request) {
    if (!handle || handle->error) {
        return NONE;
    }
    Call call;
    call_begin(&call, handle->options, &handle->error);
    if (setjmp(call.escape)) {
        return NONE;
    }
    Pool *pool = collected_pool(&call);
    if (!handle->draft) {
        handle->draft = draft_new(&call, "<grammar>", NULL, 0);
    }
    handle->draft->call = &call;
    handle->draft->pool = pool;
    step(handle->draft, request);
    handle->draft->call = NULL;
    handle->draft->pool = NULL;
    call_end(&call);
    return request->symbol;
}

thicket_draft *thicket_draft_new(const thicket_options *options) {
    Call call;
    call_begin(&call, options, NULL);
    if (setjmp(call.escape)) {
        return NULL;
    }
    Pool *pool = pool_new(&call);
    const thicket_options *copy = options_copy(pool, call.options);
    thicket_draft *handle = collector_root_new(&call, sizeof *handle);
    *handle = (thicket_draft){.pool = pool, .options = copy};
    call_keep(&call, pool);
    call_end(&call);
    return handle;
}

static size_t checked_length(Draft *draft, const char *text) {
    size_t length = text ? strlen(text) : 0;
    if (length == 0 || length >= NONE ||
        utf8_valid_prefix(draft->call->options, text, length) < length) {
        draft_fail(draft, NONE, "a name, a literal or a text must be UTF-8, and cannot be empty");
    }
    return length;
}

static void add_name(Draft *draft, Request *request) {
    request->symbol = draft_name(draft, request->text, checked_length(draft, request->text), NONE);
}

static void add_literal(Draft *draft, Request *request) {
    request->symbol =
        draft_literal(draft, request->text, checked_length(draft, request->text), false, NONE);
    draft->has_quotes = true;
}

/* Errors point into a text only while it is being read. */
static void set_text(Draft *draft, const char *text) {
    draft->grammar->text_length = text ? checked_length(draft, text) : 0;
    draft->grammar->text = text;
}

static void add_token(Draft *draft, Request *request) {
    add_name(draft, request);
    if (!request->pattern) {
        draft_define_external(draft, request->symbol, NONE);
        return;
    }
    set_text(draft, request->pattern);
    uint32_t end = 0;
    const Pattern *pattern = *request->pattern == '/' ? read_pattern(draft, &end) : NULL;
    if (end != draft->grammar->text_length) {
        draft_fail(draft, end, "a pattern stands between slashes, as in /[0-9]+/");
    }
    set_text(draft, NULL);
    draft_define_pattern(draft, request->symbol, pattern, NONE);
}

static Symbol checked_symbol(Draft *draft, Symbol symbol) {
    if (symbol >= draft->symbols.count) {
        draft_fail(draft, NONE, "%u is no symbol of this draft", symbol);
    }
    return symbol;
}

static void add_rule(Draft *draft, Request *request) {
    if (request->length > 0 && !request->body) {
        draft_fail(draft, NONE, "a rule's body is NULL, but its length is not 0");
    }
    ExprVec stack = {0};
    for (size_t i = 0; i < request->length; i++) {
        const Expr *use = draft_use(draft, checked_symbol(draft, request->body[i]));
        VEC_PUSH(draft->pool, stack, use);
    }
    draft_alternative(draft, checked_symbol(draft, request->symbol),
                      draft_group(draft, EXPR_SEQUENCE, &stack, 0, NONE), NONE);
}

static void add_text(Draft *draft, Request *request) {
    set_text(draft, request->text ? request->text : "");
    read_notation(draft);
    set_text(draft, NULL);
}

static void finish(Draft *draft, Request *request) {
    request->grammar = grammar_handle_new(draft->call, draft_finish(draft));
}

thicket_symbol thicket_draft_name(thicket_draft *draft, const char *name) {
    return run(draft, add_name, &(Request){.text = name});
}

thicket_symbol thicket_draft_literal(thicket_draft *draft, const char *text) {
    return run(draft, add_literal, &(Request){.text = text});
}

thicket_symbol thicket_draft_token(thicket_draft *draft, const char *name, const char *pattern) {
    return run(draft, add_token, &(Request){.text = name, .pattern = pattern});
}

void thicket_draft_rule(thicket_draft *draft, thicket_symbol head, const thicket_symbol *body,
                        size_t length) {
    run(draft, add_rule, &(Request){.symbol = head, .body = body, .length = length});
}

void thicket_draft_text(thicket_draft *draft, const char *text) {
    run(draft, add_text, &(Request){.text = text});
}

thicket_grammar *thicket_draft_finish(thicket_draft *draft, thicket_error **error) {
    Request request = {0};
    run(draft, finish, &request);
    if (error) {
        *error = draft ? draft->error : error_out_of_memory();
    }
    if (error && draft) {
        draft->error = NULL;
    }
    thicket_draft_free(draft);
    return request.grammar;
}

void thicket_draft_free(thicket_draft *draft) {
    if (draft) {
        thicket_error_free(draft->error);
        pool_free(draft->pool);
        collector_root_free(draft);
    }
}
