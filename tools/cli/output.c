/* Writes output files whole or not at all. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"

static const char *_Atomic unfinished_file;

static void remove_unfinished_file(int number) {
    const char *path = unfinished_file;
    if (path) {
        unlink(path);
    }
    raise(number);
}

static void remove_on_signals(const char *path) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    unfinished_file = path;
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction action;
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = remove_unfinished_file;
            action.sa_flags = (int)SA_RESETHAND;
            sigaction(numbers[i], &action, NULL);
        }
    }
}

static mode_t mode_of_new_file(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* Opens a file beside the target, which a symbolic link may name. `old` is NULL for a new one. */
static FILE *open_temporary(CliOutput *output, const struct stat *old) {
    output->target = old ? realpath(output->path, NULL) : strdup(output->path);
    char *name;
    if (!output->target || asprintf(&name, "%s.XXXXXX", output->target) < 0) {
        return NULL;
    }
    int descriptor = mkstemp(name);
    if (descriptor < 0) {
        free(name);
        return NULL;
    }
    output->temporary = name;
    remove_on_signals(name);
    fchmod(descriptor, old ? old->st_mode & 0777 : mode_of_new_file());
    FILE *stream = fdopen(descriptor, "w");
    if (!stream) {
        close(descriptor);
    }
    return stream;
}

static bool is_same_file(const char *one, const char *other) {
    struct stat a;
    struct stat b;
    return one && other && stat(one, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

static bool is_an_input(Cli *cli, const char *path) {
    for (int i = 0; i < cli->operand_count; i++) {
        const char *operand = cli->operands[i];
        if (is_same_file(path, operand) ||
            (strncmp(operand, "sqlite:", 7) == 0 && is_same_file(path, operand + 7))) {
            return true;
        }
    }
    return is_same_file(path, cli_value(cli, "lexer"));
}

bool cli_output_open(Cli *cli, CliOutput *output, const char *path) {
    *output = (CliOutput){.path = path};
    /* Replacing the file behind standard output would lose what else is written to it. */
    if (!path || strcmp(path, "-") == 0 || is_same_file(path, "/dev/stdout")) {
        *output = (CliOutput){.stream = stdout, .path = "the output"};
        return true;
    }
    if (is_an_input(cli, path)) {
        cli_fail(cli, "%s is an input, and would be overwritten", path);
        return false;
    }
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        output->stream = fopen(path, "w"); /* a device or a pipe cannot be replaced */
    } else if (!exists || access(path, W_OK) == 0) {
        output->stream = open_temporary(output, exists ? &old : NULL);
    }
    if (!output->stream) {
        cli_fail(cli, "cannot write %s: %s", path, strerror(errno));
        cli_output_close(cli, output, false);
        return false;
    }
    return true;
}

bool cli_output_close(Cli *cli, CliOutput *output, bool keep) {
    errno = 0;
    bool written = output->stream && fflush(output->stream) == 0 && !ferror(output->stream);
    if (output->stream && output->stream != stdout) {
        written = fclose(output->stream) == 0 && written;
    }
    if (keep && written && output->temporary) {
        written = rename(output->temporary, output->target) == 0;
    }
    if (keep && !written) {
        cli_fail(cli, "cannot write %s: %s", output->path, strerror(errno ? errno : EIO));
    }
    if (output->temporary && !(keep && written)) {
        unlink(output->temporary);
    }
    unfinished_file = NULL;
    free(output->temporary);
    free(output->target);
    *output = (CliOutput){0};
    return keep && written;
}
