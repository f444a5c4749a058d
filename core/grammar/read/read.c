/* Reads a grammar in whichever notation it has. */
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/read/readers.h"
#include "core/text/source.h"

static thicket_grammar *read_grammar(Call *call, const char *file, const char *text,
                                     size_t length) {
    Draft *draft = draft_new(call, file, text, length);
    read_notation(draft, 0);
    thicket_grammar *handle = grammar_handle_new(call, draft_finish(draft));
    call_end(call);
    return handle;
}

thicket_grammar *thicket_grammar_read(thicket_source *source, const thicket_options *options,
                                      thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    if (!source) {
        call_fail(&call, THICKET_INVALID, "the grammar's source is NULL");
    }
    size_t length = 0;
    const char *text = source_take_all(&call, source, atomic_pool(&call), &length);
    return read_grammar(&call, source->name, text, length);
}

thicket_grammar *thicket_grammar_from_text(const char *text, const thicket_options *options,
                                           thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    if (!text) {
        call_fail(&call, THICKET_INVALID, "the grammar's text is NULL");
    }
    size_t length = strlen(text);
    return read_grammar(&call, "<grammar>", pool_text(atomic_pool(&call), text, length), length);
}
