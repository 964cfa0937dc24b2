// The grammar of a DOCTYPE and of the declarations in a DTD.
//
// libxml2 is not used for these. It gives declarations no positions, takes badly nested parameter
// entities for fatal errors, loads external ones through a hook that belongs to the host program,
// and cannot share one reading of a DTD between documents.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "xml/declarations.h"
#include "xml/detail/dtd_input.h"
#include "xml/detail/entities.h"

namespace hedge::xml {

// The fatal error for a standalone document's reference to an entity in external markup.
[[noreturn]] void fail_not_standalone(const EntityDeclaration& entity);

class DtdReader {
 public:
  explicit DtdReader(const DtdSettings& settings);

  // Moves the scanner past the DOCTYPE that it is at. The result has no `dtd` yet.
  Doctype read_doctype(Scanner& document_scanner, const SourceName& document);
  // Whether the internal subset has left no trace.
  [[nodiscard]] bool is_pristine() const;
  // Nothing if the subset is missing and that is tolerated.
  std::optional<Resolution> locate_external_subset(const Reference& reference);
  void read_external_subset(const Resolution& file);
  Dtd finish();

 private:
  enum class PublicIdAlone : std::uint8_t { kForbidden, kAllowed };
  struct OpenSection {
    FrameId frame;
    FrameId enclosing_frame;
    SourcePosition position;
  };
  struct OpenGroup {
    FrameId frame;
    char separator = '\0';
    std::uint32_t operands = 0;
  };
  struct UndeclaredEntity {
    Diagnostic diagnostic;
    Markup markup;
  };

  template <class Work>
  void explaining_failures(Work work);

  void read_declarations();
  void read_declaration();
  void open_section(std::vector<OpenSection>& sections);
  void close_section(const OpenSection& section);
  void skip_ignored_section(const OpenSection& section);

  void read_element(ElementDeclaration element);
  void read_mixed_content(ElementDeclaration& element, FrameId opened);
  void read_children(ElementDeclaration& element, FrameId opened);
  Particle::Repeat read_repeat();

  void read_attribute_list(Markup markup);
  void read_attribute_type(AttributeDeclaration& attribute);
  void read_attribute_default(AttributeDeclaration& attribute);

  void read_entity(EntityDeclaration entity);
  std::string read_entity_value();
  void read_notation(Declaration notation);
  Reference read_external_id(PublicIdAlone public_id_alone);

  const EntityDeclaration* entity_in_default(std::string_view name);
  Scanner& scanner() { return input_.scanner(); }
  bool accept_keyword(std::string_view keyword);
  void require_space();
  void check_nesting(FrameId opened, std::string_view what);

  const DtdSettings& settings_;
  Dtd dtd_;
  Entities entities_;
  DtdInput input_;
  std::unordered_set<std::string> declared_attributes_;  // As "element attribute".
  std::vector<UndeclaredEntity> undeclared_entities_;
};

}  // namespace hedge::xml
