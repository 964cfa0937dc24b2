// The identity constraints of the new schema that are not shown to follow from the old one's.
//
// These are not regular, and their implication is undecidable in general. A constraint is cleared
// by a sufficient condition; otherwise it is a suspect, with documents that may break it. A suspect
// whose documents all hold up makes the answer "undecided".
#pragma once

#include <optional>

#include "compare/findings.h"
#include "compare/meetings.h"

namespace hedge::compare {

void find_id_suspects(const Sides& sides, const Meetings& meetings, Findings& suspects);
void find_key_suspects(const Sides& sides, const Meetings& meetings, Findings& suspects);

// Whether a default that the new schema may put in is the one that the old schema puts in.
bool has_same_default(const Sides& sides, const BodyMeeting& bodies, const ValueMeeting& value);
bool has_same_default(const Sides& sides, const Meeting& meeting);

// Gives the letters of `first` the first mark and those of `second` the second.
Marking marking_of(SortedSet<LetterId> first, SortedSet<LetterId> second);

}  // namespace hedge::compare
