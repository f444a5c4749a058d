/* `thicket explore`, and its page in a browser. */
#include <criterion/criterion.h>
#include <string.h>

#include "browser.h"
#include "tests/support/command.h"
#include "tests/support/files.h"

#define EXAMPLES SOURCE_DIR "/examples/"

static void write_samples(void) {
    if (test_run("command -v dot").status != 0) {
        cr_skip_test("Graphviz is not installed");
    }
    test_write_text("sums.cfg", "E -> E \"+\" E | N\nN = /\\w+/\n");
    test_write_text("sums.txt", "é + 2 + 3");
}

TestSuite(explorer, .init = write_samples, .timeout = 300);

static void explore(const char *arguments, int status) {
    Outcome outcome = test_run(THICKET " explore %s -o page.html", arguments);
    cr_assert_eq(outcome.status, status, "%s", outcome.err);
    browser_open("page.html");
}

/* The text of all that a selector matches, joined by bars. */
static const char *shown(const char *selector) {
    return browser_value(test_format(
        "Array.from(document.querySelectorAll('%s'), each => each.textContent.trim()).join('|')",
        selector));
}

static void assert_shown(const char *selector, const char *expected) {
    const char *text = shown(selector);
    cr_assert_str_eq(text, expected, "%s shows %s", selector, text);
}

static void assert_mentions(const char *selector, const char *part) {
    const char *text = shown(selector);
    cr_assert(strstr(text, part), "%s shows %s", selector, text);
}

static void flip_a_reading(void) {
    assert_shown("#verdict", "accepted: 2 trees");
    browser_point("#tree > :nth-child(2)");
    assert_shown("mark", "é + 2");
    browser_screenshot("forest");
    browser_click("#n0");
    assert_shown("#tree button", "reading 2 of 2");
    assert_shown("#forest .ambiguous.dim", "1");
    browser_point("#tree > :nth-child(2)");
    assert_shown("mark", "é");
    browser_press("ArrowLeft");
    assert_shown("#tree button", "reading 1 of 2");
}

static void step_through_the_parse(void) {
    static const char present[] = "#stack .node:not(.absent)";
    browser_click("#stack-tab");
    assert_shown(present, "0");
    browser_press("ArrowRight");
    assert_shown(present, "0|1");
    assert_mentions("#steps .chosen", "shift 1");
    browser_click("#slider");
    const char *middle = shown("#step-number");
    cr_assert(strstr(middle, "step 7 of 15") || strstr(middle, "step 8 of 15"), "%s", middle);
    browser_click("#steps > :nth-child(9)");
    browser_click("#forward");
    assert_mentions("#steps .chosen", "merge");
    browser_screenshot("steps");
    browser_press("End");
    assert_mentions("#steps .chosen", "accept");
    assert_shown("#stack .absent", "");
    browser_click("#g1");
    assert_mentions("#table .state", "E -> N •");
}

static void follow_a_conflict(void) {
    browser_click("#table-tab");
    browser_click("#cells .conflict");
    assert_shown("#cells .conflict", "s4 r1");
    assert_mentions("#table .clash", "E -> E • \"+\" E");
    assert_mentions("#table .clash", "E -> E \"+\" E •");
    browser_screenshot("table");
    browser_click("#automaton-tab");
    browser_click("#s1");
    assert_mentions("#automaton .state", "E -> N •");
    browser_screenshot("automaton");
    browser_click("#grammar-tab");
    assert_mentions("#rules", "E -> E \"+\" E");
    browser_screenshot("grammar");
}

static void light_a_witness(void) {
    test_write_text("nested.cfg", "S -> a S? ^b");
    test_write_text("edges.txt", "u v a\nv w a\nx w b\ny x b\nu y c\n");
    explore("nested.cfg --graph edges.txt", 0);
    assert_shown("#pairs > *", "u → y|v → x");
    assert_shown("#graph .edge.lit text", "a|a|b|b");
    browser_screenshot("graph");
    browser_press("ArrowRight");
    assert_shown("#witness", "v ─a→ w ←b─ x  (2 edges)");
    assert_shown("#graph .node.end", "v|x");
}

static void keep_text_as_text(void) {
    test_write_text("markup.cfg", "<a&amp;b--> -> W+ \"</script><!--\"\nW = /[^ ]+/\n%reserved W");
    test_write_text("<i>.txt", "</script><u>\\N&lt;\"\x01 --><b>x</b> </script><!--");
    explore("markup.cfg '<i>.txt'", 0);
    assert_mentions("#text", "</script><u>\\N&lt;\"");
    assert_mentions("#forest svg", "</script><u>\\N&lt;\"␁");
    assert_mentions("#forest svg", "a&amp;b--");
    assert_mentions("#automaton svg", "</script><!--");
    assert_shown("#title", "markup.cfg · <i>.txt");
    cr_assert_str_eq(browser_value("document.querySelectorAll('i, u, b').length"), "0");
}

static void state_the_cuts(void) {
    test_run("seq -s, 30000 | sed 's/.*/[&]/' > long.json");
    explore(EXAMPLES "json.cfg long.json --states 5 --nodes 60", 0);
    assert_mentions("#input .cut", "the first 100,000 bytes");
    assert_mentions("#forest .cut", "--nodes");
    assert_mentions("#stack .cut", "the first 300 steps");
    assert_mentions("#table .cut", "the first 5 of");
    browser_screenshot("cut");
}

static void open_on_a_finite_tree(void) {
    test_write_text("cycle.cfg", "S -> S | S S | \"a\" | %empty");
    test_write_text("a.txt", "a");
    explore("cycle.cfg a.txt", 0);
    assert_shown("#verdict", "accepted: infinitely many trees");
    assert_mentions("#tree", "\"a\"");
    browser_click("#n0r0");
    assert_mentions("#tree", "S (as above)");
}

/* One browser serves all, since it is slow to start. */
Test(explorer, the_page_works_in_a_browser) {
    browser_start();
    explore("sums.cfg sums.txt", 0);
    flip_a_reading();
    step_through_the_parse();
    follow_a_conflict();
    light_a_witness();
    keep_text_as_text();
    state_the_cuts();
    open_on_a_finite_tree();
    test_write_text("wrong.txt", "1 + + 2");
    explore("sums.cfg wrong.txt", 1);
    assert_mentions("#errors", "wrong.txt:1:5: error:");
    browser_press("End");
    assert_mentions("#steps .chosen", "error");
    browser_screenshot("rejected");
    explore("sums.cfg wrong.txt --recover", 1);
    assert_shown("#verdict", "rejected, and repaired");
    assert_shown("#forest .deleted", "+");
    explore(EXAMPLES "c.cfg " EXAMPLES "c.txt", 0);
    browser_screenshot("c-forest");
    browser_click("#stack-tab");
    browser_click("#slider");
    browser_screenshot("c-steps");
    browser_click("#table-tab");
    browser_click("#conflicts button");
    assert_mentions("#table .clash", "•");
    browser_screenshot("c-table");
    explore("sums.cfg", 0);
    assert_shown("nav button", "Table|Automaton|Grammar");
    browser_stop();
}

Test(explorer, a_failure_leaves_the_old_page) {
    test_write_text("page.html", "old");
    Outcome outcome = test_run("PATH=. " THICKET " explore sums.cfg sums.txt -o page.html");
    cr_assert(outcome.status == 2 && strstr(outcome.err, "install graphviz"), "%s", outcome.err);
    cr_assert_eq(test_run(THICKET " explore sums.cfg gone.txt -o page.html").status, 2);
    cr_assert_eq(test_run(THICKET " explore sums.cfg -o gone/page.html").status, 2);
    cr_assert_eq(test_run(THICKET " explore sums.cfg -o /dev/full").status, 2);
    cr_assert_str_eq(test_run("cat page.html*").out, "old");
}

Test(explorer, the_page_is_the_same_on_every_run) {
    const char *first = test_run(THICKET " explore sums.cfg sums.txt").out;
    cr_assert(strstr(first, "</html>"));
    cr_assert_str_eq(test_run(THICKET " explore sums.cfg sums.txt").out, first);
}
