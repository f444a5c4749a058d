/* A grammar as products of at most two relations, which is what a matrix solver takes. */
#pragma once

#include "core/grammar/grammar.h"

/* An indexed relation has a block of rows for each index. */
typedef struct {
    Symbol terminal; /* NONE for one that rules define */
    bool indexed;
} RelationInfo;

/* head ⊇ left · right. Without `right` it is head ⊇ left, and without either the identity. */
typedef struct {
    uint32_t head, left, right;
} Production;

typedef struct {
    VEC(RelationInfo) relations;
    VEC(Production) productions;
    uint32_t start;
    uint32_t first_pair; /* from this one on, relations stand for parts of rules */
} NormalForm;

/* Indices may only match two terminals, as in `call[k] A ret[k]`. */
NormalForm normal_form_of(Pool *pool, const Grammar *grammar);
