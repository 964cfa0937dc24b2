#include "xpath/alphabet.h"

#include <algorithm>

#include "datatype/build.h"

namespace hedge::xpath {
namespace {

using compare::BodyId;
using compare::NameSample;
using schema::LetterKind;
using schema::NameClass;
using word::kEmptyWord;
using word::kNothing;
using word::LetterId;

constexpr Count kNodeCost = compare::Builder::kNodeCost;
// For symbols that only validity can call for.
constexpr auto kIdleKind = static_cast<LetterKind>(3);
constexpr word::Signature kIdleLetters = schema::kElementLetters << 3U;

LetterKind letter_kind(const Symbol& symbol) {
  if (!symbol.is_visible && !symbol.gives_id) return kIdleKind;
  if (kParentKinds.has(symbol.kind)) return LetterKind::kElement;
  return kTagKinds.has(symbol.kind) ? LetterKind::kAttribute : LetterKind::kText;
}

}  // namespace

Alphabet::Alphabet(compare::Builder& builder, const compare::Spelling& spelling,
                   const Interests& interests, IdNeed id_need)
    : builder_(builder),
      grammar_(builder.grammar()),
      vocabulary_(grammar_.vocabulary()),
      interests_(interests),
      id_need_(id_need),
      is_dtd_(spelling.expansion != nullptr),
      distinctions_{NameClass::of_all(interests.names.values()), NameClass::in_namespace("")},
      store_(grammar_.budget().limits()) {
  symbols_.intern({NodeKind::kDocument});
  for (const std::string& uri : interests.namespaces) {
    distinctions_.push_back(NameClass::in_namespace(uri));
  }
  const datatype::DatatypeRef any = datatype::any_string();
  // An example reads better with a few more elements than with one of these.
  if (interests.sees_text) {
    blanks_ = unruled(NodeKind::kText, datatype::blank_strings(), 4 * kNodeCost);
    asides_ = unruled(NodeKind::kComment, any, 8 * kNodeCost);
    for (const NameSample target : samples(NameClass::in_namespace(""))) {
      const Count cost = (target.extent == Extent::kEndless ? 9 : 10) * kNodeCost;
      asides_ = store_.choice(asides_, unruled(NodeKind::kInstruction, any, cost, target));
    }
  }
  if (interests.namespace_nodes == NamespaceNodes::kIncluded) {
    // Which other prefixes an example declares is up to its writer.
    ExprId others = kNothing;
    for (const NameSample prefix : samples(NameClass::in_namespace(""))) {
      others = store_.choice(others, unruled(NodeKind::kNamespace, any, kGuessCost, prefix));
    }
    const NameSample unnamed{vocabulary_.intern(ExpandedName())};
    others = store_.choice(others, unruled(NodeKind::kNamespace, any, kGuessCost, unnamed));
    const ExprId xml = unruled(NodeKind::kNamespace, datatype::single_value(any, kXmlNamespace), 0,
                               {vocabulary_.intern(ExpandedName{"", "xml"})});
    namespace_nodes_ = store_.sequence(xml, store_.star(others));
  }
}

const ExpandedName& Alphabet::name_of(SymbolId id) const {
  static const ExpandedName none;
  return symbols_[id].name.valid() ? vocabulary_.name(symbols_[id].name) : none;
}

bool Alphabet::is_mentioned(SymbolId id) const {
  return interests_.names.contains(name_of(id)) ||
         interests_.local_names.contains(name_of(id).local);
}

ExprId Alphabet::letter(const Symbol& symbol) {
  return store_.letter(schema::to_letter(letter_kind(symbol), symbols_.intern(symbol).index()));
}

std::vector<NameSample> Alphabet::samples(const NameClass& names) {
  std::vector<const NameClass*> others;
  others.reserve(distinctions_.size() + 1);
  for (const NameClass& distinction : distinctions_) others.push_back(&distinction);
  std::vector<NameSample> found = vocabulary_.samples(names, others);
  if (names.is_finite() || interests_.local_names.empty()) return found;
  std::vector<ExpandedName> local_names;
  for (const NameSample& sample : found) {
    if (sample.extent != Extent::kEndless) continue;
    for (const std::string& local : interests_.local_names) {
      local_names.push_back({vocabulary_.name(sample.name).uri, local});
    }
  }
  const NameClass in_each_namespace = NameClass::of_all(std::move(local_names));
  others.push_back(&in_each_namespace);
  return vocabulary_.samples(names, others);
}

ExprId Alphabet::unruled(NodeKind kind, const datatype::DatatypeRef& type, Count cost,
                         NameSample name) {
  return letter({kind, {}, name.name, vocabulary_.intern(type), name.extent, cost});
}

ExprId Alphabet::elements(schema::ElementId type) {
  const NameClass& names = grammar_.rule(type).names;
  std::vector<ExprId> options;
  for (const NameSample sample : samples(names)) {
    const Count cost = kNodeCost + (names.is_finite() ? 0 : options.size() + 1);
    options.push_back(letter(
        {NodeKind::kElement, schema::to_letter(type), sample.name, {}, sample.extent, cost}));
  }
  return store_.choice(options);
}

ExprId Alphabet::attribute(schema::AttributeId rule, NameSample name) {
  const LetterId own = schema::to_letter(rule);
  return letter(
      {.kind = NodeKind::kAttribute,
       .rule = own,
       .name = name.name,
       .type = grammar_.type_of(rule),
       .extent = name.extent,
       .cost = builder_.cost(own),
       .is_visible = interests_.attributes.contains(vocabulary_.name(name.name)),
       .gives_id = id_need_ == IdNeed::kSome && builder_.mark_ids(own) != word::Marks::kNone});
}

ExprId Alphabet::attributes(schema::AttributeId rule, const compare::Body& body) {
  std::vector<ExprId> options;
  for (const NameSample sample : samples(grammar_.rule(rule).names)) {
    if (body.find(sample.name) == nullptr) options.push_back(attribute(rule, sample));
  }
  return store_.choice(options);
}

ExprId Alphabet::text(schema::TextId rule) {
  const LetterId own = schema::to_letter(rule);
  const ExprId node = letter(
      {.kind = NodeKind::kText,
       .rule = own,
       .type = grammar_.type_of(rule),
       .is_visible = interests_.sees_text,
       .gives_id = id_need_ == IdNeed::kSome && builder_.mark_ids(own) != word::Marks::kNone});
  return grammar_.rule(rule).type->accepts("") ? store_.optional(node) : node;
}

ExprId Alphabet::spell(ExprId model, BodyId body) {
  if (model == kNothing || model == kEmptyWord) return model;
  const word::Expressions& source = grammar_.store();
  const bool has_attributes = (source.signature(model) & schema::kAttributeLetters) != 0;
  const std::pair key(model, has_attributes ? body : BodyId());
  if (const auto known = spelled_.find(key); known != spelled_.end()) return known->second;
  budget().tick();
  std::vector<ExprId> parts = source.parts(model);
  for (ExprId& part : parts) part = spell(part, body);
  ExprId result;
  if (source.op(model) == word::Op::kLetter) {
    const LetterId own = source.letter_of(model);
    result = has_attributes ? attributes(schema::attribute_of(own), grammar_.body(body))
             : schema::kind_of(own) == LetterKind::kText ? text(schema::text_of(own))
                                                         : elements(schema::element_of(own));
  } else if (source.op(model) != word::Op::kRepeat) {
    result = store_.join(source.op(model), parts);
  } else if (has_attributes && source.bounds(model).max > 1) {
    result = repeat_attributes(parts.front(), source.bounds(model));
  } else {
    result = store_.repeat(parts.front(), source.bounds(model));
  }
  if (store_.nullable(result) && (store_.signature(result) & ~kIdleLetters) == 0)
    result = kEmptyWord;
  return spelled_[key] = result;
}

// An element has each attribute at most once, so the names that stand for themselves alone are
// taken out of the repetition. For ?, * and + the result is exact; otherwise it allows more.
ExprId Alphabet::repeat_attributes(ExprId round, word::Bounds bounds) {
  std::map<compare::NameId, std::vector<ExprId>> by_name;
  const ExprId others = word::Substitution(store_, schema::kAttributeLetters, [&](LetterId own) {
    const Symbol symbol = symbols_[symbol_of(own)];
    if (symbol.extent == Extent::kEndless ||
        vocabulary_.name(symbol.name).uri.starts_with(compare::kOtherNamespace)) {
      return store_.letter(own);
    }
    by_name[symbol.name].push_back(store_.letter(own));
    return kNothing;
  })(round);
  ExprId any = store_.repeat(others, {0, bounds.max});
  ExprId enough = store_.repeat(others, bounds);
  for (const auto& [name, options] : by_name) {
    const ExprId one = store_.choice(options);
    enough = store_.choice(store_.sequence(one, any), enough);
    any = store_.sequence(store_.optional(one), any);
  }
  return bounds.min == 0 ? any : enough;
}

ExprId Alphabet::start_tag(const compare::Body& body, Count& unseen_cost) {
  std::vector<ExprId> parts{namespace_nodes_};
  for (const compare::Use& use : body.uses) {
    const bool may_matter =
        id_need_ == IdNeed::kSome || interests_.attributes.contains(vocabulary_.name(use.name));
    const ExprId one =
        may_matter && builder_.is_usable(use.rule) ? attribute(use.rule, {use.name}) : kNothing;
    if ((store_.signature(one) & schema::kAttributeLetters) != 0) {
      parts.push_back(use.is_required() ? one : store_.optional(one));
    } else if (use.is_required()) {
      unseen_cost += builder_.cost(schema::to_letter(use.rule));
    }
  }
  // XML Schema lets any element carry its hints, and has no rule for them: they borrow one.
  for (const char* hint : {"schemaLocation", "noNamespaceSchemaLocation"}) {
    const ExpandedName name{std::string(kXsiNamespace), hint};
    if (body.nil == compare::Body::Nil::kOrdinary || !interests_.names.contains(name)) continue;
    const datatype::DatatypeRef uri = datatype::builtin("anyURI");
    parts.push_back(store_.optional(
        letter({NodeKind::kAttribute, schema::to_letter(body.uses.front().rule),
                vocabulary_.intern(name), vocabulary_.intern(datatype::make_list(uri))})));
  }
  return store_.sequence(parts);
}

void Alphabet::add_fillings(BodyId id, std::vector<Filling>& found) {
  const compare::Body& body = grammar_.body(id);
  const ExprId model = builder_.usable_model(id);
  Count cost = 0;
  const ExprId tag = start_tag(body, cost);
  const auto add = [&](ExprId content, ExprId gaps) {
    std::vector<ExprId> items = store_.items(tag);
    items.push_back(spell(content, id));
    if (items.back() != kNothing) found.push_back({id, store_.sequence(items), gaps, cost});
  };
  if (!interests_.sees_text) return add(model, kNothing);
  if (body.blanks == schema::Blanks::kForbidden &&
      (grammar_.store().signature(model) & schema::kElementLetters) == 0) {
    // A DTD's EMPTY rules out comments too.
    return add(model, is_dtd_ ? kNothing : asides_);
  }
  // Blanks beside a typed value would be a part of it.
  const ExprId untyped = grammar_.replace(model, schema::kTextLetters, [&](LetterId own) {
    const schema::TextId rule = schema::text_of(own);
    return grammar_.rule(rule).type->accepts_everything() ? grammar_.letter(rule) : kNothing;
  });
  add(untyped, store_.choice(blanks_, asides_));
  if (untyped != model) add(model, asides_);
}

std::vector<Filling> Alphabet::fillings(SymbolId parent) {
  if (parent == kDocument) {
    return {{{}, spell(builder_.usable_part(grammar_.start()), {}), asides_, 0}};
  }
  std::vector<Filling> found;
  for (const BodyId body : grammar_.bodies(schema::element_of(symbols_[parent].rule))) {
    const auto [entry, is_new] = fillings_.try_emplace(body);
    if (is_new && builder_.is_usable(body)) add_fillings(body, entry->second);
    found.insert(found.end(), entry->second.begin(), entry->second.end());
  }
  return found;
}

}  // namespace hedge::xpath
