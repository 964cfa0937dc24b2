#include "relaxng/leaves.h"

#include <fmt/core.h>

#include "base/wording.h"
#include "datatype/build.h"

namespace hedge::relaxng {
namespace {

using datatype::DatatypeRef;
using schema::NameClass;

class NameClassReader {
 public:
  NameClassReader(Tag owner, Diagnostics& diagnostics) : owner_(owner), diagnostics_(diagnostics) {}

  // `excepting` is the tag of the nearest wildcard around `nodes`.
  NameClass unite(std::span<const Node> nodes, std::optional<Tag> excepting) {
    std::vector<ExpandedName> names;
    NameClass others;
    for (const Node& node : nodes) {
      check(node, excepting);
      if (node.tag == Tag::kName) {
        names.push_back({node.uri, node.name});
      } else if (node.tag == Tag::kChoice) {
        others = others | unite(node.children, excepting);
      } else if (node.tag != Tag::kError) {
        const NameClass all =
            node.tag == Tag::kAnyName ? NameClass::any() : NameClass::in_namespace(node.uri);
        others = others | (all - unite(node.children, node.tag));
      }
    }
    NameClass listed = NameClass::of_all(std::move(names));
    if (others.empty()) return listed;
    return listed | others;
  }

 private:
  void check(const Node& node, std::optional<Tag> excepting) {
    if (excepting && node.tag == Tag::kAnyName) {
      diagnostics_.error(node.position, "wildcard-exception",
                         "a wildcard for any name cannot be an exception to another wildcard");
    } else if (excepting == Tag::kNsName && node.tag == Tag::kNsName) {
      diagnostics_.error(node.position, "wildcard-exception",
                         "only single names can be exceptions to a wildcard for a namespace");
    }
    if (owner_ == Tag::kAttribute &&
        (node.uri == kReservedAttributeNamespace || (node.uri.empty() && node.name == "xmlns"))) {
      diagnostics_.error(node.position, "xmlns-attribute",
                         "namespace declarations are not attributes, so a schema cannot name them");
    }
  }

  Tag owner_;
  Diagnostics& diagnostics_;
};

IdType id_type_called(std::string_view name) {
  if (name == "ID") return IdType::kId;
  if (name == "IDREF") return IdType::kIdRef;
  return name == "IDREFS" ? IdType::kIdRefs : IdType::kNone;
}

// Null after an error.
DatatypeRef look_up_type(const Node& node, Diagnostics& diagnostics) {
  std::string advice;
  if (node.uri == kXsdLibrary) {
    if (DatatypeRef type = datatype::builtin(node.name)) return type;
    advice = did_you_mean(node.name, datatype::builtin_names());
  } else if (node.uri.empty()) {
    if (node.name == "string" || node.name == "token") return datatype::builtin(node.name);
    advice = R"(; without a datatype library there are only "string" and "token")";
  } else if (node.uri == kCompatibilityLibrary) {
    if (id_type_called(node.name) != IdType::kNone) return datatype::builtin(node.name);
    advice = R"(; this library has only "ID", "IDREF" and "IDREFS")";
  } else {
    diagnostics.error(node.position, "unknown-datatype-library",
                      fmt::format("unknown datatype library {}; that of XML Schema is {}",
                                  quote(node.uri), quote(kXsdLibrary)));
    return nullptr;
  }
  diagnostics.error(node.position, "unknown-datatype",
                    fmt::format("unknown datatype {}{}", quote(node.name), advice));
  return nullptr;
}

std::vector<datatype::FacetSource> facets_of(const Node& data, Diagnostics& diagnostics) {
  std::vector<datatype::FacetSource> facets;
  for (const Node& child : data.children) {
    if (child.tag != Tag::kParam) continue;
    const std::optional<datatype::FacetKind> kind = datatype::facet_kind(child.name);
    if (kind && data.uri == kXsdLibrary) {
      facets.push_back({.kind = *kind, .value = child.literal.text, .position = child.position});
    } else {
      diagnostics.error(
          child.position, "unknown-parameter",
          fmt::format("the datatype {} has no parameter {}{}", quote(data.name), quote(child.name),
                      kind ? "; only the datatypes of XML Schema take parameters" : ""));
    }
  }
  return facets;
}

}  // namespace

NameClass name_class_of(const Node& named, Diagnostics& diagnostics) {
  return NameClassReader(named.tag, diagnostics).unite({named.children.data(), 1}, std::nullopt);
}

Pattern typed_pattern(const Node& node, std::string_view name, Diagnostics& diagnostics) {
  const DatatypeRef base = look_up_type(node, diagnostics);
  if (base == nullptr) return {Kind::kNotAllowed, node.position};
  Pattern pattern{.kind = node.tag == Tag::kValue ? Kind::kValue : Kind::kData,
                  .position = node.position,
                  .type = base,
                  .id_type = id_type_called(node.name)};
  if (node.tag == Tag::kValue) {
    const datatype::Literal& literal = node.literal;
    pattern.type = datatype::single_value(base, literal.text, literal.bindings);
    if (pattern.type == nullptr) {
      diagnostics.error(node.position, "invalid-value",
                        base->explain(literal.text, literal.bindings));
    }
  } else if (const auto facets = facets_of(node, diagnostics); !facets.empty()) {
    pattern.type = datatype::restrict(base, facets, diagnostics, std::string(name),
                                      datatype::Dialect::kRelaxNg);
  }
  return pattern;
}

}  // namespace hedge::relaxng
