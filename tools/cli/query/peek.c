/* Reads the head of a file, and tells a grammar from a graph. */
#include "query/peek.h"

#include <regex.h>
#include <string.h>
#include <sys/stat.h>

bool peek(const Cli *cli, const char *path, char head[PEEK_SIZE]) {
    struct stat status;
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return false;
    }
    size_t length = 0;
    thicket_source *source = thicket_source_open(path, cli->options, NULL);
    const char *text = source ? thicket_source_read(source, &length, NULL) : NULL;
    snprintf(head, PEEK_SIZE, "%.*s", (int)(length < PEEK_SIZE ? length : PEEK_SIZE),
             length ? text : "");
    thicket_source_free(source);
    return length != 0;
}

bool peek_matches(const char *text, const char *pattern) {
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0) {
        return false;
    }
    bool found = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return found;
}

const char *peek_skip_comments(const char *text) {
    for (text += strspn(text, " \t\r\n"); *text == '#'; text += strspn(text, " \t\r\n")) {
        text += strcspn(text, "\r\n");
    }
    return text;
}

static bool looks_like_grammar(const Cli *cli, const char *path) {
    char head[PEEK_SIZE];
    return peek(cli, path, head) &&
           (peek_matches(path, "[.](cfg|cnf|a?bnf|y|tables)$") ||
            peek_matches(peek_skip_comments(head),
                         "^(%[a-z]+[ \t]|[^ \t\r\n,;{]+[ \t]*(->|→|::=))"));
}

void peek_at_order(const Cli *cli) {
    const char *first = cli->operands[0];
    if (strcmp(first, "-") != 0 && !looks_like_grammar(cli, first) &&
        looks_like_grammar(cli, cli->operands[1])) {
        fprintf(stderr,
                "%s: warning: this looks like a grammar, and the operand before it does not; the "
                "order is GRAMMAR GRAPH\n",
                cli->operands[1]);
    }
}
