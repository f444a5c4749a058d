/* What the fuzz targets share: taking input apart, small limits, and checks. */
#pragma once

#include <stdlib.h>

#include "tests/fuzz/targets/targets.h"

/* The next byte modulo `bound`; 0 once the input is used up. */
unsigned take(Bytes *input, unsigned bound);
#define PICK(input, choices) ((choices)[take(input, sizeof(choices) / sizeof *(choices))])
/* The bytes before the first `mark`, or all of them. The input goes on after the mark. */
Bytes take_until(Bytes *input, uint8_t mark);

_Noreturn void broken(const char *promise, const char *one, const char *other);
#define PROMISE(condition) ((condition) ? (void)0 : broken(#condition, "", ""))

/* Frees an error or a list of them, having read all that it holds, and gives its status. */
thicket_status settle(thicket_error *error);

/* Limits so low that any input is dealt with quickly. */
thicket_options *small_options(void);
void set_option(thicket_options *options, const char *name, const char *value);
void set_switch(thicket_options *options, const char *name, bool on);
thicket_source *source_of(Bytes bytes, const thicket_options *options);

/* Text that is written through a stream. It must not move while it is open. */
typedef struct {
    FILE *stream;
    char *text;
    size_t length;
} Page;

void page_open(Page *page);
Bytes page_bytes(Page *page);
void page_close(Page *page);
void pages_must_agree(const char *promise, Page *one, Page *other);
/* Under THICKET_FUZZ_SHOW, prints what a target has made of its input. */
void show(const char *title, const char *text);

/* Parses a text, and prints its outcome in every format, or with `brief` only its count. False if
 * a limit cut that short. */
bool print_parse(const thicket_grammar *grammar, const thicket_options *options, Bytes text,
                 bool brief, FILE *stream);
