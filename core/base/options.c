/* Sets options by name, and checks their values. */
#include "core/base/options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/call.h"
#include "core/base/vec.h"

const thicket_options default_options = {
#define OPTION_SWITCH(field, name, initial) .field = (initial),
#define OPTION_NUMBER(field, name, initial) .field = (initial),
#define OPTION_SIZE(field, name, initial) .field = (initial),
#define OPTION_CHOICE(field, name, choices) .field = 0,
#define OPTION_TEXT(field, name) .field = NULL,
#include "core/base/options/all.def"
};

typedef enum { KIND_NUMBER, KIND_SIZE, KIND_CHOICE, KIND_TEXT } OptionKind;

typedef struct {
    const char *name;
    OptionKind kind;
    size_t offset;
    const char *choices;
} Option;

#define ROW(field, name, kind, choices) {name, kind, offsetof(thicket_options, field), choices},
static const Option all_options[] = {
#define OPTION_SWITCH(field, name, initial) ROW(field, name, KIND_CHOICE, "off|on")
#define OPTION_NUMBER(field, name, initial) ROW(field, name, KIND_NUMBER, NULL)
#define OPTION_SIZE(field, name, initial) ROW(field, name, KIND_SIZE, NULL)
#define OPTION_CHOICE(field, name, choices) ROW(field, name, KIND_CHOICE, choices)
#define OPTION_TEXT(field, name) ROW(field, name, KIND_TEXT, NULL)
#include "core/base/options/all.def"
};

static void *field_of(thicket_options *options, const Option *option) {
    return (char *)options + option->offset;
}

static uint64_t read_choice(Call *call, const Option *option, const char *value) {
    CharVec list = {0};
    uint64_t index = 0;
    for (const char *choice = option->choices; *choice; index++) {
        size_t length = strcspn(choice, "|");
        if (strlen(value) == length && strncasecmp(choice, value, length) == 0) {
            return index;
        }
        const char *separator = index == 0 ? "" : choice[length] ? ", " : " or ";
        VEC_APPEND(&call->scratch, list, separator, strlen(separator));
        VEC_APPEND(&call->scratch, list, choice, length);
        choice += length + (choice[length] == '|');
    }
    VEC_PUSH(&call->scratch, list, '\0');
    call_fail(call, THICKET_INVALID, "--%s takes %s, not \"%s\"", option->name, list.items, value);
}

/* The power of two that a size's unit stands for, or -1. */
static int read_unit(const char *unit) {
    static const char letters[] = "KMGT";
    if (!*unit || strcasecmp(unit, "B") == 0) {
        return 0;
    }
    const char *letter = strchr(letters, toupper((unsigned char)*unit));
    bool ends = !unit[1] || strcasecmp(unit + 1, "B") == 0 || strcasecmp(unit + 1, "iB") == 0;
    return letter && ends ? 10 * (int)(letter - letters + 1) : -1;
}

static uint64_t read_number(Call *call, const Option *option, const char *value) {
    bool is_size = option->kind == KIND_SIZE;
    uint64_t number = 0;
    bool overflows = false;
    const char *rest = value;
    for (; *rest >= '0' && *rest <= '9'; rest++) {
        overflows |= __builtin_mul_overflow(number, 10, &number);
        overflows |= __builtin_add_overflow(number, *rest - '0', &number);
    }
    int shift = is_size ? read_unit(rest) : *rest ? -1 : 0;
    if (rest == value || shift < 0) {
        call_fail(call, THICKET_INVALID, "--%s takes a whole number%s, not \"%s\"", option->name,
                  is_size ? " of bytes, which may end in K, M, G or T" : "", value);
    }
    if (overflows || number > UINT64_MAX >> shift) {
        call_fail(call, THICKET_INVALID, "--%s: %s is too large", option->name, value);
    }
    return number << shift;
}

static void set_text(Call *call, char **field, const char *value) {
    char *copy = strdup(value);
    if (!copy) {
        call_fail_memory(call);
    }
    free(*field);
    *field = copy;
}

static const Option *find_option(Call *call, const char *name) {
    for (size_t i = 0; i < COUNT_OF(all_options); i++) {
        if (strcmp(all_options[i].name, name) == 0) {
            return &all_options[i];
        }
    }
    call_fail(call, THICKET_INVALID, "there is no option \"%s\"", name);
}

bool thicket_options_set(thicket_options *options, const char *name, const char *value,
                         thicket_error **error) {
    Call call;
    call_begin(&call, NULL, error);
    if (setjmp(call.escape)) {
        return false;
    }
    if (!options || !name || !value) {
        call_fail(&call, THICKET_INVALID, "thicket_options_set needs options, a name and a value");
    }
    const Option *option = find_option(&call, name);
    if (option->kind == KIND_TEXT) {
        set_text(&call, field_of(options, option), value);
    } else {
        *(uint64_t *)field_of(options, option) = option->kind == KIND_CHOICE
                                                     ? read_choice(&call, option, value)
                                                     : read_number(&call, option, value);
    }
    call_end(&call);
    return true;
}

thicket_options *thicket_options_new(void) {
    thicket_options *options = malloc(sizeof *options);
    if (options) {
        *options = default_options;
    }
    return options;
}

void thicket_options_on_progress(thicket_options *options, thicket_progress *callback,
                                 void *context) {
    options->on_progress = callback;
    options->progress_context = context;
}

void thicket_options_on_statistic(thicket_options *options, thicket_statistic *callback,
                                  void *context) {
    options->on_statistic = callback;
    options->statistic_context = context;
}

void thicket_options_on_warning(thicket_options *options, thicket_warning *callback,
                                void *context) {
    options->on_warning = callback;
    options->warning_context = context;
}

void thicket_options_free(thicket_options *options) {
    for (size_t i = 0; options && i < COUNT_OF(all_options); i++) {
        if (all_options[i].kind == KIND_TEXT) {
            free(*(char **)field_of(options, &all_options[i]));
        }
    }
    free(options);
}

thicket_options *options_copy(Pool *pool, const thicket_options *options) {
    thicket_options *copy = pool_copy(pool, options ? options : &default_options, 1, sizeof *copy);
    for (size_t i = 0; i < COUNT_OF(all_options); i++) {
        char **text = field_of(copy, &all_options[i]);
        if (all_options[i].kind == KIND_TEXT && *text) {
            *text = pool_text(pool, *text, strlen(*text));
        }
    }
    return copy;
}
