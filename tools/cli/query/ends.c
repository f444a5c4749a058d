/* Reads --from and --to, and the files of vertices that stand for many of them. */
#include <stdlib.h>
#include <string.h>

#include "query/query.h"

#define NAMED_ABSENTEES 5

static bool make_room(Cli *cli, QueryEnd *end) {
    if (end->count < end->capacity) {
        return true;
    }
    uint32_t *vertices = reallocarray(end->vertices, end->capacity * 2 + 16, sizeof *vertices);
    if (!vertices) {
        return query_out_of_memory(cli);
    }
    end->vertices = vertices;
    end->capacity = end->capacity * 2 + 16;
    return true;
}

/* Trims blanks, Ctrl-Z and the byte-order marks of joined files, then a spreadsheet's quotes. */
static char *tidy(char *name) {
    static const char blanks[] = " \t\x1A";
    name += strspn(name, blanks);
    while (strncmp(name, "\xEF\xBB\xBF", 3) == 0) {
        name += 3 + strspn(name + 3, blanks);
    }
    size_t length = strlen(name);
    while (length && strchr(blanks, name[length - 1])) {
        name[--length] = '\0';
    }
    if (length < 2 || name[0] != '"' || name[length - 1] != '"') {
        return name;
    }
    char *out = name;
    for (size_t i = 1; i + 1 < length; i += 1 + (name[i] == '"' && name[i + 1] == '"')) {
        *out++ = name[i];
    }
    *out = '\0';
    return name;
}

typedef struct {
    Cli *cli;
    const thicket_graph *graph;
    const char *path;
    size_t line, absent;
} VertexFile;

/* A list may well name vertices that have no edges, so an absent one is only a warning. */
static bool add_line(VertexFile *file, char *line, QueryEnd *end) {
    uint32_t vertex = thicket_graph_vertex(file->graph, line);
    if (vertex == THICKET_NO_VERTEX && *(line = tidy(line))) {
        vertex = thicket_graph_find_vertex(file->graph, line, NULL);
    }
    if (vertex != THICKET_NO_VERTEX) {
        end->vertices[end->count++] = vertex;
    } else if (*line && *line != '#' && ++file->absent <= NAMED_ABSENTEES) {
        fprintf(stderr, "%s:%zu:1: warning: the graph has no vertex '%s'\n", file->path, file->line,
                line);
    }
    return make_room(file->cli, end);
}

static bool read_file(Cli *cli, const thicket_graph *graph, const char *path, QueryEnd *end) {
    VertexFile file = {cli, graph, path, 0, 0};
    thicket_source *source = make_room(cli, end) ? cli_open_source(cli, path) : NULL;
    thicket_error *error = NULL;
    bool fine = source != NULL;
    for (thicket_source *line; fine && (line = thicket_source_next_line(source, &error));) {
        size_t length;
        const char *text = thicket_source_read(line, &length, &error);
        /* A second read finds the end, or else the bytes that could not be decoded. */
        char *name = text ? strndup(text, length) : NULL;
        file.line++;
        fine = text && thicket_source_read(line, &length, &error) &&
               (name ? add_line(&file, name, end) : query_out_of_memory(cli));
        free(name);
    }
    if (file.absent > NAMED_ABSENTEES) {
        fprintf(stderr, "%s: warning: %zu more of its vertices are not in the graph\n", path,
                file.absent - NAMED_ABSENTEES);
    }
    thicket_source_free(source);
    return cli_report(cli, error) == CLI_SUCCESS && fine;
}

bool query_read_end(Cli *cli, const thicket_graph *graph, const char *option, QueryEnd *end) {
    const char *value;
    for (int cursor = 0; (value = cli_next_value(cli, option, &cursor));) {
        thicket_error *error;
        uint32_t vertex = thicket_graph_find_vertex(graph, value, &error);
        if (cli_report(cli, error) != CLI_SUCCESS || !make_room(cli, end)) {
            return false;
        }
        end->vertices[end->count++] = vertex;
    }
    const char *file_option = strcmp(option, "from") == 0 ? "from-file" : "to-file";
    for (int cursor = 0; (value = cli_next_value(cli, file_option, &cursor));) {
        if (!read_file(cli, graph, value, end)) {
            return false;
        }
    }
    return true;
}
