/* All use of MPI's collectives, and the one message with which a failed run ends. */
#include "mpi/world.h"

#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <mpi.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "query/printer.h"

/* Every rank would repeat the same help, warnings and errors. */
static void hold_back_output(World *world) {
    int nowhere = open("/dev/null", O_WRONLY);
    FILE *held = tmpfile();
    if (nowhere >= 0) {
        dup2(nowhere, STDOUT_FILENO);
        close(nowhere);
    }
    if (held) {
        world->real_stderr = dup(STDERR_FILENO);
        dup2(fileno(held), STDERR_FILENO);
        fclose(held);
    }
}

void world_start(World *world, int *argc, char ***argv) {
    int provided;
    *world = (World){.real_stderr = -1};
    /* Each rank would load the libraries of X11, OpenCL and libxml2, only to describe its machine.
     */
    setenv("HWLOC_PLUGINS_BLACKLIST", "hwloc_gl,hwloc_opencl,hwloc_xml_libxml", false);
    MPI_Init_thread(argc, argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &world->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world->size);
    MPI_Comm machine;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &world->neighbours);
    MPI_Comm_free(&machine);
    world->notes = calloc((size_t)world->size, 2 * sizeof *world->notes);
    world->counts = calloc((size_t)world->size, sizeof *world->counts);
    world->offsets = calloc((size_t)world->size, sizeof *world->offsets);
    if (!world->notes || !world->counts || !world->offsets) {
        fputs("thicket-mpi: error: out of memory\n", stderr);
        MPI_Abort(MPI_COMM_WORLD, CLI_LIMIT);
    }
    if (world->rank > 0) {
        hold_back_output(world);
    }
}

static void release_messages(const World *world) {
    char bytes[4096];
    int length;
    MPI_Get_processor_name(bytes, &length);
    dprintf(world->real_stderr, "thicket-mpi: rank %d, on %s, failed:\n", world->rank, bytes);
    off_t offset = 0;
    for (ssize_t count; (count = pread(STDERR_FILENO, bytes, sizeof bytes, offset)) > 0;) {
        dprintf(world->real_stderr, "%.*s", (int)count, bytes);
        offset += count;
    }
}

static void leave(World *world) {
    if (world->real_stderr >= 0) {
        dup2(world->real_stderr, STDERR_FILENO);
    }
    free(world->notes);
    free(world->counts);
    free(world->offsets);
    free(world->received);
    MPI_Finalize();
}

_Noreturn static void end_in_failure(World *world, int failed_rank, int status) {
    if (world->unfinished) {
        cli_output_close(world->cli, world->unfinished, false);
    }
    if (world->rank == failed_rank && world->real_stderr >= 0) {
        release_messages(world);
    }
    /* The launcher kills the rest as soon as one rank exits. */
    MPI_Barrier(MPI_COMM_WORLD);
    leave(world);
    _exit(status);
}

const uint64_t *world_meet(World *world, int status, uint64_t number) {
    uint64_t mine[] = {number, (uint64_t)status};
    MPI_Allgather(mine, 2, MPI_UINT64_T, world->notes, 2, MPI_UINT64_T, MPI_COMM_WORLD);
    for (int rank = 0; rank < world->size; rank++) {
        if (world->notes[2 * rank + 1] != CLI_SUCCESS) {
            end_in_failure(world, rank, (int)world->notes[2 * rank + 1]);
        }
    }
    return world->notes;
}

uint64_t world_sum(World *world, int status, uint64_t number) {
    const uint64_t *numbers = world_meet(world, status, number);
    uint64_t sum = 0;
    for (int rank = 0; rank < world->size; rank++) {
        sum += numbers[2 * rank];
    }
    return sum;
}

/* Every rank comes to the same conclusion, except on memory. */
static void prepare_to_receive(World *world, uint64_t words) {
    if (words > INT_MAX) {
        cli_fail(world->cli, "one round would exchange over 8 GiB, which is the most that MPI can");
        world_meet(world, CLI_LIMIT, 0);
    }
    for (int rank = 0, offset = 0; rank < world->size; offset += world->counts[rank++]) {
        world->counts[rank] = (int)world->notes[2 * rank];
        world->offsets[rank] = offset;
    }
    free(world->received);
    world->received = malloc((words + 1) * sizeof *world->received);
    if (!world->received) {
        query_out_of_memory(world->cli);
    }
    world_meet(world, world->received ? CLI_SUCCESS : CLI_LIMIT, 0);
}

bool world_exchange(void *context, const void *mine, size_t length, const void **all,
                    size_t *all_length) {
    World *world = context;
    uint64_t words = world_sum(world, CLI_SUCCESS, length / sizeof(uint32_t));
    prepare_to_receive(world, words);
    MPI_Allgatherv(mine, world->counts[world->rank], MPI_UINT32_T, world->received, world->counts,
                   world->offsets, MPI_UINT32_T, MPI_COMM_WORLD);
    *all = world->received;
    *all_length = words * sizeof(uint32_t);
    world->exchanges++;
    world->bytes_sent += length;
    world->bytes_received += *all_length - length;
    return true;
}

static void report_each(World *world, const char *name, uint64_t number) {
    const uint64_t *numbers = world_meet(world, CLI_SUCCESS, number);
    fprintf(stderr, "%s, by rank:", name);
    for (int rank = 0; rank < world->size; rank++) {
        fprintf(stderr, " %" PRIu64, numbers[2 * rank]);
    }
    fputc('\n', stderr);
}

void world_report(World *world) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    fprintf(stderr, "exchanges: %" PRIu64 "\n", world->exchanges);
    report_each(world, "bytes contributed", world->bytes_sent);
    report_each(world, "bytes received", world->bytes_received);
    report_each(world, "peak memory in KiB", (uint64_t)usage.ru_maxrss);
}

int world_end(World *world, int status) {
    world_meet(world, status, 0);
    leave(world);
    return status;
}
