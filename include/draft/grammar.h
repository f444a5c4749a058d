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

/* ---- Printing a grammar ---- */

/* In Thicket's notation, whichever it was read from. */
bool thicket_grammar_write(const thicket_grammar *grammar, FILE *stream, thicket_error **error);
