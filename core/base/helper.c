/* A helper's thread, which waits for an errand, runs it, and waits again. */
#include "core/base/helper.h"

#include <stdlib.h>

#include "core/base/gate.h"
#include "core/base/system.h"

struct Helper {
    Helper *next_idle;
    pthread_t thread;
    Errand *errand; /* NULL ends the thread */
    void *context;
    uint64_t errands;
    Gate given, done; /* how many errands have been */
};

static void *serve(void *context) {
    Helper *helper = context;
    for (uint64_t number = 1;; number++) {
        gate_await(&helper->given, number);
        if (!helper->errand) {
            return NULL;
        }
        helper->errand(helper->context);
        gate_raise(&helper->done, number);
    }
}

static void free_helper(Helper *helper) {
    gate_destroy(&helper->given);
    gate_destroy(&helper->done);
    free(helper);
}

static Helper *new_helper(void) {
    Helper *helper = malloc(sizeof *helper);
    if (!helper) {
        return NULL;
    }
    *helper = (Helper){.given = GATE_AT(0), .done = GATE_AT(0)};
    if (!system_start_thread(&helper->thread, serve, helper)) {
        free_helper(helper);
        return NULL;
    }
    return helper;
}

static void give(Helper *helper, Errand *errand, void *context) {
    helper->errand = errand;
    helper->context = context;
    gate_raise(&helper->given, ++helper->errands);
}

Helper *helper_send(Helper **idle, Errand *errand, void *context) {
    Helper *helper = *idle ? *idle : new_helper();
    if (helper) {
        *idle = helper->next_idle;
        give(helper, errand, context);
    }
    return helper;
}

void helper_await(Helper **idle, Helper *helper) {
    gate_await(&helper->done, helper->errands);
    helper->next_idle = *idle;
    *idle = helper;
}

void helpers_dismiss(Helper **idle) {
    for (Helper *helper = *idle; helper; helper = helper->next_idle) {
        give(helper, NULL, NULL);
    }
    while (*idle) {
        Helper *helper = *idle;
        *idle = helper->next_idle;
        pthread_join(helper->thread, NULL);
        free_helper(helper);
    }
}
