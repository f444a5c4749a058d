/* The formats that show one tree: "sexp" and "derivation". */
#include "sppf/print/print.h"

typedef struct {
    uint32_t next, end;
} Slots;

static Slots slots_of(const Outline *outline, uint32_t node) {
    uint32_t reading = outline_first_reading(outline, node);
    return (Slots){outline_first_slot(outline, reading), outline_first_slot(outline, reading + 1)};
}

void print_sexp(Pool *pool, Writer *writer, const Outline *outline) {
    VEC(Slots) open = {0};
    for (uint32_t node = 0;;) {
        if (outline_is_leaf(outline, node)) {
            print_atom(writer, outline, node);
        } else {
            write_char(writer, '(');
            print_name(writer, outline, node);
            VEC_PUSH(pool, open, slots_of(outline, node));
        }
        for (; open.count > 0 && VEC_LAST(open).next == VEC_LAST(open).end; open.count--) {
            write_char(writer, ')');
        }
        if (open.count == 0) {
            break;
        }
        uint32_t slot = VEC_LAST(open).next++;
        write_char(writer, ' ');
        print_field(writer, outline, slot);
        node = outline->children.items[slot];
    }
    write_char(writer, '\n');
    pool_release(pool, open.items);
}

/* Prints a sentential form, and gives the place of the nonterminal to expand next, or NONE. */
static uint32_t print_form(Writer *writer, const Outline *outline, const IndexVec *form,
                           bool rightmost) {
    uint32_t chosen = NONE;
    for (uint32_t i = 0; i < form->count; i++) {
        write_repeat(writer, ' ', i > 0);
        if (outline_is_leaf(outline, form->items[i])) {
            print_atom(writer, outline, form->items[i]);
        } else {
            print_name(writer, outline, form->items[i]);
            chosen = rightmost || chosen == NONE ? i : chosen;
        }
    }
    write_text(writer, form->count > 0 ? "\n" : "ε\n");
    return chosen;
}

void print_derivation(Pool *pool, Writer *writer, const Outline *outline, bool rightmost) {
    IndexVec form = {0};
    VEC_PUSH(pool, form, 0);
    for (uint32_t at; (at = print_form(writer, outline, &form, rightmost)) != NONE;) {
        Slots slots = slots_of(outline, form.items[at]);
        uint32_t count = slots.end - slots.next;
        VEC_RESERVE(pool, form, count);
        memmove(form.items + at + count, form.items + at + 1,
                (form.count - at - 1) * sizeof *form.items);
        for (uint32_t i = 0; i < count; i++) {
            form.items[at + i] = outline->children.items[slots.next + i];
        }
        form.count = form.count - 1 + count;
        write_text(writer, "=> ");
    }
    pool_release(pool, form.items);
}
