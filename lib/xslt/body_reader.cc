#include "xslt/body_reader.h"

#include <fmt/core.h>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::xslt {
namespace {

using xml::Element;

bool is_xslt(const Element* element, std::string_view local) {
  return element != nullptr && element->is(kXsltNamespace, local);
}

Instruction start(Verb verb, const Element& element) {
  return {verb, &element, element.position()};
}

bool preserves_space(const Element& element) {
  for (const Element* at = &element; at != nullptr; at = at->parent()) {
    if (const auto space = at->attribute("space", kXmlNamespace)) return *space == "preserve";
  }
  return false;
}

// Whether `attribute`, a list of prefixes on `element` or around it, names the namespace.
bool is_listed(const Element& element, std::string_view attribute, std::string_view uri) {
  for (const Element* at = &element; at != nullptr; at = at->parent()) {
    const bool is_own = at->uri() == kXsltNamespace;
    if (is_own && at->parent() != nullptr) continue;
    const auto list = at->attribute(attribute, is_own ? "" : kXsltNamespace);
    for (const std::string_view prefix : split_at_space(list.value_or(""))) {
      if (at->uri_of(prefix == "#default" ? "" : prefix) == uri) return true;
    }
  }
  return false;
}

bool is_extension(const Element& element, std::string_view uri) {
  return !uri.empty() && is_listed(element, "extension-element-prefixes", uri);
}

// Of the `}` that ends the expression which starts at `from`.
std::size_t find_closing_brace(std::string_view text, std::size_t from) {
  for (std::size_t at = from; at < text.size(); ++at) {
    if (text[at] == '}') return at;
    if (text[at] == '"' || text[at] == '\'') at = text.find(text[at], at + 1);
    if (at == std::string_view::npos) break;
  }
  return std::string_view::npos;
}

// Where the value starts, if no white space stands around the `=`.
SourcePosition value_position(const Element& element, const xml::TreeAttribute* attribute) {
  if (attribute == nullptr) return element.position();
  SourcePosition position = element.position_of(*attribute);
  position.column += count_characters(attribute->local) + std::string_view("=\"").size() +
                     (attribute->prefix.empty() ? 0 : count_characters(attribute->prefix) + 1);
  return position;
}

}  // namespace

std::string attribute_set_template(const std::string& name) { return '@' + name; }

std::string_view BodyReader::required(const Element& element, std::string_view attribute) {
  const std::optional<std::string_view> value = element.attribute(attribute);
  if (!value) {
    diagnostics_.error(
        element.position(), "missing-attribute",
        fmt::format("{} needs the attribute {}", element.qualified_name(), quote(attribute)));
  }
  return value.value_or("");
}

ExpandedName BodyReader::expand(const Element& element, std::string_view attribute,
                                std::string_view qname) {
  if (is_ncname(qname)) return {"", std::string(qname)};
  if (const std::optional<ExpandedName> name = element.expand(qname)) return *name;
  diagnostics_.error(element.position_of(attribute), "bad-name",
                     quote(qname) + " is not a name with a declared prefix");
  return {};
}

std::string BodyReader::name_in(const Element& element, std::string_view attribute) {
  const std::string_view qname = trim_space(required(element, attribute));
  return element.attribute(attribute) ? to_string(expand(element, attribute, qname)) : "";
}

void BodyReader::require_declared(const std::set<std::string>& known, const std::string& name,
                                  std::string_view kind, const SourcePosition& position) {
  if (name.empty() || known.contains(name)) return;
  std::vector<std::string> near(known.begin(), known.end());
  if (&known == &declared_.variables) near.insert(near.end(), locals_.begin(), locals_.end());
  diagnostics_.error(
      position, "undefined-name",
      fmt::format("the {} {} is not defined{}", kind, quote(name), did_you_mean(name, near)));
}

// Also expands the names of keys, which only the place of the expression can do.
void BodyReader::check_references(const Element& element, xpath::Expression& expression) {
  for (const xpath::Term& term : expression.terms) {
    const auto position = [&] { return expression.position_at(term.span.begin); };
    if (term.kind == Operator::kVariable) {
      const std::string name = to_string(term.name);
      if (std::find(locals_.begin(), locals_.end(), name) != locals_.end()) continue;
      require_declared(declared_.variables, name, "variable", position());
    } else if (term.calls("key") && !term.operands.empty()) {
      xpath::Term& key = expression.terms[term.operands[0]];
      if (key.kind != Operator::kLiteral) continue;
      key.literal = to_string(expand(element, "", key.literal));
      require_declared(declared_.keys, key.literal, "key", position());
    } else if (term.kind == Operator::kCall && !term.name.uri.empty()) {
      sheet_.has_extensions |= term.name != ExpandedName{"http://exslt.org/common", "node-set"};
    }
  }
}

std::optional<xpath::Expression> BodyReader::parse(const Element& element, std::string_view text,
                                                   const SourcePosition& position) {
  try {
    xpath::Expression parsed = xpath::parse(text, element, position, budget_);
    check_references(element, parsed);
    return parsed;
  } catch (const SyntaxError& error) {
    diagnostics_.report(error.diagnostic());
    return std::nullopt;
  }
}

TermId BodyReader::lower(const Element& element, std::string_view text,
                         const SourcePosition& position) {
  try {
    if (const auto parsed = parse(element, text, position)) return sheet_.terms.lower(*parsed);
  } catch (const SyntaxError& error) {
    diagnostics_.report(error.diagnostic());
  }
  return Terms::kSelf;
}

TermId BodyReader::expression(const Element& element, std::string_view attribute) {
  const std::string_view text = required(element, attribute);
  const xml::TreeAttribute* found = element.find_attribute(attribute);
  return found != nullptr ? lower(element, text, value_position(element, found)) : Terms::kSelf;
}

std::vector<Alternative> BodyReader::pattern(const Element& element, std::string_view attribute) {
  const std::string_view text = required(element, attribute);
  const xml::TreeAttribute* found = element.find_attribute(attribute);
  if (found == nullptr) return {};
  try {
    const auto parsed = parse(element, text, value_position(element, found));
    if (parsed) return sheet_.terms.lower_pattern(*parsed);
  } catch (const SyntaxError& error) {
    diagnostics_.report(error.diagnostic());
  }
  return {};
}

TermId BodyReader::value_template(const Element& element, const xml::TreeAttribute& attribute) {
  const std::string_view text = attribute.value;
  std::vector<TermId> parts;
  std::string fixed;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool is_brace = text[at] == '{' || text[at] == '}';
    if (!is_brace || text.substr(at + 1).starts_with(text[at])) {
      fixed += text[at];
      if (is_brace) ++at;
      continue;
    }
    SourcePosition position = value_position(element, &attribute);
    position.column += count_characters(text.substr(0, at));
    const std::size_t end = find_closing_brace(text, at + 1);
    if (text[at] == '}' || end == std::string_view::npos) {
      diagnostics_.error(position, "unmatched-brace",
                         "this brace has no partner; write it twice to mean the character");
      break;
    }
    ++position.column;
    if (!fixed.empty()) parts.push_back(sheet_.terms.literal(std::exchange(fixed, {})));
    parts.push_back(lower(element, text.substr(at + 1, end - at - 1), position));
    at = end;
  }
  if (!fixed.empty() || parts.empty()) parts.push_back(sheet_.terms.literal(fixed));
  return sheet_.terms.call(parts.size() == 1 ? "string" : "concat", parts);
}

void BodyReader::misplaced(const Element& element) {
  diagnostics_.error(element.position(), "misplaced-element",
                     fmt::format("{} may not stand here, in {}", element.qualified_name(),
                                 element.parent()->qualified_name()));
}

void BodyReader::read_template(const Element& element, Template& made) {
  const Element* child = element.first_child();
  for (; is_xslt(child, "param"); child = child->next_sibling()) {
    made.parameters.push_back(read_variable(*child));
    locals_.push_back(sheet_.instructions[made.parameters.back()].name);
  }
  made.body = read_body(element, child);
  locals_.clear();
}

Body BodyReader::read_attribute_set(const Element& element) {
  Body body;
  use_attribute_sets(element, "", body);
  for (const Element& child : element.children()) {
    if (!is_xslt(&child, "attribute")) misplaced(child);
    read_instruction(child, body);
  }
  return body;
}

InstructionId BodyReader::read_variable(const Element& element) {
  Instruction made = start(Verb::kVariable, element);
  made.name = name_in(element, "name");
  made.content = read_content(element);
  if (element.attribute("select")) {
    read_selection(made, "select");
  } else if (made.content.empty()) {
    made.select = sheet_.terms.literal("");
  }
  return sheet_.instructions.add(std::move(made));
}

void BodyReader::add_text(const Element& parent, std::string_view text, Body& body) {
  if (text.empty() || (is_blank(text) && !preserves_space(parent))) return;
  Instruction made = start(Verb::kText, parent);
  made.select = sheet_.terms.literal(std::string(text));
  body.push_back(sheet_.instructions.add(std::move(made)));
}

Body BodyReader::read_body(const Element& parent, const Element* first) {
  const NestingGuard guard(budget_, parent.position());
  Body body;
  for (const Element* child = first; child != nullptr; child = child->next_sibling()) {
    add_text(parent, child->text_before(), body);
    if (!is_xslt(child, "variable")) {
      read_instruction(*child, body);
      continue;
    }
    body.push_back(read_variable(*child));
    locals_.push_back(sheet_.instructions[body.back()].name);
    Body scope = read_body(parent, child->next_sibling());
    sheet_.instructions[body.back()].scope = std::move(scope);
    locals_.pop_back();
    return body;
  }
  add_text(parent, parent.final_text(), body);
  return body;
}

void BodyReader::read_instruction(const Element& element, Body& body) {
  if (is_xslt(&element, "fallback")) return;
  if (is_extension(element, element.uri()) || is_xslt(&element, "document")) {
    sheet_.has_extensions = true;
    body.push_back(sheet_.instructions.add(start(Verb::kExtension, element)));
  } else if (element.uri() == kXsltNamespace) {
    body.push_back(sheet_.instructions.add(read_xslt(element)));
  } else {
    body.push_back(read_literal_element(element));
  }
}

Instruction BodyReader::read_xslt(const Element& element) {
  const std::string_view name = element.local();
  const bool is_raw = element.attribute("disable-output-escaping") == "yes";
  Instruction made = start(is_raw ? Verb::kRawText : Verb::kText, element);
  if (name == "text") {
    made.select = sheet_.terms.literal(element.text());
    if (element.first_child() != nullptr) misplaced(*element.first_child());
  } else if (name == "value-of" || name == "copy-of") {
    if (name == "copy-of") made.verb = Verb::kCopyOf;
    read_selection(made, "select");
  } else if (name == "number") {
    read_number(made);
  } else if (name == "apply-templates") {
    made.verb = Verb::kApply;
    made.select = sheet_.terms.step(Axis::kChild, {}, {});
    if (element.attribute("select")) read_selection(made, "select");
    if (element.attribute("mode")) made.name = name_in(element, "mode");
    read_arguments(made);
  } else if (name == "call-template") {
    made.verb = Verb::kCall;
    made.name = name_in(element, "name");
    require_declared(declared_.templates, made.name, "template", element.position_of("name"));
    read_arguments(made);
  } else if (name == "apply-imports") {
    made.verb = Verb::kApplyImports;
  } else if (name == "for-each") {
    read_for_each(made);
  } else if (name == "if" || name == "choose") {
    read_choose(made);
  } else if (name == "message" || name == "comment") {
    const bool stops = element.attribute("terminate") == "yes";
    made.verb = name == "comment" ? Verb::kComment : stops ? Verb::kStop : Verb::kMessage;
    made.content = read_content(element);
  } else if (name == "copy" || name == "element" || name == "attribute" ||
             name == "processing-instruction") {
    read_constructor(made);
  } else {
    misplaced(element);
  }
  return made;
}

void BodyReader::read_selection(Instruction& made, std::string_view attribute) {
  made.select = expression(*made.source, attribute);
  made.written = made.source->attribute(attribute).value_or("");
}

void BodyReader::read_sort_key(const Element& sort, Instruction& made) {
  made.sort_keys.push_back(sort.attribute("select") ? expression(sort, "select") : Terms::kSelf);
}

void BodyReader::read_arguments(Instruction& made) {
  for (const Element& child : made.source->children()) {
    if (is_xslt(&child, "with-param")) {
      made.arguments.push_back(read_variable(child));
    } else if (is_xslt(&child, "sort") && made.verb == Verb::kApply) {
      read_sort_key(child, made);
    } else {
      misplaced(child);
    }
  }
}

void BodyReader::read_for_each(Instruction& made) {
  made.verb = Verb::kForEach;
  read_selection(made, "select");
  const Element* child = made.source->first_child();
  for (; is_xslt(child, "sort"); child = child->next_sibling()) read_sort_key(*child, made);
  made.content = read_body(*made.source, child);
}

InstructionId BodyReader::read_branch(const Element& element) {
  Instruction made = start(Verb::kWhen, element);
  made.select = sheet_.terms.truth(true);
  if (element.local() != "otherwise") read_selection(made, "test");
  made.content = read_content(element);
  return sheet_.instructions.add(std::move(made));
}

void BodyReader::read_choose(Instruction& made) {
  made.verb = Verb::kChoose;
  if (made.source->local() == "if") return made.content.push_back(read_branch(*made.source));
  for (const Element& child : made.source->children()) {
    const bool may_end = !made.content.empty() && child.next_sibling() == nullptr;
    if (is_xslt(&child, "when") || (is_xslt(&child, "otherwise") && may_end)) {
      made.content.push_back(read_branch(child));
    } else {
      misplaced(child);
    }
  }
  if (made.source->first_child() == nullptr) {
    diagnostics_.error(made.position, "missing-element", "xsl:choose needs an xsl:when");
  }
}

void BodyReader::read_constructor(Instruction& made) {
  const Element& element = *made.source;
  made.verb = element.local() == "copy"        ? Verb::kCopy
              : element.local() == "element"   ? Verb::kElement
              : element.local() == "attribute" ? Verb::kAttribute
                                               : Verb::kInstruction;
  if (made.verb != Verb::kCopy) {
    required(element, "name");
    const xml::TreeAttribute* name = element.find_attribute("name");
    const xml::TreeAttribute* uri = element.find_attribute("namespace");
    if (name != nullptr) made.select = value_template(element, *name);
    if (uri != nullptr) made.uri = value_template(element, *uri);
  }
  use_attribute_sets(element, "", made.content);
  for (const InstructionId id : read_content(element)) made.content.push_back(id);
}

// A plain xsl:number counts siblings. Of the others only the value of position() is followed.
void BodyReader::read_number(Instruction& made) {
  Terms& terms = sheet_.terms;
  const Element& element = *made.source;
  const TermId value = element.attribute("value") ? expression(element, "value") : TermId();
  const bool is_plain =
      element.attribute("format").value_or("1") == "1" && !element.attribute("grouping-size") &&
      (value.valid() ? terms[value].calls("position")
                     : !element.attribute("count") && !element.attribute("from") &&
                           element.attribute("level") != "multiple");
  made.select = terms.call(is_plain ? "xsl:count" : "xsl:number", {});
}

void BodyReader::use_attribute_sets(const Element& element, std::string_view uri, Body& body) {
  const std::string_view list = element.attribute("use-attribute-sets", uri).value_or("");
  for (const std::string_view qname : split_at_space(list)) {
    Instruction use = start(Verb::kCall, element);
    use.name = attribute_set_template(to_string(expand(element, "use-attribute-sets", qname)));
    if (!declared_.templates.contains(use.name)) {
      diagnostics_.error(element.position(), "undefined-name",
                         fmt::format("the attribute set {} is not defined", quote(qname)));
    }
    body.push_back(sheet_.instructions.add(std::move(use)));
  }
}

void BodyReader::name_literally(Instruction& made, std::string_view uri, std::string_view prefix,
                                std::string_view local) {
  const auto alias = declared_.aliases.find(std::string(uri));
  if (alias != declared_.aliases.end() && (made.verb == Verb::kElement || !prefix.empty())) {
    uri = alias->second.uri;
  }
  made.uri = sheet_.terms.literal(std::string(uri));
  made.select = sheet_.terms.literal(
      prefix.empty() || uri.empty() ? std::string(local) : fmt::format("{}:{}", prefix, local));
}

InstructionId BodyReader::read_literal_element(const Element& element) {
  Instruction made = start(Verb::kElement, element);
  name_literally(made, element.uri(), element.prefix(), element.local());
  for (const auto& [prefix, uri] : element.bindings_in_scope()) {
    if (uri.empty() || uri == kXsltNamespace || prefix == "xml" || is_extension(element, uri) ||
        is_listed(element, "exclude-result-prefixes", uri)) {
      continue;
    }
    const auto alias = declared_.aliases.find(std::string(uri));
    made.namespaces.push_back({std::string(prefix), alias != declared_.aliases.end()
                                                        ? alias->second.uri
                                                        : std::string(uri)});
  }
  use_attribute_sets(element, kXsltNamespace, made.content);
  for (const xml::TreeAttribute& attribute : element.attributes()) {
    if (attribute.uri == kXsltNamespace) continue;
    Instruction value{Verb::kText, &element, element.position_of(attribute)};
    Instruction holder{Verb::kAttribute, &element, value.position};
    value.select = value_template(element, attribute);
    value.written = attribute.value;
    name_literally(holder, attribute.uri, attribute.prefix, attribute.local);
    holder.content = {sheet_.instructions.add(std::move(value))};
    made.content.push_back(sheet_.instructions.add(std::move(holder)));
  }
  for (const InstructionId id : read_content(element)) made.content.push_back(id);
  return sheet_.instructions.add(std::move(made));
}

}  // namespace hedge::xslt
