/* SQL's columns are taken by position, so a name that says otherwise is a mistake. */
#pragma once

#include <stdbool.h>
#include <strings.h>

#define SQL_ORDER_MESSAGE                                                                          \
    "the columns must come as source, target, label, but column %d is named %s"

/* `position` counts from 0, and `name` may be NULL. */
static inline bool sql_column_is_misplaced(int position, const char *name) {
    static const char *const roles[] = {"source", "target", "label"};
    for (int role = 0; name && role < 3; role++) {
        if (role != position && strcasecmp(name, roles[role]) == 0) {
            return true;
        }
    }
    return false;
}
