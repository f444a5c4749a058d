/* Lines of numbers are scanned a word at a time, and on several threads, to the same effect as when
 * they are split byte by byte. */
#include <criterion/criterion.h>
#include <string.h>

#include "core/base/hash.h"
#include "tests/queries/model.h"
#include "tests/support/files.h"

#define PICK(random, texts) (texts)[random_below(random, sizeof(texts) / sizeof *(texts))]

typedef struct {
    const char *columns; /* the option */
    const char *parts;   /* n is a number, l the label, and i an index that may be left out */
} Layout;

static const Layout layouts[] = {{"source,target,label,index", "nnli"},
                                 {"source,label,target", "nln"},
                                 {"label,target,source,index", "lnni"},
                                 {"source,index,label,target", "nnln"},
                                 {"source,-,target,label", "nnnl"}};

/* One field in `rarity` is odd. */
static void write_field(FILE *stream, Random *random, char part, uint32_t rarity) {
    static const char *const labels[] = {"a", "7", "eight_by", "é-(x)", "sixteen_bytes_ok"};
    static const char *const odd_labels[] = {"seventeen_bytes_x", "eight_byt", "%",  "a:b",
                                             "\uFEFFa",           "a\x01",     "a;", "a,"};
    static const char *const odd_numbers[] = {
        "00",    "07", "12345678", "123456789", "4294967303", "7x", "7.0",
        "\"7\"", "-7", "7:",       "/",         "7é",         " 7", "99999999"};
    bool odd = random_below(random, rarity) == 0;
    if (part == 'l') {
        fputs(odd ? PICK(random, odd_labels) : PICK(random, labels), stream);
    } else if (odd) {
        fputs(PICK(random, odd_numbers), stream);
    } else {
        fprintf(stream, "%u", random_below(random, 1U << random_below(random, 24)));
    }
}

static void write_lines(Random *random, Layout layout, uint32_t count, uint32_t rarity) {
    static const char *const ends[] = {"\n", "\r\n", "\r"};
    static const char *const odd_ends[] = {"\n\n", "\r\r\n", " \n", "\n# note\n", "\n\r", "\n1\n"};
    char separator = "\t,; "[random_below(random, 4)];
    const char *end = PICK(random, ends);
    FILE *stream = fopen(test_scratch_path("edges"), "w");
    for (uint32_t line = 0; line < count; line++) {
        for (const char *part = layout.parts; *part; part++) {
            if (*part != 'i' || random_percent(random, 30)) {
                fwrite(&separator, 1, part != layout.parts, stream);
                write_field(stream, random, *part, rarity);
            }
        }
        fputs(random_below(random, 4 * rarity) ? end : PICK(random, odd_ends), stream);
    }
    fclose(stream);
}

static void digest_text(uint64_t *digest, const char *text) {
    *digest = hash_word(*digest) ^ (text ? hash_bytes(text, strlen(text)) : 0);
}

static void digest_warning(void *digest, const thicket_error *warning) {
    digest_text(digest, thicket_error_report(warning));
}

/* Of the messages, the names, and the edges in their order. */
static uint64_t read_digest(Layout layout, const char *fast_path, const char *threads,
                            uint64_t *edges) {
    uint64_t digest = 0;
    thicket_options *options = options_of((const char *[]){"columns", layout.columns, "fast-path",
                                                           fast_path, "threads", threads, NULL});
    thicket_options_on_warning(options, digest_warning, &digest);
    thicket_source *source = thicket_source_open(test_scratch_path("edges"), NULL, NULL);
    thicket_error *error;
    thicket_graph *graph = thicket_graph_read(source, NULL, options, &error);
    digest_text(&digest, graph ? NULL : thicket_error_report(error));
    uint32_t from;
    thicket_step step;
    for (uint64_t cursor = 0; graph && thicket_graph_next_edge(graph, &cursor, &from, &step);) {
        const char *name = thicket_graph_vertex_name(graph, step.vertex, NULL);
        digest = hash_word(digest + from) + thicket_graph_vertex(graph, name);
        digest_text(&digest, thicket_graph_vertex_name(graph, from, NULL));
        digest_text(&digest, name);
        digest_text(&digest, step.label);
        digest_text(&digest, step.index);
        ++*edges;
    }
    thicket_error_free(error);
    thicket_graph_free(graph);
    thicket_source_free(source);
    thicket_options_free(options);
    return digest;
}

/* Gives the edges that were read. */
static uint64_t compare_readers(uint32_t seed, uint32_t lines, uint32_t rarity) {
    Random random = random_seeded(seed);
    Layout layout = layouts[seed % (sizeof layouts / sizeof *layouts)];
    write_lines(&random, layout, lines, rarity);
    uint64_t edges = 0;
    uint64_t plain = read_digest(layout, "off", "1", &edges);
    cr_assert_eq(read_digest(layout, "on", "1", &edges), plain, "seed %u", seed);
    cr_assert_eq(read_digest(layout, "on", "3", &edges), plain, "seed %u", seed);
    return edges / 3;
}

Test(number_lines, among_many_other_lines) {
    uint64_t edges = 0;
    for (uint32_t seed = 0; seed < 600; seed++) {
        edges += compare_readers(seed, 300, 40);
    }
    cr_assert_gt(edges, 30000);
}

Test(number_lines, in_runs_that_threads_share) {
    uint64_t edges = 0;
    for (uint32_t seed = 0; seed < 12; seed++) {
        edges += compare_readers(seed, 70000, 20000 << seed % 3);
    }
    cr_assert_gt(edges, 400000);
}
