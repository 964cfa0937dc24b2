// Validates a document that another parser reads, from that parser's events.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "hedge/hedge.h"

namespace hedge::v1 {

struct QualifiedName {
  std::string_view uri;  // Empty for no namespace.
  std::string_view local;
  std::string_view prefix;
};

// Serves one document. Call it in this order, with entities expanded and defaults applied:
//
//   document = unparsed_entity* element finish
//   element  = (declare_namespace | attribute)* start_element (element | text)* end_element
//
// Another order gives the verdict kError. All text is copied or used before the call returns.
class HEDGE_API EventValidator {
 public:
  // `validator` must outlive this, and do nothing else until `finish`.
  explicit EventValidator(Validator& validator, std::string name = "<events>");
  EventValidator(EventValidator&& other) noexcept;
  EventValidator& operator=(EventValidator&& other) noexcept;
  ~EventValidator();

  // The place of the events that follow, for diagnostics.
  void locate(std::uint64_t line, std::uint64_t column);

  // A name that attributes of type ENTITY may have.
  void unparsed_entity(std::string_view name);
  // These two belong to the next start_element.
  void declare_namespace(std::string_view prefix, std::string_view uri);
  void attribute(const QualifiedName& name, std::string_view value);

  void start_element(const QualifiedName& name);
  void text(std::string_view piece);  // Of whole characters.
  void end_element();

  [[nodiscard]] Result finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace hedge::v1
