/* The release's number, which the build supplies. */
#include "thicket.h"

const char *thicket_version(void) {
    return THICKET_VERSION;
}
