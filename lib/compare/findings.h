// Gathers the faults of a search by cause, and sets each in its cheapest surroundings.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "compare/goals.h"

namespace hedge::compare {

// A possible witness. Its documents may still have stubs, and ignore the old schema's identity
// constraints.
struct Lead {
  Cause cause;
  Route route = Route::kDirect;
  Count cost = 0;
  std::function<Document()> make;
};

struct Finding {
  std::set<ExpandedName> elements;  // That share the cause on its most direct route.
  std::vector<Lead> leads;          // The best few, best first.
};

class Findings {
 public:
  // `make_lead` is called only if such a lead is among the best.
  void add(const Cause& cause, const ExpandedName& element, Route route, Count cost,
           const std::function<std::function<Document()>()>& make_lead);

  // Direct and small ones first.
  [[nodiscard]] std::vector<const Finding*> ranked() const;

 private:
  std::map<std::tuple<std::string, std::string, std::string>, Finding> by_cause_;
};

// What tells a cause from every other, for one element.
std::string key_of(const Cause& cause, const ExpandedName& element);

// The name by which findings know an element of that type and name: `*` if it is made up.
ExpandedName element_label(const Sides& sides, ElementId type, NameId name);

// The leads refer to `goals`.
Findings collect_findings(const Sides& sides, Goals& goals);

}  // namespace hedge::compare
