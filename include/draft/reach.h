/* ---- Sharing a query among processes, or ranks, over a transport such as MPI. ---- */

/* Every rank calls this at the same point, on the thread that called the library. It gives each
 * the bytes of all, one after the other in the order of the ranks, in memory that is aligned as by
 * malloc and lasts until the next exchange. Lengths are multiples of four. Returning false ends the
 * work with THICKET_STOPPED; it is also how a rank must learn that another has failed. */
typedef bool thicket_exchange(void *context, const void *mine, size_t length, const void **all,
                              size_t *all_length);
/* Makes the queries that take these options one of `ranks` shares, counted from 0. All ranks must
 * ask the same questions of the same grammar and graph. Each then counts and lists only its own
 * pairs, in their usual order; the pairs that share their leading end belong to one rank. */
bool thicket_options_share(thicket_options *options, uint32_t rank, uint32_t ranks,
                           thicket_exchange *exchange, void *context, thicket_error **error);
