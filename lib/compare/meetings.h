// Where the rules of two schemas can apply to the same part of an old document. It goes by names
// alone, so it may list meetings that never happen, and misses none.
#pragma once

#include <vector>

#include "compare/pairing.h"

namespace hedge::compare {

using MeetingId = Id<struct MeetingTag>;
using BodyMeetingId = Id<struct BodyMeetingTag>;

// Of two rules for an attribute or for text.
struct ValueMeeting {
  NameId attribute;  // Invalid for text.
  LetterId
      old_letter;  // Invalid if the new schema has a default and the old one no such attribute.
  LetterId new_letter;
  datatype::DatatypeRef old_type;
  datatype::DatatypeRef new_type;
};

struct BodyMeeting {
  BodyId old_body;
  BodyId new_body;
  std::vector<ValueMeeting> values;
  std::vector<MeetingId> children;
};

struct Meeting {
  ElementId old_type;
  ElementId new_type;
  NameId name;
  std::vector<BodyMeetingId> bodies;
};

struct Meetings {
  IdVector<MeetingId, Meeting> elements;
  IdVector<BodyMeetingId, BodyMeeting> bodies;
};

Meetings find_meetings(const Sides& sides);

}  // namespace hedge::compare
