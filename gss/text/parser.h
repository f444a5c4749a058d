/* What a thicket_parser holds. */
#pragma once

#include "core/text/source.h"
#include "gss/text/engine.h"
#include "sppf/handle.h"

struct thicket_parser {
    Pool *pool;
    const thicket_options *options;
    const Tables *tables;
    /* A call that fails may leave what the engine has learnt half made, so it is then made anew. */
    Engine *engine;
    bool engine_is_sound;
    /* A text that is being pushed. */
    thicket_forest *pushed;
    CharVec pushed_text;

    double seconds;
    uint64_t repairs, panics;
    uint64_t forest_bytes;
};

/* The engine, ready for a new text. The caller sets `engine_is_sound` again once it is done. */
Engine *parser_enter(Call *call, thicket_parser *parser, bool inline_literals);

/* Fails the call unless both can be used. */
static inline void parser_check_arguments(Call *call, const thicket_parser *parser,
                                          const thicket_source *source) {
    if (!parser || !source) {
        call_fail(call, THICKET_INVALID, "parsing needs a parser and a source");
    }
    if (source->base) {
        call_fail(call, THICKET_INVALID, "%s has been read already", source->name);
    }
}

/* For a forest whose tape and text are whole: the error for a chain of %nonassoc operators that
 * the tables have let through, or NULL. It may open the forest. */
thicket_error *parser_find_chain(Call *call, const thicket_parser *parser, thicket_forest *forest);
