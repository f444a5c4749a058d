/* Joins, compares and unfolds ropes. */
#include "gss/paths/witness/ropes.h"

#define MODULUS (((uint64_t)1 << 61) - 1)
#define BASE 0x0B5AD4ECEDA1CE2BU

static uint64_t reduce(uint64_t value) {
    value = (value & MODULUS) + (value >> 61);
    return value >= MODULUS ? value - MODULUS : value;
}

/* In halves of 31 bits, where 2^62 is 2. */
static uint64_t multiply(uint64_t a, uint64_t b) {
    const uint64_t low = ((uint64_t)1 << 31) - 1;
    uint64_t middle = (a >> 31) * (b & low) + (a & low) * (b >> 31);
    return reduce((a >> 31) * (b >> 31) * 2 + (middle >> 30) + ((middle & low >> 1) << 31) +
                  (a & low) * (b & low));
}

static Rope add(Ropes *ropes, Knot knot, Fingerprint fingerprint) {
    VEC_PUSH(ropes->pool, ropes->knots, knot);
    if (ropes->has_fingerprints) {
        VEC_PUSH(ropes->pool, ropes->fingerprints, fingerprint);
    }
    return ropes->knots.count - 1;
}

Ropes ropes_new(Pool *pool, bool has_fingerprints) {
    Ropes ropes = {.pool = pool, .has_fingerprints = has_fingerprints};
    add(&ropes, (Knot){0}, (Fingerprint){0, 1});
    return ropes;
}

Rope ropes_step(Ropes *ropes, WalkStep step, uint64_t identity) {
    return add(ropes, (Knot){1, step.terminal, step.position},
               (Fingerprint){reduce(identity), BASE});
}

Fingerprint ropes_joined_fingerprint(const Ropes *ropes, Rope left, Rope right) {
    if (!ropes->has_fingerprints) {
        return (Fingerprint){0};
    }
    Fingerprint a = ropes->fingerprints.items[left];
    Fingerprint b = ropes->fingerprints.items[right];
    return (Fingerprint){reduce(multiply(a.value, b.power) + b.value), multiply(a.power, b.power)};
}

Rope ropes_join(Ropes *ropes, Rope left, Rope right) {
    if (left == ROPE_EMPTY || right == ROPE_EMPTY) {
        return left == ROPE_EMPTY ? right : left;
    }
    uint64_t length = MIN(ropes_length(ropes, left) + ropes_length(ropes, right), ROPE_LONGEST);
    return add(ropes, (Knot){length, left, right}, ropes_joined_fingerprint(ropes, left, right));
}

WalkSteps ropes_spell(Ropes *ropes, Rope rope, bool backwards) {
    ropes->steps.count = ropes->stack.count = 0;
    VEC_PUSH(ropes->pool, ropes->stack, rope);
    while (ropes->stack.count) {
        Knot knot = ropes->knots.items[VEC_POP(ropes->stack)];
        if (knot.length == 1) {
            VEC_PUSH(ropes->pool, ropes->steps, (WalkStep){knot.left, knot.right});
        } else if (knot.length) {
            VEC_PUSH(ropes->pool, ropes->stack, backwards ? knot.left : knot.right);
            VEC_PUSH(ropes->pool, ropes->stack, backwards ? knot.right : knot.left);
        }
    }
    return ropes->steps;
}
