/* How many processors there are to work on, and threads that start on an idle one. */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

uint32_t processors_available(void);

/* The thread receives no signals: they stay with the host's threads. */
bool processors_start_thread(pthread_t *thread, void *(*run)(void *), void *context);
