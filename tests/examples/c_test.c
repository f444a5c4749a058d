/* examples/c.cfg on snippets with known readings, and on real programs. */
#include <criterion/criterion.h>
#include <unistd.h>

#include "tests/support/command.h"
#include "tests/support/files.h"

#define PARSE_C THICKET " parse " SOURCE_DIR "/examples/c.cfg"

static void check_readings(const char *const *snippets, const char *count) {
    for (; *snippets; snippets++) {
        test_write_text("snippet.c", *snippets);
        Outcome outcome = test_run(PARSE_C " snippet.c --format count");
        cr_expect_str_eq(outcome.out, test_format("%s\n", count), "%s gives %s%s", *snippets,
                         outcome.out, outcome.err);
    }
}

Test(c, ambiguous_only_without_the_typedef_names) {
    static const char *const snippets[] = {"void f(void) { a * b; }",
                                           "void f(void) { g(x); }",
                                           "int x = (a) - b;",
                                           "int x = (a)(b);",
                                           "int x = sizeof (a);",
                                           "int f(int (a));",
                                           NULL};
    check_readings(snippets, "2");
}

Test(c, standard_c_has_one_reading) {
    static const char *const snippets[] = {
        "",
        "void f(void) { if (a) if (b) x = 1; else x = 2; }",
        "void f(void) { if (a) while (b) l: if (c) ; else ; else ; }",
        "unsigned x; long T; const T y; T T;",
        "int f(T); int g(T, U *, int[static 3], int (*)(void), ...);",
        "void f(void) { x; g(x, y); for (T i = 0; i < n; i++) continue; }",
        "struct s { T : 3; unsigned x : 2, : 0; union { int a; }; _Alignas(8) char c[]; };",
        "enum e { A, B = 2, }; _Static_assert(B == 2, \"two\"); _Atomic(int) _Thread_local n;",
        "int a[] = { [0] = 1, [2].b = { 0 }, }; T *p = &(T){ .x = 1 };",
        "int k = _Generic(x, int: 1, T *: 2, default: 3);",
        "double d = 0x1.8p-3f + 1e5L + .5 + 1. + 017u + 0xFFull + L'\\n' + '\\'';",
        "char *s = u8\"a\" \"b\\\"\"; int café, \\u00e9t\\u00e9, a$b; // note\n/* more **/",
        "int x = a+++b, y = a-- - --b, z = a ? b, c : d ? e : f;",
        "# 1 \"a.c\" 3 4\nint\n#pragma pack(1)\nx;\n#line 7\n",
        "int asm, typeof;",
        NULL};
    check_readings(snippets, "1");
}

Test(c, old_style_definitions_have_one_reading) {
    static const char *const snippets[] = {
        "int f(a, b) int a; char *b; { return a; }",
        "main(argc, argv) register argc; char **argv; { }", "static g() { }",
        "void (*signal(number, handler))() int number; void (*handler)(); { }", NULL};
    check_readings(snippets, "1");
}

Test(c, gnu_extensions_have_one_reading) {
    static const char *const snippets[] = {
        "extern int f(char *__restrict) __asm__(\"\" \"g\") __attribute__((nonnull(1), const));",
        "__extension__ typedef struct __attribute__((packed)) { __extension__ __int128 a; } T;",
        "enum { A __attribute__((deprecated)) = 1 }; int *__attribute__((aligned(8))) p;",
        "int f(void) { return __extension__({ __typeof__(*p) t = a ?: b; t; }); }",
        "void f(void) { __label__ l; void *p = &&l; goto *p; l: }",
        "void f(void) { switch (x) { case 1 ... 3: __attribute__((fallthrough)); default: ; } }",
        "void f(void) { __asm__ volatile(\"nop\" : [o] \"=r\"(x) :: \"memory\"); }",
        "int x = __builtin_offsetof(struct s, a.b[1]) + __builtin_va_arg(ap, T *);",
        "_Complex _Float64 z = 1.0if64; int a[9] = { [0 ... 8] = 1 }; struct e {} e = {};;",
        "[[gnu::unused]] static int x;",
        NULL};
    check_readings(snippets, "1");
}

Test(c, mistakes_are_rejected) {
    static const char *const snippets[] = {"int x int y;",
                                           "int while;",
                                           "int x = ;",
                                           "int x = 09;",
                                           "char *s = \"open;\n",
                                           "void f(void) { return 1 }",
                                           "void f(void) { else ; }",
                                           "void f(void) { a + b = c; }",
                                           "#include <stdio.h>\n",
                                           NULL};
    check_readings(snippets, "0");
}

static unsigned long statistic(const char *report, const char *name) {
    const char *line = strstr(report, test_format("\n%s: ", name));
    cr_assert_not_null(line, "no %s in %s", name, report);
    return strtoul(line + strlen(name) + 3, NULL, 10);
}

static void check_program(const char *path, const char *flags) {
    if (access(path, R_OK) != 0) {
        cr_skip_test("%s is not installed", path);
    }
    Outcome outcome = test_run(
        "cc -E -x c %s %s >program.i && " PARSE_C " program.i --format none --stats", flags, path);
    cr_assert_eq(outcome.status, 0, "%s: %s", path, outcome.err);
    const char *report = test_format("\n%s", outcome.err);
    cr_expect_gt(statistic(report, "fast-path tokens") * 2, statistic(report, "tokens"), "%s",
                 report);
}

Test(c, duktape) {
    check_program("/usr/share/duktape/duktape.c", "");
}

Test(c, stb) {
    static const char *const libraries[][2] = {{"image", "IMAGE"},
                                               {"image_write", "IMAGE_WRITE"},
                                               {"truetype", "TRUETYPE"},
                                               {"vorbis", "VORBIS"},
                                               {"ds", "DS"},
                                               {"sprintf", "SPRINTF"},
                                               {"rect_pack", "RECT_PACK"},
                                               {"c_lexer", "C_LEXER"},
                                               {"dxt", "DXT"},
                                               {"perlin", "PERLIN"}};
    for (size_t i = 0; i < sizeof libraries / sizeof *libraries; i++) {
        check_program(test_format("/usr/include/stb/stb_%s.h", libraries[i][0]),
                      test_format("-DSTB_%s_IMPLEMENTATION", libraries[i][1]));
    }
}

Test(c, system_headers) {
    static const char *const headers[] = {
        "assert", "complex", "ctype",  "inttypes",   "pthread", "setjmp", "signal", "stdatomic",
        "stdio",  "stdlib",  "string", "sys/socket", "tgmath",  "unistd", "wchar"};
    const char *text = "";
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++) {
        text = test_format("%s#include <%s.h>\n", text, headers[i]);
    }
    check_program(test_write_text("headers.c", text), "-O2 -D_GNU_SOURCE -D_FORTIFY_SOURCE=2");
}
