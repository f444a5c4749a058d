/* Tells from an operand, and from a file's first bytes, how a graph is to be read. */
#pragma once

#include "cli.h"

typedef enum { READS_TEXT, READS_FILE, READS_SQL, READS_SPARQL } RouteKind;

typedef struct {
    const char *format;
    const char *connector; /* NULL for an edge list, which the library reads */
    const char *needs;     /* what the connector is built on */
    RouteKind kind;
} Format;

typedef struct {
    const Format *format;
    const char *location;
    char name[512]; /* for messages: without user, password and parameters */
} Route;

/* False after a message. */
bool route_choose(Cli *cli, const char *operand, Route *route);
