/* Belongs with the grammars. Writes a grammar and its finished tables as `thicket compile` does.
 * thicket_grammar_read takes such a file too. Options: tables, of which "auto" here means "lalr".
 */
bool thicket_grammar_compile(const thicket_grammar *grammar, FILE *stream,
                             const thicket_options *options, thicket_error **error);
