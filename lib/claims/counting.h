// Finds a document whose counts break a claim.
//
// The content models are a context-free grammar whose letters tell which paths of the claim select
// a node. Order does not matter, so an interleave is a sequence, and counters are left to
// arithmetic: the counts that documents can have are the grammar's Parikh image.
#pragma once

#include <optional>

#include "claims/syntax.h"
#include "xpath/draft.h"

namespace hedge::claims {

// Nothing if the claim holds in all that `alphabet` spells.
std::optional<xpath::Draft> draft_against_counts(const Claim& claim, xpath::Alphabet& alphabet);

}  // namespace hedge::claims
