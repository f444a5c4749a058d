/* Places in a grammar's text, and the handle that owns a grammar. */
#include "core/grammar/grammar.h"

#include "core/base/collector.h"
#include "core/grammar/characters.h"

Place grammar_place(const Grammar *grammar, uint32_t offset) {
    Place place = {.file = grammar->file};
    if (offset == NONE || !grammar->text || offset > grammar->text_length) {
        return place;
    }
    const char *text = grammar->text;
    const char *end = text + grammar->text_length;
    size_t line_start = 0;
    place.line = 1;
    for (size_t i = 0; i < offset; i++) {
        if (text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n')) {
            place.line++;
            line_start = i + 1;
        }
    }
    place.column = 1;
    uint32_t size = 0;
    for (size_t i = line_start; i < offset; i += size) {
        character_at(text + i, end, &size);
        place.column++;
    }
    size_t line_end = line_start;
    while (text + line_end < end && text[line_end] != '\n' && text[line_end] != '\r') {
        line_end++;
    }
    place.offset = offset;
    place.excerpt = text + line_start;
    place.excerpt_length = line_end - line_start;
    place.caret = MIN(offset, line_end) - line_start;
    return place;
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
