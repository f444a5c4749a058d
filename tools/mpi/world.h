/* The ranks of a run. They meet in rounds that all begin alike, so a rank that has failed can join
 * whichever round the others are in, and end them there. */
#pragma once

#include "cli.h"

typedef struct {
    int rank, size;
    int neighbours;  /* the ranks on this machine, itself included */
    int real_stderr; /* on all ranks but the first, standard error is held back in a file */
    uint64_t *notes; /* two numbers from each rank */
    int *counts, *offsets;
    uint32_t *received;
    uint64_t exchanges, bytes_sent, bytes_received;
    Cli *cli;
    CliOutput *unfinished; /* to remove if another rank fails, or NULL */
} World;

void world_start(World *world, int *argc, char ***argv);

/* Gives each rank's number, at even places. If any rank has failed, the first of them reports why,
 * and all exit with its status. */
const uint64_t *world_meet(World *world, int status, uint64_t number);
uint64_t world_sum(World *world, int status, uint64_t number);

/* A thicket_exchange, whose context is the world. */
bool world_exchange(void *context, const void *mine, size_t length, const void **all,
                    size_t *all_length);

/* Prints each rank's traffic and memory, from the first. */
void world_report(World *world);
/* Gives the exit status. */
int world_end(World *world, int status);
