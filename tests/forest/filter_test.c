/* Refusing readings through a callback. */
#include <stdlib.h>
#include <string.h>

#include "parsed.h"
#include "tests/support/random.h"

static bool is(thicket_node node, const char *symbol) {
    return strcmp(thicket_node_symbol(node), symbol) == 0;
}

/* ---- A table of C's typedef names, with block scope ---- */

typedef struct {
    thicket_node name;
    bool is_type;
} Declared;

typedef struct {
    Declared names[64];
    size_t count;
} Scopes;

static bool names_a_type(const Scopes *scopes, thicket_node name) {
    size_t length;
    const char *text = thicket_node_text(name, &length);
    for (size_t i = scopes->count; i-- > 0;) {
        size_t known_length;
        const char *known = thicket_node_text(scopes->names[i].name, &known_length);
        if (known_length == length && memcmp(known, text, length) == 0) {
            return scopes->names[i].is_type;
        }
    }
    return false;
}

static thicket_node declared_name(thicket_node node) {
    while (!is(node, "NAME")) {
        size_t i = 0;
        thicket_node child;
        do {
            child = thicket_node_child(node, 0, i++);
        } while (!is(child, "Declarator") && !is(child, "Direct") && !is(child, "NAME"));
        node = child;
    }
    return node;
}

static void declare(Scopes *scopes, thicket_node specifiers, thicket_node list) {
    bool is_type = strncmp(thicket_node_text(specifiers, NULL), "typedef", 7) == 0;
    for (; is(list, "InitDeclarators"); list = thicket_node_child(list, 0, 0)) {
        thicket_node last = thicket_node_child(list, 0, thicket_node_child_count(list, 0) - 1);
        scopes->names[scopes->count++] = (Declared){declared_name(last), is_type};
    }
}

static bool fits_the_table(void *context, thicket_node node, size_t reading) {
    Scopes *scopes = context;
    size_t children = thicket_node_child_count(node, reading);
    if (is(node, "TypedefName")) {
        return names_a_type(scopes, node);
    }
    if (is(node, "Primary")) {
        return !names_a_type(scopes, node);
    }
    if (is(node, "Declaration") && children == 3) {
        declare(scopes, thicket_node_child(node, reading, 0), thicket_node_child(node, reading, 1));
    }
    while (is(node, "Block") && scopes->count > 0 &&
           thicket_node_start(scopes->names[scopes->count - 1].name) > thicket_node_start(node)) {
        scopes->count--;
    }
    return true;
}

static Parsed parsed_c(const char *text) {
    return parsed_new(test_read_file(SOURCE_DIR "/examples/c.cfg", NULL), text, "");
}

Test(filter, a_typedef_table_leaves_c_one_tree) {
    Parsed parsed = parsed_c("typedef int T, *P; int v;\n"
                             "void f(void) { T * a; v * a; (T) - v; (v) - v; sizeof (P);\n"
                             "               { int T; T * v; } T (b); }");
    cr_assert_str_eq(thicket_forest_count(parsed.forest, NULL), "128");
    Scopes scopes = {0};
    cr_assert(thicket_forest_filter(parsed.forest, fits_the_table, &scopes, NULL));
    cr_assert_str_eq(thicket_forest_count(parsed.forest, NULL), "1");
    char *tree = parsed_print(parsed, THICKET_FORMAT_SEXP);
    cr_assert_eq(occurrences(tree, "(TypedefName \"T\")"), 3);
    cr_assert_eq(occurrences(tree, "(TypedefName \"P\")"), 1);
    cr_assert_eq(occurrences(tree, "(Primary \"T\")"), 1);
    parsed_free(parsed);
}

Test(filter, with_no_tree_left_it_names_the_place_and_changes_nothing) {
    Parsed parsed = parsed_c("void f(void) { { typedef int T; }\n  T x; }");
    Scopes scopes = {0};
    thicket_error *error;
    cr_assert_not(thicket_forest_filter(parsed.forest, fits_the_table, &scopes, &error));
    cr_assert_eq(thicket_error_status(error), THICKET_REJECTED);
    assert_text(thicket_error_message(error), "no reading is left: TypedefName is refused here");
    cr_assert(thicket_error_line(error) == 2 && thicket_error_column(error) == 3);
    cr_assert_str_eq(thicket_forest_count(parsed.forest, NULL), "1");
    thicket_error_free(error);
    parsed_free(parsed);
}

/* ---- Against filtering the trees one by one ---- */

/* Refuses by the spans of all children, so it tells apart readings that share a pack. */
static bool is_lucky(void *seed, thicket_node node, size_t reading) {
    uint64_t key = *(uint64_t *)seed * 31 + thicket_node_alternative(node, reading);
    for (size_t i = 0; i < thicket_node_child_count(node, reading); i++) {
        key = key * 31 + thicket_node_end(thicket_node_child(node, reading, i));
    }
    Random random = random_seeded(key);
    return random_percent(&random, 85);
}

static bool stop_if_unlucky(void *seed, thicket_node node, size_t reading, const void *children,
                            void *value) {
    (void)children, (void)value;
    return thicket_node_kind(node) == THICKET_NODE_TOKEN || is_lucky(seed, node, reading);
}

static size_t count_lucky_trees(thicket_forest *forest, uint64_t seed) {
    size_t count = 0;
    thicket_trees *trees = thicket_trees_new(forest, NULL, NULL);
    for (thicket_node root; thicket_trees_next(trees, &root, NULL);) {
        count += thicket_fold(root, 0, stop_if_unlucky, NULL, &seed, NULL, NULL);
    }
    thicket_trees_free(trees);
    return count;
}

Test(filter, keeps_exactly_the_trees_whose_readings_all_pass) {
    static const char *const grammars[] = {"S -> S S S | S S | \"a\"", "S -> I+\nI -> \"a\" | I I",
                                           "S -> A A A A\nA -> \"a\" A | %empty"};
    for (uint64_t seed = 0; seed < 300; seed++) {
        Parsed parsed = parsed_new(grammars[seed % 3], repeated("a", 3 + seed % 2), "");
        size_t expected = count_lucky_trees(parsed.forest, seed);
        cr_assert_eq(thicket_forest_filter(parsed.forest, is_lucky, &seed, NULL), expected > 0);
        if (expected > 0) {
            cr_assert_eq(strtoul(thicket_forest_count(parsed.forest, NULL), NULL, 10), expected);
            cr_assert_eq(count_lucky_trees(parsed.forest, seed), expected);
        }
        parsed_free(parsed);
    }
}

static bool is_not_alternative(void *number, thicket_node node, size_t reading) {
    return thicket_node_alternative(node, reading) != *(size_t *)number;
}

Test(filter, a_cycle_stays_only_with_a_way_out) {
    static const char *const left[] = {NULL, "infinite", "1", "infinite", "2"};
    for (size_t refused = 1; refused <= 4; refused++) {
        Parsed parsed = parsed_new("A -> \"x\" | B\nB -> \"x\" | A", "x", "");
        cr_assert(thicket_forest_filter(parsed.forest, is_not_alternative, &refused, NULL));
        cr_assert_str_eq(thicket_forest_count(parsed.forest, NULL), left[refused]);
        parsed_free(parsed);
    }
    Parsed parsed = parsed_new("A -> \"x\" | A", "x", "");
    size_t refused = 1;
    cr_assert_not(thicket_forest_filter(parsed.forest, is_not_alternative, &refused, NULL));
    parsed_free(parsed);
}
