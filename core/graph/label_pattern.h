/* Matches a token's pattern against a whole label. */
#pragma once

#include "core/grammar/pattern.h"
#include "core/graph/names.h"

bool pattern_matches_label(Call *call, const Pattern *pattern, Text label);
