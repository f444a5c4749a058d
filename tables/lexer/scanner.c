/* Fills the scanner's table from the lexer's automaton. The text is valid UTF-8, so a character
 * is taken at its first byte, and its other bytes leave every state as it is. */
#include "tables/lexer/scanner.h"

#include "core/text/utf8.h"

#define ROW_WIDTH (1U << SCAN_SHIFT)
#define MAX_SCANNED_TOKEN (UINT32_MAX >> SCAN_SHIFT)

void scanner_catch_up(Scanner *scanner) {
    const Dfa *dfa = &scanner->lexer->dfa;
    while (scanner->runs.count < dfa->states.count) {
        VEC_RESERVE(dfa->nfa.pool, scanner->entries, ROW_WIDTH);
        VEC_PUSH(dfa->nfa.pool, scanner->runs, (RunSet){0});
        uint32_t state = scanner->entries.count;
        uint32_t *row = scanner->entries.items + state;
        for (uint32_t byte = 0; byte < ROW_WIDTH; byte++) {
            row[byte] = utf8_is_continuation((char)byte) ? state : SCAN_UNKNOWN;
        }
        scanner->entries.count += ROW_WIDTH;
    }
}

Scanner scanner_new(Lexer *lexer) {
    Scanner scanner = {.lexer = lexer};
    scanner_catch_up(&scanner);
    return scanner;
}

static RunSet find_run(Dfa *dfa, DfaState state) {
    uint64_t loops[2];
    dfa_loops(dfa, state, loops);
    RunSet run = {.known = true};
    BITSET_EACH (byte, loops, 2) {
        run.nibbles[byte % 16] |= (uint8_t)(1U << byte / 16);
    }
    if (dfa->states.items[state].uniform && dfa_next(dfa, state, 0x80) == state) {
        run.beyond = UINT32_MAX;
    }
    return run;
}

uint32_t scanner_work_out(Scanner *scanner, uint32_t state, const uint8_t *at) {
    Dfa *dfa = &scanner->lexer->dfa;
    DfaState from = state >> SCAN_SHIFT;
    uint32_t code_point;
    utf8_decode((const char *)at, utf8_width((char)*at), &code_point);
    DfaState to = dfa_next(dfa, from, code_point);
    uint32_t entry = to << SCAN_SHIFT;
    if (to == NONE) {
        Token token = lexer_sure_token(scanner->lexer, from, *at);
        entry = token > MAX_SCANNED_TOKEN ? SCAN_UNSURE : token << SCAN_SHIFT | SCAN_STOP;
    } else if (to == from) {
        entry |= SCAN_RUN;
        if (!scanner->runs.items[from].known) {
            scanner->runs.items[from] = find_run(dfa, from);
        }
    }
    scanner_catch_up(scanner);
    if (*at < 0x80 || dfa->states.items[from].uniform) {
        scanner->entries.items[state + *at] = entry;
    }
    return entry;
}
