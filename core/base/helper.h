/* Threads that stay between errands, since a round of the solver may take little longer than
 * starting a thread does. */
#pragma once

typedef struct Helper Helper;
typedef void Errand(void *context);

/* Gives the errand to a helper from the list of idle ones, or to a new one. NULL if none can start.
 */
Helper *helper_send(Helper **idle, Errand *errand, void *context);
/* Waits until the errand is done, and puts the helper on the list. */
void helper_await(Helper **idle, Helper *helper);
/* Ends the threads on the list, and empties it. */
void helpers_dismiss(Helper **idle);
