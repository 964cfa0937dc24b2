#include "xml/events.h"

namespace hedge::xml {

std::string Name::qualified() const {
  return prefix == nullptr ? std::string(local) : std::string(prefix) + ":" + local;
}

ExpandedName Name::expanded() const { return {std::string(view(uri)), local}; }

std::optional<std::string_view> StartTag::attribute(std::string_view uri,
                                                    std::string_view local) const {
  for (const Attribute candidate : attributes) {
    if (candidate.name.local == local && view(candidate.name.uri) == uri) return candidate.value;
  }
  return std::nullopt;
}

Handler& hand_over_document(Handler& handler, const Prolog& prolog, const StartTag& root,
                            const Context& context) {
  for (Handler* offered = &handler;;) {
    Handler& named = offered->start_document(prolog, root, context);
    if (&named == offered) return named;
    offered = &named;
  }
}

}  // namespace hedge::xml
