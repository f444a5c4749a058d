/* The example grammars on their sample texts. */
#include <criterion/criterion.h>
#include <gmp.h>

#include "tests/support/command.h"
#include "tests/support/files.h"

#define EXAMPLES SOURCE_DIR "/examples"

Test(examples, samples_have_their_readings_and_no_warning) {
    static const char *const cases[][2] = {
        {"arithmetic", "5\n"}, {"english", "5\n"}, {"json", "1\n"}, {"c", "4\n"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Outcome outcome =
            test_run(THICKET " parse " EXAMPLES "/%s.cfg " EXAMPLES "/%s.txt --format count",
                     cases[i][0], cases[i][0]);
        cr_expect_str_eq(outcome.out, cases[i][1], "%s: %s", cases[i][0], outcome.out);
        cr_expect_str_empty(outcome.err);
        cr_expect_eq(outcome.status, 0);
    }
}

Test(examples, two_hundred_operators_give_the_catalan_number) {
    enum { OPERATORS = 200 };
    const char *sum = "a";
    for (int i = 0; i < OPERATORS; i++) {
        sum = test_format("%s+a", sum);
    }
    test_write_text("sum.txt", sum);
    mpz_t catalan;
    mpz_init(catalan);
    mpz_bin_uiui(catalan, 2 * OPERATORS, OPERATORS);
    mpz_divexact_ui(catalan, catalan, OPERATORS + 1);
    const char *wanted = test_format("%s\n", (char *)test_own(mpz_get_str(NULL, 10, catalan)));
    mpz_clear(catalan);
    cr_expect_str_eq(
        test_run(THICKET " parse " SOURCE_DIR "/benchmarks/grammars/sum.cfg sum.txt --format count")
            .out,
        wanted);
}
