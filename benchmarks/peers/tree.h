/* The values of a Bison peer: an arena tree with a node for each token and each reduction, or, with
 * BUILD_TREE 0, only the notes that the typedef table needs. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifndef BUILD_TREE
#define BUILD_TREE 1
#endif
#define YYMAXDEPTH 100000000

int yylex(void);
int yyparse(void);
_Noreturn void yyerror(const char *message);

typedef struct Node {
    uint16_t symbol, child_count;
    uint32_t note;
    struct Node *children[];
} Node;

typedef struct {
    uint16_t symbol, child_count;
    uint32_t note;
    uint32_t offset, length;
} Leaf;

/* The whole input, which leaves point into. */
extern char *peer_text;
extern char *arena_next, *arena_end;
void arena_grow(void);

static inline void *arena_take(size_t size) {
    if ((size_t)(arena_end - arena_next) < size) {
        arena_grow();
    }
    arena_next += size;
    return arena_next - size;
}

static inline Node *node_new(uint16_t symbol, uint16_t child_count) {
    Node *node = arena_take(sizeof(Node) + child_count * sizeof(Node *));
    *node = (Node){symbol, child_count, 0};
    return node;
}

static inline Node *leaf_new(uint16_t symbol, const char *text, uint32_t length) {
    Leaf *leaf = arena_take(sizeof(Leaf));
    *leaf = (Leaf){symbol, 0, 0, (uint32_t)(text - peer_text), length};
    return (Node *)leaf;
}

/* Keeps both readings of a GLR parser. */
static inline Node *node_merge(Node *first, Node *second) {
    Node *node = node_new(UINT16_MAX, 2);
    node->children[0] = first;
    node->children[1] = second;
    return node;
}

#if BUILD_TREE
typedef Node *Value;
#define NOTE(value) ((value)->note)
#define MAKE_LEAF(symbol) (yylval = leaf_new(symbol, yytext, yyleng))
#else
typedef uint32_t Value;
#define NOTE(value) (value)
#define MAKE_LEAF(symbol) ((void)0)
#endif

#define SET_NOTE(value, number) (NOTE(value) = (number))
#define TOKEN(symbol) return MAKE_LEAF(symbol), (symbol)
