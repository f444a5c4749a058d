/* Random grammars and graphs, and a naive fixed point over them that shares nothing with the
 * library: it writes every index out, and multiplies matrices of walk lengths. */
#pragma once

#include "tests/support/random.h"
#include "thicket.h"

enum { MODEL_VERTICES = 16, MODEL_INDICES = 2, MODEL_LABELS = 4, MODEL_HEADS = 4 };
#define MODEL_FAR UINT32_MAX
#define MODEL_NO_INDEX UINT32_MAX

/* Labels a and b are plain; c and d are always written with an index. Letter MODEL_LABELS + l is
 * the inverse of label l. The last nonterminal carries an index. */
typedef struct {
    bool terminal;
    uint32_t symbol, variable;
    char repeat; /* ?, *, + or 0 */
} ModelUse;

typedef struct {
    uint32_t head, length;
    ModelUse body[5];
} ModelRule;

typedef struct {
    uint32_t rule_count;
    ModelRule rules[12];
    char text[1024];
} ModelGrammar;

typedef struct {
    uint32_t from, to, letter, index;
} ModelEdge;

typedef struct {
    uint32_t vertex_count, edge_count;
    ModelEdge edges[64]; /* each also stands here backwards, under its inverse letter */
} ModelGraph;

typedef struct {
    uint32_t length[MODEL_VERTICES][MODEL_VERTICES];
} Lengths;

ModelGrammar model_grammar(Random *random, bool with_marks);
ModelGraph model_graph(Random *random, const ModelGrammar *grammar);
/* Vertex v has the number and the name v. By the style, indices are written in one of their three
 * ways, and the graph has a backward index or none. */
thicket_graph *model_build(const ModelGraph *graph, uint32_t style);
/* The length of the shortest walk that spells a sentence, for each pair. */
Lengths model_solve(const ModelGrammar *grammar, const ModelGraph *graph);
bool model_derives(const ModelGrammar *grammar, const ModelEdge *walk, uint32_t length);

/* Names and values in turn, then NULL. The caller frees them. */
thicket_options *options_of(const char *const *settings);
/* Restricts neither end, one or both, and gives the wanted vertices as bit masks. */
void model_choose_ends(Random *random, uint32_t vertex_count, uint32_t masks[2]);
thicket_query *model_query(const thicket_grammar *grammar, const thicket_graph *graph,
                           const char *const *settings, const uint32_t masks[2]);
