/* Runs the programs under examples/library. In a sanitized build, a leak fails them too. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/command.h"
#include "tests/support/files.h"

static void expect(const char *command, int status, const char *out, const char *err) {
    Outcome outcome = test_run(BINARY_DIR "/examples/%s", command);
    cr_assert_eq(outcome.status, status, "%s", outcome.err);
    cr_assert_str_eq(outcome.out, out, "%s", outcome.out);
    cr_assert(strstr(outcome.err, err) && !strstr(outcome.err, "Sanitizer"), "%s", outcome.err);
}

Test(examples, calculator) {
    expect("calculator '1 + 2 * 3' '-(4 - 6) / 8' '8 - 2 - 1.5' '-2 + 3'", 0, "7\n0.25\n4.5\n1\n",
           "");
    expect("calculator 2 '1 + * 2'", 1, "2\n", ":1:5: error:");
    int lines = 0;
    for (char *at = test_read_file(SOURCE_DIR "/examples/library/calculator.c", NULL); *at; at++) {
        lines += *at == '\n';
    }
    cr_assert_lt(lines, 60);
}

Test(examples, same_generation) {
    expect("same_generation Dora", 0,
           "Dora: Dora -> Ben <- Dora\nEmil: Dora -> Ben <- Emil\n"
           "Finn: Dora -> Ben -> Ada <- Cleo <- Finn\n",
           "");
    expect("same_generation Dorra", 2, "", "Dora");
}

Test(examples, completer) {
    expect("completer", 0, "select\n", "");
    expect("completer select name", 0, ",\nfrom\n", "");
    expect("completer select name from people", 0, "(end)\nwhere\n", "");
    expect("completer select from", 1, "", ":1:8: error:");
}
