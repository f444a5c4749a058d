/* Prints 5, the number of ways to group a sum of four terms. */
#include <thicket.h>

#ifdef COMPILED
#include "sum_grammar.h"
#endif

/* The library has a function of this name too, which must not get in the way. */
int pool_new(void);
int pool_new(void) {
    return 0;
}

int main(void) {
#ifdef COMPILED
    thicket_grammar *grammar = sum_grammar(NULL, NULL);
#else
    thicket_grammar *grammar = thicket_grammar_from_text("S -> S '+' S | '1'", NULL, NULL);
#endif
    thicket_parser *parser = thicket_parser_new(grammar, NULL, NULL);
    thicket_forest *forest = thicket_parse_text(parser, "1+1+1+1", 7, NULL);
    puts(forest ? thicket_forest_count(forest, NULL) : "no forest");
    thicket_forest_free(forest);
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
    return pool_new();
}
