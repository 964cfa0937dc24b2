// Reads the instructions of templates, and the expressions and names in their attributes.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "xslt/stylesheet.h"

namespace hedge::xslt {

// What the top-level elements of all modules declare.
struct Declared {
  std::set<std::string> variables;
  std::set<std::string> templates;  // And attribute sets.
  std::set<std::string> keys;
  std::map<std::string, schema::PrefixBinding> aliases;  // By the URI in the stylesheet.
};

// The name of the template that stands for an attribute set.
std::string attribute_set_template(const std::string& name);

class BodyReader {
 public:
  BodyReader(Stylesheet& sheet, const Declared& declared, Diagnostics& diagnostics, Budget& budget)
      : sheet_(sheet), declared_(declared), diagnostics_(diagnostics), budget_(budget) {}

  void read_template(const xml::Element& element, Template& made);
  Body read_attribute_set(const xml::Element& element);
  InstructionId read_variable(const xml::Element& element);
  InstructionId read_literal_element(const xml::Element& element);

  // These report what is missing or malformed, and then give something harmless.
  std::string_view required(const xml::Element& element, std::string_view attribute);
  // In expanded form. The default namespace does not apply.
  std::string name_in(const xml::Element& element, std::string_view attribute);
  ExpandedName expand(const xml::Element& element, std::string_view attribute,
                      std::string_view qname);
  TermId expression(const xml::Element& element, std::string_view attribute);
  std::vector<Alternative> pattern(const xml::Element& element, std::string_view attribute);

 private:
  // The content of `parent` from its child `first` on, which may be null.
  Body read_body(const xml::Element& parent, const xml::Element* first);
  Body read_content(const xml::Element& parent) { return read_body(parent, parent.first_child()); }
  void read_instruction(const xml::Element& element, Body& body);
  Instruction read_xslt(const xml::Element& element);
  void read_selection(Instruction& made, std::string_view attribute);
  void read_arguments(Instruction& made);
  void read_for_each(Instruction& made);
  void read_choose(Instruction& made);
  void read_constructor(Instruction& made);
  void read_number(Instruction& made);
  void read_sort_key(const xml::Element& sort, Instruction& made);
  InstructionId read_branch(const xml::Element& element);
  void add_text(const xml::Element& parent, std::string_view text, Body& body);
  void use_attribute_sets(const xml::Element& element, std::string_view uri, Body& body);
  void name_literally(Instruction& made, std::string_view uri, std::string_view prefix,
                      std::string_view local);

  std::optional<xpath::Expression> parse(const xml::Element& element, std::string_view text,
                                         const SourcePosition& position);
  TermId lower(const xml::Element& element, std::string_view text, const SourcePosition& position);
  TermId value_template(const xml::Element& element, const xml::TreeAttribute& attribute);
  void check_references(const xml::Element& element, xpath::Expression& expression);
  void require_declared(const std::set<std::string>& known, const std::string& name,
                        std::string_view kind, const SourcePosition& position);
  void misplaced(const xml::Element& element);

  Stylesheet& sheet_;
  const Declared& declared_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  std::vector<std::string> locals_;
};

}  // namespace hedge::xslt
