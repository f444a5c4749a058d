/* The first steps of a parse, and the stack that they build. Its node N is drawn as gN, and the
 * edge that step S adds as gSe. */
#include <stdlib.h>

#include "escape.h"
#include "page.h"

typedef struct {
    FILE *json, *dot;
    uint64_t count, most;
    size_t *levels; /* of the nodes so far; a step adds at most one */
    size_t node_count;
} StepsView;

static void draw_step(StepsView *view, const thicket_event *step) {
    if (step->node == view->node_count) {
        view->levels[view->node_count++] = step->level;
        fprintf(view->dot, "g%zu [id=g%zu, label=%zu];\n", step->node, step->node, step->state);
    }
    bool adds_edge = step->kind == THICKET_EVENT_SHIFT || step->kind == THICKET_EVENT_REDUCE;
    if (adds_edge && step->below < view->node_count) {
        size_t tokens = step->level - view->levels[step->below];
        fprintf(view->dot, "g%zu -> g%zu [id=g%jue, minlen=%zu, label=\"", step->below, step->node,
                (uintmax_t)view->count, tokens ? tokens : 1);
        put_label_text(view->dot, step->symbol);
        fputs("\"];\n", view->dot);
    }
}

static bool add_step(void *context, const thicket_event *step) {
    StepsView *view = context;
    if (step->kind == THICKET_EVENT_TOKEN) {
        return true;
    }
    if (view->count == view->most) {
        return false;
    }
    draw_step(view, step);
    fprintf(view->json,
            "%s{\"node\": %ld, \"below\": %ld, \"state\": %ld, \"level\": %zu, "
            "\"start\": %ju, \"end\": %ju, \"action\": ",
            view->count++ ? ",\n" : "", (long)step->node, (long)step->below, (long)step->state,
            step->level, (uintmax_t)step->start, (uintmax_t)step->end);
    put_json_text(view->json, step->action);
    fputc('}', view->json);
    return true;
}

static bool trace(Page *page, StepsView *view, thicket_parser *parser, thicket_source *source) {
    fputs("digraph {\ngraph [rankdir=LR, nodesep=0.2, ranksep=0.25];\n"
          "node [shape=circle, style=filled, fixedsize=true, width=0.38, fontname=Helvetica, "
          "fontsize=10];\n"
          "edge [dir=back, arrowsize=0.6, fontname=Helvetica, fontsize=10];\n",
          view->dot);
    view->json = page_member(page, "steps");
    fputc('[', view->json);
    thicket_error *error;
    thicket_trace(parser, source, add_step, view, &error);
    fputc(']', view->json);
    fputs("}\n", view->dot);
    thicket_status status = thicket_error_status(error);
    fputs(status == THICKET_STOPPED ? "true" : "false", page_member(page, "moreSteps"));
    if (status == THICKET_INVALID || status == THICKET_LIMIT) {
        fclose(view->dot);
        return page_check(page, error);
    }
    thicket_error_free(error); /* the parse itself reports a syntax error */
    return picture_finish(page, view->dot, "stack");
}

bool page_add_steps(Page *page, thicket_parser *parser, thicket_source *source) {
    StepsView view = {.most = page->cuts.steps, .levels = calloc(page->cuts.steps, sizeof(size_t))};
    if (!view.levels) {
        return cli_out_of_memory(page->cli);
    }
    view.dot = picture_begin(page);
    bool done = view.dot && trace(page, &view, parser, source);
    free(view.levels);
    return done;
}
