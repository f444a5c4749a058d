/* Graphs that may not mean what they are read as get one warning; sound ones get none. */
#include <criterion/criterion.h>
#include <string.h>

#include "tests/support/command.h"
#include "tests/support/files.h"

static Outcome query(const char *grammar, const char *file, const char *edges,
                     const char *options) {
    test_write_text("g", grammar);
    test_write_text(file, edges);
    return test_run("%s query g %s %s", THICKET, file, options);
}

static bool reads_csv(void) {
    return query("S -> a", "e.csv", "x,y,a\n", "").status == 0;
}

static void expect_warning(Outcome outcome, const char *part) {
    const char *found = strstr(outcome.err, part);
    cr_expect(outcome.status == 0 && found, "no '%s' in: %s", part, outcome.err);
    cr_expect(!found || !strstr(found + strlen(part), "warning:"), "%s", outcome.err);
}

/* The line counts from the first of these rows. */
static const struct {
    const char *grammar, *rows;
    int line;
    const char *warning;
} doubtful[] = {
    {"S -> a", "x,y,a\ntarget,source,label\nz,y,a\n", 2, "this line looks like a header"},
    {"S -> a", "x,y,a\n\nLabel,From,To\n", 3, "this line looks like a header"},
    {"S -> a", "1,2,a\n2,3,a\n3,a,4\n4,a,5\n", 3,
     "this line's label is read as '4', and the grammar's 'a' as a vertex"},
    {"S -> a[k]", "1,2,a_1\na_2,3,4\n", 2,
     "this line's label is read as '4', and the grammar's 'a_2' as a vertex"},
    {"S -> a", "x,y,a\nNew,York,x,a\n", 2,
     "this line's label is read as 'x', and the grammar's 'a' as its index"},
    {"S -> a", "x,y,a\n\nz,“x”,a\nz,“y”,a\n", 3,
     "'“x”' and 'x' are two vertices, but differ only by curly quotes"},
    {"S -> a", "x\u00A0,y,a\nz,x,a\n", 1,
     "'x\u00A0' and 'x' are two vertices, but differ only by a no-break"},
    {"S -> a", "x,y,a\nz,x\u200B,a\n", 2,
     "'x\u200B' and 'x' are two vertices, but differ only by an invisible"},
    {"S -> a", "\u00E9,y,a\nz,e\u0301,a\n", 2,
     "'e\u0301' and '\u00E9' are two vertices, but differ only in Unicode form"}};

static void expect_doubts(const char *file, int lines_before) {
    const char *before = "";
    for (int i = 0; i < lines_before; i++) {
        before = test_format("%s%d,%d,a_1\n", before, i + 100, i + 101);
    }
    for (size_t i = 0; i < sizeof doubtful / sizeof *doubtful; i++) {
        const char *rows = test_format("%s%s", before, doubtful[i].rows);
        const char *grammar = lines_before ? "S -> a | a[k]" : doubtful[i].grammar;
        expect_warning(query(grammar, file, rows, ""),
                       test_format("%s:%d:1: warning: %s", file, lines_before + doubtful[i].line,
                                   doubtful[i].warning));
    }
}

Test(doubts, rows_are_named_by_their_line) {
    expect_doubts("e", 0);
    if (reads_csv()) {
        expect_doubts("e.csv", 0);
    }
}

Test(doubts, the_fast_path_has_them_too) {
    expect_doubts("e", 300);
}

Test(doubts, headers_may_be_something_else) {
    static const char *const cases[][3] = {
        {"S -> a", "#target,source,label\nx,y,a\n", ":1:1: warning: this comment looks like a"},
        {"S -> a", "# Columns: to from type\nx,y,a\n", ":1:1: warning: this comment looks like a"},
        {"S -> edge", "start,end,edge\nend,x,edge\n", ":1:1: warning: this line is taken for a"},
        {"S -> type", "from,to,type\nx,y,type\nto,from,type\n", ":3:1: warning: this line looks"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_warning(query(cases[i][0], "e", cases[i][1], ""), cases[i][2]);
        if (reads_csv()) {
            expect_warning(query(cases[i][0], "e.csv", cases[i][1], ""), cases[i][2]);
        }
    }
}

Test(doubts, labels_that_nearly_match_are_named) {
    static const char *const cases[][3] = {
        {"S -> put[f]", "x y put_x\nx y put_a_b\nx y put_c_d\n", "'put_a_b' and any like them"},
        {"S -> \"call\"i[k]", "x y call_1\nx y CALL_2\n", "'CALL_2' and any like them"},
        {"S -> call[k]", "x y call_1\nx y call-2\n", "'call-2' and any like them"},
        {"S -> ^ret[k]", "x y ret 1\ny z ret\n", "are ignored, such as that from 'y' to 'z'"},
        {"S -> ret[k]", "x y ret_1\ny z ret\n", "'ret' that have no index are ignored"},
        {"S -> a", "1,2,a\n4,5,“a”\n", "'“a”' are ignored, as that is not quite 'a'"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_warning(query(cases[i][0], "e", cases[i][1], ""), cases[i][2]);
    }
}

Test(doubts, sound_graphs_raise_none) {
    static const char *const cases[][2] = {
        {"S -> a", "a b a\nb a c\n"},
        {"S -> a", "x y a\nstart end b\n"},
        {"S -> a", "# edges from x to y with label a\nx y a\n"},
        {"S -> a", "#source label target\nx a y\n"},
        {"S -> a", "f f’ a\nf’ “h” a\né e a\nf g a’\n"},
        {"S -> a N\nN = /\\d+/", "x y a\ny a 7\n"},
        {"S -> type", "source target type\nx y type\n"},
        {"S -> edge", "source target label\nstart end edge\n"},
        {"S -> ret[k] | ret", "x y ret 1\ny z ret\n"},
        {"S -> f[k] f_r[k]", "x y f_1\ny z f_r_1\ny z fbar_1\n"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Outcome outcome = query(cases[i][0], "e", cases[i][1], "");
        cr_expect_str_empty(outcome.err, "%s: %s", cases[i][1], outcome.err);
    }
}

Test(doubts, joined_files_that_fail_name_the_joint) {
    cr_expect(strstr(query("S -> a", "e", "x,y,a\n\xFF\xFEy", "").err,
                     "e:2:1: error: a UTF-16 byte-order mark"));
    if (reads_csv()) {
        cr_expect(strstr(query("S -> a", "e.csv", "1,2,a\n2,3,a\n3;4;a\n4;5;a\n", "").err,
                         "e.csv:3:1: error: the separator changes: line 1 has commas"));
        cr_expect(strstr(query("S -> a", "e.csv", "1,2,a\n2,3,a\n3 4 a\n", "").err,
                         "e.csv:3:1: error: the separator changes: line 3 has spaces"));
    }
}

Test(doubts, lists_of_vertices_may_be_joined) {
    test_write_text("from", "x\n\uFEFFy\r\nz\x1A\n\x1A");
    Outcome outcome = query("S -> a", "e", "x y a\ny z a\nz w a\n", "--from-file from --count");
    cr_expect_str_eq(outcome.out, "3\n");
    cr_expect_str_empty(outcome.err);
}
