/* Reads a grammar in whichever notation it has, with the tokens of a lexer file. */
#include <string.h>

#include "core/base/collector.h"
#include "core/grammar/read/readers.h"
#include "core/text/source.h"

static void free_source(void *source) {
    thicket_source_free(source);
}

static void load_lexer_text(Call *call, Grammar *grammar) {
    thicket_error *error = NULL;
    thicket_source *source = thicket_source_open(call->options->lexer, call->options, &error);
    if (!source) {
        call_raise(call, error);
    }
    Cleanup cleanup;
    call_defer(call, &cleanup, free_source, source);
    grammar->file = call->options->lexer;
    grammar->text = source_take_all(call, source, atomic_pool(call), &grammar->text_length);
    call_undefer(call);
    thicket_source_free(source);
    if (grammar->text_length >= NONE) {
        call_fail(call, THICKET_LIMIT, "a lexer file must be under 4 GiB");
    }
}

/* For as long as it is read, the lexer file stands in for the grammar's text. */
static void read_lexer(Draft *draft) {
    Grammar *grammar = draft->grammar;
    Grammar before = *grammar;
    uint32_t alternatives = draft->alternatives.count;
    uint32_t known = draft->symbols.count;
    uint32_t *offsets = POOL_ARRAY(&draft->call->scratch, uint32_t, known);
    for (Symbol symbol = 0; symbol < known; symbol++) {
        offsets[symbol] = draft_symbol(draft, symbol)->info.offset;
    }
    load_lexer_text(draft->call, grammar);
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

static thicket_grammar *read_grammar(Call *call, thicket_source *source) {
    size_t length = 0;
    const char *text = source_take_all(call, source, atomic_pool(call), &length);
    Draft *draft = draft_new(call, source->name, text, length);
    NotationKind notation = (NotationKind)call->options->grammar_format;
    notation = notation == NOTATION_AUTO ? detect_notation(text, length) : notation;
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
    if (call->options->lexer) {
        read_lexer(draft);
    }
    join_aliases(draft, aliases);
    const Grammar *grammar = draft_finish(draft);
    if (notation == NOTATION_ABNF) {
        check_abnf(draft, grammar);
    }
    return grammar_handle_new(call, grammar);
}

thicket_grammar *thicket_grammar_read(thicket_source *source, const thicket_options *options,
                                      thicket_error **error) {
    Call call;
    call_begin(&call, options, error);
    if (setjmp(call.escape)) {
        return NULL;
    }
    if (!source) {
        call_fail(&call, THICKET_INVALID, "there is no grammar to read: it is NULL");
    }
    thicket_grammar *handle = read_grammar(&call, source);
    call_end(&call);
    return handle;
}

thicket_grammar *thicket_grammar_from_text(const char *text, const thicket_options *options,
                                           thicket_error **error) {
    thicket_source *source = NULL;
    /* The text is UTF-8, whatever the option "encoding" says of files. */
    if (text &&
        !(source = thicket_source_from_memory(text, strlen(text), "<grammar>", NULL, error))) {
        return NULL;
    }
    thicket_grammar *grammar = thicket_grammar_read(source, options, error);
    thicket_source_free(source);
    return grammar;
}
