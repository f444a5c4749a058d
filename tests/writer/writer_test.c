/* The writer's buffer and its escapes. */
#include <criterion/criterion.h>
#include <jansson.h>

#include "core/base/writer.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

typedef void Escaper(Writer *writer, const char *text, size_t length);

static char *escaped(Escaper *escape, const char *text, size_t length) {
    Call call;
    call_begin(&call, NULL, NULL);
    if (setjmp(call.escape)) {
        cr_assert_fail("the writer failed");
    }
    Writer writer = writer_to_memory(&call.scratch);
    escape(&writer, text, length);
    char *result = test_format("%s", writer_text(&writer));
    call_end(&call);
    return result;
}

#define ESCAPED(escape, literal) escaped(escape, literal, sizeof(literal) - 1)
#define AWKWARD "a\"\\<&'\n\0é\xFF"

Test(writer, escapes_each_format) {
    cr_assert_str_eq(ESCAPED(write_json, AWKWARD), "\"a\\\"\\\\<&'\\n\\u0000é\uFFFD\"");
    cr_assert_str_eq(ESCAPED(write_quoted, AWKWARD), "\"a\\\"\\\\<&'\\n\\x00é\\xFF\"");
    cr_assert_str_eq(ESCAPED(write_dot, AWKWARD), "a\\\"\\\\<&amp;'\\\\n\\\\x00é\\\\xFF");
    cr_assert_str_eq(ESCAPED(write_html, AWKWARD), "a&#34;\\&#60;&#38;&#39;\n\uFFFDé\uFFFD");
}

Test(writer, any_bytes_make_a_json_string) {
    Random random = random_seeded(1);
    for (int round = 0; round < 2000; round++) {
        char text[12];
        bool ascii = round % 2;
        for (size_t i = 0; i < sizeof text; i++) {
            text[i] = (char)random_below(&random, ascii ? 128 : 256);
        }
        json_t *string = json_loads(escaped(write_json, text, sizeof text),
                                    JSON_DECODE_ANY | JSON_ALLOW_NUL, NULL);
        cr_assert(json_is_string(string));
        cr_assert(!ascii || memcmp(json_string_value(string), text, sizeof text) == 0);
        json_decref(string);
    }
}

static thicket_error *write_numbers(FILE *stream) {
    static thicket_error *error;
    Call call;
    call_begin(&call, NULL, &error);
    if (setjmp(call.escape)) {
        return error;
    }
    Writer writer = writer_to_stream(&call, stream);
    write_number(&writer, 0);
    write_repeat(&writer, ' ', 100000);
    write_number(&writer, UINT64_MAX);
    write_format(&writer, "%200000d", 10);
    writer_flush(&writer);
    call_end(&call);
    return NULL;
}

Test(writer, takes_more_than_its_buffer) {
    char *path = test_scratch_path("numbers");
    FILE *stream = fopen(path, "w");
    cr_assert_null(write_numbers(stream));
    fclose(stream);
    cr_assert_str_eq(test_read_file(path, NULL),
                     test_format("0%100000s18446744073709551615%200000d", "", 10));
}

Test(writer, a_failed_write_fails_the_call) {
    FILE *stream = fopen("/dev/full", "w");
    thicket_error *error = write_numbers(stream);
    fclose(stream);
    cr_assert_eq(thicket_error_status(error), THICKET_INVALID);
    cr_assert_str_eq(thicket_error_message(error),
                     "cannot write the output: No space left on device");
    thicket_error_free(error);
}
