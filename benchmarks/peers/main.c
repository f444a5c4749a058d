/* Runs a Bison parser on a file, and holds its arena and typedef table. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "typedefs.h"

#ifndef FLEX_SCANNER
extern FILE *yyin;
void *yy_scan_buffer(char *base, size_t size);
#endif

enum { ARENA_BLOCK = 1 << 20, NAME_SLOTS = 1 << 16, MAX_NAMES = 1 << 22, MAX_CHANGES = 1 << 20 };

typedef struct {
    const char *text;
    uint32_t length, next;
    bool is_type;
} Name;

char *peer_text, *arena_next, *arena_end;

static uint32_t first_in_slot[NAME_SLOTS];
static Name names[MAX_NAMES];
static uint32_t name_count = 1;
/* The names whose meaning the open scopes have changed; 0 marks where a scope begins. */
static uint32_t changes[MAX_CHANGES];
static uint32_t change_count;

_Noreturn void yyerror(const char *message) {
    fprintf(stderr, "error: %s\n", message);
    exit(1);
}

static void *allocate(size_t size) {
    void *block = malloc(size);
    if (!block) {
        yyerror("out of memory");
    }
    return block;
}

void arena_grow(void) {
    arena_next = allocate(ARENA_BLOCK);
    arena_end = arena_next + ARENA_BLOCK;
}

uint32_t name_number(const char *text, uint32_t length) {
    uint32_t *first = &first_in_slot[XXH3_64bits(text, length) % NAME_SLOTS];
    for (uint32_t name = *first; name; name = names[name].next) {
        if (names[name].length == length && memcmp(names[name].text, text, length) == 0) {
            return name;
        }
    }
    if (name_count == MAX_NAMES) {
        yyerror("too many names");
    }
    const char *copy = memcpy(arena_take((length + 7) & ~7U), text, length);
    names[name_count] = (Name){copy, length, *first, false};
    return *first = name_count++;
}

bool name_is_type(uint32_t name) {
    return names[name].is_type;
}

static void note_change(uint32_t name) {
    if (change_count == MAX_CHANGES) {
        yyerror("too many typedefs");
    }
    changes[change_count++] = name;
}

void declare(uint32_t name, bool is_type) {
    if (names[name].is_type != is_type) {
        names[name].is_type = is_type;
        note_change(name);
    }
}

void scope_open(void) {
    note_change(0);
}

void scope_close(void) {
    while (change_count > 0 && changes[--change_count] != 0) {
        names[changes[change_count]].is_type ^= true;
    }
}

int main(int count, char **arguments) {
    struct stat status;
    yyin = count == 2 ? fopen(arguments[1], "rb") : NULL;
    if (!yyin || fstat(fileno(yyin), &status) != 0) {
        yyerror("give one readable file");
    }
    if (BUILD_TREE) {
        size_t size = (size_t)status.st_size;
        peer_text = allocate(size + 2);
        if (fread(peer_text, 1, size, yyin) != size) {
            yyerror("cannot read the file");
        }
        peer_text[size] = peer_text[size + 1] = '\0';
        yy_scan_buffer(peer_text, size + 2);
    }
    static const char *const built_in[] = {"__builtin_va_list", "__int128_t", "__uint128_t"};
    for (size_t i = 0; i < sizeof built_in / sizeof *built_in; i++) {
        declare(name_number(built_in[i], (uint32_t)strlen(built_in[i])), true);
    }
    return yyparse();
}
