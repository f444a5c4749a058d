/* Patterns: what they match, and what they refuse. */
#include "tests/grammar/reading.h"

Test(pattern, matches) {
    static const struct {
        const char *pattern, *accepted, *rejected;
    } cases[] = {{"/\\p{L}\\w*/", "переменная_1", "1a"},
                 {"/\\w+/", "हिन्दी", "a-b"},
                 {"/\\d+/", "0123456789", "٣"},
                 {"/\\p{Nd}/", "٣", "Ⅷ"},
                 {"/a\\sb/", "a\u00A0b", "a_b"},
                 {"/[^\\W\\d]+/", "é_", "a1"},
                 {"/\\P{Lu}\\S\\D/", "aéx", "Aéx"},
                 {"/a.b/", "a😀b", "a\rb"},
                 {"/a.b/s", "a\nb", "ab"},
                 {"/straße|[α-ω]+/i", "ΣΟΦΟΣ", "STRASSE"},
                 {"/[^a-z]/i", "1", "Q"},
                 {"/k/i", "K", "\u212A"},
                 {"/(?:ab|c){2,3}/", "abcab", "cccc"},
                 {"/a{2}b{,1}c{1,}/", "aacc", "abc"},
                 {"/{a}|x{/", "x{", "x"},
                 {"/[]/-]+\\//", "]/-/", "a/"},
                 {"/[[:xdigit:]_]+/", "fF_9", "g"},
                 {"/\\x41\\u00e9\\u{1F600}\\uD83D\\uDE00\\t/", "Aé😀😀\t", "A"},
                 {"/(a|)b/", "b", "a"},
                 {"/#'\"/", "#'\"", "#"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const thicket_grammar *grammar =
            read_with(test_format("%%skip none\nS -> T\nT = %s # note", cases[i].pattern), "");
        cr_expect_str_eq(tree_count(grammar, cases[i].accepted), "1", "%s", cases[i].pattern);
        cr_expect_str_eq(tree_count(grammar, cases[i].rejected), "0", "%s", cases[i].pattern);
    }
}

Test(pattern, refusals) {
    static const char *const cases[][2] = {
        {"/a*?/", "1:8: a token is the longest match, so a repetition cannot be lazy"},
        {"/a++/", "1:8: a repetition of a repetition needs parentheses"},
        {"/^a/", "1:6: a token's pattern has no anchors"},
        {"/a\\b/", "1:7: a token's pattern has no anchors"},
        {"/(a)\\1/", "1:9: a pattern has no back-references"},
        {"/(?=a)/", "1:6: of the groups that begin (?"},
        {"/\\p{Greek}/", "1:9: the class Greek is unknown"},
        {"/[z-a]/", "1:7: this range runs backwards"},
        {"/[a/", "1:6: this [ is never closed"},
        {"/(a/", "1:6: this ( is never closed"},
        {"/a)/", "1:7: this ) closes nothing"},
        {"/+/", "1:6: there is nothing to repeat"},
        {"/a", "1:5: this pattern has no closing /"},
        {"/a/x", "1:8: the flags of a pattern are"},
        {"/a{99999999999}/", "1:8: this count is too large"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        EXPECT_HOLDS(complaints(test_format("T = %s\nS -> T", cases[i][0])), cases[i][1]);
    }
}
