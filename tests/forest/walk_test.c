/* Walking and folding forests and trees through the public calls. */
#include <stdlib.h>
#include <string.h>

#include "parsed.h"
#include "tests/support/random.h"

static thicket_node root_of(Parsed parsed) {
    thicket_node root;
    cr_assert(thicket_forest_root(parsed.forest, NULL, &root, NULL));
    return root;
}

static bool multiply(void *calls, thicket_node node, size_t reading, const void *children,
                     void *value) {
    uint64_t product = 1;
    for (size_t i = 0; i < thicket_node_child_count(node, reading); i++) {
        product *= ((const uint64_t *)children)[i];
    }
    *(uint64_t *)value = product;
    return ++*(size_t *)calls != 0;
}

static bool add(void *calls, thicket_node node, const void *other, void *value) {
    (void)calls;
    *(uint64_t *)value += *(const uint64_t *)other;
    return thicket_node_reading_count(node) > 1;
}

static char *random_alternative(Random *random) {
    static const char *const atoms[] = {"A", "B", "\"a\"", "\"a\"", "(A | B)", "(B \"a\")"};
    static const char *const repeats[] = {"", "", "+", "*", "?"};
    char *text = "";
    for (uint32_t count = 1 + random_below(random, 3); count > 0; count--) {
        const char *atom = atoms[random_below(random, 6)];
        text = test_format("%s %s%s", text, atom, repeats[random_below(random, 5)]);
    }
    return test_format("%s%s", text, random_percent(random, 30) ? " %splice" : "");
}

/* However parts and spliced nodes are spelled out, the readings must hold each tree once. */
Test(walk, the_readings_hold_every_tree_of_random_grammars) {
    int many = 0;
    for (uint64_t seed = 0; seed < 600; seed++) {
        Random random = random_seeded(seed);
        char *grammar = test_format("S ->%s\n", random_alternative(&random));
        grammar = test_format("%sA -> \"a\" |%s\n", grammar, random_alternative(&random));
        grammar = test_format("%sB -> \"a\" \"a\" |%s\n", grammar, random_alternative(&random));
        Parsed parsed =
            parsed_new(grammar, repeated("a", random_below(&random, 9)), seed % 2 ? "ast" : "");
        if (parsed.forest) {
            const char *count = thicket_forest_count(parsed.forest, NULL);
            uint64_t folded = 0;
            size_t calls = 0;
            bool finite =
                thicket_fold(root_of(parsed), sizeof folded, multiply, add, &calls, &folded, NULL);
            cr_assert_str_eq(finite ? test_format("%ju", (uintmax_t)folded) : "infinite", count,
                             "%s", grammar);
            many += folded > 100;
        }
        parsed_free(parsed);
    }
    cr_assert_gt(many, 20);
}

Test(walk, a_fold_meets_each_reading_once) {
    Parsed parsed = parsed_new("E -> E E | \"a\"", repeated("a", 20), "");
    uint64_t trees = 0;
    size_t calls = 0;
    cr_assert(thicket_fold(root_of(parsed), sizeof trees, multiply, add, &calls, &trees, NULL));
    cr_assert_eq(trees, 1767263190);
    cr_assert_eq(calls, 21 * 20 * 19 / 6 + 2 * 20);
    thicket_error *error;
    calls = SIZE_MAX;
    cr_assert_not(
        thicket_fold(root_of(parsed), sizeof trees, multiply, add, &calls, &trees, &error));
    cr_assert_eq(thicket_error_status(error), THICKET_STOPPED);
    thicket_error_free(error);
    parsed_free(parsed);
}

Test(walk, nodes_tell_names_labels_and_spans) {
    Parsed parsed = parsed_new("Decl -> NAME@type NAME@name Init => declare\n"
                               "Init -> %empty | \"=\" NAME\nNAME = /\\w+/",
                               "\r\nïnt\r x ", "ast");
    thicket_node root = root_of(parsed);
    cr_assert_str_eq(thicket_node_symbol(root), "Decl");
    cr_assert_str_eq(thicket_node_name(root, 0), "declare");
    cr_assert_str_eq(thicket_node_field(root, 0, 1), "name");
    cr_assert_null(thicket_node_field(root, 0, 2));
    cr_assert(thicket_node_start(root) == 2 && thicket_node_end(root) == 9);
    thicket_node name = thicket_node_child(root, 0, 1);
    size_t length;
    cr_assert(*thicket_node_text(name, &length) == 'x' && length == 1);
    cr_assert(thicket_node_kind(name) == THICKET_NODE_TOKEN && !thicket_node_child_count(name, 0));
    thicket_node init = thicket_node_child(root, 0, 2);
    cr_assert(thicket_node_start(init) == 9 && thicket_node_end(init) == 9);
    cr_assert_eq(thicket_node_alternative(init, 0), 2);
    uint64_t line;
    uint64_t column;
    cr_assert(thicket_forest_locate(parsed.forest, 6, &line, &column, NULL) && line == 2 &&
              column == 4);
    cr_assert(thicket_forest_locate(parsed.forest, 8, &line, &column, NULL) && line == 3 &&
              column == 2);
    cr_assert_not(thicket_forest_locate(parsed.forest, 11, &line, &column, NULL));
    parsed_free(parsed);
}

Test(walk, trees_come_one_by_one_and_then_end) {
    Parsed parsed = parsed_new("S -> A %avoid | B\nA -> \"x\"\nB -> \"x\" %weight 2.5", "x", "");
    thicket_trees *trees = thicket_trees_new(parsed.forest, NULL, NULL);
    thicket_node root;
    cr_assert(thicket_trees_next(trees, &root, NULL) && thicket_trees_weight(trees) == 2.5);
    cr_assert_str_eq(thicket_node_symbol(thicket_node_child(root, 0, 0)), "B");
    cr_assert(thicket_trees_next(trees, &root, NULL) && thicket_trees_weight(trees) == -1);
    for (int i = 0; i < 2; i++) {
        thicket_error *error;
        cr_assert(!thicket_trees_next(trees, &root, &error) && !error);
    }
    thicket_trees_free(trees);
    parsed_free(parsed);
}

static bool append_leaf(void *cursor, thicket_node node, size_t reading, const void *children,
                        void *value) {
    (void)reading, (void)children, (void)value;
    if (thicket_node_reading_count(node) == 0) {
        size_t length;
        const char *text = thicket_node_text(node, &length);
        *(char **)cursor = mempcpy(*(char **)cursor, text, length);
    }
    return true;
}

Test(walk, with_skipped_text_the_leaves_spell_the_input) {
    const char *grammar = "L -> E I* E\nI -> E \"a\" E | \"(\" L \")\" | I I\nE -> %empty\n"
                          "%skip /\\s+|#[^\\n]*/";
    static const char *const texts[] = {"", " ", " # one\n( a #two\n a( ) ) a # three", "a a"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        Parsed parsed = parsed_new(grammar, texts[i], "skipped");
        char spelled[64] = "";
        char *cursor = spelled;
        cr_assert(thicket_fold(root_of(parsed), 0, append_leaf, NULL, &cursor, NULL, NULL));
        cr_assert_str_eq(spelled, texts[i]);
        parsed_free(parsed);
    }
}

Test(walk, deleted_text_is_a_child_unless_that_is_turned_off) {
    Parsed parsed = parsed_new("S -> a b c d e", "a b b c d e", "recover");
    thicket_node root = root_of(parsed);
    cr_assert_eq(thicket_node_child_count(root, 0), 6);
    cr_assert_eq(thicket_node_kind(thicket_node_child(root, 0, 2)), THICKET_NODE_DELETED);
    thicket_options *options = options_from("deleted=off");
    cr_assert(thicket_forest_root(parsed.forest, options, &root, NULL));
    cr_assert_eq(thicket_node_child_count(root, 0), 5);
    thicket_options_free(options);
    parsed_free(parsed);
}
