/* A damaged grammar of any notation is read or refused; and what is read can be printed, read
 * back and explained. */
#include "tests/grammar/reading.h"

static const char *const samples[] = {
    ("%start S\n%skip /[ \\t]+|#.*/\n%left '+' NEG\n%prefix ex: <http://x/>\n%token X\n%drop ','\n"
     "S -> S@l '+' S => add | ~'(' (S (',' S)*)? ~')' %splice | N{1,3} %prec NEG [0.5]\n"
     "  | \"é\\n\"i X ^ex:a C[k] ret[k] %weight -1.5\nC[k] → call[k] S | <b c>[k]\n"
     "N = /\\p{L}[^\\d\\]a-f]*(?:x|\\u{e9}){2}/i\n"),
    ("%{ int a = '}'; %}\n%union { int n; }\n%token <n> A 3 \"a\" B E 0\n%left '+' B\n%start "
     "s\n%%\n"
     "s[x]: s '+' s { f(\"}\"); } | A {} \"a\"[y] %prec B | error '\\n' E | %empty /* c */ "
     ";\n%%\n"),
    ("a = 1*2( \"xy\" / %x30-39.41 ) [ b ] ; note\r\nb = %s\"Z\" / 0<prose> DIGIT\r\nb =/ *a\r\n"),
    ("Production:\nS\tA_i\tb_i\nA_i\ta_i\tS\nS\n\nInsert:\nS\n\nCount:\nS, A_i\n"),
    ("<a> ::= \"\\\" <b> | ''\n-> <b> ::= <a> \"x\" | y\n")};

static char *damaged(const char *sample, Random *random) {
    char *text = test_format("%s", sample);
    for (uint32_t edits = 1 + random_below(random, 3); edits > 0; edits--) {
        uint32_t length = (uint32_t)strlen(text);
        uint32_t at = random_below(random, length + 1);
        uint32_t lost = random_below(random, random_percent(random, 5) ? length + 1 : 4);
        const char *piece = sample + random_below(random, (uint32_t)strlen(sample));
        text = test_format("%.*s%.*s%s", (int)at, text, (int)random_below(random, 4), piece,
                           text + MIN(at + lost, length));
    }
    return text;
}

Test(damage, is_read_or_refused) {
    int read = 0;
    for (uint64_t seed = 0; seed < 5000; seed++) {
        Random random = random_seeded(seed);
        char *text = damaged(samples[seed % COUNT_OF(samples)], &random);
        thicket_error *error;
        thicket_grammar *grammar = thicket_grammar_from_text(text, NULL, &error);
        if (grammar) {
            const thicket_grammar *again = read_with(written(grammar), "");
            cr_assert_eq(again->grammar->rule_count, grammar->grammar->rule_count, "%s", text);
            cr_assert_str_neq(member(check_json(grammar, "max-search=200"), "rules"), "(absent)");
            read++;
        } else {
            cr_assert_eq(thicket_error_status(error), THICKET_INVALID, "%s", text);
        }
        thicket_error_free(error);
        thicket_grammar_free(grammar);
    }
    cr_expect_gt(read, 500);
}
