/* One SELECT at a time, by the SPARQL protocol. */
#pragma once

#include <curl/curl.h>
#include <jansson.h>

#include "connectors/connection.h"

typedef struct {
    Connection *connection;
    CURL *curl;
    struct curl_slist *headers;
    Buffer response;
    bool cut_short;
    uint64_t done, total; /* for the progress line */
} Endpoint;

bool endpoint_open(Endpoint *endpoint, Connection *connection);
/* The array of bindings, which the caller releases; NULL after a failure. */
json_t *endpoint_select(Endpoint *endpoint, const char *query);
void endpoint_close(Endpoint *endpoint);
