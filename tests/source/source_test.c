/* Sources: decoding, windows, places and lines. */
#include <criterion/criterion.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "core/text/nearest.h"
#include "core/text/source.h"
#include "core/text/utf8.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

#define BYTES(literal) literal, sizeof(literal) - 1

/* The whole text, followed by the message that ended it, if any. */
static char *drain(thicket_source *source) {
    Call call;
    thicket_error *error;
    call_begin(&call, NULL, &error);
    if (setjmp(call.escape)) {
        char *message = test_format("%s", thicket_error_message(error));
        thicket_error_free(error);
        return message;
    }
    while (source_read_more(&call, source, 0)) {
    }
    bool bad = source->state == SOURCE_BAD_BYTES;
    char *text = test_format("%.*s%s", (int)source->length, source->window,
                             bad ? source_bad_bytes_message(&call, source) : "");
    call_end(&call);
    return text;
}

/* Reads the bytes from memory and from a file, which must agree. */
static char *decoded(const char *bytes, size_t length, const char *encoding) {
    thicket_options *options = thicket_options_new();
    cr_assert(!encoding || thicket_options_set(options, "encoding", encoding, NULL));
    thicket_source *memory = thicket_source_from_memory(bytes, length, "m", options, NULL);
    thicket_source *file = thicket_source_open(test_write_file("f", bytes, length), options, NULL);
    char *text = drain(memory);
    cr_assert_str_eq(drain(file), text);
    thicket_source_free(memory);
    thicket_source_free(file);
    thicket_options_free(options);
    return text;
}

Test(source, decodes_what_people_save) {
    cr_assert_str_eq(decoded(BYTES(""), NULL), "");
    cr_assert_str_eq(decoded(BYTES("\xEF\xBB\xBFx"), NULL), "x");
    cr_assert_str_eq(decoded(BYTES("\xFF\xFEx\0\x3D\xD8\x00\xDE"), NULL), "x😀");
    cr_assert_str_eq(decoded(BYTES("\xFE\xFF\0x\0\xE9"), NULL), "xé");
    cr_assert_str_eq(decoded(BYTES("\xFF\xFE\0\0x\0\0\0"), NULL), "x");
    cr_assert_str_eq(decoded(BYTES("x\0y\0\x16\x04"), NULL), "xyЖ");
    cr_assert_str_eq(decoded(BYTES("\0x\0y"), NULL), "xy");
    cr_assert_str_eq(decoded(BYTES("\xE9\x80"), "windows-1252"), "é€");
    cr_assert_str_eq(decoded(BYTES("\xEF\xBB\xBF\xC3\xA9"), "latin1"), "é");
}

Test(source, names_the_option_for_bad_bytes) {
    cr_assert(strstr(decoded(BYTES("caf\xE9"), NULL), "cafbyte 0xE9 is not UTF-8; name the file's "
                                                      "encoding with --encoding"));
    cr_assert(strstr(decoded(BYTES("\xFF\xFEx\0y"), NULL), "xthese bytes are not UTF-16LE"));
    cr_assert(strstr(decoded(BYTES("x\x81y"), "windows-1252"), "xthese bytes are not windows"));
}

Test(source, refuses_what_it_cannot_read) {
    thicket_error *error;
    cr_assert_null(thicket_source_open(SOURCE_DIR, NULL, &error));
    cr_assert_str_eq(thicket_error_message(error), "cannot read: it is a directory");
    thicket_error_free(error);
    cr_assert_null(thicket_source_open(test_scratch_path("absent"), NULL, &error));
    cr_assert_str_eq(thicket_error_message(error), "cannot open: No such file or directory");
    thicket_error_free(error);
}

static char *random_text(Random *random, size_t least) {
    static const char *const pieces[] = {"a", "word ", "é", "€", "😀", "\n", "\r", "\r\n"};
    char *text = test_own(malloc(least + 8));
    for (char *end = text; end < text + least;) {
        end = stpcpy(end, pieces[random_below(random, COUNT_OF(pieces))]);
    }
    return text;
}

Test(source, inflates_all_members_and_notices_a_cut) {
    Random random = random_seeded(1);
    char *text = random_text(&random, 400000);
    char *path = test_scratch_path("text.gz");
    for (int member = 0; member < 2; member++) {
        gzFile file = gzopen(path, "ab");
        gzputs(file, text);
        gzclose(file);
    }
    size_t length;
    char *bytes = test_read_file(path, &length);
    cr_assert(strcmp(decoded(bytes, length, NULL), test_format("%s%s", text, text)) == 0);
    cr_assert_str_eq(decoded(bytes, length - 1, NULL), "damaged gzip data: it is cut short");
}

Test(source, places_in_a_moving_window_equal_a_plain_count) {
    Random random = random_seeded(2);
    char *text = random_text(&random, 900000);
    thicket_source *source = thicket_source_open(test_write_text("text", text), NULL, NULL);
    Call call;
    call_begin(&call, NULL, NULL);
    cr_assert(!setjmp(call.escape));
    uint64_t line = 1;
    uint64_t column = 1;
    for (size_t at = 0; text[at]; at += utf8_width(text[at])) {
        while (at >= source->base + source->length) {
            cr_assert(source_read_more(&call, source, at));
        }
        if (random_below(&random, 5000) == 0) {
            Place place = source_place(&call, source, at);
            cr_assert(place.line == line && place.column == column && place.offset == at);
            cr_assert(memcmp(place.excerpt, text + at - place.caret, place.excerpt_length) == 0);
        }
        line += text[at] == '\r' || (text[at] == '\n' && (!at || text[at - 1] != '\r'));
        column = is_line_end(text[at]) ? 1 : column + 1;
    }
    cr_assert_leq(source->capacity, 2 * INPUT_PIECE);
    call_end(&call);
    thicket_source_free(source);
}

Test(source, lines_come_without_waiting_and_fail_alone, .timeout = 20) {
    static const char *const sent[] = {"a\r", "\nb\xFF\n", "\n", "c\r\n"};
    static const char *const got[] = {"a", "bbyte 0xFF", "", "c"};
    int ends[2];
    cr_assert_eq(pipe(ends), 0);
    FILE *stream = fdopen(ends[0], "r");
    thicket_source *source = thicket_source_from_stream(stream, "pipe", NULL, NULL);
    for (size_t i = 0; i < COUNT_OF(sent); i++) {
        cr_assert_gt(write(ends[1], sent[i], strlen(sent[i])), 0);
        thicket_source *line = thicket_source_next_line(source, NULL);
        cr_assert_eq(line->first_line, i + 1);
        cr_assert_str_eq(test_format("%.10s", drain(line)), got[i]);
    }
    close(ends[1]);
    cr_assert_null(thicket_source_next_line(source, NULL));
    thicket_source_free(source);
    cr_assert_eq(fclose(stream), 0);
}

Test(utf8, bulk_validation_equals_decoding_one_by_one) {
    static const uint8_t edges[] = {0x20, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1,
                                    0xC2, 0xE0, 0xE1, 0xED, 0xF0, 0xF1, 0xF4, 0xF5, 0xFF};
    Random random = random_seeded(3);
    const char *clean = random_text(&random, 2100);
    char text[2100];
    for (int round = 0; round < 60000; round++) {
        memcpy(text, clean, sizeof text);
        size_t spot = random_below(&random, round % 8 ? 100 : sizeof text - 20);
        while (utf8_is_continuation(text[spot])) {
            spot++;
        }
        for (size_t i = 0; i < 4 || utf8_is_continuation(text[spot + i]); i++) {
            text[spot + i] = (char)edges[i < 4 ? random_below(&random, i ? 8 : 18) : 0];
        }
        size_t valid = 0;
        for (uint32_t point, width; (width = utf8_decode(text + valid, 2100 - valid, &point));) {
            valid += width;
        }
        if (utf8_valid_prefix(&default_options, text, sizeof text) != valid) {
            cr_assert_fail("round %d", round);
        }
    }
}

Test(nearest, finds_slips) {
    cr_assert_eq(edit_distance(BYTES("Exrp"), BYTES("expr")), 1);
    cr_assert_eq(edit_distance(BYTES("kitten"), BYTES("sitting")), 3);
    cr_assert_eq(edit_distance(BYTES("é"), BYTES("")), 1);
}
