/* Thompson's construction, top down: each job fills in a state that is already numbered. */
#include "tables/lexer/nfa.h"

#include <string.h>
#include <utf8proc.h>

#include "core/base/map.h"
#include "core/grammar/characters.h"
#include "core/text/utf8.h"

typedef struct {
    const Pattern *pattern;
    uint32_t state, next;
} Job;

typedef struct {
    Nfa nfa;
    Token token;
    VEC(Job) jobs;
    Map set_index;
    uint32_t literal_states; /* these grow only with the grammar, and count against no limit */
} Builder;

static uint32_t add_state(Builder *builder, NfaKind kind, uint32_t value, uint32_t next) {
    Nfa *nfa = &builder->nfa;
    VEC_PUSH(nfa->pool, nfa->states, (NfaState){kind, value, next});
    return nfa->states.count - 1;
}

static uint32_t add_choice(Builder *builder, uint32_t a, uint32_t b) {
    return a == NONE ? b : add_state(builder, NFA_SPLIT, a, b);
}

static uint32_t add_job(Builder *builder, const Pattern *pattern, uint32_t next) {
    const Nfa *nfa = &builder->nfa;
    Call *call = nfa->pool->call;
    if (nfa->states.count - builder->literal_states >= call->options->max_lexer_states) {
        bool named = builder->token < nfa->skip;
        Place place =
            grammar_place(nfa->grammar, named ? nfa->grammar->symbols[builder->token].offset : 0);
        call_fail_limit(call, named ? &place : NULL,
                        "the size of the patterns, with their repeats written out,",
                        call->options->max_lexer_states, "max-lexer-states");
    }
    uint32_t state = add_state(builder, NFA_SPLIT, next, next);
    VEC_PUSH(&call->scratch, builder->jobs, (Job){pattern, state, next});
    return state;
}

static uint32_t add_set(Builder *builder, NfaSet set) {
    VEC_PUSH(builder->nfa.pool, builder->nfa.sets, set);
    return builder->nfa.sets.count - 1;
}

static uint32_t set_index(Builder *builder, const CharSet *members) {
    uint32_t *index =
        map_at(&builder->nfa.pool->call->scratch, &builder->set_index, (uintptr_t)members);
    if (*index == NONE) {
        NfaSet set = {.beyond = charset_beyond_ascii(members), .members = members};
        for (uint32_t c = 0; c < 0x80; c++) {
            set.ascii[c / 64] |= (uint64_t)charset_contains(members, c) << c % 64;
        }
        *index = add_set(builder, set);
    }
    return *index;
}

static uint32_t expand_repeat(Builder *builder, const Pattern *pattern, uint32_t next) {
    uint32_t entry = next;
    uint32_t copies = pattern->min;
    if (pattern->max == UNBOUNDED) {
        uint32_t loop = add_state(builder, NFA_SPLIT, NONE, next);
        uint32_t body = add_job(builder, pattern->parts[0], loop);
        builder->nfa.states.items[loop].value = body;
        entry = copies ? body : loop;
        copies -= copies > 0;
    }
    for (uint32_t i = pattern->min; pattern->max != UNBOUNDED && i < pattern->max; i++) {
        entry = add_choice(builder, add_job(builder, pattern->parts[0], entry), next);
    }
    for (; copies > 0; copies--) {
        entry = add_job(builder, pattern->parts[0], entry);
    }
    return entry;
}

static NfaState expand(Builder *builder, const Pattern *pattern, uint32_t next) {
    uint32_t entry = pattern->kind == PATTERN_SEQUENCE ? next : NONE;
    switch (pattern->kind) {
    case PATTERN_CHAR:
        return (NfaState){NFA_CHAR, pattern->code_point, next};
    case PATTERN_SET:
        return (NfaState){NFA_SET, set_index(builder, pattern->set), next};
    case PATTERN_SEQUENCE:
        for (uint32_t i = pattern->part_count; i-- > 0;) {
            entry = add_job(builder, pattern->parts[i], entry);
        }
        break;
    case PATTERN_CHOICE:
        for (uint32_t i = 0; i < pattern->part_count; i++) {
            entry = add_choice(builder, entry, add_job(builder, pattern->parts[i], next));
        }
        break;
    case PATTERN_REPEAT:
        entry = expand_repeat(builder, pattern, next);
        break;
    }
    return entry == NONE ? (NfaState){NFA_CHAR, NONE, next} : (NfaState){NFA_SPLIT, entry, entry};
}

static void add_entry(Builder *builder, uint32_t entry) {
    uint32_t *entries = builder->nfa.entries;
    entries[builder->token] = add_choice(builder, entries[builder->token], entry);
}

static void add_pattern(Builder *builder, const Pattern *pattern) {
    Nfa *nfa = &builder->nfa;
    add_entry(builder,
              add_job(builder, pattern, add_state(builder, NFA_ACCEPT, builder->token, 0)));
    while (builder->jobs.count) {
        Job job = VEC_POP(builder->jobs);
        NfaState state = expand(builder, job.pattern, job.next);
        nfa->states.items[job.state] = state;
        if (state.kind != NFA_SPLIT &&
            (nfa_matches(nfa, state, ' ') || nfa_matches(nfa, state, '\n'))) {
            nfa->takes_spaces[builder->token] = true;
        }
    }
}

static void add_literal(Builder *builder, const char *text, size_t length) {
    uint32_t entry = builder->nfa.states.count;
    for (size_t at = 0; at < length;) {
        uint32_t code_point;
        at += MAX(utf8_decode(text + at, length - at, &code_point), 1);
        add_state(builder, NFA_CHAR, code_point, builder->nfa.states.count + 1);
    }
    add_state(builder, NFA_ACCEPT, builder->token, 0);
    add_entry(builder, entry);
    builder->literal_states += builder->nfa.states.count - entry;
}

static void add_run(Builder *builder, NfaSet set) {
    uint32_t entry = builder->nfa.states.count;
    add_state(builder, NFA_SET, add_set(builder, set), entry + 1);
    add_state(builder, NFA_SPLIT, entry, entry + 2);
    add_state(builder, NFA_ACCEPT, builder->token, 0);
    add_entry(builder, entry);
}

static NfaSet ascii_spaces(void) {
    NfaSet set = {.beyond = BEYOND_ASCII_NONE};
    for (uint32_t c = 0; c <= ' '; c++) {
        set.ascii[0] |= (uint64_t)character_is_space(c) << c;
    }
    return set;
}

/* The lexer looks at any other white space where it stands. */
static NfaSet spaces_that_start_nothing(const Nfa *nfa) {
    Pool *scratch = &nfa->pool->call->scratch;
    uint32_t *seen = POOL_ARRAY(scratch, uint32_t, nfa->states.count);
    IndexVec waiting = {0};
    IndexVec first = {0};
    Nfa in_scratch = *nfa;
    in_scratch.pool = scratch;
    for (Token token = 0; token < nfa->skip; token++) {
        if (nfa->entries[token] != NONE) {
            nfa_close(&in_scratch, nfa->entries[token], seen, 1, &waiting, &first);
        }
    }
    NfaSet set = ascii_spaces();
    for (uint32_t i = 0; i < first.count; i++) {
        NfaState state = nfa->states.items[first.items[i]];
        if (state.kind == NFA_SET) {
            set.ascii[0] &= ~nfa->sets.items[state.value].ascii[0];
        } else if (state.kind == NFA_CHAR && state.value <= ' ') {
            bitset_remove(set.ascii, state.value);
        }
    }
    return set;
}

/* A terminal that holds white space is written in quotes, as messages show it. */
static void add_word(Builder *builder, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if ((uint8_t)text[i] <= ' ' && character_is_space((uint8_t)text[i])) {
            const char *quoted = builder->nfa.grammar->symbols[builder->token].display;
            add_literal(builder, quoted, strlen(quoted));
            return;
        }
    }
    add_literal(builder, text, length);
}

static void add_terminal(Builder *builder, const SymbolInfo *terminal, bool words) {
    bool literal = terminal->kind == SYMBOL_KIND_LITERAL;
    if (terminal->pattern && (literal || !words)) {
        add_pattern(builder, terminal->pattern);
    } else if (words) {
        add_word(builder, terminal->name, terminal->name_length);
    } else if (literal) {
        add_literal(builder, terminal->name, terminal->name_length);
    }
    if (words && terminal->alias) {
        add_word(builder, terminal->alias, strlen(terminal->alias));
    }
}

static void add_skips(Builder *builder, bool words) {
    const Grammar *grammar = builder->nfa.grammar;
    builder->token = builder->nfa.skip;
    if (words) {
        NfaSet spaces = ascii_spaces();
        add_run(builder, spaces);
        builder->token = builder->nfa.unknown_word;
        add_run(builder, (NfaSet){{~spaces.ascii[0], UINT64_MAX}, BEYOND_ASCII_ALL, NULL});
    } else if (grammar->skip_mode == SKIP_SPACE) {
        add_run(builder, spaces_that_start_nothing(&builder->nfa));
    } else if (grammar->skip_mode == SKIP_PATTERNS) {
        for (uint32_t i = 0; i < grammar->skip_count; i++) {
            add_pattern(builder, grammar->skips[i]);
        }
    }
}

Nfa nfa_build(Pool *pool, const Grammar *grammar, bool words) {
    uint32_t terminals = grammar->terminal_count;
    Builder builder = {.nfa = {.pool = pool,
                               .grammar = grammar,
                               .skip = terminals,
                               .unknown_word = terminals + 1,
                               .entries = pool_nones(pool, (size_t)terminals + 2),
                               .takes_spaces = POOL_ARRAY(pool, bool, (size_t)terminals + 2)}};
    for (builder.token = 1; builder.token < terminals; builder.token++) {
        const SymbolInfo *terminal = &grammar->symbols[builder.token];
        bool is_idle = terminal->kind == SYMBOL_KIND_LITERAL && !terminal->useful;
        if (!terminal->inverse && !is_idle && builder.token != grammar->error) {
            add_terminal(&builder, terminal, words);
        }
    }
    add_skips(&builder, words);
    return builder.nfa;
}

bool nfa_matches(const Nfa *nfa, NfaState state, uint32_t code_point) {
    if (state.kind != NFA_SET) {
        return state.kind == NFA_CHAR && state.value == code_point;
    }
    const NfaSet *set = &nfa->sets.items[state.value];
    if (code_point < 0x80) {
        return bitset_has(set->ascii, code_point);
    }
    return set->beyond == BEYOND_ASCII_SOME ? charset_contains(set->members, code_point)
                                            : set->beyond == BEYOND_ASCII_ALL;
}

void nfa_close(const Nfa *nfa, uint32_t state, uint32_t *seen, uint32_t round, IndexVec *waiting,
               IndexVec *closed) {
    while (true) {
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): an entry is one of the states
        NfaState info = nfa->states.items[state];
        bool is_new = seen[state] != round;
        seen[state] = round;
        if (is_new && info.kind == NFA_SPLIT) {
            VEC_PUSH(nfa->pool, *waiting, info.value);
            state = info.next;
            continue;
        }
        if (is_new) {
            VEC_PUSH(nfa->pool, *closed, state);
        }
        if (waiting->count == 0) {
            return;
        }
        state = VEC_POP(*waiting);
    }
}
