/* The wrappers of malloc and its kin, of mmap, and of the collector. */
#include "tests/allocation/faults.h"

#include <errno.h>
#include <stdatomic.h>
#include <stddef.h>
#include <sys/mman.h>

static bool armed, is_lasting;
static uint64_t first_failing;
static atomic_uint_fast64_t requests;
static atomic_int_fast64_t blocks;

void faults_begin(uint64_t failing, bool lasting) {
    first_failing = failing;
    is_lasting = lasting;
    requests = 0;
    blocks = 0;
    armed = true;
}

FaultReport faults_end(void) {
    armed = false;
#ifdef THICKET_PLAIN_MALLOC
    /* Collected objects then come from malloc and stay. LeakSanitizer finds the true leaks. */
    blocks = 0;
#endif
    return (FaultReport){requests > first_failing, blocks != 0};
}

static bool fails(void) {
    uint64_t request = armed ? requests++ : 0;
    if (armed && (request == first_failing || (is_lasting && request > first_failing))) {
        errno = ENOMEM;
        return true;
    }
    return false;
}

static void *counted(void *block) {
    blocks += block && block != MAP_FAILED;
    return block;
}

// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses)
#define WRAP(Result, name, ...)                                                                    \
    Result __real_##name(__VA_ARGS__);                                                             \
    Result __wrap_##name(__VA_ARGS__);                                                             \
    Result __wrap_##name(__VA_ARGS__)

WRAP(void *, malloc, size_t size) {
    return fails() ? NULL : counted(__real_malloc(size));
}

WRAP(void *, calloc, size_t count, size_t size) {
    return fails() ? NULL : counted(__real_calloc(count, size));
}

WRAP(void *, realloc, void *block, size_t size) {
    return fails() ? NULL : block ? __real_realloc(block, size) : counted(__real_malloc(size));
}

WRAP(char *, strdup, const char *text) {
    return fails() ? NULL : counted(__real_strdup(text));
}

WRAP(void, free, void *block) {
    blocks -= block != NULL;
    __real_free(block);
}

WRAP(void *, mmap, void *at, size_t size, int protection, int flags, int file, off_t offset) {
    return fails() ? MAP_FAILED : counted(__real_mmap(at, size, protection, flags, file, offset));
}

WRAP(void *, mremap, void *at, size_t old_size, size_t size, int flags, ...) {
    return fails() ? MAP_FAILED : __real_mremap(at, old_size, size, flags);
}

WRAP(int, munmap, void *at, size_t size) {
    blocks--;
    return __real_munmap(at, size);
}

WRAP(void *, GC_malloc, size_t size) {
    return fails() ? NULL : __real_GC_malloc(size);
}

WRAP(void *, GC_malloc_atomic, size_t size) {
    return fails() ? NULL : __real_GC_malloc_atomic(size);
}

WRAP(void *, GC_realloc, void *block, size_t size) {
    return fails() ? NULL : __real_GC_realloc(block, size);
}

WRAP(void *, GC_malloc_uncollectable, size_t size) {
    return fails() ? NULL : counted(__real_GC_malloc_uncollectable(size));
}

WRAP(void, GC_free, void *root) {
    blocks -= root != NULL;
    __real_GC_free(root);
}
// NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses)
