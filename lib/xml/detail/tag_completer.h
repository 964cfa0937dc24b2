// Applies the DTD to start tags, and keeps the namespace declarations that are in force.
//
// libxml2 never sees the DTD, and parses each entity on its own. So it knows nothing of default
// values, of attribute types, or of namespaces that are declared by default or outside the entity.
// Most tags need none of this, and `is_complete` lets them pass untouched.
#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/ids.h"
#include "base/interner.h"
#include "xml/declarations.h"
#include "xml/detail/symbols.h"
#include "xml/events.h"
#include "xml/tag_builder.h"

namespace hedge::xml {

// `value` as the text of an entity that libxml2 will copy into an attribute value. libxml2 would
// turn tabs and line ends into spaces, so they go in disguise, which TagCompleter removes.
std::string disguise_attribute_text(std::string_view value);

class TagCompleter {
 public:
  explicit TagCompleter(const Symbols& symbols) : symbols_(symbols) {}

  void use_dtd(const Dtd& dtd);

  // These tell of the next tag: it needs a close look; it has `xmlns:xml`, which libxml2 leaves
  // out, at that place among its declarations.
  void suspect_next_tag() { suspect_ = pending_ = true; }
  void restore_xml_declaration(std::size_t index) { xml_declaration_ = index; }
  // Within the open element at `depth`, libxml2 does not know all the declarations in force.
  void distrust_namespaces(std::size_t depth);

  [[nodiscard]] bool is_complete(const StartTag& tag) const {
    return !pending_ && tag.namespaces.empty() &&
           !(has_token_types_ && !tag.attributes.empty() && has_loose_spaces(tag.attributes));
  }
  // The result lasts until the next call. Throws a SyntaxError without a position.
  StartTag complete(const StartTag& tag, std::size_t depth);
  void end_element(std::size_t depth) {
    if (depth <= deepest_state_) forget(depth);
  }

  [[nodiscard]] std::optional<std::string_view> uri_of(std::string_view prefix) const;
  [[nodiscard]] bool was_normalized(std::size_t index) const;

 private:
  static constexpr std::size_t kNever = SIZE_MAX;
  using RulesId = Id<struct RulesTag>;

  struct Rule {
    Name name;
    const AttributeDeclaration* declaration;
  };
  // Those declarations of an element's attributes that can change a tag.
  struct Rules {
    std::vector<Rule> token_typed;
    std::vector<Rule> defaulted;
  };
  struct Binding {
    NamespaceDeclaration declaration;
    std::size_t depth;
  };

  static bool has_loose_spaces(const Attributes& attributes);
  const Rules& rules_for(const Name& element);
  StartTag rebuild(const StartTag& tag, const Rules& rules, std::size_t depth);
  [[nodiscard]] Name attribute_name(const NamespaceDeclaration& declaration) const;
  std::string_view final_value(const Name& name, std::string_view value, const Rules& rules);
  void add_namespace(NamespaceDeclaration declaration, std::size_t depth);
  void add_written_namespaces(const StartTag& tag, const Rules& rules, std::size_t depth);
  void add_defaults(const StartTag& tag, const Rules& rules, std::size_t depth);
  [[nodiscard]] Symbol resolve(const Name& name) const;
  void resolve_attributes();
  void forget(std::size_t depth);
  void update_summaries();

  const Symbols& symbols_;
  const Dtd* dtd_ = nullptr;
  Interner<RulesId, std::pair<const void*, const void*>> elements_;
  IdVector<RulesId, Rules> rules_;
  Symbol xml_ = symbols_.intern("xml");
  Symbol xmlns_ = symbols_.intern("xmlns");

  std::vector<Binding> bindings_{{{xml_, symbols_.intern(kXmlNamespace)}, 0}};
  std::size_t distrusted_from_ = kNever;
  bool has_token_types_ = false;
  bool has_defaults_ = false;
  bool suspect_ = true;
  std::size_t xml_declaration_ = kNever;
  // Summaries of the above for the hot path.
  bool pending_ = true;
  std::size_t deepest_state_ = 0;

  // Of the latest completed tag.
  TagBuilder tag_;
  std::deque<std::string> values_;
  std::vector<std::size_t> normalized_;
};

}  // namespace hedge::xml
