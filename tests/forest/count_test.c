/* Counts of any size, against GMP's own formulas. */
#include <gmp.h>

#include "parsed.h"

static void assert_count(const char *grammar, const char *text, mpz_t expected) {
    const char *digits = test_own(mpz_get_str(NULL, 10, expected));
    mpz_clear(expected);
    cr_assert_str_eq(printed(grammar, text, THICKET_FORMAT_COUNT, ""), test_format("%s\n", digits));
}

Test(count, catalan_numbers) {
    static const unsigned long sizes[] = {0, 1, 5, 35, 36, 37, 38, 70, 200};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        mpz_t catalan;
        mpz_init(catalan);
        mpz_bin_uiui(catalan, 2 * sizes[i], sizes[i]);
        mpz_divexact_ui(catalan, catalan, sizes[i] + 1);
        assert_count("E -> E \"+\" E | \"a\"", test_format("a%s", repeated("+a", sizes[i])),
                     catalan);
    }
}

Test(count, a_long_list_of_ambiguous_items) {
    mpz_t power;
    mpz_init(power);
    mpz_ui_pow_ui(power, 3, 50000);
    assert_count("L -> I*\nI -> A | B | \"x\"\nA -> \"x\"\nB -> \"x\"", repeated("x", 50000),
                 power);
}

Test(count, a_list_that_splits_in_many_ways) {
    mpz_t fibonacci;
    mpz_init(fibonacci);
    mpz_fib_ui(fibonacci, 5001);
    assert_count("L -> I+\nI -> \"x\" | \"x\" \"x\"", repeated("x", 5000), fibonacci);
}

Test(count, ways_to_derive_nothing) {
    char *grammar = "";
    for (int level = 0; level < 10; level++) {
        grammar = test_format("%sA%d -> A%d A%d\n", grammar, level, level + 1, level + 1);
    }
    mpz_t power;
    mpz_init(power);
    mpz_ui_pow_ui(power, 2, 1024);
    assert_count(test_format("%sA10 -> B | %%empty\nB -> %%empty", grammar), "", power);
}

Test(count, cycles_and_rejections) {
    assert_text(printed("S -> S | \"a\"", "a", THICKET_FORMAT_COUNT, ""), "infinite\n");
    assert_text(printed("S -> \"a\" | C \"b\"\nC -> C | %empty", "a", THICKET_FORMAT_COUNT, ""),
                "1\n");
    assert_text(printed("S -> \"a\"", "aa", THICKET_FORMAT_COUNT, ""), "0\n");
}
