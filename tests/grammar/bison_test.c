/* The reader of Bison's files, and the figures of `check` beside Bison's own. */
#include <glob.h>
#include <stdlib.h>

#include "tests/grammar/reading.h"

static const char calculator[] =
    "%{\n#include <stdio.h>\nconst char *s = \"%}\"; /* %} */\n%}\n"
    "%define api.value.type {struct { int a; }}\n"
    "%code requires { char c = '}'; }\n"
    "%token <std::pair<int, a->b>> NUM 300 \"number\" LET _(\"let\") ID\n"
    "%left '+' MINUS\n%precedence NEG\n%token MINUS \"-\"\n%type <int> exp\n%expect 0\n"
    "%%\n"
    "line[all] : exp[e] '\\n' { puts(\"}\"); /* } */ // }\n }\n"
    "  | LET { enter(); } ID <int>{ $$ = 1; }[n] '=' exp '\\012'\n"
    "  | error '\\n' | %empty\n"
    "exp: NUM | exp '+' exp | exp \"-\" exp ;; | MINUS exp { x <<= 1; } %prec NEG\n"
    "%%\nint main(void) { /* \xFF */ }\n";

Test(bison, code_is_skipped_and_mid_rule_actions_are_rules) {
    EXPECT_TEXT(complaints(calculator), "");
    EXPECT_TEXT(
        rules_text(read_with(calculator, "")),
        "line -> exp \"\\n\"; $@1 -> ε; $@2 -> ε; line -> \"let\" $@1 ID $@2 \"=\" exp \"\\n\"; "
        "line -> error \"\\n\"; line -> ε; exp -> \"number\"; exp -> exp \"+\" exp; "
        "exp -> exp \"-\" exp; exp -> \"-\" exp");
}

Test(bison, tokens_come_from_aliases_a_lexer_file_or_words) {
    char *lexer = test_write_text("calc.lex", "NUM = /[0-9]+/\nID = /[a-z]+/\n%skip / +/\n");
    const thicket_grammar *grammar = read_with(calculator, test_format("lexer=%s", lexer));
    EXPECT_TEXT(parsed_with(grammar, "", "1 - 2 + 3\n", THICKET_FORMAT_SEXP),
                "(line (exp (exp (exp \"1\") \"-\" (exp \"2\")) \"+\" (exp \"3\")) \"\\n\")");
    EXPECT_TEXT(tree_count(grammar, "let x = -1\n"), "1");
    EXPECT_TEXT(parsed_with(read_with("%token A B \"b\"\n%%\ns: A B B '+';", ""), "words=on",
                            "A B b +", THICKET_FORMAT_COUNT),
                "1");
    test_write_text("calc.lex", "\nNUMB = /[0-9]+/");
    EXPECT_TEXT(complaints_with(calculator, test_format("lexer=%s", lexer)),
                "2:1: the grammar has no token NUMB");
}

Test(bison, resolving_as_yacc_gives_one_tree) {
    const thicket_grammar *grammar = read_with("%%\ns: 'i' s | 'i' s 'e' s | 'x';", "");
    EXPECT_TEXT(tree_count(grammar, "iixex"), "2");
    EXPECT_TEXT(parsed_with(grammar, "resolve=yacc trees=9", "iixex", THICKET_FORMAT_SEXP),
                "(s \"i\" (s \"i\" (s \"x\") \"e\" (s \"x\")))");
}

Test(bison, dprec_is_a_weight) {
    const thicket_grammar *grammar =
        read_with("%glr-parser\n%%\ns: a %dprec 1 | b %dprec 2 %merge <f>; a: 'x'; b: 'x';", "");
    EXPECT_HOLDS(parsed_with(grammar, "best=on", "x", THICKET_FORMAT_SEXP), "(s (b \"x\"))");
}

Test(bison, what_is_not_supported_is_named) {
    static const char *const cases[][2] = {
        {"%%\ns: %?{ ok } 'a';", "2:4: a predicate is code, so it is taken as true"},
        {"%epp X \"x\"\n%%\ns: 'a';", "1:1: %epp is not a directive of Bison's, and is skipped"},
        {"%define lr.type ielr\n%%\ns: 'a';", "1:9: lr.type has no effect here"},
        {"%start s t\n%%\ns: 'a'; t: 'b';", "1:10: only the first start symbol is used"},
        {"%%\ns: A;", "2:4: A has no rules, and no %token declares it"},
        {"%%\ns: 'a' { \"}\" ;", "2:8: this { is never closed"},
        {"%token s\n%%\ns: 'a';", "3:1: s is a token, so it cannot have rules"},
        {"%%\ns: 'a' %empty;", "2:8: %empty stands in a rule that is not empty"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        EXPECT_HOLDS(complaints(cases[i][0]), cases[i][1]);
    }
}

static char *own_figures(const thicket_grammar *grammar, const char *list) {
    json_t *report = check_json(grammar, test_format("max-search=1000 %s", list));
    return test_format("%s %s %s %s", member(report, "rules"), member(report, "states"),
                       member(report, "shift_reduce"), member(report, "reduce_reduce"));
}

static long sum_before(const char *report, const char *phrase) {
    long sum = 0;
    for (const char *at = report; (at = strstr(at, phrase)); at++) {
        const char *number = at;
        while (number[-1] != ' ') {
            number--;
        }
        sum += strtol(number, NULL, 10);
    }
    return sum;
}

/* From Bison's report; NULL if it refuses the grammar. Without m4 it writes no parser. */
static char *bison_figures(const char *path, const char *type) {
    Outcome outcome = test_run("rm -f report; LC_ALL=C M4=true bison -Wnone -Flr.type=%s "
                               "--report=states --report-file=report -o parser '%s'; cat report",
                               type, path);
    const char *grammar = strstr(outcome.out, "Grammar\n\n");
    if (!grammar) {
        return NULL;
    }
    long rules = 0;
    long states = 0;
    const char *terminals = strstr(grammar, "\nTerminals, with rules");
    for (const char *line = grammar; (line = strchr(line + 1, '\n'));) {
        rules = line < terminals ? MAX(rules, strtol(line, NULL, 10)) : rules;
        states += strncmp(line, "\nState ", 7) == 0;
    }
    return test_format("%ld %ld %ld %ld", rules, states, sum_before(outcome.out, " shift/reduce"),
                       sum_before(outcome.out, " reduce/reduce"));
}

static void compare_with_bison(const char *path) {
    static const char *const kinds[][2] = {{"lalr", "tables=lalr"}, {"canonical-lr", "tables=lr1"}};
    char *text = test_read_file(path, NULL);
    const thicket_grammar *grammar = read_with(text, "");
    const thicket_grammar *again = read_with(written(grammar), "");
    /* With useless rules Bison 3.8.2's canonical tables are wrong: beside some, it finds no
     * conflict in x: %empty | x x x. */
    bool has_useless = false;
    for (uint32_t r = 0; r < grammar->grammar->rule_count; r++) {
        has_useless |= !grammar->grammar->rules[r].useful;
    }
    for (size_t i = 0; i < (has_useless ? 1 : COUNT_OF(kinds)); i++) {
        char *expected = bison_figures(path, kinds[i][0]);
        if (!expected) {
            cr_assert_not(grammar->grammar->symbols[grammar->grammar->start].useful, "%s", text);
            return;
        }
        cr_expect_str_eq(own_figures(grammar, kinds[i][1]), expected, "%s: %s, not %s, for\n%s",
                         kinds[i][0], own_figures(grammar, kinds[i][1]), expected, text);
        cr_expect_str_eq(own_figures(again, kinds[i][1]), expected, "%s", written(grammar));
    }
}

static void need_bison(void) {
    if (test_run("bison --version").status != 0) {
        cr_skip_test("Bison is not installed");
    }
}

Test(bison, its_own_examples_give_its_figures) {
    need_bison();
    glob_t paths;
    glob("/usr/share/doc/bison/examples/*/*.y*", 0, NULL, &paths);
    glob("/usr/share/doc/bison/examples/*/*/*.y*", GLOB_APPEND, NULL, &paths);
    if (paths.gl_pathc == 0) {
        cr_skip_test("Bison's examples are not installed");
    }
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        compare_with_bison(paths.gl_pathv[i]);
    }
    globfree(&paths);
}

Test(bison, corners_give_its_figures) {
    need_bison();
    static const char *const texts[] = {
        calculator, "%token END 0 \"end of file\"\n%%\ns: END | l \"end of file\"; l: 'a' | l 'a';",
        "%no-default-prec\n%left '+' '*'\n%%\ne: e '+' e %prec '+' | e '*' e | 'n';",
        "%nterm u\n%%\ns: 'a' | 'a' | u | t; t: t 'b'; %token X; v: X;",
        "%left '?'\n%%\ne: e '?' e ':' e | epsilon; epsilon: 'n' | .a-b; .a-b: {} {};"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        compare_with_bison(test_write_text("corner.y", texts[i]));
    }
}

static char *random_bison_grammar(Random *random) {
    static const char *const directives[] = {"%left", "%right", "%nonassoc", "%precedence",
                                             "%token"};
    char *text = test_format("%%token P\n");
    for (uint32_t terminal = 0; terminal < 4; terminal++) {
        bool new_level = terminal == 0 || random_percent(random, 70);
        text = test_format("%s%s %s\n", text, new_level ? directives[random_below(random, 5)] : "",
                           (const char *[]){"'a'", "'b'", "P", "'c'"}[terminal]);
    }
    text = test_format("%s%%%%\n", text);
    uint32_t heads = 1 + random_below(random, 3);
    for (uint32_t r = 0, count = heads + 2 + random_below(random, 6); r < count; r++) {
        text = test_format("%s%c:", text, 'x' + (r < heads ? r : random_below(random, heads)));
        for (uint32_t length = random_below(random, 5); length > 0; length--) {
            bool terminal = random_percent(random, r < heads ? 80 : 45);
            text = test_format(terminal ? "%s '%c'%s" : "%s %c%s", text,
                               terminal ? 'a' + random_below(random, 3)
                                        : 'x' + random_below(random, heads),
                               random_percent(random, 4) ? " {}" : "");
        }
        text = test_format("%s%s;\n", text, random_percent(random, 15) ? " %prec P" : "");
    }
    return text;
}

Test(bison, random_grammars_with_precedence_give_its_figures) {
    need_bison();
    const char *wanted = getenv("THICKET_BISON_GRAMMARS");
    for (uint64_t seed = 0; seed < (wanted ? strtoull(wanted, NULL, 10) : 60); seed++) {
        Random random = random_seeded(seed);
        compare_with_bison(test_write_text("random.y", random_bison_grammar(&random)));
    }
}
