/* The grammar, its table and its automaton. */
#include <stdlib.h>

#include "escape.h"
#include "page.h"

enum {
    MOST_WITH_CLOSURES = 120, /* in a larger automaton, states list only their kernel items */
    MOST_DRAWN_IN_FULL = 24,  /* in a larger one, they are drawn as bare numbers */
    MOST_DRAWN = 40,
    COMFORTABLE_BYTES = 4 << 20
};

static bool print_tables(Page *page, thicket_report_format format, uint64_t states, bool compact,
                         FILE *stream) {
    thicket_options *options = page->cli->options;
    thicket_error *error;
    char number[24];
    snprintf(number, sizeof number, "%ju", (uintmax_t)states);
    if (thicket_options_set(options, "states", number, &error) &&
        thicket_options_set(options, "compact", compact ? "on" : "off", &error)) {
        thicket_grammar_tables(page->grammar, 0, format, stream, options, &error);
    }
    return page_check(page, error);
}

static bool print_json(Page *page, uint64_t states, bool compact, Buffer *json) {
    buffer_free(json);
    return buffer_open(page->cli, json) &&
           print_tables(page, THICKET_REPORT_JSON, states, compact, json->stream) &&
           buffer_finish(page->cli, json);
}

static uint64_t state_count(const char *json) {
    static const char member[] = "\"state_count\":";
    const char *found = strstr(json, member);
    return found ? strtoull(found + strlen(member), NULL, 10) : 0;
}

static bool draw_automaton(Page *page, uint64_t total) {
    uint64_t drawn = page->cuts.states < MOST_DRAWN ? page->cuts.states : MOST_DRAWN;
    fprintf(page_member(page, "drawnStates"), "%ju", (uintmax_t)(drawn < total ? drawn : total));
    FILE *dot = picture_begin(page);
    if (dot && !print_tables(page, THICKET_REPORT_DOT, drawn, total > MOST_DRAWN_IN_FULL, dot)) {
        fclose(dot);
        return false;
    }
    return dot && picture_finish(page, dot, "automaton");
}

bool page_add_tables(Page *page) {
    Buffer json = {0};
    bool done = print_json(page, page->cuts.states, true, &json);
    uint64_t total = done ? state_count(json.text) : 0;
    if (done && total <= MOST_WITH_CLOSURES) {
        done = print_json(page, page->cuts.states, false, &json);
    } else if (done && json.length > COMFORTABLE_BYTES && !cli_has(page->cli, "states")) {
        page->cuts.states = 1 + page->cuts.states * COMFORTABLE_BYTES / json.length;
        done = print_json(page, page->cuts.states, true, &json);
    }
    if (done) {
        fputs(total > MOST_WITH_CLOSURES ? "true" : "false", page_member(page, "kernelsOnly"));
        put_embedded_json(page_member(page, "tables"), json.text, json.length);
    }
    buffer_free(&json);
    return done && draw_automaton(page, total);
}
