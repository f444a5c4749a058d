/* Looks at the first text of a file, to tell what it is. */
#pragma once

#include "cli.h"

#define PEEK_SIZE 4096

/* Only a regular file can be read twice. Faults are left for its reader to report. */
bool peek(const Cli *cli, const char *path, char head[PEEK_SIZE]);
/* By an extended regular expression, in any case. */
bool peek_matches(const char *text, const char *pattern);
/* Passes white space and lines that begin with #. */
const char *peek_skip_comments(const char *text);
/* Warns if the operands look like GRAPH GRAMMAR. An edge list can pass for a grammar in normal
 * form, and a rule for an edge, so neither reader need fail. */
void peek_at_order(const Cli *cli);
