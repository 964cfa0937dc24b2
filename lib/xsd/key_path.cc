#include "xsd/key_path.h"

#include <fmt/core.h>

#include "base/scanner.h"
#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::xsd {
namespace {

using schema::KeyPath;
using schema::NameClass;

class PathParser {
 public:
  explicit PathParser(const Node& node) : node_(node), scanner_(node.text(Attr::kXPath), {}) {}

  std::vector<KeyPath> parse() {
    std::vector<KeyPath> paths{parse_path()};
    while (accept("|")) paths.push_back(parse_path());
    if (!scanner_.at_end()) scanner_.fail_expecting("\"|\" or the end of the path");
    return paths;
  }

 private:
  bool accept(std::string_view token) {
    scanner_.skip_space();
    return scanner_.accept(token);
  }

  // Moves past both tokens, or neither.
  bool accept_pair(std::string_view first, std::string_view second) {
    const Scanner before = scanner_;
    if (accept(first) && accept(second)) return true;
    scanner_ = before;
    return false;
  }

  KeyPath parse_path() {
    KeyPath path;
    if (accept_pair(".", "//")) path.start = KeyPath::Start::kSelfOrDescendant;
    do {
      if (accept("@") || accept_pair("attribute", "::")) {
        if (node_.construct != Construct::kField) scanner_.fail("only a field can name attributes");
        path.attribute = parse_name_test();
        break;
      }
      if (accept_pair("child", "::") || !accept(".")) path.children.push_back(parse_name_test());
      if (accept("//")) scanner_.fail(R"("//" is allowed only in a leading ".//")");
    } while (accept("/"));
    return path;
  }

  NameClass parse_name_test() {
    if (accept("*")) return NameClass::any();
    const std::string first = parse_ncname();
    if (scanner_.accept("::")) scanner_.fail("the only axes allowed are child and attribute");
    if (!scanner_.accept(":")) return NameClass::of({"", first});
    const std::optional<std::string_view> uri = node_.element->uri_of(first);
    if (!uri) scanner_.fail(fmt::format("the prefix {} is not declared", quote(first)));
    if (scanner_.accept("*")) return NameClass::in_namespace(std::string(*uri));
    return NameClass::of({std::string(*uri), parse_ncname()});
  }

  std::string parse_ncname() {
    const std::string_view rest = scanner_.rest();
    std::size_t length = 0;
    for (std::size_t next = 0; next < rest.size(); length = next) {
      const char32_t character = decode_utf8(rest, next);
      if (character == ':' || !is_name_character(character)) break;
    }
    if (!is_ncname(rest.substr(0, length))) scanner_.fail_expecting("a name");
    return std::string(scanner_.take(length));
  }

  const Node& node_;
  Scanner scanner_;
};

}  // namespace

schema::KeyExpression parse_key_expression(const Node& node, Diagnostics& diagnostics) {
  schema::KeyExpression expression{.text = std::string(node.token(Attr::kXPath))};
  if (!node.has(Attr::kXPath)) return expression;
  try {
    expression.alternatives = PathParser(node).parse();
  } catch (const SyntaxError& error) {
    diagnostics.error(node.position(Attr::kXPath), "illegal-key-path",
                      fmt::format("{} is not a legal {}: {}", quote(expression.text), node.tag(),
                                  error.diagnostic().message));
  }
  return expression;
}

}  // namespace hedge::xsd
