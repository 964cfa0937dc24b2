#include "xslt/stylesheet.h"

#include <fmt/core.h>

#include <cmath>

#include "base/source_order.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "xslt/body_reader.h"

namespace hedge::xslt {
namespace {

using xml::Element;

bool is_stylesheet(const Element& root) {
  return root.is(kXsltNamespace, "stylesheet") || root.is(kXsltNamespace, "transform");
}

// A top-level element, or the root of a simplified stylesheet.
struct Declaration {
  const Element* element;
  std::size_t precedence = 0;
  std::size_t lowest_import = 0;
};

class StylesheetReader {
 public:
  StylesheetReader(Stylesheet& sheet, const xml::Resolver& resolver, Diagnostics& diagnostics,
                   Budget& budget)
      : sheet_(sheet), resolver_(resolver), diagnostics_(diagnostics), budget_(budget) {}

  void read(const xml::Source& source) {
    import(source);
    for (const Declaration& own : declarations_) declare(*own.element);
    for (const Declaration& own : declarations_) define(own);
    for (auto& [mode, rules] : sheet_.modes) {
      const auto rank = [&](const Rule& rule) {
        return std::tuple(sheet_.templates[rule.target].precedence, rule.pattern.priority,
                          rule.target);
      };
      std::stable_sort(rules.begin(), rules.end(), [&](const Rule& left, const Rule& right) {
        return rank(left) > rank(right);
      });
    }
    for (const auto& [rank, rule] : spaces_) sheet_.spaces.push_back(rule);
  }

 private:
  // Gives a module and those that it includes the next precedence after all that they import.
  const Module* import(const xml::Source& source) {
    const std::size_t lowest_import = sheet_.top_precedence + 1;
    std::vector<const Element*> own;
    const Module* module = include(source, own);
    ++sheet_.top_precedence;
    for (const Element* element : own) {
      declarations_.push_back({element, sheet_.top_precedence, lowest_import});
    }
    return module;
  }

  const Module* include(const xml::Source& source, std::vector<const Element*>& found) {
    const NestingGuard guard(budget_, {source.name()});
    Module& module = sheet_.modules.emplace_back(Module{xml::Tree(source, resolver_, budget_)});
    bytes_ += module.tree.source_bytes();
    budget_.require(Limit::kSchemaSize, bytes_ >> 20U, {source.name()});
    const Element& root = module.tree.root();
    if (!has_known_version(root)) return &module;
    if (!is_stylesheet(root)) {
      found.push_back(&root);
      return &module;
    }
    open_.push_back(source.identity());
    for (const Element& child : root.children()) {
      if (child.is(kXsltNamespace, "import") || child.is(kXsltNamespace, "include")) {
        module.references[&child] = follow(child, found);
      } else if (child.uri() == kXsltNamespace || child.uri().empty()) {
        found.push_back(&child);
      }
    }
    open_.pop_back();
    return &module;
  }

  const Module* follow(const Element& reference, std::vector<const Element*>& found) {
    const std::string_view location = bodies_.required(reference, "href");
    if (!reference.attribute("href")) return nullptr;
    const xml::Source source = resolver_.resolve(reference.reference_to(location));
    if (std::find(open_.begin(), open_.end(), source.identity()) != open_.end()) {
      diagnostics_.error(reference.position(), "circular-reference",
                         fmt::format("{} comes to {} itself", quote(location), reference.local()));
      return nullptr;
    }
    return reference.local() == "import" ? import(source) : include(source, found);
  }

  bool has_known_version(const Element& root) {
    const auto version = root.attribute("version", is_stylesheet(root) ? "" : kXsltNamespace);
    if (!version) {
      diagnostics_.error(root.position(), "not-a-stylesheet",
                         is_stylesheet(root) ? "the stylesheet needs the attribute \"version\""
                                             : fmt::format("this is no stylesheet: the document "
                                                           "element is not in the namespace {}",
                                                           quote(kXsltNamespace)));
    } else if (xpath::to_number(*version) >= 2) {
      throw LimitReached(root.position_of("version"), "xslt-version",
                         fmt::format("only XSLT 1.0 is analysed, and this is XSLT {}", *version));
    }
    return version.has_value();
  }

  void declare(const Element& element) {
    if (element.uri() != kXsltNamespace) return;
    const std::string_view kind = element.local();
    const auto name = [&] { return bodies_.name_in(element, "name"); };
    if (kind == "variable" || kind == "param") declared_.variables.insert(name());
    if (kind == "template" && element.attribute("name")) declared_.templates.insert(name());
    if (kind == "attribute-set") declared_.templates.insert(attribute_set_template(name()));
    if (kind == "key") declared_.keys.insert(name());
    if (kind == "namespace-alias") {
      declared_.aliases[binding_in(element, "stylesheet-prefix").uri] =
          binding_in(element, "result-prefix");
    }
  }

  schema::PrefixBinding binding_in(const Element& element, std::string_view attribute) {
    const std::string_view written = bodies_.required(element, attribute);
    const std::string prefix(written == "#default" ? "" : written);
    return {prefix, prefix.empty() ? std::string(*element.uri_of(""))
                                   : bodies_.expand(element, attribute, prefix + ":name").uri};
  }

  void define(const Declaration& declaration) {
    const Element& element = *declaration.element;
    const std::string_view kind = element.uri() == kXsltNamespace ? element.local() : "";
    if (kind == "template" || element.parent() == nullptr) {
      define_template(declaration);
    } else if (kind == "variable" || kind == "param") {
      const InstructionId variable = bodies_.read_variable(element);
      define_once('$' + sheet_.instructions[variable].name, declaration);
      sheet_.globals[sheet_.instructions[variable].name] = variable;
    } else if (kind == "attribute-set") {
      define_attribute_set(element);
    } else if (kind == "key") {
      std::vector<KeyRule>& rules = sheet_.keys[bodies_.name_in(element, "name")];
      const TermId use = bodies_.expression(element, "use");
      for (const Alternative& own : bodies_.pattern(element, "match")) rules.push_back({own, use});
    } else if (kind == "strip-space" || kind == "preserve-space") {
      define_spaces(declaration);
    } else if (kind == "output") {
      define_output(element);
    } else if (kind != "namespace-alias" && kind != "decimal-format") {
      diagnostics_.error(element.position(), "misplaced-element",
                         element.qualified_name() + " may not stand at the top of a stylesheet");
    }
  }

  void define_once(const std::string& name, const Declaration& declaration) {
    if (defined_.emplace(name, declaration.precedence).second) return;
    diagnostics_.error(declaration.element->position(), "duplicate-definition",
                       quote(name) + " is already defined");
  }

  void define_template(const Declaration& declaration) {
    const Element& element = *declaration.element;
    Template made{.position = element.position(),
                  .precedence = declaration.precedence,
                  .lowest_import = declaration.lowest_import};
    const TemplateId id(sheet_.templates.size());
    if (element.parent() == nullptr) {
      made.label = "match=\"/\"";
      made.body = {bodies_.read_literal_element(element)};
      const TermId is_root = sheet_.terms.make({.op = Op::kIsRoot});
      sheet_.modes[""].push_back({{is_root, is_root}, id});
    } else {
      if (const auto name = element.attribute("name")) {
        made.label = "name=" + quote(*name);
        define_once(bodies_.name_in(element, "name"), declaration);
        sheet_.named_templates[bodies_.name_in(element, "name")] = id;
      }
      if (element.attribute("match") || !element.attribute("name")) add_rules(element, id, made);
      bodies_.read_template(element, made);
    }
    sheet_.templates.add(std::move(made));
  }

  void add_rules(const Element& element, TemplateId id, Template& made) {
    made.label = "match=" + quote(element.attribute("match").value_or(""));
    if (const auto mode = element.attribute("mode")) {
      made.mode = bodies_.name_in(element, "mode");
      made.label += " mode=" + quote(*mode);
    }
    const std::optional<std::string_view> priority = element.attribute("priority");
    if (priority && std::isnan(xpath::to_number(*priority))) {
      return diagnostics_.error(element.position_of("priority"), "bad-priority",
                                quote(*priority) + " is not a number");
    }
    for (Alternative pattern : bodies_.pattern(element, "match")) {
      if (priority) pattern.priority = xpath::to_number(*priority);
      sheet_.modes[made.mode].push_back({pattern, id});
    }
  }

  void define_attribute_set(const Element& element) {
    TemplateId& id =
        sheet_.named_templates[attribute_set_template(bodies_.name_in(element, "name"))];
    if (!id.valid()) id = sheet_.templates.add({element.position()});
    for (const InstructionId own : bodies_.read_attribute_set(element)) {
      sheet_.templates[id].body.push_back(own);
    }
  }

  void define_spaces(const Declaration& declaration) {
    const Element& element = *declaration.element;
    for (const std::string_view token : split_at_space(bodies_.required(element, "elements"))) {
      NodeTest test{NodeTest::Kind::kAnyName};
      int priority = 0;
      if (token.ends_with(":*")) {
        const std::string some_name = std::string(token.substr(0, token.size() - 1)) + "name";
        test = {NodeTest::Kind::kNamespace, {bodies_.expand(element, "elements", some_name).uri}};
        priority = 1;
      } else if (token != "*") {
        test = {NodeTest::Kind::kName, bodies_.expand(element, "elements", token)};
        priority = 2;
      }
      spaces_.emplace(std::pair(declaration.precedence, priority),
                      SpaceRule{test, element.local() == "strip-space"});
    }
  }

  void define_output(const Element& element) {
    Serialization& output = sheet_.output;
    if (const auto method = element.attribute("method")) {
      output.method = method == "text"   ? Method::kText
                      : method == "html" ? Method::kHtml
                                         : Method::kXml;
      output.position = element.position_of("method");
    }
    if (const auto indent = element.attribute("indent")) output.indents = indent == "yes";
    for (const std::string_view qname :
         split_at_space(element.attribute("cdata-section-elements").value_or(""))) {
      if (const auto name = element.expand(qname)) output.cdata_elements.push_back(*name);
    }
  }

  Stylesheet& sheet_;
  const xml::Resolver& resolver_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  Declared declared_;
  BodyReader bodies_{sheet_, declared_, diagnostics_, budget_};
  std::vector<Declaration> declarations_;  // By rising precedence.
  std::vector<std::string> open_;          // The modules that are being read.
  std::set<std::pair<std::string, std::size_t>> defined_;
  std::multimap<std::pair<std::size_t, int>, SpaceRule> spaces_;
  std::size_t bytes_ = 0;
};

}  // namespace

Stylesheet read_stylesheet(const xml::Source& source, const xml::Resolver& resolver,
                           Diagnostics& diagnostics, Budget& budget) {
  Stylesheet sheet(budget);
  Diagnostics found;
  StylesheetReader(sheet, resolver, found, budget).read(source);
  report_in_source_order(found.kept(), diagnostics);
  return sheet;
}

}  // namespace hedge::xslt
