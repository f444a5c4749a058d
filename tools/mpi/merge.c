/* Each rank packs its pairs and walks into chunks, and the first merges these by their leading end.
 * A rank sends a chunk only when asked, and packs the next while it waits. */
#include <limits.h>
#include <mpi.h>
#include <stdlib.h>
#include <string.h>

#include "mpi/output.h"

#define CHUNK_BYTES ((size_t)256 * 1024)

/* With walks, Ends are followed by a length and so many of these, each followed by its label and
 * its index with a NUL after both. */
typedef struct {
    uint32_t vertex;
    uint16_t backwards, has_index;
} PackedStep;

/* A chunk is one of these in a byte, and then its records. */
enum { CHUNK_MORE, CHUNK_LAST, CHUNK_FAILED };

typedef struct {
    Bytes chunk;
    size_t next; /* the offset of its next record */
} Stream;

typedef struct {
    World *world;
    const QueryJob *job;
    Cursor *cursor;
    uint64_t pairs_packed;
    bool by_target;
    Stream *streams; /* by rank */
    thicket_step *steps;
    Printer *printer;
    uint64_t pairs_printed;
    Ends last;
} Merge;

/* Ranks wait for each other here, so there is no clean way to end them. */
static void *resize(const Merge *merge, void *block, size_t size) {
    void *resized = size <= INT_MAX ? realloc(block, size) : NULL;
    if (!resized) {
        int stream = merge->world->real_stderr >= 0 ? merge->world->real_stderr : fileno(stderr);
        dprintf(stream, "thicket-mpi: error: no memory to pass pairs on; try --output-dir\n");
        MPI_Abort(MPI_COMM_WORLD, CLI_LIMIT);
        abort();
    }
    return resized;
}

static inline void reserve(const Merge *merge, Bytes *bytes, size_t extra) {
    if (bytes->length + extra > bytes->capacity) {
        bytes->capacity = bytes->length + extra + CHUNK_BYTES + bytes->length / 2;
        bytes->bytes = resize(merge, bytes->bytes, bytes->capacity);
    }
}

static inline void pack(const Merge *merge, Bytes *chunk, const void *bytes, size_t length) {
    reserve(merge, chunk, length);
    memcpy(chunk->bytes + chunk->length, bytes, length);
    chunk->length += length;
}

static void pack_walks(const Merge *merge, Bytes *chunk, Ends ends, thicket_error **error) {
    const thicket_step *steps;
    for (size_t length; thicket_query_next_walk(merge->job->query, &steps, &length, error);) {
        pack(merge, chunk, &ends, sizeof ends);
        pack(merge, chunk, &(uint64_t){length}, sizeof(uint64_t));
        for (const thicket_step *step = steps; step != steps + length; step++) {
            const char *index = step->index ? step->index : "";
            PackedStep packed = {step->vertex, step->backwards, step->index != NULL};
            pack(merge, chunk, &packed, sizeof packed);
            pack(merge, chunk, step->label, strlen(step->label) + 1);
            pack(merge, chunk, index, strlen(index) + 1);
        }
    }
}

static void pack_chunk(Merge *merge, Bytes *chunk) {
    Cursor *cursor = merge->cursor;
    chunk->length = 0;
    pack(merge, chunk, &(char){CHUNK_MORE}, 1);
    for (; chunk->length < CHUNK_BYTES; merge->pairs_packed++) {
        if (!cursor->has_pair || merge->pairs_packed == merge->job->limit) {
            chunk->bytes[0] = cursor_report(cursor) == CLI_SUCCESS ? CHUNK_LAST : CHUNK_FAILED;
            return;
        }
        if (merge->job->shows_walks) {
            pack_walks(merge, chunk, cursor->pair, &cursor->error);
        } else {
            pack(merge, chunk, &cursor->pair, sizeof cursor->pair);
        }
        cursor_advance(cursor);
    }
}

static void send_chunks(Merge *merge) {
    Bytes chunk = {0};
    for (int wanted = true; wanted && (!chunk.length || chunk.bytes[0] == CHUNK_MORE);) {
        pack_chunk(merge, &chunk);
        MPI_Recv(&wanted, 1, MPI_INT, 0, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        if (wanted) {
            MPI_Send(chunk.bytes, (int)chunk.length, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
        }
    }
    free(chunk.bytes);
}

static void fetch_chunk(Merge *merge, int rank) {
    Stream *stream = &merge->streams[rank];
    stream->next = 1;
    if (rank == 0) {
        pack_chunk(merge, &stream->chunk);
        return;
    }
    MPI_Status status;
    int length;
    MPI_Send(&(int){true}, 1, MPI_INT, rank, 0, MPI_COMM_WORLD);
    MPI_Probe(rank, 0, MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, MPI_BYTE, &length);
    stream->chunk.length = 0;
    reserve(merge, &stream->chunk, (size_t)length);
    stream->chunk.length = (size_t)length;
    MPI_Recv(stream->chunk.bytes, length, MPI_BYTE, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static inline void unpack(Stream *stream, void *bytes, size_t length) {
    memcpy(bytes, stream->chunk.bytes + stream->next, length);
    stream->next += length;
}

static const char *unpack_text(Stream *stream) {
    const char *text = stream->chunk.bytes + stream->next;
    stream->next += strlen(text) + 1;
    return text;
}

static void print_walk(Merge *merge, Stream *stream, Ends ends) {
    uint64_t length;
    unpack(stream, &length, sizeof length);
    merge->steps = resize(merge, merge->steps, (length + 1) * sizeof *merge->steps);
    for (uint64_t i = 0; i < length; i++) {
        PackedStep packed;
        unpack(stream, &packed, sizeof packed);
        const char *label = unpack_text(stream);
        const char *index = unpack_text(stream);
        merge->steps[i] =
            (thicket_step){label, packed.has_index ? index : NULL, packed.backwards, packed.vertex};
    }
    printer_walk(merge->printer, ends.source, ends.target, merge->steps, length);
}

/* The leading end of the stream's next record, or THICKET_NO_VERTEX at the end of its chunk. */
static inline uint32_t leading_end(const Merge *merge, const Stream *stream) {
    Ends ends = {THICKET_NO_VERTEX, THICKET_NO_VERTEX};
    if (stream->next < stream->chunk.length) {
        memcpy(&ends, stream->chunk.bytes + stream->next, sizeof ends);
    }
    return merge->by_target ? ends.target : ends.source;
}

/* Prints the chunk's records with the next leading end. False once the limit is reached. */
static bool print_row(Merge *merge, Stream *stream) {
    for (uint32_t row = leading_end(merge, stream); leading_end(merge, stream) == row;) {
        Ends ends;
        unpack(stream, &ends, sizeof ends);
        if (ends.source != merge->last.source || ends.target != merge->last.target) {
            if (merge->pairs_printed++ == merge->job->limit) {
                return false;
            }
            merge->last = ends;
        }
        if (merge->job->shows_walks) {
            print_walk(merge, stream, ends);
        } else {
            printer_pair(merge->printer, ends.source, ends.target);
        }
    }
    return true;
}

/* The stream with the least leading end, or NULL if all have ended or one has failed. */
static Stream *next_stream(Merge *merge, bool *failed) {
    Stream *least = NULL;
    for (int rank = 0; rank < merge->world->size && !*failed; rank++) {
        Stream *stream = &merge->streams[rank];
        if (stream->next == stream->chunk.length &&
            (!stream->chunk.length || stream->chunk.bytes[0] == CHUNK_MORE)) {
            fetch_chunk(merge, rank);
        }
        *failed = stream->chunk.bytes[0] == CHUNK_FAILED;
        if (leading_end(merge, stream) < (least ? leading_end(merge, least) : THICKET_NO_VERTEX)) {
            least = stream;
        }
    }
    return *failed ? NULL : least;
}

static int compare_vertices(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

static size_t count_distinct(const QueryJob *job, QueryEnd end) {
    if (!end.vertices) {
        return thicket_graph_vertex_count(job->graph);
    }
    qsort(end.vertices, end.count, sizeof *end.vertices, compare_vertices);
    size_t count = 0;
    for (size_t i = 0; i < end.count; i++) {
        count += i == 0 || end.vertices[i] != end.vertices[i - 1];
    }
    return count;
}

static bool receive_chunks(Merge *merge) {
    size_t size = (size_t)merge->world->size * sizeof *merge->streams;
    merge->streams = memset(resize(merge, NULL, size), 0, size);
    merge->by_target = count_distinct(merge->job, merge->job->targets) <
                       count_distinct(merge->job, merge->job->sources);
    bool failed = false;
    for (Stream *stream; !merge->printer->failure && (stream = next_stream(merge, &failed)) &&
                         print_row(merge, stream);) {
    }
    for (int rank = 0; rank < merge->world->size; rank++) {
        Bytes chunk = merge->streams[rank].chunk;
        if (rank > 0 && (!chunk.length || chunk.bytes[0] == CHUNK_MORE)) {
            MPI_Send(&(int){false}, 1, MPI_INT, rank, 0, MPI_COMM_WORLD);
        }
        free(chunk.bytes);
    }
    free(merge->streams);
    free(merge->steps);
    return !failed;
}

void merge_pairs(World *world, Cursor *cursor, FILE *stream) {
    const QueryJob *job = cursor->job;
    Printer printer;
    Merge merge = {.world = world, .job = job, .cursor = cursor, .printer = &printer};
    merge.last = (Ends){THICKET_NO_VERTEX, THICKET_NO_VERTEX};
    if (world->rank == 0) {
        printer_open(&printer, job->graph, (PrintFormat)job->format, job->shows_walks, stream);
        printer_close(&printer, job->cli, receive_chunks(&merge));
    } else {
        send_chunks(&merge);
    }
    cursor_report(cursor);
}
