/* ---- Reading a forest. Where `options` is NULL, those that made the forest apply. ---- */

/* The number of trees in decimal, or "infinite". It lives as long as the forest. */
const char *thicket_forest_count(thicket_forest *forest, thicket_error **error);
/* The line and column of an offset in the forest's text. */
bool thicket_forest_locate(thicket_forest *forest, uint64_t offset, uint64_t *line,
                           uint64_t *column, thicket_error **error);

typedef enum {
    THICKET_FORMAT_TREE,
    THICKET_FORMAT_SEXP,
    THICKET_FORMAT_COUNT,
    THICKET_FORMAT_JSON,
    THICKET_FORMAT_DOT,
    THICKET_FORMAT_DERIVATION,
    THICKET_FORMAT_NONE
} thicket_format;

/* Prints the outcome of a parse as `thicket parse` does. `errors` are those that the parse gave.
 * Either they or the forest may be NULL. Options: trees, best, ast, skipped, deleted, rightmost and
 * ambiguities. */
bool thicket_forest_write(thicket_forest *forest, const thicket_error *errors,
                          thicket_format format, FILE *stream, const thicket_options *options,
                          thicket_error **error);

/* A node of a forest or of one tree. Pass it by value; its members are private. */
typedef struct {
    const void *outline;
    uint32_t index;
} thicket_node;

/* The root of all readings. Its nodes live as long as the forest. Options: ast, skipped, deleted.
 */
bool thicket_forest_root(thicket_forest *forest, const thicket_options *options, thicket_node *root,
                         thicket_error **error);

/* Lists a forest's trees one at a time, in a fixed order, and the best first where the grammar
 * has weights. The forest must outlive it. Options: ast, skipped, deleted, best. */
typedef struct thicket_trees thicket_trees;
thicket_trees *thicket_trees_new(thicket_forest *forest, const thicket_options *options,
                                 thicket_error **error);
/* False, with no error, after the last tree. Its nodes live until the next call. */
bool thicket_trees_next(thicket_trees *trees, thicket_node *root, thicket_error **error);
/* The sum of the weights in the latest tree. */
double thicket_trees_weight(const thicket_trees *trees);
void thicket_trees_free(thicket_trees *trees);

typedef enum {
    THICKET_NODE_RULE,     /* a nonterminal */
    THICKET_NODE_PART,     /* a run of its parent's children with too many readings to spell out */
    THICKET_NODE_TOKEN,    /* a token, or an edge of a graph */
    THICKET_NODE_INSERTED, /* a token that error repair supplied */
    THICKET_NODE_DELETED,  /* text that error repair left out, unless the option "deleted" is off */
    THICKET_NODE_SKIPPED   /* white space and comments, under the option "skipped" */
} thicket_node_type;

thicket_node_type thicket_node_kind(thicket_node node);
/* Numbers the nodes under one root from 0. A shared node has one number. */
size_t thicket_node_id(thicket_node node);
/* The symbol's name, or a literal's text. "" where there is no symbol. */
const char *thicket_node_symbol(thicket_node node);
/* Byte offsets in a text; vertices in a graph. */
uint64_t thicket_node_start(thicket_node node);
uint64_t thicket_node_end(thicket_node node);
/* The text that the node spans, or an edge's label. No NUL ends it. */
const char *thicket_node_text(thicket_node node, size_t *length);

/* 0 for a leaf; more than 1 where a forest is ambiguous. A tree has only reading 0. */
size_t thicket_node_reading_count(thicket_node node);
/* The reading's alternative, counted through the grammar from 1; 0 where there is none. */
size_t thicket_node_alternative(thicket_node node, size_t reading);
/* The name that the grammar gives that alternative, or else the symbol's. */
const char *thicket_node_name(thicket_node node, size_t reading);
size_t thicket_node_child_count(thicket_node node, size_t reading);
/* `index` must be below the count. */
thicket_node thicket_node_child(thicket_node node, size_t reading, size_t index);
/* A child's label under the option "ast", or NULL. */
const char *thicket_node_field(thicket_node node, size_t reading, size_t index);

/* Whether a reading of a nonterminal may stay. Readings come in the order in which they end in the
 * text, inner before outer, and only if all their children have a reading left. The node and those
 * below it show just the readings kept so far. */
typedef bool thicket_judge(void *context, thicket_node node, size_t reading);
/* Removes the readings that `judge` refuses. Nodes, counts and lists of trees taken from the forest
 * before are then invalid. If no tree is left it fails with THICKET_REJECTED, and changes nothing.
 */
bool thicket_forest_filter(thicket_forest *forest, thicket_judge *judge, void *context,
                           thicket_error **error);

/* Computes a node's value, which starts zeroed, from the array of its children's values under one
 * reading. Leaves come too. Returning false ends the fold with THICKET_STOPPED. */
typedef bool thicket_reduce(void *context, thicket_node node, size_t reading, const void *children,
                            void *value);
/* Takes the value of a further reading into the node's value. */
typedef bool thicket_merge(void *context, thicket_node node, const void *other, void *value);
/* Computes the root's value of `size` bytes, children first and from the left, and each node's
 * only once. With no `merge` it follows first readings alone. A cycle is an error. */
bool thicket_fold(thicket_node root, size_t size, thicket_reduce *reduce, thicket_merge *merge,
                  void *context, void *value, thicket_error **error);
