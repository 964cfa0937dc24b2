// The XPointers that can be followed in a stream: an ID, and the element() scheme.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "base/count.h"
#include "xml/events.h"

namespace hedge::xml {

struct ElementPointer {
  std::string id;            // Empty to start from the document.
  std::vector<Count> steps;  // Each to a child element, from 1.
};

// The parts of `xpointer`, to be tried in turn. Throws SyntaxError, or LimitReached if a part needs
// XPath; neither has a position.
std::vector<ElementPointer> parse_xpointer(std::string_view xpointer);

// Passes on only the element that a pointer selects.
class ElementSelector final : public Handler {
 public:
  ElementSelector(const ElementPointer& pointer, Handler& next) : pointer_(pointer), next_(next) {}

  [[nodiscard]] bool has_selected() const { return has_selected_; }

  Handler& start_document(const Prolog& prolog, const StartTag& root,
                          const Context& context) override;
  void start_element(const StartTag& tag) override;
  void end_element() override;
  void text(std::string_view piece, TextKind kind) override;
  void aside(Aside kind) override;

 private:
  enum class State : std::uint8_t { kSeekingId, kStepping, kSelecting, kDone };

  [[nodiscard]] bool has_wanted_id(const StartTag& tag) const;

  const ElementPointer& pointer_;
  Handler& next_;
  const Dtd* dtd_ = nullptr;
  State state_ = pointer_.id.empty() ? State::kStepping : State::kSeekingId;
  bool has_selected_ = false;
  std::size_t depth_ = 0;
  // Of the last element on the pointer's way.
  std::size_t reached_depth_ = 0;
  Count children_seen_ = 0;
  std::size_t steps_taken_ = 0;
};

}  // namespace hedge::xml
