/* Posts queries with libcurl, and reads the results with Jansson. */
#include "connectors/sparql_http.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LONGEST_TIMEOUT 2000000 /* libcurl counts milliseconds in an int */

static size_t on_data(char *bytes, size_t size, size_t count, void *context) {
    Endpoint *endpoint = context;
    return buffer_add(endpoint->connection, &endpoint->response, bytes, size * count) ? count : 0;
}

/* Virtuoso, out of time, sends what it has with status 200 and this header. */
static size_t on_header(char *bytes, size_t size, size_t count, void *context) {
    static const char partial[] = "X-SQL-State: S1TAT";
    ((Endpoint *)context)->cut_short |=
        size * count >= strlen(partial) && strncasecmp(bytes, partial, strlen(partial)) == 0;
    return count;
}

static int on_progress(void *context, curl_off_t a, curl_off_t b, curl_off_t c, curl_off_t d) {
    (void)a, (void)b, (void)c, (void)d;
    Endpoint *endpoint = context;
    return !connection_tick(endpoint->connection, "fetching", endpoint->done, endpoint->total);
}

/* Redirects are not followed: the query and any password go only where the user said. */
bool endpoint_open(Endpoint *endpoint, Connection *connection) {
    *endpoint = (Endpoint){.connection = connection};
    const char *url = connection->location;
    if (strncasecmp(url, "http://", 7) != 0 && strncasecmp(url, "https://", 8) != 0) {
        return connection_fail(connection, 0, "write sparql:http://HOST/PATH, or with https");
    }
    CURL *curl = endpoint->curl = curl_easy_init();
    endpoint->headers = curl_slist_append(NULL, "Accept: application/sparql-results+json");
    if (!curl || !endpoint->headers) {
        return connection_out_of_memory(connection);
    }
    uint64_t timeout =
        connection->timeout < LONGEST_TIMEOUT ? connection->timeout : LONGEST_TIMEOUT;
    curl_easy_setopt(curl, CURLOPT_URL, url);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, endpoint->headers);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "thicket");
    curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BASIC | CURLAUTH_DIGEST);
    curl_easy_setopt(curl, CURLOPT_NETRC, (long)CURL_NETRC_OPTIONAL);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, (long)timeout);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_data);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, endpoint);
    curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, on_header);
    curl_easy_setopt(curl, CURLOPT_HEADERDATA, endpoint);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_progress);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, endpoint);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    return true;
}

static void add_parameter(Endpoint *endpoint, Buffer *form, const char *name, const char *value) {
    char *encoded = curl_easy_escape(endpoint->curl, value, 0);
    if (encoded) {
        buffer_add_text(endpoint->connection, form, name);
        buffer_add_text(endpoint->connection, form, encoded);
    } else {
        connection_out_of_memory(endpoint->connection);
    }
    curl_free(encoded);
}

/* A server may echo the request, so its words are shown only where the URL has no secret. */
static const char *server_remark(const Endpoint *endpoint) {
    const char *text = endpoint->response.length ? endpoint->response.text : "";
    text += strspn(text, " \t\r\n");
    return *text == '<' || strpbrk(endpoint->connection->location, "@?") ? "" : text;
}

static bool post(Endpoint *endpoint, const char *form) {
    Connection *connection = endpoint->connection;
    long status = 0;
    endpoint->response.length = 0;
    curl_easy_setopt(endpoint->curl, CURLOPT_POSTFIELDS, form);
    CURLcode code = curl_easy_perform(endpoint->curl);
    curl_easy_getinfo(endpoint->curl, CURLINFO_RESPONSE_CODE, &status);
    if (code == CURLE_OPERATION_TIMEDOUT) {
        connection_fail(connection, 0, "no answer came in %" PRIu64 " s; allow more with --timeout",
                        connection->timeout);
    } else if (code != CURLE_OK) {
        connection_fail(connection, 0, "the request failed: %s", curl_easy_strerror(code));
    } else if (status != 200) {
        const char *remark = status / 100 == 3 ? "the endpoint has moved; give its new URL"
                                               : server_remark(endpoint);
        connection_fail(connection, 0, "the server answered with HTTP status %ld%s%.300s", status,
                        *remark ? ": " : "", remark);
    } else if (endpoint->cut_short) {
        connection_fail(connection, 0,
                        "the server ran out of time, and sent only part of a result");
    }
    return connection_ok(connection);
}

static json_t *read_bindings(Endpoint *endpoint) {
    json_error_t error;
    json_t *result = json_loadb(endpoint->response.length ? endpoint->response.text : "",
                                endpoint->response.length, JSON_ALLOW_NUL, &error);
    json_t *bindings = json_object_get(json_object_get(result, "results"), "bindings");
    bindings = json_is_array(bindings) ? json_incref(bindings) : NULL;
    if (!bindings) {
        connection_fail(endpoint->connection, 0, "the answer is no SPARQL result in JSON: %s",
                        result ? "it has no bindings" : error.text);
    }
    json_decref(result);
    return bindings;
}

json_t *endpoint_select(Endpoint *endpoint, const char *query) {
    Buffer form = {0};
    add_parameter(endpoint, &form, "query=", query);
    if (endpoint->connection->named_graph) {
        add_parameter(endpoint, &form, "&default-graph-uri=", endpoint->connection->named_graph);
    }
    bool answered = connection_ok(endpoint->connection) && post(endpoint, form.text);
    free(form.text);
    return answered ? read_bindings(endpoint) : NULL;
}

void endpoint_close(Endpoint *endpoint) {
    curl_easy_cleanup(endpoint->curl);
    curl_slist_free_all(endpoint->headers);
    free(endpoint->response.text);
}
