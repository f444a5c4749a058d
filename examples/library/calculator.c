/* Evaluates each argument: calculator '1 + 2 * 3' '-(4 - 6) / 8' */
#include <stdlib.h>
#include <string.h>
#include <thicket.h>

static const char rules[] = "%left '+' '-'\n %left '*' '/'\n %right NEGATE\n"
                            "E -> E '+' E => add | E '-' E => subtract\n"
                            "   | E '*' E => multiply | E '/' E => divide\n"
                            "   | '-' E %prec NEGATE => negate | '(' E ')' => group | NUMBER\n"
                            "NUMBER = /[0-9]+(\\.[0-9]+)?/\n";

static bool evaluate(void *input, thicket_node node, size_t reading, const void *children,
                     void *value) {
    const char *name = thicket_node_name(node, reading);
    const double *of = children;
    *(double *)value = !strcmp(name, "NUMBER")
                           ? strtod((char *)input + thicket_node_start(node), NULL)
                       : !strcmp(name, "add")      ? of[0] + of[2]
                       : !strcmp(name, "subtract") ? of[0] - of[2]
                       : !strcmp(name, "multiply") ? of[0] * of[2]
                       : !strcmp(name, "divide")   ? of[0] / of[2]
                       : !strcmp(name, "negate")   ? -of[1]
                       : !strcmp(name, "group")    ? of[1]
                       : !strcmp(name, "E")        ? of[0]
                                                   : 0;
    return true;
}

int main(int argc, char **argv) {
    thicket_error *error;
    thicket_grammar *grammar = thicket_grammar_from_text(rules, NULL, &error);
    thicket_parser *parser = grammar ? thicket_parser_new(grammar, NULL, &error) : NULL;
    for (int i = 1; i < argc && !error; i++) {
        thicket_forest *forest = thicket_parse_text(parser, argv[i], strlen(argv[i]), &error);
        thicket_node root;
        double value;
        if (forest && thicket_forest_root(forest, NULL, &root, &error) &&
            thicket_fold(root, sizeof value, evaluate, NULL, argv[i], &value, &error)) {
            printf("%g\n", value);
        }
        thicket_forest_free(forest);
    }
    int status = (int)thicket_error_status(error);
    fputs(error ? thicket_error_report(error) : "", stderr);
    thicket_error_free(error);
    thicket_parser_free(parser);
    thicket_grammar_free(grammar);
    return status;
}
