// Compares the streaming check of keys with section 3.11 of XML Schema 1.0, evaluated on a tree.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <array>
#include <map>
#include <optional>
#include <set>

#include "schemas.h"
#include "support/property.h"

namespace hedge::validate {
namespace {

using hedge::testing::Choices;

// The key is a child `k` and the reference an attribute `r`; both are integers.
struct Node {
  char name;
  std::optional<std::size_t> key;
  std::optional<std::size_t> reference;
  std::vector<Node> children;
};

struct Path {
  bool is_deep;
  std::string steps;
};

struct Constraint {
  char scope;
  std::vector<Path> selector;
};

Node random_node(Choices& choices, int levels) {
  Node node{choices.pick(std::string_view("ab"))};
  if (!choices.one_in(4)) node.key = choices.below(6);
  if (choices.one_in(4)) node.reference = choices.below(3);
  for (std::size_t count = levels == 0 ? 0 : choices.below(4); count > 0; --count) {
    node.children.push_back(random_node(choices, levels - 1));
  }
  return node;
}

Constraint random_constraint(Choices& choices) {
  Constraint constraint{choices.pick(std::string_view("ab"))};
  for (int count = choices.one_in(3) ? 2 : 1; count > 0; --count) {
    constraint.selector.push_back(
        {choices.one_in(2), choices.pick(std::array{"a", "b", "*", "", "ab", "*a"})});
  }
  return constraint;
}

std::string to_xml(const Node& node) {
  std::string content = node.key ? fmt::format("<k>0{}</k>", *node.key) : "";
  for (const Node& child : node.children) content += to_xml(child);
  return fmt::format("<{0}{1}>{2}</{0}>", node.name,
                     node.reference ? fmt::format(" r='+{}'", *node.reference) : "", content);
}

std::string selector_of(const Constraint& constraint) {
  std::string xpath;
  for (const Path& path : constraint.selector) {
    xpath += fmt::format("{}{}.", xpath.empty() ? "" : "|", path.is_deep ? ".//" : "");
    for (const char step : path.steps) xpath += fmt::format("/{}", step);
  }
  return fmt::format("<xs:selector xpath='{}'/>", xpath);
}

std::string declarations_for(const Constraint& unique, const Constraint& keyref) {
  std::string text = R"(<xs:complexType name="node"><xs:sequence>
      <xs:element name="k" type="xs:int" minOccurs="0"/>
      <xs:choice minOccurs="0" maxOccurs="unbounded">
        <xs:element ref="a"/><xs:element ref="b"/>
      </xs:choice>
    </xs:sequence><xs:attribute name="r" type="xs:decimal"/></xs:complexType>)";
  for (const char name : {'a', 'b'}) {
    text += fmt::format("<xs:element name='{}' type='node'>", name);
    if (unique.scope == name) {
      text += "<xs:unique name='u'>" + selector_of(unique) + "<xs:field xpath='k'/></xs:unique>";
    }
    if (keyref.scope == name) {
      text += "<xs:keyref name='f' refer='u'>" + selector_of(keyref) +
              "<xs:field xpath='@r'/></xs:keyref>";
    }
    text += "</xs:element>";
  }
  return text;
}

void follow(const Node& node, const Path& path, std::set<const Node*>& found) {
  if (path.steps.empty()) found.insert(&node);
  for (const Node& child : node.children) {
    if (path.is_deep) follow(child, path, found);
    if (path.steps.starts_with('*') || path.steps.starts_with(child.name)) {
      follow(child, {false, path.steps.substr(1)}, found);
    }
  }
}

std::set<const Node*> targets(const Node& node, const Constraint& constraint) {
  std::set<const Node*> found;
  if (node.name != constraint.scope) return found;
  for (const Path& path : constraint.selector) follow(node, path, found);
  return found;
}

struct Verdict {
  bool has_duplicate = false;
  bool has_dangling = false;
};

// Returns the keys in the node's table.
std::set<std::size_t> assess(const Node& node, const Constraint& unique, const Constraint& keyref,
                             Verdict& verdict) {
  std::set<std::size_t> table;
  for (const Node* target : targets(node, unique)) {
    if (target->key && !table.insert(*target->key).second) verdict.has_duplicate = true;
  }
  std::map<std::size_t, int> offers;
  for (const Node& child : node.children) {
    for (const std::size_t key : assess(child, unique, keyref, verdict)) ++offers[key];
  }
  for (const auto& [key, count] : offers) {
    if (count == 1) table.insert(key);
  }
  for (const Node* target : targets(node, keyref)) {
    if (target->reference && !table.contains(*target->reference)) verdict.has_dangling = true;
  }
  return table;
}

TEST(Keys, AgreeWithTheDefinition) {
  hedge::testing::check_property(80, [](Choices& choices) {
    const Constraint unique = random_constraint(choices);
    const Constraint keyref = random_constraint(choices);
    const std::string declarations = declarations_for(unique, keyref);
    const schema::Schema schema = xsd_with(declarations);
    Validator validator(schema);
    for (int round = 0; round < 10; ++round) {
      const Node root = random_node(choices, 3);
      SCOPED_TRACE(declarations + '\n' + to_xml(root));
      Verdict expected;
      assess(root, unique, keyref, expected);
      std::set<std::string> rules;
      for (const Diagnostic& error : errors_in(validator, to_xml(root))) rules.insert(error.rule);
      ASSERT_EQ(rules.erase("duplicate-key") == 1, expected.has_duplicate);
      const bool has_dangling = rules.erase("unknown-key") == 1;
      // Tables are defined only where keys are unique.
      ASSERT_TRUE(expected.has_duplicate || has_dangling == expected.has_dangling);
      ASSERT_TRUE(rules.empty()) << *rules.begin();
    }
  });
}

}  // namespace
}  // namespace hedge::validate
