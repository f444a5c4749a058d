/* Places in a grammar's text, and the handle that owns a grammar. */
#include "core/grammar/grammar.h"

#include "core/base/collector.h"
#include "core/text/place.h"

Place grammar_place(const Grammar *grammar, uint32_t offset) {
    if (offset == NONE || !grammar->text || offset > grammar->text_length) {
        return (Place){.file = grammar->file};
    }
    return place_in_text(grammar->file, grammar->text, grammar->text_length, offset);
}

const Grammar *grammar_of_handle(Call *call, const thicket_grammar *handle) {
    if (!handle) {
        call_fail(call, THICKET_INVALID, "the grammar is NULL");
    }
    return handle->grammar;
}

thicket_grammar *grammar_handle_new(Call *call, const Grammar *grammar) {
    thicket_grammar *handle = collector_root_new(call, sizeof *handle);
    handle->grammar = grammar;
    return handle;
}

void thicket_grammar_free(thicket_grammar *grammar) {
    if (!grammar) {
        return;
    }
    for (size_t i = 0; i < COUNT_OF(grammar->tables); i++) {
        SharedTables *shared = atomic_load(&grammar->tables[i]);
        if (shared) {
            pool_free(shared->pool);
        }
    }
    collector_root_free(grammar);
}
