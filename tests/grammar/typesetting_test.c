/* What word processors make of a grammar, where it still reads, but as another. */
#include "tests/grammar/reading.h"

Test(typesetting, doubts_are_named) {
    EXPECT_HOLDS(complaints("S -> /[x–z]+/"), "1:9: U+2013 makes no range");
    EXPECT_HOLDS(complaints("S -> /[a-f0−9]/"), "1:12: U+2212 makes no range");
    EXPECT_HOLDS(complaints("S -> \"é” S “b\""), "1:8: this curly quote does not end");
    EXPECT_HOLDS(complaints("S -> 'a’ | ‘b'"), "1:8: this curly quote does not end");
    EXPECT_HOLDS(complaints("# é\u2028S -> a\u2028"), "1:4: U+2028 ends no line");
    EXPECT_HOLDS(complaints("S -> a\n\xFF\xFE"
                            "S"),
                 "2:1: a UTF-16 byte-order mark");
}

Test(typesetting, what_is_meant_passes) {
    EXPECT_TEXT(complaints("S -> /[a-z–—]/ /[.–,]/ /[x\\u2013z]/ /[a–]/"), "");
    EXPECT_TEXT(complaints("S -> \"“\" \"”\" \"say “a” or “b” now\" \"“a” “b”\" \"l’eau d’or\""),
                "");
    EXPECT_TEXT(complaints("# a\u2028\nS -> a\u2028b"), "");
}
