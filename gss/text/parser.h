/* What a thicket_parser holds. */
#pragma once

#include "gss/text/engine.h"
#include "sppf/handle.h"

struct thicket_parser {
    Pool *pool;
    const thicket_options *options;
    const Tables *tables;
    /* A call that fails may leave what the engine has learnt half made, so it is then made anew. */
    Engine *engine;
    bool engine_is_sound;
    double seconds;
    uint64_t forest_bytes;
};

/* The engine, ready for a new text. The caller sets `engine_is_sound` again once it is done. */
Engine *parser_enter(Call *call, thicket_parser *parser, bool inline_literals);

/* Whether a chain of %nonassoc operators may get past the tables, and only a forest shows it. */
bool parser_checks_chains(const thicket_parser *parser);
/* The error for such a chain in a finished forest, or NULL. */
thicket_error *parser_find_chain(Call *call, const thicket_parser *parser, thicket_forest *forest);
