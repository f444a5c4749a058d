/* Fills the page's frame with its style, pictures, data and scripts. */
#include "page.h"

#include <stdlib.h>

#include "escape.h"

/* The build makes these from the files in web/. */
extern const unsigned char explorer_frame[], explorer_style[], explorer_script[];

bool buffer_open(Cli *cli, Buffer *buffer) {
    *buffer = (Buffer){0};
    buffer->stream = open_memstream(&buffer->text, &buffer->length);
    return buffer->stream || cli_out_of_memory(cli);
}

bool buffer_finish(Cli *cli, Buffer *buffer) {
    return (fflush(buffer->stream) == 0 && !ferror(buffer->stream)) || cli_out_of_memory(cli);
}

void buffer_free(Buffer *buffer) {
    if (buffer->stream) {
        fclose(buffer->stream);
    }
    free(buffer->text);
    *buffer = (Buffer){0};
}

bool page_open(Page *page) {
    if (!buffer_open(page->cli, &page->data) || !buffer_open(page->cli, &page->pictures)) {
        return false;
    }
    fputs("{\"grammar\": ", page->data.stream);
    put_json_text(page->data.stream, page->cli->operands[0]);
    return true;
}

FILE *page_member(Page *page, const char *name) {
    fprintf(page->data.stream, ",\n\"%s\": ", name);
    return page->data.stream;
}

bool page_check(Page *page, thicket_error *error) {
    return cli_report(page->cli, error) == CLI_SUCCESS;
}

bool page_write(Page *page, FILE *stream) {
    fputc('}', page->data.stream);
    if (!buffer_finish(page->cli, &page->data) || !buffer_finish(page->cli, &page->pictures)) {
        return false;
    }
    const char *frame = (const char *)explorer_frame;
    const char *body = strstr(frame, "</head>");
    const char *end = strstr(frame, "</body>");
    fprintf(stream, "%.*s<style>\n%s</style>\n", (int)(body - frame), frame, explorer_style);
    fprintf(stream, "%.*s", (int)(end - body), body);
    fputs(page->pictures.text, stream);
    fputs("<script type=\"application/json\" id=\"data\">", stream);
    fputs(page->data.text, stream);
    fprintf(stream, "</script>\n<script>\n%s</script>\n%s", explorer_script, end);
    return true;
}

void page_close(Page *page) {
    buffer_free(&page->data);
    buffer_free(&page->pictures);
}
