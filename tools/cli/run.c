/* Runs one command from its arguments to its exit status, and prints its messages. */
#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include "arguments.h"

static int note_status(Cli *cli, int status) {
    if (status > cli->status) {
        cli->status = status;
    }
    return status;
}

int cli_report(Cli *cli, thicket_error *error) {
    int status = CLI_SUCCESS;
    if (error) {
        fflush(stdout); /* keeps results and messages in order where both go to one place */
    }
    for (const thicket_error *each = error; each; each = thicket_error_next(each)) {
        fputs(thicket_error_report(each), stderr);
        thicket_status cause = thicket_error_status(each);
        int meaning = cause == THICKET_STOPPED ? CLI_INTERRUPTED : (int)cause;
        status = meaning > status ? meaning : status;
    }
    thicket_error_free(error);
    return note_status(cli, status);
}

__attribute__((format(printf, 2, 0))) static void print_error(const Cli *cli, const char *format,
                                                              va_list arguments) {
    fprintf(stderr, "%s: error: ", cli->program);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

int cli_fail(Cli *cli, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_error(cli, format, arguments);
    va_end(arguments);
    return note_status(cli, CLI_INVALID);
}

int cli_misuse(Cli *cli, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_error(cli, format, arguments);
    va_end(arguments);
    const char *name = cli->command ? cli->command->name : NULL;
    fprintf(stderr, "Try '%s%s%s --help'.\n", cli->program, name ? " " : "", name ? name : "");
    return note_status(cli, CLI_INVALID);
}

bool cli_out_of_memory(Cli *cli) {
    cli_fail(cli, "out of memory");
    note_status(cli, CLI_LIMIT);
    return false;
}

static void print_warning(void *context, const thicket_error *warning) {
    (void)context;
    fputs(thicket_error_report(warning), stderr);
}

static void print_statistic(void *context, const char *name, const char *value) {
    (void)context;
    fprintf(stderr, "%s: %s\n", name, value);
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int run_with_statistics(Cli *cli) {
    thicket_options_on_statistic(cli->options, print_statistic, NULL);
    double start = seconds_now();
    int status = cli->command->run(cli);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    fprintf(stderr, "total time: %.3f s\npeak memory: %.1f MiB\n", seconds_now() - start,
            (double)usage.ru_maxrss / 1024);
    return status;
}

static int dispatch(Cli *cli, int argc, char **argv) {
    if (!cli_read_arguments(cli, argc, argv)) {
        return CLI_INVALID;
    }
    if (cli_has(cli, "help")) {
        cli_print_help(cli);
        return CLI_SUCCESS;
    }
    if (cli_has(cli, "version")) {
        printf("%s %s\n", cli->program, thicket_version());
        return CLI_SUCCESS;
    }
    if (!cli_apply_arguments(cli)) {
        return CLI_INVALID;
    }
    thicket_options_on_warning(cli->options, print_warning, NULL);
    return cli_has(cli, "stats") ? run_with_statistics(cli) : cli->command->run(cli);
}

int cli_finish(Cli *cli, int status) {
    errno = 0;
    bool failed = fflush(stdout) != 0 || ferror(stdout);
    if (failed && status < CLI_INVALID) {
        return cli_fail(cli, "cannot write the output: %s", strerror(errno ? errno : EIO));
    }
    return status;
}

int cli_run(const char *program, const CliCommand *command, int argc, char **argv) {
    signal(SIGXFSZ, SIG_IGN); /* a file that grows too large is then a failed write */
    Cli cli = {.program = program,
               .command = command,
               .options = thicket_options_new(),
               .operands = calloc((size_t)argc + 1, sizeof(const char *)),
               .arguments = calloc((size_t)argc + 1, sizeof(CliArgument))};
    int status = CLI_LIMIT;
    if (cli.options && cli.operands && cli.arguments) {
        status = dispatch(&cli, argc, argv);
    } else {
        cli_out_of_memory(&cli);
    }
    thicket_options_free(cli.options);
    free(cli.operands);
    free(cli.arguments);
    return cli_finish(&cli, status);
}
