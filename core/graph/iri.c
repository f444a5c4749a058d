/* Prefixes, local names and near misses. */
#include "core/graph/iri.h"

#include "core/text/nearest.h"

static Text without_brackets(Text name) {
    bool bracketed = name.length > 2 && name.text[0] == '<' && name.text[name.length - 1] == '>';
    return bracketed ? (Text){name.text + 1, name.length - 2} : name;
}

Text iri_local_name(Text name) {
    name = without_brackets(name);
    size_t start = name.length;
    while (start && name.text[start - 1] != '#' && name.text[start - 1] != '/') {
        start--;
    }
    if (!start || name.text[0] == '"' || !memchr(name.text, ':', start)) {
        return text_of("");
    }
    return (Text){name.text + start, name.length - start};
}

const char *iri_expand(Pool *pool, const thicket_graph *graph, Text name) {
    const char *colon = memchr(name.text, ':', name.length);
    size_t length = colon ? (size_t)(colon - name.text) : 0;
    uint32_t prefix = colon ? names_find(&graph->prefixes, (Text){name.text, length}) : NONE;
    if (prefix == NONE) {
        return NULL;
    }
    return pool_format(pool, "%s%s", graph->prefix_iris.items[prefix],
                       pool_text(pool, colon + 1, name.length - length - 1));
}

uint32_t iri_find(Pool *pool, const Names *names, const char *iri) {
    uint32_t id = names_find(names, without_brackets(text_of(iri)));
    return id != NONE ? id : names_find(names, text_of(pool_format(pool, "<%s>", iri)));
}

uint32_t iri_find_local(const Names *names, Text local, uint32_t *rival) {
    uint32_t found = NONE;
    *rival = NONE;
    for (uint32_t id = 0; id < names->count && local.length && *rival == NONE; id++) {
        if (text_equals(iri_local_name(names_text(names, id)), local)) {
            *(found == NONE ? &found : rival) = id;
        }
    }
    return found;
}

/* A large graph is searched only in part: this serves a hint, which must not cost minutes. */
#define MOST_COMPARED 200000

uint32_t iri_nearest(const Names *names, Text name) {
    Text wanted = iri_local_name(name).length ? iri_local_name(name) : name;
    Nearest nearest = nearest_to(wanted.text, wanted.length);
    for (uint32_t id = 0; id < MIN(names->count, MOST_COMPARED); id++) {
        Text other = names_text(names, id);
        other = iri_local_name(other).length ? iri_local_name(other) : other;
        nearest_offer(&nearest, other.text, other.length, id);
    }
    return nearest.id;
}
