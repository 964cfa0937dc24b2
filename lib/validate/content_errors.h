// The messages about what stands between an element's tags.
#pragma once

#include <string>
#include <string_view>

#include "validate/open_elements.h"
#include "validate/recovery.h"
#include "validate/reporter.h"

namespace hedge::validate {

// Each function reports one error about the top element.
class ContentErrors {
 public:
  ContentErrors(const schema::Schema& schema, Names& names, OpenElements& open, Recovery& recovery,
                Reporter& reporter)
      : schema_(schema), names_(names), open_(open), recovery_(recovery), reporter_(reporter) {}

  void wrong_namespace(NameId found, NameId meant);
  // `previous` is the sibling before it, or null.
  void not_allowed(NameId name, const Repair& repair, const Spelling* previous);

  void unexpected_text(SourcePosition position, std::string_view text);
  // `what` is something that only a DTD cares about, such as "a comment".
  void unexpected_markup(std::string_view what);
  void incomplete();
  // For an element with no child that has none of its types.
  void invalid_text(std::string_view text);

 private:
  void report(const Frame& owner, SourcePosition position, std::string_view rule,
              std::string message);
  std::string reason_against(NameId name, const Spelling* previous);
  std::string proper_place(NameId name);
  std::string expectation(const Frame& owner);
  [[nodiscard]] std::string emptiness(const Frame& owner) const;
  [[nodiscard]] std::string missing(const std::vector<Need>& needs) const;

  const schema::Schema& schema_;
  Names& names_;
  OpenElements& open_;
  Recovery& recovery_;
  Reporter& reporter_;
};

}  // namespace hedge::validate
