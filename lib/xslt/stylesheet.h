// An XSLT 1.0 stylesheet with its imports and includes, reduced to a few kinds of instruction.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "schema/schema.h"
#include "xml/tree.h"
#include "xslt/terms.h"

namespace hedge::xslt {

inline constexpr std::string_view kXsltNamespace = "http://www.w3.org/1999/XSL/Transform";

using InstructionId = Id<struct InstructionTag>;
using TemplateId = Id<struct TemplateTag>;
using Body = std::vector<InstructionId>;

enum class Verb : std::uint8_t {
  kText,     // Literal text, xsl:value-of, xsl:number, or an attribute value template.
  kRawText,  // The same with disable-output-escaping.
  kElement,  // Literal or not.
  kAttribute,
  kComment,
  kInstruction,  // xsl:processing-instruction
  kCopy,
  kCopyOf,
  kApply,
  kApplyImports,
  kCall,  // Of a named template, or of an attribute set.
  kForEach,
  kChoose,  // Also xsl:if. Its content is of kWhen.
  kWhen,
  kVariable,  // Also a parameter, and the value that is passed for one.
  kMessage,
  kStop,       // xsl:message that terminates.
  kExtension,  // An element of which nothing is known.
};

struct Instruction {
  Verb verb = Verb::kText;
  const xml::Element* source = nullptr;
  SourcePosition position;
  TermId select;        // Or the test, or the name of the node to make. May be invalid.
  std::string written;  // `select` as it is written; empty if it is not.
  TermId uri;           // Of the node to make; invalid if the prefix of its name tells.
  std::string name;     // Of the variable, template or mode, expanded.
  Body content;
  Body arguments;
  Body scope;  // What follows a local variable.
  std::vector<TermId> sort_keys;
  std::vector<schema::PrefixBinding> namespaces;  // Those that a literal element carries.
};

struct Template {
  SourcePosition position;
  std::string label;  // For messages, such as `match="item"`. Empty for an attribute set.
  std::string mode;
  Body parameters;
  Body body;
  std::size_t precedence = 0;
  std::size_t lowest_import = 0;  // The least precedence among what its module imports.
};

struct Rule {
  Alternative pattern;
  TemplateId target;
};

struct KeyRule {
  Alternative pattern;
  TermId use;
};

struct SpaceRule {
  NodeTest test;
  bool strips = false;
};

struct Module {
  xml::Tree tree;
  std::map<const xml::Element*, const Module*> references;  // By xsl:import and xsl:include.
};

enum class Method : std::uint8_t { kDefault, kXml, kHtml, kText };

struct Serialization {
  Method method = Method::kDefault;
  bool indents = false;
  std::vector<ExpandedName> cdata_elements;
  SourcePosition position;
};

struct Stylesheet {
  explicit Stylesheet(Budget& budget) : terms(budget) {}

  Terms terms;
  std::deque<Module> modules;  // The principal one is the first.
  IdVector<InstructionId, Instruction> instructions;
  IdVector<TemplateId, Template> templates;
  std::map<std::string, TemplateId> named_templates;
  std::map<std::string, std::vector<Rule>> modes;  // Each rule beats those after it.
  std::map<std::string, InstructionId> globals;
  std::map<std::string, std::vector<KeyRule>> keys;
  std::vector<SpaceRule> spaces;  // Each beats those before it.
  Serialization output;
  std::size_t top_precedence = 0;
  bool has_extensions = false;  // Elements or functions, other than node-set().

  [[nodiscard]] SourcePosition position() const { return modules.front().tree.root().position(); }
};

// The result is only of use if no error is reported. Throws as xml::Tree does, and LimitReached for
// a later version of XSLT. `budget` must outlive the result.
[[nodiscard]] Stylesheet read_stylesheet(const xml::Source& source, const xml::Resolver& resolver,
                                         Diagnostics& diagnostics, Budget& budget);

}  // namespace hedge::xslt
