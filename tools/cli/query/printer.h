/* Prints pairs and walks as they come, in any of the formats. */
#pragma once

#include "cli.h"
#include "query/escape.h"

typedef struct {
    char *bytes;
    size_t length, capacity;
} Bytes;

typedef struct {
    size_t start, length; /* in `names`; a start of 0 means that the vertex has not come yet */
} PrintedName;

typedef struct {
    const thicket_graph *graph;
    PrintFormat format;
    bool walks;
    FILE *stream;
    bool to_terminal;
    int failure; /* an errno, after which nothing more is printed */
    bool counted;
    uint64_t records;
    Bytes out, names, label, path;
    PrintedName *printed; /* for each vertex */
    void *drawn_steps;    /* a search tree of the edges that DOT has drawn */
} Printer;

void printer_open(Printer *printer, const thicket_graph *graph, PrintFormat format, bool walks,
                  FILE *stream);
void printer_pair(Printer *printer, uint32_t source, uint32_t target);
void printer_walk(Printer *printer, uint32_t source, uint32_t target, const thicket_step *steps,
                  size_t length);
/* In place of all pairs. */
void printer_count(Printer *printer, uint64_t count);
/* An answer that is not `whole` gets no closing bracket, so that no reader takes it for one.
 * Reports a failed write. */
bool printer_close(Printer *printer, Cli *cli, bool whole);

/* Reports it, and gives false. */
bool query_out_of_memory(Cli *cli);
