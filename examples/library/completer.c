/* Prints what may follow some words, with a lexer of its own: completer select name from */
#include <string.h>
#include <thicket.h>

static const char rules[] = "%token NAME\n"
                            "Query -> 'select' ('*' | NAME (',' NAME)*) 'from' NAME Filter?\n"
                            "Filter -> 'where' NAME '=' NAME ('and' NAME '=' NAME)*\n";

static bool push_word(thicket_parser *parser, const thicket_grammar *grammar, const char *word,
                      thicket_error **error) {
    thicket_token token = thicket_grammar_token(grammar, word);
    if (token == THICKET_END) {
        token = thicket_grammar_token(grammar, "NAME");
    }
    return thicket_push(parser, token, word, strlen(word), error) &&
           thicket_push_skipped(parser, " ", 1, error);
}

int main(int argc, char **argv) {
    thicket_error *error;
    thicket_grammar *grammar = thicket_grammar_from_text(rules, NULL, &error);
    thicket_parser *parser = grammar ? thicket_parser_new(grammar, NULL, &error) : NULL;
    for (int i = 1; i < argc && !error; i++) {
        push_word(parser, grammar, argv[i], &error);
    }
    enum { MOST_TOKENS = 16 };
    thicket_token next[MOST_TOKENS];
    size_t count = error ? 0 : thicket_push_expected(parser, next, MOST_TOKENS, &error);
    for (size_t i = 0; i < count && i < MOST_TOKENS; i++) {
        puts(next[i] == THICKET_END ? "(end)" : thicket_grammar_token_name(grammar, next[i]));
    }
    int status = (int)thicket_error_status(error);
    fputs(error ? thicket_error_report(error) : "", stderr);
    thicket_error_free(error);
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
    return status;
}
