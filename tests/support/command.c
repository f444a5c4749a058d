/* Runs a shell line, and collects what it printed. */
#include "tests/support/command.h"

#include <stdlib.h>
#include <sys/wait.h>

#include "tests/support/files.h"

Outcome test_run(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *line = test_vformat(format, arguments);
    va_end(arguments);
    const char *out = test_scratch_path(".out");
    const char *err = test_scratch_path(".err");
    int status = system(test_format("cd '%s' && {\n%s\n} </dev/null >'%s' 2>'%s'",
                                    test_scratch_path(""), line, out, err));
    return (Outcome){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                     test_read_file(out, NULL), test_read_file(err, NULL)};
}
