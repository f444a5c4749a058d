/* Reads a grammar in whichever notation it has, with the tokens of a lexer file. */
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/read/origin.h"
#include "core/text/source.h"

static void free_source(void *source) {
    thicket_source_free(source);
}

static NamedText load_lexer(Call *call, const char *path) {
    thicket_error *error = NULL;
    thicket_source *source = thicket_source_open(path, call->options, &error);
    if (!source) {
        call_raise(call, error);
    }
    Cleanup cleanup;
    call_defer(call, &cleanup, free_source, source);
    NamedText lexer = {.name = pool_text(atomic_pool(call), path, strlen(path))};
    lexer.text = source_take_all(call, source, atomic_pool(call), &lexer.length);
    call_undefer(call);
    thicket_source_free(source);
    if (lexer.length >= NONE) {
        call_fail(call, THICKET_LIMIT, "a lexer file must be under 4 GiB");
    }
    return lexer;
}

void origin_apply_options(Call *call, Origin *origin) {
    const thicket_options *options = call->options;
    if (options->start) {
        origin->start = pool_text(atomic_pool(call), options->start, strlen(options->start));
    }
    if (options->lexer) {
        origin->lexer = load_lexer(call, options->lexer);
    }
}

/* For as long as it is read, the lexer file stands in for the grammar's text. */
static void read_lexer(Draft *draft, NamedText lexer) {
    Grammar *grammar = draft->grammar;
    Grammar before = *grammar;
    uint32_t alternatives = draft->alternatives.count;
    uint32_t known = draft->symbols.count;
    uint32_t *offsets = POOL_ARRAY(&draft->call->scratch, uint32_t, known);
    for (Symbol symbol = 0; symbol < known; symbol++) {
        offsets[symbol] = draft_symbol(draft, symbol)->info.offset;
    }
    grammar->file = lexer.name;
    grammar->text = lexer.text;
    grammar->text_length = lexer.length;
    read_notation(draft);
    if (draft->alternatives.count > alternatives) {
        draft_fail(draft, draft->alternatives.items[alternatives].offset,
                   "a lexer file holds tokens and directives, but no rules");
    }
    for (Symbol symbol = 0; symbol < draft->symbols.count; symbol++) {
        DraftSymbol *entry = draft_symbol(draft, symbol);
        if (symbol >= known &&
            (entry->info.kind == SYMBOL_KIND_PATTERN || entry->same_as != NONE)) {
            draft_warn(draft, entry->info.offset, "the grammar has no token %s", entry->info.name);
        }
        entry->info.offset = symbol < known ? offsets[symbol] : NONE;
    }
    grammar->file = before.file;
    grammar->text = before.text;
    grammar->text_length = before.text_length;
}

static const Grammar *read_texts(Call *call, const Origin *origin) {
    NamedText text = origin->grammar;
    Draft *draft = draft_new(call, text.name, text.text, text.length);
    NotationKind notation = origin->notation;
    PairVec aliases = {0};
    if (notation == NOTATION_BISON || notation == NOTATION_YACC) {
        aliases = read_bison(draft);
    } else if (notation == NOTATION_ABNF) {
        read_abnf(draft);
    } else if (notation == NOTATION_CNF || notation == NOTATION_POCR) {
        read_normal_form(draft);
    } else {
        read_notation(draft);
    }
    if (origin->lexer.text) {
        read_lexer(draft, origin->lexer);
    }
    join_aliases(draft, aliases);
    const Grammar *grammar = draft_finish(draft);
    if (notation == NOTATION_ABNF) {
        check_abnf(draft, grammar);
    }
    return grammar;
}

const Grammar *origin_read(Call *call, const Origin *origin, bool warns) {
    const thicket_options *given = call->options;
    thicket_options *own = pool_copy(&call->scratch, given, 1, sizeof *own);
    own->start = (char *)origin->start;
    own->on_warning = warns ? given->on_warning : NULL;
    call->options = own;
    const Grammar *grammar = read_texts(call, origin);
    call->options = given;
    return grammar;
}
