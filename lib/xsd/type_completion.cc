#include "xsd/type_completion.h"

#include <fmt/core.h>

#include "base/unicode.h"
#include "base/wording.h"
#include "xsd/attribute_sets.h"
#include "xsd/hierarchy.h"
#include "xsd/versions.h"

namespace hedge::xsd {
namespace {

// Works on a copy of the type, since adding a type moves the others.
class TypeCompleter {
 public:
  TypeCompleter(Components& components, TypeDefinition type, Diagnostics& diagnostics)
      : components_(components), type_(std::move(type)), diagnostics_(diagnostics) {}

  TypeDefinition complete() && {
    check_ingredient(type_.base, type_.method);
    if (type_.is_complex) {
      complete_complex();
    } else {
      complete_simple();
    }
    return std::move(type_);
  }

 private:
  [[nodiscard]] const TypeDefinition& base() const { return components_.types[type_.base]; }

  void fail(const char* rule, std::string message) {
    if (!type_.is_faulty) diagnostics_.error(type_.position, rule, std::move(message));
    type_.is_faulty = true;
  }

  // `id` is a type from which this one is made by `method`.
  void check_ingredient(TypeId id, Method method) {
    const TypeDefinition& ingredient = components_.types[id];
    type_.is_faulty = type_.is_faulty || ingredient.is_faulty;
    if (ingredient.is_complex && !type_.is_complex) {
      fail("illegal-derivation",
           fmt::format("a simple type cannot be made from {}, which is complex",
                       describe(ingredient)));
    } else if (ingredient.final.contains(method)) {
      fail("final-type", fmt::format("{} is final: it forbids derivation by {}",
                                     describe(ingredient), to_string(method)));
    }
  }

  void complete_simple() {
    if (type_.item.valid()) check_ingredient(type_.item, Method::kList);
    for (const TypeId member : type_.members) check_ingredient(member, Method::kUnion);
    if (!type_.is_faulty) {
      switch (type_.method) {
        case Method::kList: complete_list(); break;
        case Method::kUnion: complete_union(); break;
        default: complete_simple_restriction();
      }
    }
    if (type_.is_faulty) type_.datatype = datatype::any_string();
  }

  void complete_list() {
    const TypeDefinition& item = components_.types[type_.item];
    if (type_.item == kAnySimpleType || !datatype::is_item_type(*item.datatype)) {
      fail("illegal-derivation",
           fmt::format("the items of a list must be atomic, or a union of atomic types, which {} "
                       "is not",
                       describe(item)));
      return;
    }
    type_.datatype = datatype::make_list(item.datatype, display_name(type_));
  }

  void complete_union() {
    std::vector<datatype::DatatypeRef> members;
    members.reserve(type_.members.size());
    for (const TypeId member : type_.members) members.push_back(components_.types[member].datatype);
    type_.datatype = datatype::make_union(std::move(members), display_name(type_));
  }

  void complete_simple_restriction() {
    if (type_.base == kAnySimpleType) {
      fail("illegal-derivation",
           "xs:anySimpleType cannot be restricted; use a more specific base, such as xs:string");
      return;
    }
    type_.members = base().members;
    type_.datatype =
        datatype::restrict(base().datatype, type_.facets, diagnostics_, display_name(type_));
    if (base().datatype->description().primitive == datatype::Primitive::kNotation) {
      check_notations();
    }
  }

  void check_notations() {
    for (const datatype::FacetSource& facet : type_.facets) {
      if (facet.kind != datatype::FacetKind::kEnumeration) continue;
      const std::optional<ExpandedName> name = facet.scope->expand(trim_space(facet.value));
      if (!name || components_.notations.contains(*name)) continue;
      diagnostics_.error(facet.position, "undefined-reference",
                         fmt::format("there is no notation {}", quote(to_string(*name))));
    }
  }

  void complete_complex() {
    if (type_.content != ContentKind::kSimple) {
      complete_complex_content();
    } else if (type_.method == Method::kExtension) {
      type_.text_type = base().is_complex ? base().text_type : type_.base;
      if (!type_.text_type.valid()) {
        fail("illegal-derivation",
             fmt::format("simple content cannot extend {}, whose content is not simple",
                         describe(base())));
      }
    } else {
      restrict_simple_content();
    }
    complete_attributes(components_, type_.attributes,
                        {&base().attributes, type_.method, type_.position}, diagnostics_);
  }

  void restrict_simple_content() {
    const TypeId inherited = base().text_type;
    if (!base().is_complex) {
      fail("illegal-derivation",
           fmt::format("simple content can extend {}, but can restrict only a complex type",
                       describe(base())));
    } else if (!inherited.valid()) {
      if (!components_.may_hold_only_text(base()) || !type_.text_type.valid()) {
        fail("illegal-derivation",
             fmt::format("simple content can restrict {} only if that has simple content, or "
                         "mixed content that may be empty and a simpleType is given here",
                         describe(base())));
      }
    } else if (!type_.text_type.valid()) {
      type_.text_type = inherited;
    } else if (!is_derived(components_, type_.text_type, inherited, {})) {
      fail("illegal-restriction",
           fmt::format("the simpleType given here is not derived from the content of {}",
                       describe(base())));
    }
    if (type_.is_faulty || type_.facets.empty()) return;
    TypeDefinition text{.base = type_.text_type, .position = type_.position};
    text.facets = std::move(type_.facets);
    text = TypeCompleter(components_, std::move(text), diagnostics_).complete();
    type_.text_type = components_.types.add(std::move(text));
  }

  [[nodiscard]] bool is_all(const Particle& particle) const {
    const GroupId* group = std::get_if<GroupId>(&particle.term);
    return group != nullptr && components_.groups[*group].compositor == Compositor::kAll;
  }

  Particle sequence_of(std::vector<Particle> particles) {
    ModelGroup group{.particles = std::move(particles), .position = type_.position};
    components_.measure(group);
    return {components_.groups.add(std::move(group)), {}, type_.position};
  }

  void complete_complex_content() {
    if (type_.particle && is_all(*type_.particle) && type_.particle->bounds.max > 1) {
      diagnostics_.error(type_.particle->position, "misplaced-all",
                         "an all group cannot be repeated: its maxOccurs must be 1");
    }
    if (!base().is_complex) {
      fail("illegal-derivation",
           fmt::format("complex content cannot be derived from {}, which is simple; "
                       "use simpleContent",
                       describe(base())));
    } else if (type_.method == Method::kExtension) {
      extend_content();
    }
    if (type_.content == ContentKind::kMixed && !type_.particle) type_.particle = sequence_of({});
  }

  void extend_content() {
    const std::optional<Particle>& inherited = base().particle;
    if (base().content == ContentKind::kEmpty) return;
    if (type_.content != ContentKind::kEmpty && type_.content != base().content) {
      fail("illegal-extension",
           fmt::format("{} content cannot extend {}, whose content is {}", to_string(type_.content),
                       describe(base()), to_string(base().content)));
    } else if (!type_.particle || !inherited) {
      type_.content = base().content;
      type_.text_type = base().text_type;
      type_.particle = inherited;
    } else if (is_all(*inherited) && is_all(*type_.particle)) {
      report_later_version(diagnostics_, type_.position, "extending an all group with another");
    } else if (is_all(*inherited) || is_all(*type_.particle)) {
      fail("misplaced-all",
           fmt::format("an all group must be the whole content of a type, so it cannot be part of "
                       "an extension of {}",
                       describe(base())));
    } else {
      type_.particle = sequence_of({*inherited, *type_.particle});
    }
  }

  Components& components_;
  TypeDefinition type_;
  Diagnostics& diagnostics_;
};

}  // namespace

void complete_type(Components& components, TypeId id, Diagnostics& diagnostics) {
  if (components.types[id].is_builtin()) return;
  TypeDefinition type = TypeCompleter(components, components.types[id], diagnostics).complete();
  components.types[id] = std::move(type);
}

}  // namespace hedge::xsd
