/* Runs Graphviz's `dot` as a program, so that no other command has to load its libraries. */
#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "page.h"

FILE *picture_begin(Page *page) {
    FILE *stream = tmpfile();
    if (!stream) {
        cli_fail(page->cli, "cannot make a temporary file: %s", strerror(errno));
    }
    return stream;
}

static int start_dot(pid_t *child, FILE *dot, FILE *svg, const char *name) {
    char id[64];
    snprintf(id, sizeof id, "-Gid=%s-graph", name);
    /* The limits bound the passes that only polish a layout. */
    char *arguments[] = {"dot",         "-Tsvg",        "-q", "-Gbgcolor=transparent",
                         "-Gnslimit=8", "-Gnslimit1=8", id,   NULL};
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure) {
        return failure;
    }
    failure = posix_spawn_file_actions_adddup2(&actions, fileno(dot), STDIN_FILENO);
    failure =
        failure ? failure : posix_spawn_file_actions_adddup2(&actions, fileno(svg), STDOUT_FILENO);
    failure = failure ? failure : posix_spawnp(child, "dot", &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static bool run_dot(Cli *cli, FILE *dot, FILE *svg, const char *name) {
    if (fflush(dot) != 0 || ferror(dot) || fseek(dot, 0, SEEK_SET) != 0) {
        cli_fail(cli, "cannot write a temporary file: %s", strerror(errno));
        return false;
    }
    pid_t child;
    int failure = start_dot(&child, dot, svg, name);
    if (failure) {
        cli_fail(cli, "cannot run Graphviz's dot, which lays out the page: %s; install graphviz",
                 strerror(failure));
        return false;
    }
    int status = -1;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (status != 0) {
        cli_fail(cli, "Graphviz's dot failed on the picture of the %s", name);
    }
    return status == 0;
}

/* Leaves out what stands before the svg element, which HTML has no use for. */
static bool copy_svg(Page *page, FILE *svg, const char *name) {
    char line[4096];
    bool inside = false;
    rewind(svg);
    fprintf(page->pictures.stream, "<template id=\"%s-picture\">", name);
    while (fgets(line, sizeof line, svg)) {
        inside |= strncmp(line, "<svg", 4) == 0;
        fputs(inside ? line : "", page->pictures.stream);
    }
    fputs("</template>\n", page->pictures.stream);
    if (!inside || ferror(svg)) {
        cli_fail(page->cli, "Graphviz's dot gave no picture of the %s", name);
        return false;
    }
    return true;
}

bool picture_finish(Page *page, FILE *dot, const char *name) {
    FILE *svg = picture_begin(page);
    bool done = svg && run_dot(page->cli, dot, svg, name) && copy_svg(page, svg, name);
    if (svg) {
        fclose(svg);
    }
    fclose(dot);
    return done;
}
