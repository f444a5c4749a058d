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
