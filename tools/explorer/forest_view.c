/* The top of a forest, breadth first, as data and as a picture. Node N is drawn as nN, its reading
 * R as nNrR, and the link to that reading's child C as nNrRcC. */
#include <stdlib.h>

#include "escape.h"
#include "page.h"

enum {
    /* One node gets only a share of the picture: one reading, or child, for this many nodes. */
    NODES_PER_READING = 50,
    NODES_PER_CHILD = 10,
    FEWEST_CUT = 8, /* but so many always fit */
    LONGEST_TEXT = 200
};

typedef struct {
    Page *page;
    FILE *json, *dot;
    bool ast;
    thicket_node *queue; /* a node's place here is its number in the page */
    size_t count;
    uint64_t links_left;
} ForestView;

static size_t least(size_t a, uint64_t b) {
    return a < b ? a : (size_t)b;
}

static size_t share_of(const ForestView *view, size_t count, uint64_t nodes_for_each) {
    uint64_t share = view->page->cuts.nodes / nodes_for_each;
    return least(count, share > FEWEST_CUT ? share : FEWEST_CUT);
}

/* The queue is no longer than the picture can be, so a search costs nothing beside the layout. */
static size_t number_of(ForestView *view, thicket_node node) {
    size_t number = 0;
    while (number < view->count && thicket_node_id(view->queue[number]) != thicket_node_id(node)) {
        number++;
    }
    if (number == view->count) {
        view->queue[view->count++] = node;
    }
    return number;
}

static const char *name_of(const ForestView *view, thicket_node node) {
    if (thicket_node_kind(node) == THICKET_NODE_PART) {
        return "(part)";
    }
    bool named = view->ast && thicket_node_reading_count(node) == 1;
    return named ? thicket_node_name(node, 0) : thicket_node_symbol(node);
}

static void add_reading(ForestView *view, size_t number, size_t reading) {
    thicket_node node = view->queue[number];
    char tail[48];
    snprintf(tail, sizeof tail, "n%zu", number);
    if (thicket_node_reading_count(node) > 1) {
        snprintf(tail, sizeof tail, "n%zur%zu", number, reading);
        fprintf(view->dot,
                "%s [id=%s, label=%zu, shape=circle, fixedsize=true, width=0.28, height=0.28];\n"
                "n%zu -> %s [id=%sc, style=dashed, arrowhead=none];\n",
                tail, tail, reading + 1, number, tail, tail);
    }
    size_t count = thicket_node_child_count(node, reading);
    size_t shown = least(share_of(view, count, NODES_PER_CHILD), view->links_left);
    view->links_left -= shown;
    fprintf(view->json, "%s{\"more\": %zu, \"children\": [", reading ? ", " : "", count - shown);
    for (size_t i = 0; i < shown; i++) {
        size_t child = number_of(view, thicket_node_child(node, reading, i));
        const char *field = thicket_node_field(node, reading, i);
        fprintf(view->json, "%s{\"node\": %zu, \"field\": ", i ? ", " : "", child);
        put_json_text(view->json, field);
        fputc('}', view->json);
        fprintf(view->dot, "%s -> n%zu [id=n%zur%zuc%zu];\n", tail, child, number, reading, i);
    }
    fputs("]}", view->json);
}

static void describe_leaf(ForestView *view, thicket_node node) {
    size_t length;
    const char *text = thicket_node_text(node, &length);
    if (length == 0) {
        text = thicket_node_symbol(node);
        length = strlen(text);
    }
    fputs(", \"text\": ", view->json);
    put_json(view->json, text, whole_characters(text, length, LONGEST_TEXT));
    put_label(view->dot, text, length);
    fputs("\", style=filled];\n", view->dot);
}

static void add_node(ForestView *view, size_t number) {
    static const char *const kinds[] = {"rule", "part", "token", "inserted", "deleted", "skipped"};
    thicket_node node = view->queue[number];
    size_t readings = thicket_node_reading_count(node);
    fprintf(view->json,
            "%s{\"kind\": \"%s\", \"start\": %ju, \"end\": %ju, \"total\": %zu, \"name\": ",
            number ? ",\n" : "", kinds[thicket_node_kind(node)],
            (uintmax_t)thicket_node_start(node), (uintmax_t)thicket_node_end(node), readings);
    put_json_text(view->json, name_of(view, node));
    fprintf(view->dot, "n%zu [id=n%zu, label=\"", number, number);
    if (readings == 0) {
        describe_leaf(view, node);
    } else {
        put_label_text(view->dot, name_of(view, node));
        fputs("\"];\n", view->dot);
    }
    fputs(", \"readings\": [", view->json);
    for (size_t i = 0; i < share_of(view, readings, NODES_PER_READING) && view->links_left > 0;
         i++) {
        add_reading(view, number, i);
    }
    fputs("]}", view->json);
}

static bool add_nodes(ForestView *view, thicket_node root) {
    view->dot = picture_begin(view->page);
    if (!view->dot) {
        return false;
    }
    fputs("digraph {\ngraph [ordering=out, nodesep=0.18, ranksep=0.3];\n"
          "node [shape=box, style=\"rounded,filled\", fontname=Helvetica, fontsize=11, width=0.3, "
          "height=0.3];\n"
          "edge [arrowsize=0.6];\n",
          view->dot);
    view->json = page_member(view->page, "forest");
    fputc('[', view->json);
    number_of(view, root);
    for (size_t number = 0; number < view->count; number++) {
        add_node(view, number);
    }
    fputc(']', view->json);
    fputs("}\n", view->dot);
    return picture_finish(view->page, view->dot, "forest");
}

bool page_add_forest(Page *page, thicket_forest *forest) {
    thicket_error *error;
    thicket_node root;
    const char *count = thicket_forest_count(forest, &error);
    if (!count || !thicket_forest_root(forest, NULL, &root, &error)) {
        return page_check(page, error);
    }
    put_json_text(page_member(page, "trees"), count);
    ForestView view = {.page = page,
                       .ast = cli_has(page->cli, "ast"),
                       .queue = calloc(page->cuts.nodes, sizeof(thicket_node)),
                       .links_left = page->cuts.nodes - 1};
    bool done = view.queue ? add_nodes(&view, root) : cli_out_of_memory(page->cli);
    free(view.queue);
    return done;
}
