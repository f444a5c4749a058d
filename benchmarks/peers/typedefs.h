/* The typedef table of the Bison peer for C. Braces open and close its scopes. */
#pragma once

#include <stdbool.h>

#include "tree.h"

/* The same number for the same spelling. */
uint32_t name_number(const char *text, uint32_t length);
bool name_is_type(uint32_t name);
void declare(uint32_t name, bool is_type);
void scope_open(void);
void scope_close(void);

#define NAME_TOKEN()                                                                               \
    uint32_t name = name_number(yytext, yyleng);                                                   \
    int symbol = name_is_type(name) ? P_TYPE_NAME : P_NAME;                                        \
    return MAKE_LEAF(symbol), SET_NOTE(yylval, name), symbol
