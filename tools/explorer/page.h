/* The explorer's page while it is put together: data for its scripts, and pictures. A function
 * that gives false has reported why. */
#pragma once

#include "cli.h"

/* A stream into memory. Its text is valid after buffer_finish. */
typedef struct {
    FILE *stream;
    char *text;
    size_t length;
} Buffer;

bool buffer_open(Cli *cli, Buffer *buffer);
bool buffer_finish(Cli *cli, Buffer *buffer);
void buffer_free(Buffer *buffer);

/* How much of each kind the page shows. */
typedef struct {
    uint64_t states, nodes, steps, edges, pairs;
} Cuts;

typedef struct {
    Cli *cli;
    Cuts cuts;
    const thicket_grammar *grammar;
    Buffer data;     /* members of a JSON object, each with a comma before it */
    Buffer pictures; /* HTML templates */
} Page;

bool page_open(Page *page);
bool page_write(Page *page, FILE *stream);
void page_close(Page *page);
/* Passes on a library call's error, if there is one. */
bool page_check(Page *page, thicket_error *error);

/* Starts a member of the data, and gives the stream for its value. */
FILE *page_member(Page *page, const char *name);

/* A stream for a picture's DOT, or NULL. */
FILE *picture_begin(Page *page);
/* Has Graphviz lay the picture out, and closes the stream. */
bool picture_finish(Page *page, FILE *dot, const char *name);

/* ---- The views ---- */

bool page_add_tables(Page *page);
/* The text, the steps of its parse, and its forest or its errors. */
bool page_add_parse(Page *page, const char *path);
bool page_add_steps(Page *page, thicket_parser *parser, thicket_source *source);
bool page_add_forest(Page *page, thicket_forest *forest);
bool page_add_query(Page *page, const char *graph_name);
