/* Thicket: general context-free parsing of texts and graphs.
 *
 * Every handle is opaque and has a _free that accepts NULL. A function that can fail takes a last
 * argument `thicket_error **error`: it stores NULL there, or an error that the caller frees. Pass
 * NULL to ignore the details. Options may be NULL, and are copied by whoever takes them.
 *
 * Grammars and graphs are immutable and may be shared between threads; they must outlive what is
 * made from them. Any other handle serves one thread at a time. */
#ifndef THICKET_H
#define THICKET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct thicket_error thicket_error;
typedef struct thicket_options thicket_options;
typedef struct thicket_source thicket_source;
typedef struct thicket_grammar thicket_grammar;
typedef struct thicket_parser thicket_parser;
typedef struct thicket_forest thicket_forest;

/* "MAJOR.MINOR.PATCH" */
const char *thicket_version(void);

/* ---- Errors. What the accessors return lives as long as the error. ---- */

typedef enum {
    THICKET_OK = 0,       /* also the status of a warning */
    THICKET_REJECTED = 1, /* the text is not in the language */
    THICKET_INVALID = 2,  /* a wrong call, a failed read or write, a faulty grammar or graph */
    THICKET_LIMIT = 3,    /* a limit was reached, or memory ran out */
    THICKET_STOPPED = 4   /* a callback asked to stop */
} thicket_status;

/* THICKET_OK for NULL. */
thicket_status thicket_error_status(const thicket_error *error);
/* The cause alone, on one line. */
const char *thicket_error_message(const thicket_error *error);
/* "FILE:LINE:COLUMN: error: ...", the line and a caret, and any notes. Ends in a newline. */
const char *thicket_error_report(const thicket_error *error);
/* Lines and columns count from 1, and are 0 where the error has no place. Offsets count the bytes
 * of the decoded text from 0. */
uint64_t thicket_error_line(const thicket_error *error);
uint64_t thicket_error_column(const thicket_error *error);
uint64_t thicket_error_offset(const thicket_error *error);
/* Of a syntax error: the text found, NULL at the end of the input. `length` may be NULL. */
const char *thicket_error_found(const thicket_error *error, size_t *length);
/* Of a syntax error: the tokens that could have come, by index, and NULL past the last. A literal
 * is given as its text, a pattern by its name. */
const char *thicket_error_expected(const thicket_error *error, size_t index);
/* Of a syntax error: whether the input could have ended here. */
bool thicket_error_expected_end(const thicket_error *error);
/* Of a syntax error under the option "recover": what was done to go on, in words. Else NULL. */
const char *thicket_error_repair(const thicket_error *error);
/* The next error of a list, or NULL. Freeing the first frees them all. */
const thicket_error *thicket_error_next(const thicket_error *error);
void thicket_error_free(thicket_error *error);

/* ---- Options. Names and values are those of the command line: ("tables", "lr1"). ---- */

/* NULL when memory has run out. */
thicket_options *thicket_options_new(void);
/* A switch takes "on" or "off". */
bool thicket_options_set(thicket_options *options, const char *name, const char *value,
                         thicket_error **error);
/* Called now and then during long work, on the calling thread. `total` is 0 where it is unknown.
 * Returning false ends the work with THICKET_STOPPED. */
typedef bool thicket_progress(void *context, const char *phase, uint64_t done, uint64_t total);
void thicket_options_on_progress(thicket_options *options, thicket_progress *callback,
                                 void *context);
/* Receives the sizes and times that `--stats` shows, as the work finds them. */
typedef void thicket_statistic(void *context, const char *name, const char *value);
void thicket_options_on_statistic(thicket_options *options, thicket_statistic *callback,
                                  void *context);
/* Receives each warning, which lives until the callback returns. */
typedef void thicket_warning(void *context, const thicket_error *warning);
void thicket_options_on_warning(thicket_options *options, thicket_warning *callback, void *context);
void thicket_options_free(thicket_options *options);

/* ---- Sources: bytes to read once, decoded to UTF-8, under a name for messages. ---- */

thicket_source *thicket_source_open(const char *path, const thicket_options *options,
                                    thicket_error **error);
/* The stream stays the caller's to close. */
thicket_source *thicket_source_from_stream(FILE *stream, const char *name,
                                           const thicket_options *options, thicket_error **error);
/* The bytes must outlive the source. */
thicket_source *thicket_source_from_memory(const void *bytes, size_t length, const char *name,
                                           const thicket_options *options, thicket_error **error);
/* The next line as a source of its own, whose errors bear the line's number. It belongs to
 * `source` and lives until the next call. NULL, with no error, after the last line. */
thicket_source *thicket_source_next_line(thicket_source *source, thicket_error **error);
void thicket_source_free(thicket_source *source);

/* ---- Grammars ---- */

thicket_grammar *thicket_grammar_read(thicket_source *source, const thicket_options *options,
                                      thicket_error **error);
thicket_grammar *thicket_grammar_from_text(const char *text, const thicket_options *options,
                                           thicket_error **error);
void thicket_grammar_free(thicket_grammar *grammar);

/* ---- Parsing. Keep a parser for many texts: it gets faster as it learns the grammar. ---- */

thicket_parser *thicket_parser_new(const thicket_grammar *grammar, const thicket_options *options,
                                   thicket_error **error);
/* The forest keeps its own copy of the text, and may outlive the parser and the source. Under the
 * option "recover", a text with syntax errors gives both a repaired forest and a list of errors. */
thicket_forest *thicket_parse(thicket_parser *parser, thicket_source *source,
                              thicket_error **error);
thicket_forest *thicket_parse_text(thicket_parser *parser, const char *text, size_t length,
                                   thicket_error **error);
/* Builds no forest, and keeps only a window of the text. */
bool thicket_recognize(thicket_parser *parser, thicket_source *source, thicket_error **error);
/* Sends the totals over all texts so far to the statistic callback. */
void thicket_parser_report(const thicket_parser *parser);
void thicket_parser_free(thicket_parser *parser);
void thicket_forest_free(thicket_forest *forest);

/* ---- Parsing the tokens of one's own lexer. The first push begins a text, and thicket_push_end
 * or any other parse ends it. The forest's text is all that was pushed, skipped text included. ----
 */

/* Tokens are numbered from 1 within a grammar. */
typedef uint32_t thicket_token;
#define THICKET_END ((thicket_token)0)

/* By its name, or a literal's text with or without double quotes. THICKET_END if there is none. */
thicket_token thicket_grammar_token(const thicket_grammar *grammar, const char *name);
/* NULL for THICKET_END, and past the last token. */
const char *thicket_grammar_token_name(const thicket_grammar *grammar, thicket_token token);

/* After THICKET_REJECTED nothing has changed, and another token may be tried. */
bool thicket_push(thicket_parser *parser, thicket_token token, const char *text, size_t length,
                  thicket_error **error);
bool thicket_push_skipped(thicket_parser *parser, const char *text, size_t length,
                          thicket_error **error);
/* Exactly the tokens that may come next, in order, with THICKET_END if the text may end. Stores at
 * most `capacity`, and returns how many there are. */
size_t thicket_push_expected(thicket_parser *parser, thicket_token *tokens, size_t capacity,
                             thicket_error **error);
/* If the text may not end here, it stays open. */
thicket_forest *thicket_push_end(thicket_parser *parser, thicket_error **error);
/* Drops what has been pushed. */
void thicket_push_reset(thicket_parser *parser);

/* ---- Tracing a parse through the general driver ---- */

typedef enum {
    THICKET_EVENT_START,
    THICKET_EVENT_TOKEN, /* the next token has been chosen */
    THICKET_EVENT_SPLIT, /* a node has several actions */
    THICKET_EVENT_SHIFT,
    THICKET_EVENT_REDUCE,
    THICKET_EVENT_PACK, /* a reduction finds its edge there already, and adds only a reading */
    THICKET_EVENT_ACCEPT,
    THICKET_EVENT_ERROR
} thicket_event_kind;

/* Later releases may add members at the end. Texts live until the callback returns. */
typedef struct {
    thicket_event_kind kind;
    const char *action; /* in words */
    const char *stack;  /* states and symbols under `node`, along first edges */
    const char *symbol; /* on the step's edge; of a token, the terminals that it is taken as */
    const char *input;  /* the text from the look-ahead on; no NUL ends it */
    size_t input_length;
    uint64_t start, end; /* of the look-ahead */
    uint64_t line, column;
    /* The node that the step reaches, and the one its edge leads to; SIZE_MAX where there is none.
     * Nodes are numbered from 0 as they appear. */
    size_t node, below;
    size_t state;
    size_t level; /* the number of tokens under `node` */
    bool merges;  /* the node was there already */
} thicket_event;

/* Returning false ends the trace with THICKET_STOPPED. */
typedef bool thicket_tracer(void *context, const thicket_event *step);
bool thicket_trace(thicket_parser *parser, thicket_source *source, thicket_tracer *callback,
                   void *context, thicket_error **error);

typedef enum {
    THICKET_TRACE_STEPS,
    THICKET_TRACE_TOKENS,
    THICKET_TRACE_STACK
} thicket_trace_format;

/* Prints a row for each step, a row for each token, or the whole stack as DOT; of a rejected text,
 * up to its error. */
bool thicket_trace_write(thicket_parser *parser, thicket_source *source,
                         thicket_trace_format format, FILE *stream, thicket_error **error);

#include "draft/forest.h"
#include "draft/grammar.h"
#include "draft/graph.h"
#include "draft/reach.h"
#include "draft/ship.h"

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif
#endif
