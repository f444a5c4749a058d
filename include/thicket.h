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
/* The next piece of the text, in whole code points, which lives until the
 * next call. Its length is 0 at the end. NULL after a failure. */
const char *thicket_source_read(thicket_source *source, size_t *length, thicket_error **error);
void thicket_source_free(thicket_source *source);

/* ---- Grammars ---- */

thicket_grammar *thicket_grammar_read(thicket_source *source, const thicket_options *options,
                                      thicket_error **error);
thicket_grammar *thicket_grammar_from_text(const char *text, const thicket_options *options,
                                           thicket_error **error);
/* Writes a grammar and its finished tables as `thicket compile` does.
 * thicket_grammar_read takes such a file too. Options: tables, of which "auto" here means "lalr".
 */
bool thicket_grammar_compile(const thicket_grammar *grammar, FILE *stream,
                             const thicket_options *options, thicket_error **error);
void thicket_grammar_free(thicket_grammar *grammar);

/* ---- Building a grammar by calls. The first error is kept for thicket_draft_finish, and makes
 * the calls after it do nothing. ---- */

typedef struct thicket_draft thicket_draft;
/* It has a meaning only within its draft. */
typedef uint32_t thicket_symbol;

/* NULL when memory has run out; the other functions accept that. */
thicket_draft *thicket_draft_new(const thicket_options *options);
/* A nonterminal once it has a rule, and else a terminal that matches the name. */
thicket_symbol thicket_draft_name(thicket_draft *draft, const char *name);
thicket_symbol thicket_draft_literal(thicket_draft *draft, const char *text);
/* `pattern` is written with its slashes. With NULL, the token comes from the caller's lexer. */
thicket_symbol thicket_draft_token(thicket_draft *draft, const char *name, const char *pattern);
/* The head of the first rule is the start symbol. */
void thicket_draft_rule(thicket_draft *draft, thicket_symbol head, const thicket_symbol *body,
                        size_t length);
/* Adds any statements of the notation, such as "%left '+'" or a rule with repetitions. */
void thicket_draft_text(thicket_draft *draft, const char *text);
/* Frees the draft, even when it fails. */
thicket_grammar *thicket_draft_finish(thicket_draft *draft, thicket_error **error);
void thicket_draft_free(thicket_draft *draft);

/* ---- Printing, transforming and explaining a grammar ---- */

/* In Thicket's notation, whichever it was read from. */
bool thicket_grammar_write(const thicket_grammar *grammar, FILE *stream, thicket_error **error);

/* A new grammar of the same language. `form` is "reduced", "no-empty", "no-unit", "cnf", "gnf",
 * "no-left-recursion", "left-factored" or "right-context". Options: max-expansion, max-rounds,
 * max-lr1-states. */
thicket_grammar *thicket_grammar_transform(const thicket_grammar *grammar, const char *form,
                                           const thicket_options *options, thicket_error **error);

typedef enum { THICKET_REPORT_TEXT, THICKET_REPORT_JSON, THICKET_REPORT_DOT } thicket_report_format;

/* Prints what `thicket check` does, as text or JSON. Options: tables, all, max-search,
 * max-lr1-states. */
bool thicket_grammar_check(const thicket_grammar *grammar, thicket_report_format format,
                           FILE *stream, const thicket_options *options, thicket_error **error);

enum {
    THICKET_SHOW_RULES = 1,
    THICKET_SHOW_SETS = 2, /* FIRST and FOLLOW */
    THICKET_SHOW_ITEMS = 4,
    THICKET_SHOW_TABLE = 8, /* actions and gotos */
    THICKET_SHOW_LL1 = 16,
    THICKET_SHOW_PRECEDENCE = 32 /* the relations of operator precedence */
};

/* Prints what `thicket tables` does. `parts` is a sum of THICKET_SHOW_..., or 0 for the command's
 * default. Options: tables, resolve, states, compact. */
bool thicket_grammar_tables(const thicket_grammar *grammar, unsigned parts,
                            thicket_report_format format, FILE *stream,
                            const thicket_options *options, thicket_error **error);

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

/* ---- Reading a forest. Where `options` is NULL, those that made the forest apply. ---- */

/* The number of trees in decimal, or "infinite". It lives as long as the forest. */
const char *thicket_forest_count(thicket_forest *forest, thicket_error **error);
/* The line and column of an offset in the forest's text. */
bool thicket_forest_locate(thicket_forest *forest, uint64_t offset, uint64_t *line,
                           uint64_t *column, thicket_error **error);

typedef enum {
    THICKET_FORMAT_TREE,
    THICKET_FORMAT_SEXP,
    THICKET_FORMAT_COUNT,
    THICKET_FORMAT_JSON,
    THICKET_FORMAT_DOT,
    THICKET_FORMAT_DERIVATION,
    THICKET_FORMAT_NONE
} thicket_format;

/* Prints the outcome of a parse as `thicket parse` does. `errors` are those that the parse gave.
 * Either they or the forest may be NULL. Options: trees, best, ast, skipped, deleted, rightmost and
 * ambiguities. */
bool thicket_forest_write(thicket_forest *forest, const thicket_error *errors,
                          thicket_format format, FILE *stream, const thicket_options *options,
                          thicket_error **error);

/* A node of a forest or of one tree. Pass it by value; its members are private. */
typedef struct {
    const void *outline;
    uint32_t index;
} thicket_node;

/* The root of all readings. Its nodes live as long as the forest. Options: ast, skipped, deleted.
 */
bool thicket_forest_root(thicket_forest *forest, const thicket_options *options, thicket_node *root,
                         thicket_error **error);

/* Lists a forest's trees one at a time, in a fixed order, and the best first where the grammar
 * has weights. The forest must outlive it. Options: ast, skipped, deleted, best. */
typedef struct thicket_trees thicket_trees;
thicket_trees *thicket_trees_new(thicket_forest *forest, const thicket_options *options,
                                 thicket_error **error);
/* False, with no error, after the last tree. Its nodes live until the next call. */
bool thicket_trees_next(thicket_trees *trees, thicket_node *root, thicket_error **error);
/* The sum of the weights in the latest tree. */
double thicket_trees_weight(const thicket_trees *trees);
void thicket_trees_free(thicket_trees *trees);

typedef enum {
    THICKET_NODE_RULE,     /* a nonterminal */
    THICKET_NODE_PART,     /* a run of its parent's children with too many readings to spell out */
    THICKET_NODE_TOKEN,    /* a token, or an edge of a graph */
    THICKET_NODE_INSERTED, /* a token that error repair supplied */
    THICKET_NODE_DELETED,  /* text that error repair left out, unless the option "deleted" is off */
    THICKET_NODE_SKIPPED   /* white space and comments, under the option "skipped" */
} thicket_node_type;

thicket_node_type thicket_node_kind(thicket_node node);
/* Numbers the nodes under one root from 0. A shared node has one number. */
size_t thicket_node_id(thicket_node node);
/* The symbol's name, or a literal's text. "" where there is no symbol. */
const char *thicket_node_symbol(thicket_node node);
/* Byte offsets in a text; vertices in a graph. */
uint64_t thicket_node_start(thicket_node node);
uint64_t thicket_node_end(thicket_node node);
/* The text that the node spans, or an edge's label. No NUL ends it. */
const char *thicket_node_text(thicket_node node, size_t *length);

/* 0 for a leaf; more than 1 where a forest is ambiguous. A tree has only reading 0. */
size_t thicket_node_reading_count(thicket_node node);
/* The reading's alternative, counted through the grammar from 1; 0 where there is none. */
size_t thicket_node_alternative(thicket_node node, size_t reading);
/* The name that the grammar gives that alternative, or else the symbol's. */
const char *thicket_node_name(thicket_node node, size_t reading);
size_t thicket_node_child_count(thicket_node node, size_t reading);
/* `index` must be below the count. */
thicket_node thicket_node_child(thicket_node node, size_t reading, size_t index);
/* A child's label under the option "ast", or NULL. */
const char *thicket_node_field(thicket_node node, size_t reading, size_t index);

/* Whether a reading of a nonterminal may stay. Readings come in the order in which they end in the
 * text, inner before outer, and only if all their children have a reading left. The node and those
 * below it show just the readings kept so far. */
typedef bool thicket_judge(void *context, thicket_node node, size_t reading);
/* Removes the readings that `judge` refuses. Nodes, counts and lists of trees taken from the forest
 * before are then invalid. If no tree is left it fails with THICKET_REJECTED, and changes nothing.
 */
bool thicket_forest_filter(thicket_forest *forest, thicket_judge *judge, void *context,
                           thicket_error **error);

/* Computes a node's value, which starts zeroed, from the array of its children's values under one
 * reading. Leaves come too. Returning false ends the fold with THICKET_STOPPED. */
typedef bool thicket_reduce(void *context, thicket_node node, size_t reading, const void *children,
                            void *value);
/* Takes the value of a further reading into the node's value. */
typedef bool thicket_merge(void *context, thicket_node node, const void *other, void *value);
/* Computes the root's value of `size` bytes, children first and from the left, and each node's
 * only once. With no `merge` it follows first readings alone. A cycle is an error. */
bool thicket_fold(thicket_node root, size_t size, thicket_reduce *reduce, thicket_merge *merge,
                  void *context, void *value, thicket_error **error);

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

/* ---- Graphs. Vertices are numbered from 0, in the order in which their names first come. ---- */

typedef struct thicket_graph thicket_graph;
typedef struct thicket_builder thicket_builder;
typedef struct thicket_query thicket_query;

#define THICKET_NO_VERTEX UINT32_MAX

/* An edge, as seen from the vertex that it is walked from. */
typedef struct {
    const char *label;
    const char *index; /* from a column of its own, or NULL; in a walk, only where it is used */
    bool backwards;
    uint32_t vertex; /* where the step arrives */
} thicket_step;

/* Reads an edge list. The grammar may be NULL; its labels show which column holds the label. */
thicket_graph *thicket_graph_read(thicket_source *source, const thicket_grammar *grammar,
                                  const thicket_options *options, thicket_error **error);
uint32_t thicket_graph_vertex_count(const thicket_graph *graph);
uint64_t thicket_graph_edge_count(const thicket_graph *graph);
/* Gives each edge in turn, then false. `*cursor` starts as 0. */
bool thicket_graph_next_edge(const thicket_graph *graph, uint64_t *cursor, uint32_t *source,
                             thicket_step *step);
/* NULL if there is no such vertex. `length` may be NULL. */
const char *thicket_graph_vertex_name(const thicket_graph *graph, uint32_t vertex, size_t *length);
/* The vertex of exactly that name, or THICKET_NO_VERTEX. */
uint32_t thicket_graph_vertex(const thicket_graph *graph, const char *name);
/* The same for a name that a person typed: it also takes <iri>, prefix:name, and a local name that
 * only one IRI has. The error names the nearest vertex. */
uint32_t thicket_graph_find_vertex(const thicket_graph *graph, const char *name,
                                   thicket_error **error);
void thicket_graph_free(thicket_graph *graph);

/* A builder makes a graph by calls, and copies all names, which must be UTF-8. `name` is for
 * messages, and the grammar, which may be NULL, serves thicket_builder_add_row. After a failure it
 * can only be freed. */
thicket_builder *thicket_builder_new(const char *name, const thicket_grammar *grammar,
                                     const thicket_options *options, thicket_error **error);
/* `index` may be NULL. A repeated edge counts once. */
bool thicket_builder_add_edge(thicket_builder *builder, const char *source, const char *target,
                              const char *label, const char *index, thicket_error **error);
bool thicket_builder_add_vertex(thicket_builder *builder, const char *name, thicket_error **error);
/* Lets labels and vertices whose names are IRIs be called prefix:name. */
bool thicket_builder_add_prefix(thicket_builder *builder, const char *prefix, const char *iri,
                                thicket_error **error);
/* A row of a table, headers included. Its columns are told apart as those of an edge list. */
bool thicket_builder_add_row(thicket_builder *builder, const char *const *fields, size_t count,
                             uint64_t line, thicket_error **error);
/* After this the builder can only be freed. */
thicket_graph *thicket_builder_finish(thicket_builder *builder, thicket_error **error);
void thicket_builder_free(thicket_builder *builder);

typedef enum { THICKET_LABEL_NAME, THICKET_LABEL_IRI, THICKET_LABEL_PATTERN } thicket_label_kind;

/* Gives each terminal that a sentence can hold, then NULL, so that a loader can fetch only the
 * edges that matter. A pattern is given by its name. `*cursor` starts as 0. */
const char *thicket_grammar_next_label(const thicket_grammar *grammar, size_t *cursor,
                                       thicket_label_kind *kind);

/* ---- Queries: the pairs of vertices joined by a walk that spells a sentence. After a failure, a
 * query starts again from its first pair. ---- */

/* Matches the grammar's terminals with the graph's labels. The search waits for a question. */
thicket_query *thicket_query_new(const thicket_grammar *grammar, const thicket_graph *graph,
                                 const thicket_options *options, thicket_error **error);
/* These set the vertices wanted at one end, NULL for all, and start the query again. */
bool thicket_query_from(thicket_query *query, const uint32_t *vertices, size_t count,
                        thicket_error **error);
bool thicket_query_to(thicket_query *query, const uint32_t *vertices, size_t count,
                      thicket_error **error);
bool thicket_query_count(thicket_query *query, uint64_t *count, thicket_error **error);
/* False, with no error, after the last pair. */
bool thicket_query_next(thicket_query *query, uint32_t *source, uint32_t *target,
                        thicket_error **error);

/* The next walk between the last pair, shortest first, of as many as the option "paths" asks for.
 * The steps live until the next call on the query. False, with no error, after the last. */
bool thicket_query_next_walk(thicket_query *query, const thicket_step **steps, size_t *length,
                             thicket_error **error);
/* All derivations of all walks between the wanted ends. The forest may outlive the query. Fails
 * with THICKET_REJECTED where there is no such walk. */
thicket_forest *thicket_query_forest(thicket_query *query, thicket_error **error);
void thicket_query_free(thicket_query *query);

/* ---- Sharing a query among processes, or ranks, over a transport such as MPI. ---- */

/* Every rank calls this at the same point, on the thread that called the library. It gives each
 * the bytes of all, one after the other in the order of the ranks, in memory that is aligned as by
 * malloc and lasts until the next exchange. Lengths are multiples of four. Returning false ends the
 * work with THICKET_STOPPED; it is also how a rank must learn that another has failed. */
typedef bool thicket_exchange(void *context, const void *mine, size_t length, const void **all,
                              size_t *all_length);
/* Makes the queries that take these options one of `ranks` shares, counted from 0. All ranks must
 * ask the same questions of the same grammar and graph. Each then counts and lists only its own
 * pairs, in their usual order; the pairs that share their leading end belong to one rank. */
bool thicket_options_share(thicket_options *options, uint32_t rank, uint32_t ranks,
                           thicket_exchange *exchange, void *context, thicket_error **error);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif
#endif
