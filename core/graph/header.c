/* Reads --columns, and recognises headers. */
#include "core/graph/header.h"

#include <stdlib.h>
#include <strings.h>

static const char *const part_names[EDGE_PARTS] = {"source", "target", "index", "label"};
static const int usual_order[EDGE_PARTS] = {EDGE_FROM, EDGE_TO, EDGE_LABEL, EDGE_INDEX};

/* Where two columns could be the same part, the earlier word wins. */
static const char *const usual_words[EDGE_PARTS][12] = {
    {":START_ID", "_start", "source", "src", "from", "start", "subject", "origin", "node1"},
    {":END_ID", "_end", "target", "dst", "dest", "destination", "to", "end", "object", "node2"},
    {"index", "idx"},
    {":TYPE", "_type", "label", "predicate", "relation", "relationship", "rel", "type", "kind",
     "edge", "symbol"}};

static bool same_word(Text text, const char *word) {
    return text.length == strlen(word) && strncasecmp(text.text, word, text.length) == 0;
}

static Text without_ending(Text text, const char *ending) {
    size_t length = strlen(ending);
    if (text.length <= length ||
        !same_word((Text){text.text + text.length - length, length}, ending)) {
        return text;
    }
    text.length -= length;
    text.length -= strchr(" _-", text.text[text.length - 1]) != NULL;
    return text;
}

/* The Person of :START_ID(Person). */
static Text id_space(Text word) {
    const char *open = memchr(word.text, '(', word.length);
    if (!open || word.text[word.length - 1] != ')' || !memchr(word.text, ':', word.length)) {
        return text_of("");
    }
    return (Text){open + 1, (size_t)(word.text + word.length - open) - 2};
}

/* Drops what surrounds the telling word: ?subject, "Source ID", edge_label, id:START_ID(Person). */
static Text telling_word(Text word) {
    const char *colon = memchr(word.text, ':', word.length);
    if (colon) {
        size_t space = id_space(word).length;
        return (Text){colon, (size_t)(word.text + word.length - colon) - (space ? space + 2 : 0)};
    }
    size_t skipped = word.length && word.text[0] == '?';
    if (word.length > 5 && strncasecmp(word.text, "edge", 4) == 0 && strchr(" _", word.text[4])) {
        skipped = 5;
    }
    word = (Text){word.text + skipped, word.length - skipped};
    return without_ending(without_ending(without_ending(word, "id"), "node"), "vertex");
}

/* The word's place in the list for that part, or NONE. */
static uint32_t rank(Text word, uint32_t part) {
    word = telling_word(word);
    for (uint32_t i = 0; i < COUNT_OF(usual_words[part]) && usual_words[part][i]; i++) {
        if (same_word(word, usual_words[part][i])) {
            return i;
        }
    }
    return NONE;
}

uint32_t header_word_part(Text word) {
    for (uint32_t part = 0; part < EDGE_PARTS; part++) {
        if (rank(word, part) != NONE) {
            return part;
        }
    }
    return NONE;
}

static uint32_t find_column(TableRow row, Text name, uint32_t part) {
    uint32_t column = NONE;
    uint32_t best = NONE;
    for (uint32_t i = 0; i < row.count; i++) {
        Text field = row.fields[i];
        uint32_t fit = !name.length                  ? rank(field, part)
                       : text_equals(field, name)    ? 0
                       : same_word(field, name.text) ? 1
                                                     : NONE;
        if (fit < best) {
            best = fit;
            column = i;
        }
    }
    return column;
}

bool header_read(const ColumnRequest *request, TableRow row, Columns *columns) {
    Columns found = {.width = row.count};
    for (uint32_t part = 0; part < EDGE_PARTS; part++) {
        found.column[part] = find_column(row, request->names[part], part);
        if (found.column[part] == NONE && (part != EDGE_INDEX || request->names[part].length)) {
            return false;
        }
    }
    Text source = row.fields[found.column[EDGE_FROM]];
    Text target = row.fields[found.column[EDGE_TO]];
    if (!text_equals(id_space(source), id_space(target))) {
        found.spaces[EDGE_FROM] = id_space(source);
        found.spaces[EDGE_TO] = id_space(target);
    }
    found.has_node_rows = same_word(source, "_start");
    *columns = found;
    return true;
}

_Noreturn static void fail_request(Call *call, const char *option) {
    call_fail(call, THICKET_INVALID,
              "cannot understand --columns '%s'; give the parts in the file's order, as in "
              "source,label,target (with - for a column to skip), or the columns' names or "
              "numbers, as in source=parent,target=child,label=3",
              option);
}

static uint32_t part_called(Text word) {
    for (uint32_t part = 0; part < EDGE_PARTS; part++) {
        if (same_word(word, part_names[part])) {
            return part;
        }
    }
    return NONE;
}

static bool is_skip(Text word) {
    return !word.length || same_word(word, "-") || same_word(word, "_");
}

typedef VEC(Text) Words;

static Words split_option(Pool *pool, const char *option) {
    Words words = {0};
    char *rest = pool_text(pool, option, strlen(option));
    for (char *word;
         (word = strsep(&rest, strchr(option, ',') || strchr(option, '=') ? "," : " "));) {
        word += strspn(word, " ");
        for (size_t length = strlen(word); length && word[length - 1] == ' ';) {
            word[--length] = '\0';
        }
        VEC_PUSH(pool, words, text_of(word));
    }
    return words;
}

/* The form source,label,target. */
static bool read_order(Words words, uint32_t (*part_of)(Text), Columns *columns) {
    memset(columns->column, 0xFF, sizeof columns->column);
    for (uint32_t i = 0; i < words.count; i++) {
        uint32_t part = part_of(words.items[i]);
        if (part == NONE ? !is_skip(words.items[i]) : columns->column[part] != NONE) {
            return false;
        }
        if (part != NONE) {
            columns->column[part] = i;
        }
    }
    const uint32_t *column = columns->column;
    return column[EDGE_FROM] != NONE && column[EDGE_TO] != NONE && column[EDGE_LABEL] != NONE;
}

/* The forms source=parent,target=child and parent,child,kind. */
static bool read_names(Words words, Text *names) {
    bool assigned = false;
    for (uint32_t i = 0; i < words.count && i < EDGE_PARTS; i++) {
        Text word = words.items[i];
        const char *equals = strchr(word.text, '=');
        uint32_t part = equals ? part_called((Text){word.text, (size_t)(equals - word.text)})
                               : (uint32_t)usual_order[i];
        if (part == NONE || names[part].length) {
            return false;
        }
        names[part] = equals ? text_of(equals + 1) : word;
        assigned |= equals != NULL;
    }
    return words.count <= EDGE_PARTS && (assigned || words.count >= 3);
}

/* Columns count from 1. */
static bool read_numbers(const Text *names, Columns *columns) {
    for (uint32_t part = 0; part < EDGE_PARTS; part++) {
        Text name = names[part];
        bool number = name.length - 1 < 9 && !name.text[strspn(name.text, "0123456789")];
        columns->column[part] = number ? (uint32_t)strtoul(name.text, NULL, 10) - 1 : NONE;
        if (columns->column[part] == NONE && (name.length || part != EDGE_INDEX)) {
            return false;
        }
    }
    return true;
}

ColumnRequest column_request(Call *call, const char *option) {
    ColumnRequest request = {.columns.width = NONE};
    if (!option) {
        return request;
    }
    Words words = split_option(&call->scratch, option);
    if (read_order(words, part_called, &request.columns)) {
        request.by_position = true;
    } else if (!read_names(words, request.names)) {
        fail_request(call, option);
    } else if (read_numbers(request.names, &request.columns)) {
        request = (ColumnRequest){.by_position = true, .columns = request.columns};
    } else {
        request.by_name = true;
        request.by_position = read_order(words, header_word_part, &request.columns);
    }
    return request;
}
