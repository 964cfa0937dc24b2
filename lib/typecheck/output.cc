// Writes the output of a run from the top down, so that nothing is built for a dropped subtree.
#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "compare/grammar.h"
#include "schema/namespaces.h"
#include "typecheck/run.h"
#include "xml/escape.h"

namespace hedge::typecheck {
namespace {

// A rule applied to an element.
struct Frame {
  StepId step;
  const xml::Element* element = nullptr;
};

// A node of the output whose inside has not been worked out.
struct OutputNode {
  // Layout is blank text beside an element of the input. No pattern sees it; it goes along with
  // that element, and is written only beside an element, where it changes no verdict.
  enum class Kind : std::uint8_t { kText, kLayout, kElement };

  Kind kind;
  std::string_view text;
  Frame frame;
  const Constructor* constructor = nullptr;
};

// The namespace declarations in force in the output.
class OutputScope {
 public:
  void enter() { sizes_.push_back(bindings_.size()); }
  void leave() {
    bindings_.resize(sizes_.back());
    sizes_.pop_back();
  }

  void bind(std::string_view prefix, std::string_view uri) {
    if (uri_of(prefix) != uri) bindings_.push_back({std::string(prefix), std::string(uri)});
  }

  // `local` with a prefix for `uri`, which is `wish` unless that is taken.
  std::string qualify(std::string_view wish, std::string_view uri, std::string_view local) {
    std::string prefix(uri == kXmlNamespace ? "xml" : wish);
    for (int number = 1; prefix.empty() || (!uri_of(prefix).empty() && uri_of(prefix) != uri);) {
      prefix = fmt::format("ns{}", number++);
    }
    bind(prefix, uri);
    return fmt::format("{}:{}", prefix, local);
  }

  // Those made since the last enter().
  [[nodiscard]] std::string declarations() const {
    std::string text;
    for (const auto& [prefix, uri] : std::span(bindings_).subspan(sizes_.back())) {
      text += fmt::format(" {}=\"{}\"", schema::declaration_of(prefix), xml::escape_attribute(uri));
    }
    return text;
  }

 private:
  [[nodiscard]] std::string_view uri_of(std::string_view prefix) const {
    if (prefix == "xml") return kXmlNamespace;
    for (auto binding = bindings_.rbegin(); binding != bindings_.rend(); ++binding) {
      if (binding->prefix == prefix) return binding->uri;
    }
    return {};
  }

  std::vector<schema::PrefixBinding> bindings_;
  std::vector<std::size_t> sizes_;
};

class OutputWriter {
 public:
  OutputWriter(const Plan& run, const Transducer& transducer, Budget& budget)
      : run_(run), transducer_(transducer), budget_(budget), patterns_(transducer, budget) {}

  std::string write(const xml::Element& root) && {
    const Frame top{run_.root, &root};
    open_.push_back({{}, nodes_of(rule_of(top).output, top)});
    std::erase_if(open_.back().nodes, [](const OutputNode& node) {
      return node.kind != OutputNode::Kind::kElement && is_blank(node.text);
    });
    while (open_.size() > 1 || open_.back().next < open_.back().nodes.size()) {
      Open& parent = open_.back();
      if (parent.next == parent.nodes.size()) {
        text_ += "</" + parent.name + '>';
        scope_.leave();
        open_.pop_back();
      } else if (const OutputNode node = parent.nodes[parent.next++]; node.constructor != nullptr) {
        start_element(*node.constructor, node.frame);
      } else {
        text_ += xml::escape_text(node.text);
      }
    }
    return std::move(text_) + '\n';
  }

 private:
  struct Open {
    std::string name;
    std::vector<OutputNode> nodes;
    std::size_t next = 0;
  };
  // What is still to be turned into nodes: a node, or a variable of a frame.
  struct Pending {
    OutputNode node;
    VariableId variable;
  };

  [[nodiscard]] const Rule& rule_of(Frame frame) const {
    return transducer_.rules[run_.steps[frame.step].rule];
  }

  void append_items(std::span<const Item> items, Frame frame, std::vector<Pending>& parts) const {
    for (const Item& item : items) {
      if (const auto* text = std::get_if<std::string>(&item)) {
        parts.push_back({{OutputNode::Kind::kText, *text}});
      } else if (const auto* element = std::get_if<ConstructorId>(&item)) {
        parts.push_back(
            {{OutputNode::Kind::kElement, {}, frame, &rule_of(frame).constructors[*element]}});
      } else {
        parts.push_back({{.frame = frame}, std::get<VariableId>(item)});
      }
    }
  }

  void append_value(VariableId variable, Frame frame, std::vector<Pending>& parts) {
    const Rule& rule = rule_of(frame);
    if (const std::optional<ExpandedName>& name = rule.variables[variable]) {
      const std::optional<std::string_view> value =
          frame.element->attribute(name->local, name->uri);
      if (value) parts.push_back({{OutputNode::Kind::kText, *value}});
      return;
    }
    const auto append_layout = [&](std::string_view text) {
      if (rule.kind == Rule::Kind::kEpsilon || text.empty() || !is_blank(text)) return;
      parts.push_back({{OutputNode::Kind::kLayout, text}});
    };
    auto planned = run_.steps[frame.step].children.begin();
    for (const InputChild& child : children_read(*frame.element, rule, patterns_)) {
      const auto [letter, step] = *planned++;
      if (rule.captures[letter].variable != variable) continue;
      if (child.element == nullptr) {
        parts.push_back({{OutputNode::Kind::kText, child.text}});
        continue;
      }
      const Frame inner{step, child.element};
      append_layout(child.element->text_before());
      append_items(rule_of(inner).output, inner, parts);
      if (child.element->next_sibling() == nullptr) append_layout(frame.element->final_text());
    }
  }

  std::vector<OutputNode> nodes_of(std::span<const Item> items, Frame frame) {
    std::vector<OutputNode> nodes;
    std::vector<Pending> pending;
    append_items(items, frame, pending);
    std::reverse(pending.begin(), pending.end());
    while (!pending.empty()) {
      budget_.tick();
      const Pending part = pending.back();
      pending.pop_back();
      if (!part.variable.valid()) {
        budget_.require(Limit::kWitnessSize, ++node_count_);
        nodes.push_back(part.node);
        continue;
      }
      const auto first_new = static_cast<std::ptrdiff_t>(pending.size());
      append_value(part.variable, part.node.frame, pending);
      std::reverse(pending.begin() + first_new, pending.end());
    }
    return nodes;
  }

  // The input's prefixes are kept, so that QNames in copied values keep their meaning. So is its
  // default namespace, unless the new name has no other way to be written.
  std::string declare_and_name(const Constructor& constructor, const xml::Element& source) {
    const std::string_view uri = constructor.name ? constructor.name->uri : source.uri();
    const std::string_view local = constructor.name ? constructor.name->local : source.local();
    const std::string_view prefix =
        uri == source.uri() ? source.prefix() : transducer_.prefix_of(uri);
    const bool has_prefix = !prefix.empty() || uri == kXmlNamespace;
    scope_.bind("", has_prefix ? source.uri_of("").value_or("") : uri);
    for (const xml::Binding& binding : source.bindings_in_scope()) {
      if (!binding.prefix.empty()) scope_.bind(binding.prefix, binding.uri);
    }
    return has_prefix ? scope_.qualify(prefix, uri, local) : std::string(local);
  }

  std::string attributes(const Constructor& constructor, Frame frame) {
    std::string text;
    const auto add = [&](std::string_view wish, const ExpandedName& name, std::string_view value) {
      text += fmt::format(
          " {}=\"{}\"", name.uri.empty() ? name.local : scope_.qualify(wish, name.uri, name.local),
          xml::escape_attribute(value));
    };
    for (const xml::TreeAttribute& attribute : frame.element->attributes()) {
      const ExpandedName name{std::string(attribute.uri), std::string(attribute.local)};
      if (constructor.copied.contains(name) && !is_schema_hint(name)) {
        add(attribute.prefix, name, attribute.value);
      }
    }
    for (const Assignment& assignment : constructor.assignments) {
      std::optional<std::string> value;
      for (const OutputNode& node : nodes_of({&assignment.value, 1}, frame)) {
        if (node.kind == OutputNode::Kind::kText) (value ? *value : value.emplace()) += node.text;
      }
      if (value) add(transducer_.prefix_of(assignment.name.uri), assignment.name, *value);
    }
    return text;
  }

  void start_element(const Constructor& constructor, Frame frame) {
    scope_.enter();
    Open element{declare_and_name(constructor, *frame.element),
                 nodes_of(constructor.content, frame)};
    const std::string written_attributes = attributes(constructor, frame);
    text_ += '<' + element.name + scope_.declarations() + written_attributes;
    const bool has_elements =
        std::any_of(element.nodes.begin(), element.nodes.end(),
                    [](const OutputNode& node) { return node.kind == OutputNode::Kind::kElement; });
    std::erase_if(element.nodes, [has_elements](const OutputNode& node) {
      return !has_elements && (node.kind == OutputNode::Kind::kLayout || node.text.empty());
    });
    if (element.nodes.empty()) {
      text_ += "/>";
      scope_.leave();
    } else {
      text_ += '>';
      open_.push_back(std::move(element));
    }
  }

  const Plan& run_;
  const Transducer& transducer_;
  Budget& budget_;
  Patterns patterns_;
  OutputScope scope_;
  std::vector<Open> open_;
  std::string text_;
  Count node_count_ = 0;
};

}  // namespace

bool is_schema_hint(const ExpandedName& attribute) {
  return compare::is_xsi(attribute, "schemaLocation") ||
         compare::is_xsi(attribute, "noNamespaceSchemaLocation");
}

std::string write_output(const Plan& run, const Transducer& transducer, const xml::Element& root,
                         Budget& budget) {
  return OutputWriter(run, transducer, budget).write(root);
}

}  // namespace hedge::typecheck
