// Compares the attributes of one old body with those of the new bodies that compete for it.
//
// Attributes are a set, so the search takes their names in one fixed order and asks of each only
// whether it is absent, or present with which kind of value. After each name, equal states merge:
// independent attributes cost a step each, and no subset or order is ever enumerated.
#pragma once

#include <span>
#include <vector>

#include "compare/fault.h"
#include "compare/pairing.h"

namespace hedge::compare {

// A worst case among the sets of attributes that some rival accepts, and what may follow it.
struct Opening {
  std::vector<Attribute> attributes;
  ExprId old_rest;
  IdVector<RivalId, ExprId> new_rests;  // kNothing for the rivals that are out.
};

struct AttributeVerdict {
  std::vector<Opening> openings;
  std::vector<Fault> faults;
};

// The names of those `attributes` whose values matter, or that both sides could do without.
std::vector<std::string> conditions(const Sides& sides, BodyId old_body,
                                    std::span<const BodyId> rivals,
                                    const std::vector<Attribute>& attributes);

AttributeVerdict compare_attributes(const Sides& sides, BodyId old_body,
                                    std::span<const BodyId> rivals, Diagnostics& doubts);

}  // namespace hedge::compare
