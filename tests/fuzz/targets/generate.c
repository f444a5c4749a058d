/* Makes a small grammar out of any bytes. */
#include "tests/fuzz/targets/generate.h"

enum { MOST_PIECES = 14 };

static void write_symbol(Bytes *input, GrammarUse use, FILE *out) {
    static const char *const of_texts[] = {"\"a\"", "\"b\"", "S",      "A",      "B",      "\"+\"",
                                           "\"*\"", "S",     "\"ab\"", "WORD",   "DIGITS", "C",
                                           "\"a\"", "A",     "error",  "~\"b\"", "S@x"};
    static const char *const of_graphs[] = {
        "a", "b", "S", "A", "B", "^a", "^b", "S", "C", "call[k] S ret[k]", "call[j] A ^ret[j]"};
    fputs(use == FOR_TEXTS ? PICK(input, of_texts) : PICK(input, of_graphs), out);
}

static void write_term(Bytes *input, GrammarUse use, FILE *out) {
    static const char *const signs[] = {"", "", "", "", "", "", "", "?", "*", "+", "{1,2}"};
    static const char *const joints[] = {NULL, NULL, NULL, NULL, NULL, NULL, " ", " | "};
    const char *joint = PICK(input, joints);
    fputs(joint ? " (" : " ", out);
    write_symbol(input, use, out);
    if (joint) {
        fputs(joint, out);
        write_symbol(input, use, out);
        fputc(')', out);
    }
    fputs(PICK(input, signs), out);
}

static void write_rule(Bytes *input, GrammarUse use, const char *head, FILE *out) {
    static const char *const marks[] = {
        "", "", "", "", "", "", " %prefer", " %weight -2", " %splice", " => named", " %prec \"*\""};
    fprintf(out, "%s ->", head);
    for (unsigned terms = take(input, 5); terms > 0; terms--) {
        write_term(input, use, out);
    }
    fprintf(out, "%s ;\n", use == FOR_TEXTS ? PICK(input, marks) : "");
}

static void write_directives(Bytes *input, FILE *out) {
    static const char *const directives[] = {"%left \"+\"\n%left \"*\"",
                                             "%right \"+\" \"a\"",
                                             "%nonassoc \"*\"",
                                             "%precedence \"b\"",
                                             "%yacc",
                                             "%error",
                                             "%reserved WORD",
                                             "%soft \"ab\"",
                                             "%skip none",
                                             "%skip /#[^ ]* | /"};
    for (unsigned count = take(input, 4); count > 0; count--) {
        fprintf(out, "%s ;\n", PICK(input, directives));
    }
    fputs("WORD = /[a-cé]+/\nDIGITS = /[0-9c]+(\\+[0-9])?/\n", out);
}

thicket_grammar *generate_grammar(Bytes *input, GrammarUse use, const thicket_options *options) {
    static const char *const heads[] = {"S", "A", "B", "C"};
    Page page;
    page_open(&page);
    for (unsigned rule = 0, count = 1 + take(input, 9); rule < count; rule++) {
        write_rule(input, use, rule ? PICK(input, heads) : "S", page.stream);
    }
    if (use == FOR_TEXTS) {
        write_directives(input, page.stream);
    }
    page_bytes(&page);
    show("grammar", page.text);
    thicket_error *error;
    thicket_grammar *grammar = thicket_grammar_from_text(page.text, options, &error);
    show("error", error ? thicket_error_report(error) : "none");
    settle(error);
    page_close(&page);
    return grammar;
}

void generate_text(Bytes *input, Page *page) {
    static const char *const pieces[] = {"a ", "b ", "+",  "*", "a", "b", "ab ",
                                         "c",  "1",  "\n", "é", "#", "?"};
    for (int i = 0; i < MOST_PIECES && input->size; i++) {
        fputs(PICK(input, pieces), page->stream);
    }
    page_bytes(page);
    show("text", page->text);
}
