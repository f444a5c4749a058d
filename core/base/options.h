/* The options of all calls, as one struct that the tables under options/ generate. A row is one of
 *   OPTION_SWITCH(field, "name", default)    OPTION_NUMBER(field, "name", default)
 *   OPTION_SIZE(field, "name", default)      a number of bytes, which may end in K, M, G or T
 *   OPTION_CHOICE(field, "name", "a|b|c")    the index of the choice; the first is the default
 *   OPTION_TEXT(field, "name")               NULL by default */
#pragma once

#include "core/base/pool.h"
#include "thicket.h"

struct thicket_options {
#define OPTION_SWITCH(field, name, initial) uint64_t field;
#define OPTION_NUMBER(field, name, initial) uint64_t field;
#define OPTION_SIZE(field, name, initial) uint64_t field;
#define OPTION_CHOICE(field, name, choices) uint64_t field;
#define OPTION_TEXT(field, name) char *field;
#include "core/base/options/all.def"
    thicket_progress *on_progress;
    void *progress_context;
    thicket_statistic *on_statistic;
    void *statistic_context;
    thicket_warning *on_warning;
    void *warning_context;
    /* The processes that share a query. All zero for one that works alone. */
    struct {
        uint32_t rank, ranks;
        bool (*exchange)(void *context, const void *mine, size_t length, const void **all,
                         size_t *all_length);
        void *context;
    } share;
};

extern const thicket_options default_options;

/* A copy, texts included, for a handle to keep. */
thicket_options *options_copy(Pool *pool, const thicket_options *options);
