/* Gives each name beyond ASCII a plain form, and looks for another vertex with the same. */
#include "core/graph/twins.h"

#include <utf8proc.h>

#include "core/grammar/characters.h"

#define LONGEST_NAME 256

typedef enum { BY_FORM, BY_INVISIBLE, BY_SPACE, BY_QUOTES, DIFFERENCE_COUNT } Difference;

typedef struct {
    utf8proc_int32_t letters[LONGEST_NAME + 1];
    Text text; /* lies in `letters`; empty if the name is too long to tell */
    Difference difference;
} PlainForm;

static bool is_ascii(Text name) {
    uint8_t bits = 0;
    for (size_t i = 0; i < name.length; i++) {
        bits |= (uint8_t)name.text[i];
    }
    return bits < 0x80;
}

static void make_plain(Text name, PlainForm *form) {
    utf8proc_int32_t *letters = form->letters;
    utf8proc_ssize_t length =
        utf8proc_decompose((const utf8proc_uint8_t *)name.text, (utf8proc_ssize_t)name.length,
                           letters, LONGEST_NAME, UTF8PROC_DECOMPOSE);
    form->difference = BY_FORM;
    utf8proc_ssize_t count = 0;
    for (utf8proc_ssize_t i = 0; length <= LONGEST_NAME && i < length; i++) {
        utf8proc_int32_t letter = letters[i];
        if (letter >= 0x80 && character_is_space((uint32_t)letter)) {
            form->difference = BY_SPACE;
            letter = ' ';
        }
        if (letter >= 0x80 && utf8proc_get_property(letter)->ignorable) {
            form->difference = BY_INVISIBLE;
        } else if (letter != ' ' || count) {
            letters[count++] = letter;
        }
    }
    while (count && letters[count - 1] == ' ') {
        count--;
    }
    if (count > 2 && character_is_curly_quote((uint32_t)letters[0]) &&
        character_is_curly_quote((uint32_t)letters[count - 1])) {
        form->difference = BY_QUOTES;
        letters++;
        count -= 2;
    }
    length = utf8proc_reencode(letters, count, UTF8PROC_COMPOSE | UTF8PROC_STABLE);
    form->text = (Text){(const char *)letters, (size_t)MAX(length, 0)};
}

static void warn_of_twin(const Table *table, Vertex odd, Vertex other, Difference difference) {
    static const char *const causes[DIFFERENCE_COUNT] = {
        "in Unicode form (NFC or NFD)", "by an invisible character, such as U+200B",
        "by a no-break or other unusual space", "by curly quotes, which quote nothing"};
    EdgeVec edges = table->builder->edges;
    uint32_t edge = 0;
    while (edge < edges.count && edges.items[edge].part[EDGE_FROM] != odd &&
           edges.items[edge].part[EDGE_TO] != odd) {
        edge++;
    }
    const thicket_graph *graph = table->builder->graph;
    Place place = edge < edges.count ? doubts_place(table, edge) : (Place){.file = graph->file};
    call_warn(table_call(table), &place, "'%.*s' and '%.*s' are two vertices, but differ only %s",
              SHOWN(names_text(&graph->vertices, odd)), SHOWN(names_text(&graph->vertices, other)),
              causes[difference]);
}

void warn_of_twins(const Table *table) {
    Pool *scratch = &table_call(table)->scratch;
    const Names *vertices = &table->builder->graph->vertices;
    Names forms = {0}; /* those that no vertex bears */
    IndexVec first_with = {0};
    bool warned[DIFFERENCE_COUNT] = {0};
    for (Vertex vertex = 0; vertex < vertices->count; vertex++) {
        Text name = names_text(vertices, vertex);
        if (is_ascii(name)) {
            continue;
        }
        PlainForm form;
        make_plain(name, &form);
        if (!form.text.length || text_equals(form.text, name)) {
            continue;
        }
        Vertex twin = names_find(vertices, form.text);
        if (twin == NONE) {
            uint32_t id = names_add(scratch, &forms, form.text);
            if (id >= first_with.count) {
                VEC_PUSH(scratch, first_with, vertex);
            }
            twin = first_with.items[id];
        }
        if (twin != vertex && !warned[form.difference]) {
            warned[form.difference] = true;
            warn_of_twin(table, vertex, twin, form.difference);
        }
    }
}
