/* Runs each fuzz target on its cases, which are its seeds and all that it has ever found, and on
 * seeded random bytes. A target aborts where the library breaks a promise. */
#include <criterion/criterion.h>
#include <glob.h>
#include <libgen.h>

#include "tests/fuzz/targets/targets.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

Test(fuzz, every_case_passes) {
    glob_t found;
    cr_assert_eq(glob(SOURCE_DIR "/tests/fuzz/cases/*/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Bytes input;
        input.data = (const uint8_t *)test_read_file(found.gl_pathv[i], &input.size);
        FuzzTarget *target = fuzz_target(basename(dirname(found.gl_pathv[i])));
        cr_assert_not_null(target, "%s has no target", found.gl_pathv[i]);
        target(input);
    }
    globfree(&found);
}

Test(fuzz, generated_grammars_pass) {
    FuzzTarget *const targets[] = {fuzz_parse, fuzz_query, fuzz_analysis};
    Random random = random_seeded(1);
    for (int round = 0; round < 600; round++) {
        uint8_t bytes[120];
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = (uint8_t)random_below(&random, 256);
        }
        targets[round % 3]((Bytes){bytes, random_below(&random, sizeof bytes)});
    }
}
