#include "xslt/input.h"

#include <algorithm>

#include "datatype/build.h"
#include "word/derivative.h"

namespace hedge::xslt {
namespace {

using schema::LetterKind;

std::optional<schema::ExpandedSchema> expand_names(const schema::Schema& schema) {
  if (schema.name_matching != schema::NameMatching::kLiteral) return std::nullopt;
  return schema::with_expanded_names(schema);
}

NameClass xsi_name(const char* local) { return NameClass::of({std::string(kXsiNamespace), local}); }

// One class for each name, unless there are endlessly many.
std::vector<NameClass> singled_out(const NameClass& names) {
  if (!names.is_finite()) return {names};
  std::vector<NameClass> classes;
  for (const ExpandedName& name : names.listed_names()) classes.push_back(NameClass::of(name));
  return classes;
}

NameClass stripped_names(const std::vector<SpaceRule>& spaces) {
  NameClass names;
  for (const SpaceRule& rule : spaces) {
    names = rule.strips ? names | names_passing(rule.test) : names - names_passing(rule.test);
  }
  return names;
}

}  // namespace

NameClass names_passing(const NodeTest& test) {
  if (test.kind == NodeTest::Kind::kNamespace) return NameClass::in_namespace(test.name.uri);
  return test.name.local.empty() ? NameClass::any() : NameClass::of(test.name);
}

InputSchema::InputSchema(const schema::Schema& original_schema, Regard xsi_types, Regard identity,
                         Budget& budget)
    : original(original_schema),
      expansion(expand_names(original)),
      xsi_type(xsi_types),
      vocabulary(budget),
      grammar(expansion ? expansion->schema : original, xsi_types, vocabulary, budget),
      builder(grammar, identity),
      strings(vocabulary, budget) {}

// Makes the base forms. Every leaf belongs to one element form, so that its parent is known.
class Input::Compiler {
 public:
  Compiler(Input& input, Regard comments)
      : input_(input),
        words_(input.words_),
        grammar_(input.schema_.grammar),
        builder_(input.schema_.builder),
        strings_(input.schema_.strings),
        comments_(comments),
        no_name_(input.intern({})) {}

  void run(const NameClass& stripped) {
    add_arbitrary_forms();
    input_.root_ = add({.kind = Kind::kRoot, .names = no_name_}, {});
    const ExprId asides = words_.star(asides_of(input_.root_));
    const ExprId top = words_.map(adopt(builder_.usable_part(grammar_.start())),
                                  [&](LetterId own) { return element(schema::element_of(own)); });
    input_.define(input_.root_, words_.sequence(std::vector{asides, top, asides}));
    // Each shape may add further elements.
    for (std::size_t next = 0; next < elements_.size();) {
      words_.budget().add_states();
      const FormId owner = elements_[next++];
      input_.define(owner, shape_of(owner));
    }
    for (const FormId parent : input_.bases()) {
      for (const FormId child : input_.children(parent)) {
        input_.sources_[child].parents.push_back(parent);
        const FormId piece = input_.sources_[child].piece;
        if (piece.valid()) input_.sources_[piece].parents.push_back(parent);
      }
    }
    if (!stripped.empty()) strip_space(stripped);
  }

 private:
  FormId add(Form form, Source source) {
    form.base = FormId(input_.forms_.size());
    input_.sources_.add(std::move(source));
    return input_.forms_.add(form);
  }

  ExprId letter(FormId form) { return words_.letter(letter_for(form)); }
  ExprId adopt(ExprId model) { return adopt_(model); }
  TextSet filled(TextSet set) { return strings_.subtract(set, strings_.empty_text()); }
  TextSet comment_text() { return strings_.matching(kCommentPattern); }
  NamesId target_names() { return input_.intern(NameClass::in_namespace("")); }

  void add_arbitrary_forms() {
    const NamesId any_name = input_.intern(NameClass::any());
    const auto make = [&](Kind kind, NamesId names, TextSet value) {
      const FormId form = add({.kind = kind, .names = names, .value = value},
                              {.declared = strings_.any(), .is_arbitrary = true});
      return letter(input_.arbitrary_[kind] = form);
    };
    make(Kind::kRoot, no_name_, {});
    make(Kind::kNamespace, target_names(), strings_.any());
    const ExprId attributes = words_.star(make(Kind::kAttribute, any_name, strings_.any()));
    const ExprId children = words_.star(words_.choice(std::vector{
        make(Kind::kElement, any_name, {}), make(Kind::kText, no_name_, filled(strings_.any())),
        make(Kind::kComment, no_name_, comment_text()),
        make(Kind::kInstruction, target_names(), strings_.any())}));
    input_.define(input_.arbitrary(Kind::kRoot), children);
    input_.define(input_.arbitrary(Kind::kElement), words_.sequence(attributes, children));
    input_.sources_[input_.arbitrary(Kind::kNamespace)].parents = {
        input_.arbitrary(Kind::kElement)};
  }

  // A form for each name and body of the type.
  ExprId element(schema::ElementId type) {
    if (by_type_.grow_to(type).valid()) return by_type_[type];
    std::vector<ExprId> options;
    for (const NameClass& names : singled_out(grammar_.rule(type).names)) {
      for (const compare::BodyId body : grammar_.bodies(type)) {
        if (!builder_.is_usable(body)) continue;
        elements_.push_back(add({.names = input_.intern(names)}, {.element = type, .body = body}));
        options.push_back(letter(elements_.back()));
      }
    }
    return by_type_[type] = words_.choice(options);
  }

  ExprId asides_of(FormId owner) {
    const compare::BodyId body = input_.source(owner).body;
    const bool is_declared_empty = body.valid() && input_.schema_.expansion &&
                                   grammar_.body(body).blanks == schema::Blanks::kForbidden;
    if (comments_ == Regard::kIgnored || is_declared_empty) return kNothing;
    const FormId comment = add({{}, Kind::kComment, no_name_, comment_text()}, {});
    const TextSet data = strings_.matching(kInstructionPattern);
    return words_.choice(letter(comment),
                         letter(add({{}, Kind::kInstruction, target_names(), data}, {})));
  }

  ExprId attribute(schema::AttributeId rule, const NameClass& names) {
    const TextSet declared = grammar_.type_of(rule);
    // A parser that reads a DTD trims all values but CDATA.
    const bool is_trimmed =
        strings_.type(declared)->description().white_space == datatype::WhiteSpace::kCollapseSpaces;
    const TextSet value = is_trimmed ? strings_.normalize_space(declared) : declared;
    const bool may_be_type = input_.schema_.xsi_type == Regard::kCounted;
    std::vector<ExprId> options;
    for (const NameClass& own : singled_out(may_be_type ? names : names - xsi_name("type"))) {
      options.push_back(letter(add({{}, Kind::kAttribute, input_.intern(own), value},
                                   {.attribute = rule, .declared = declared})));
    }
    return words_.choice(options);
  }

  FormId text(TextSet value, schema::TextId rule) {
    return add({{}, Kind::kText, no_name_, filled(value)},
               {.text = rule, .declared = rule.valid() ? grammar_.type_of(rule) : value});
  }

  // The order of attributes means nothing.
  ExprId unordered(ExprId expr) {
    const word::Op op = words_.op(expr);
    if (op <= word::Op::kLetter) return expr;
    if (const auto known = unordered_.find(expr); known != unordered_.end()) return known->second;
    std::vector<ExprId> parts = words_.parts(expr);
    for (ExprId& part : parts) part = unordered(part);
    return unordered_[expr] = op == word::Op::kRepeat ? words_.repeat(parts[0], words_.bounds(expr))
                              : op == word::Op::kChoice ? words_.choice(parts)
                                                        : words_.interleave(parts);
  }

  ExprId shape_of(FormId owner) {
    const compare::BodyId id = input_.source(owner).body;
    const compare::Body& body = grammar_.body(id);
    std::vector<ExprId> uses;
    for (const compare::Use& use : body.uses) {
      if (!builder_.is_usable(use.rule)) continue;
      const ExprId one = attribute(use.rule, grammar_.rule(use.rule).names);
      uses.push_back(use.is_required() ? one : words_.optional(one));
    }
    std::unordered_map<LetterId, ExprId> made;
    const LetterMap in_model = [&](LetterId own) {
      if (made.contains(own)) return made[own];
      NameClass names = grammar_.rule(schema::attribute_of(own)).names;
      if (!names.is_finite()) {
        names = names - xsi_name("schemaLocation") - xsi_name("noNamespaceSchemaLocation");
      }
      for (const compare::Use& use : body.uses) names = names - grammar_.rule(use.rule).names;
      return made[own] = attribute(schema::attribute_of(own), names);
    };
    const auto is_attribute = [](LetterId own) {
      return schema::kind_of(own) == LetterKind::kAttribute;
    };
    const ExprId asides = asides_of(owner);
    std::vector<ExprId> options;
    for (const Halves& halves : words_.separate(adopt(builder_.usable_model(id)), is_attribute)) {
      const ExprId attributes = words_.interleave(words_.interleave(uses),
                                                  words_.map(unordered(halves.picked), in_model));
      options.push_back(words_.sequence(attributes, children(halves.rest, body.blanks, asides)));
    }
    return words_.choice(options);
  }

  ExprId children(ExprId model, schema::Blanks blanks, ExprId asides) {
    const auto is_text = [](LetterId own) { return schema::kind_of(own) == LetterKind::kText; };
    const auto is_data = [&](LetterId own) {
      return is_text(own) && !grammar_.rule(schema::text_of(own)).type->accepts_everything();
    };
    const ExprId mixed = words_.without(model, is_data);
    if (!words_.mentions(mixed, std::not_fn(is_text))) return bare_text(model, blanks, asides);
    const ExprId blank = letter(text(strings_.blanks(), {}));
    gap_ = asides == kNothing ? words_.optional(blank) : words_.star(words_.choice(blank, asides));
    any_text_ = {};
    spaced_.clear();
    const ExprId with_elements = words_.sequence(gap_, spaced(mixed));
    return mixed == model ? with_elements
                          : words_.choice(with_elements, bare_text(model, blanks, asides));
  }

  ExprId bare_text(ExprId model, schema::Blanks blanks, ExprId asides) {
    const ExprId original = word::Substitution(words_, grammar_.store(), [&](LetterId own) {
      return grammar_.store().letter(own);
    })(model);
    const compare::BareText& bare = grammar_.bare_text(original, blanks);
    ExprId whole = strings_.has(bare.allowed, "") ? kEmptyWord : kNothing;
    if (filled(bare.allowed) != strings_.none()) {
      const FormId form = text(bare.allowed, bare.rule);
      whole = words_.choice(whole, letter(form));
      if (asides != kNothing) {
        const bool is_blank = strings_.includes(strings_.blanks(), bare.allowed);
        const FormId piece = text(is_blank ? strings_.blanks() : strings_.any(), bare.rule);
        input_.sources_[form].piece = piece;
      }
    }
    return words_.sequence(std::vector{words_.star(asides), whole, words_.star(asides)});
  }

  // `model` over forms, with a gap after each child.
  ExprId spaced(ExprId model) {
    const word::Op op = words_.op(model);
    if (op < word::Op::kLetter) return model;
    if (const auto known = spaced_.find(model); known != spaced_.end()) return known->second;
    std::vector<ExprId> parts = words_.parts(model);
    if (op == word::Op::kInterleave) {
      return spaced_[model] = words_.interleave(unspaced(model), words_.star(gap_));
    }
    const auto is_letter = [&](ExprId part) { return words_.op(part) == word::Op::kLetter; };
    if (op == word::Op::kLetter ||
        (op == word::Op::kChoice && std::all_of(parts.begin(), parts.end(), is_letter))) {
      return spaced_[model] = words_.sequence(unspaced(model), gap_);
    }
    for (ExprId& part : parts) part = spaced(part);
    return spaced_[model] = op == word::Op::kRepeat ? words_.repeat(parts[0], words_.bounds(model))
                                                    : words_.join(op, parts);
  }

  ExprId unspaced(ExprId model) {
    return words_.map(model, [&](LetterId own) {
      if (schema::kind_of(own) == LetterKind::kElement) return element(schema::element_of(own));
      if (!any_text_.valid()) any_text_ = text(strings_.any(), schema::text_of(own));
      return words_.star(letter(any_text_));
    });
  }

  // Those in which xml:space may keep what the stylesheet strips.
  IdVector<FormId, bool> find_protected_forms() {
    const ExpandedName space{std::string(kXmlNamespace), "space"};
    IdVector<FormId, bool> is_protected(input_.sources_.size());
    std::vector<FormId> pending;
    for (const FormId id : input_.bases()) {
      const Form form = input_[id];
      if (form.kind == Kind::kAttribute && input_.names(id).contains(space) &&
          strings_.has(form.value, "preserve")) {
        for (const FormId parent : input_.source(id).parents) pending.push_back(parent);
      }
    }
    while (!pending.empty()) {
      const FormId next = pending.back();
      pending.pop_back();
      if (is_protected[next]) continue;
      is_protected[next] = true;
      for (const FormId child : input_.children(next)) pending.push_back(child);
    }
    return is_protected;
  }

  void strip_space(const NameClass& stripped) {
    const IdVector<FormId, bool> is_protected = find_protected_forms();
    for (const FormId owner : elements_) {
      if (!input_.names(owner).overlaps(stripped)) continue;
      const bool is_sure = !is_protected[owner] && (input_.names(owner) - stripped).empty();
      std::unordered_map<FormId, ExprId> images;
      for (const FormId child : input_.children(owner)) images[child] = strip(child, is_sure);
      input_.define(owner, words_.map(input_[owner].shape,
                                      [&](LetterId own) { return images[form_of(own)]; }));
    }
  }

  ExprId strip(FormId id, bool is_sure) {
    if (input_[id].kind != Kind::kText) return letter(id);
    TextSet& value = input_.forms_[id].value;
    if (input_.source(id).piece.valid() && needs_its_spaces(value)) value = filled(strings_.any());
    const TextSet left = strings_.subtract(value, strings_.blanks());
    if (left == value) return letter(id);
    if (is_sure && left == strings_.none()) return kEmptyWord;
    if (is_sure) value = left;
    return words_.optional(letter(id));
  }

  // Blanks between two comments are stripped too, even from the middle of a value.
  bool needs_its_spaces(TextSet value) {
    const datatype::Description* type = &strings_.type(value)->description();
    while (type->variety == datatype::Variety::kExcept) type = &type->members[0]->description();
    const auto allows_shorter = [](const datatype::Facet& facet) {
      return facet.kind == datatype::FacetKind::kMaxLength ||
             (facet.kind == datatype::FacetKind::kMinLength && facet.value == "1");
    };
    const bool is_free_text = type->variety == datatype::Variety::kAtomic && !type->enumeration &&
                              std::all_of(type->facets.begin(), type->facets.end(), allows_shorter);
    if (is_free_text || strings_.includes(strings_.blanks(), value)) return false;
    const bool trims = type->white_space == datatype::WhiteSpace::kCollapse;
    return !strings_.are_disjoint(
        value, strings_.matching(trims ? R"([\s\S]*\S\s+\S[\s\S]*)" : R"([\s\S]*\s[\s\S]*)"));
  }

  Input& input_;
  Words& words_;
  compare::Grammar& grammar_;
  compare::Builder& builder_;
  Strings& strings_;
  Regard comments_;
  NamesId no_name_;
  word::Substitution adopt_{grammar_.store(), words_,
                            [this](LetterId own) { return words_.letter(own); }};
  std::vector<FormId> elements_;
  IdVector<schema::ElementId, ExprId> by_type_;
  std::unordered_map<ExprId, ExprId> unordered_;
  // These three are about the element at hand.
  ExprId gap_;
  FormId any_text_;
  std::unordered_map<ExprId, ExprId> spaced_;
};

Input::Input(InputSchema& schema, const std::vector<SpaceRule>& spaces, Regard comments,
             Words& words)
    : schema_(schema), words_(words) {
  Compiler(*this, comments).run(stripped_names(spaces));
  for (const FormId base : bases()) narrowed_.emplace(forms_[base], base);
}

NamesId Input::intern(const NameClass& names) {
  const auto [entry, is_new] = name_ids_.try_emplace(names, names_.size());
  if (is_new) names_.add(&entry->first);
  return entry->second;
}

std::optional<std::string> Input::written_prefix(FormId id) const {
  const Source& own = source(id);
  if (!schema_.expansion || (!own.element.valid() && !own.attribute.valid())) return std::nullopt;
  const NameClass& written =
      own.element.valid()
          ? schema_.original.elements[schema_.expansion->literal_element[own.element]].names
          : schema_.original.attributes[schema_.expansion->literal_attribute[own.attribute]].names;
  return std::string(split_qname(written.single()->local)->prefix);
}

std::vector<FormId> Input::children(FormId id) const {
  std::vector<FormId> found;
  for (const LetterId letter : words_.letters(forms_[id].shape)) found.push_back(form_of(letter));
  return found;
}

bool Input::is_simple(FormId id) {
  const auto is_a = [this](Kind kind) {
    return [this, kind](LetterId own) { return forms_[form_of(own)].kind == kind; };
  };
  const ExprId shape = forms_[id].shape;
  return !words_.mentions(shape, is_a(Kind::kElement)) &&
         words_.count(shape, is_a(Kind::kText)).max <= 1;
}

TextSet Input::string_value(FormId id) {
  const auto [entry, is_new] = string_values_.try_emplace(id);
  if (is_new) entry->second = string_value(id, 0);
  return entry->second;
}

// Only a few levels of a narrow tree can say more than "any string".
TextSet Input::string_value(FormId id, Count depth) {
  constexpr Count kDeepest = 2;
  constexpr std::size_t kWidest = 8;
  Strings& strings = schema_.strings;
  const Form form = forms_[id];
  if (form.is_leaf()) return form.value;
  const ExprId texts = words_.only(form.shape, [&](LetterId own) {
    return forms_[form_of(own)].kind == Kind::kText || forms_[form_of(own)].kind == Kind::kElement;
  });
  if (!is_simple(id) && (depth == kDeepest || words_.letters(texts).size() > kWidest)) {
    return strings.any();
  }
  return strings.spell(words_, texts,
                       [&](LetterId own) { return string_value(form_of(own), depth + 1); });
}

FormId Input::narrow(FormId id, const Form& narrower) {
  if (narrower == forms_[id]) return id;
  const auto [entry, is_new] = narrowed_.try_emplace(narrower, forms_.size());
  if (is_new) forms_.add(narrower);
  return entry->second;
}

bool Input::is_unwieldy(FormId id, ExprId shape) const {
  constexpr std::size_t kMostGrowth = 3;
  constexpr std::size_t kAllowance = 80;
  return words_.size_of(shape) >
         kMostGrowth * words_.size_of(forms_[forms_[id].base].shape) + kAllowance;
}

FormId Input::with_shape(FormId id, ExprId shape) {
  Form form = forms_[id];
  form.shape = shape;
  return shape == kNothing ? FormId() : narrow(id, form);
}

FormId Input::with_value(FormId id, TextSet value) {
  Form form = forms_[id];
  form.value = value;
  return value == schema_.strings.none() ? FormId() : narrow(id, form);
}

FormId Input::with_names(FormId id, const NameClass& names) {
  Form form = forms_[id];
  form.names = intern(names);
  return names.empty() ? FormId() : narrow(id, form);
}

const std::unordered_map<FormId, Count>& Input::distances_to(FormId id) {
  const FormId base = forms_[id].base;
  const auto [entry, is_new] = distances_.try_emplace(base);
  std::unordered_map<FormId, Count>& distances = entry->second;
  if (!is_new) return distances;
  distances[base] = 0;
  std::vector<FormId> reached{base};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const Count distance = distances[reached[next]] + 1;
    for (const FormId parent : sources_[reached[next]].parents) {
      if (distances.try_emplace(parent, distance).second) reached.push_back(parent);
    }
  }
  return distances;
}

}  // namespace hedge::xslt
