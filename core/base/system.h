/* What the library asks of the operating system. */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

uint32_t system_processors(void);
/* The bytes of address space that the process may use; UINT64_MAX for any. */
uint64_t system_address_limit(void);

/* The thread receives no signals: they stay with the host's threads. */
bool system_start_thread(pthread_t *thread, void *(*run)(void *), void *context);

/* Hands back the freed memory that malloc holds on to, where the C library can. */
void system_return_memory(void);
