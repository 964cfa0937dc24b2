// Seals definitions into types, and gives texts their values.
#include "datatype/model.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "datatype/build.h"

namespace hedge::datatype {
namespace {

constexpr Count kMostWeight = 1'000'000;

template <class Predicate>
bool any_member(const Model& type, Predicate holds) {
  return std::any_of(type.members.begin(), type.members.end(),
                     [&](const DatatypeRef& member) { return holds(*member); });
}

unsigned roles_of(const Model& type) {
  if (type.variety == Variety::kAtomic) {
    return type.role == Role::kNone ? 0 : Datatype::bit(type.role);
  }
  unsigned roles = 0;
  for (const Role role : {Role::kId, Role::kIdRef, Role::kEntity, Role::kNotation}) {
    const auto has_role = [&](const Datatype& member) { return member.may_have(role); };
    if (type.variety == Variety::kExcept ? has_role(*type.members[0])
                                         : any_member(type, has_role)) {
      roles |= Datatype::bit(role);
    }
  }
  return type.variety == Variety::kTokens ? 0 : roles;
}

bool has_every_string(const Model& type) {
  if (type.enumeration || !type.patterns.empty() || type.length != kAnyLength) return false;
  if (type.variety == Variety::kAtomic) return is_textual(type.primitive) && type.syntax == nullptr;
  return (type.variety == Variety::kList || type.variety == Variety::kUnion) &&
         any_member(type, [](const Datatype& member) { return member.accepts_everything(); });
}

// Also makes the leaves of the pattern the members of the type.
std::unique_ptr<const TokenExpression> compile_tokens(Model& type) {
  auto expression = std::make_unique<TokenExpression>();
  word::Expressions& store = expression->store;
  IdVector<TokenPattern::NodeId, word::ExprId> compiled;
  type.members.clear();
  for (const TokenPattern::Node& node : type.tokens.nodes) {
    std::vector<word::ExprId> parts;
    parts.reserve(node.operands.size());
    for (const TokenPattern::NodeId operand : node.operands) parts.push_back(compiled[operand]);
    switch (node.kind) {
      case TokenPattern::Kind::kToken:
        compiled.add(store.letter(word::LetterId(type.members.size())));
        type.members.push_back(node.type);
        break;
      case TokenPattern::Kind::kSequence: compiled.add(store.sequence(parts)); break;
      case TokenPattern::Kind::kChoice: compiled.add(store.choice(parts)); break;
      case TokenPattern::Kind::kOneOrMore: compiled.add(store.plus(parts[0])); break;
    }
  }
  expression->root = compiled[type.tokens.root];
  return expression;
}

void measure(Model& type) {
  for (const DatatypeRef& member : type.members) {
    type.depth = std::max(type.depth, member->model().depth + 1);
    type.weight += member->model().weight;
  }
  if (type.depth > kDeepestNesting || type.weight > kMostWeight) {
    throw LimitReached({}, "datatype-too-large",
                       fmt::format("a datatype may be nested {} deep and have {} parts; this one "
                                   "is beyond that, and no option raises the limit",
                                   kDeepestNesting, kMostWeight));
  }
}

void index_values(Model& type) {
  if (!type.enumeration) return;
  std::vector<Literal> distinct;
  for (Literal& literal : *type.enumeration) {
    if (type.values.insert(value_of(type, literal.text, literal.bindings)).is_new) {
      distinct.push_back(std::move(literal));
    }
  }
  type.enumeration = std::move(distinct);

  constexpr std::size_t kMostShortValues = 64;
  if (type.values.size() > kMostShortValues) return;
  type.short_values = ShortTextSet(type.values.size());
  for (const std::string& value : type.values) {
    if (ShortText::can_hold(value)) type.short_values.insert(ShortText(value));
  }
}

void compute_hashes(Model& type) {
  std::size_t hash = Hash::of(type.variety, type.primitive, type.white_space, type.role,
                              type.length.min, type.length.max, type.total_digits,
                              type.fraction_digits, type.enumeration.has_value());
  if (type.syntax != nullptr) hash = Hash::of(hash, type.syntax->source());
  for (const PatternRef& pattern : type.patterns) hash = Hash::of(hash, pattern->source());
  for (const std::optional<Bound>* bound : {&type.lower, &type.upper}) {
    if (!bound->has_value()) continue;
    std::string value;
    append_canonical(type.primitive, (*bound)->text, no_namespaces(), value);
    hash = Hash::of(hash, (*bound)->kind, value);
  }
  for (const DatatypeRef& member : type.members) hash = mix_hash(hash, member->hash());
  type.hash_but_values = hash;
  // A sum, since the order of the values does not count.
  for (const std::string& value : type.values) hash += Hash::of(value);
  type.hash = hash;
}

bool same_bound(const std::optional<Bound>& left, const std::optional<Bound>& right) {
  if (!left || !right) return !left && !right;
  return left->kind == right->kind && std::is_eq(compare(left->value, right->value));
}

template <class Range, class Equal>
bool pairwise(const Range& left, const Range& right, Equal equal) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(), equal);
}

void append_key(const Model& type, std::string_view text, const NamespaceScope& scope,
                std::string& key) {
  const Model& governor = governing_type(type, text, scope);
  if (governor.variety == Variety::kAtomic) {
    std::string buffer;
    key +=
        static_cast<char>('A' + static_cast<int>(std::max(governor.primitive, Primitive::kString)));
    append_canonical(governor.primitive, normalize_space(text, governor.white_space, buffer), scope,
                     key);
    key += '\0';
    return;
  }
  key += '(';
  for (std::string_view item; !(item = take_token(text, governor.white_space)).empty();) {
    append_key(item_type(governor), item, scope, key);
  }
  key += ')';
}

void append_tokens(const Model& type, std::string_view text, const NamespaceScope& scope,
                   std::vector<Token>& tokens) {
  const Model& governor = governing_type(type, text, scope);
  if (governor.variety == Variety::kList) {
    for (std::string_view item; !(item = take_token(text, governor.white_space)).empty();) {
      append_tokens(governor.member(0), item, scope, tokens);
    }
  } else if (governor.role != Role::kNone) {
    tokens.push_back({governor.role, trim_space(text)});
  }
}

}  // namespace

DatatypeRef seal(Definition definition) {
  auto type = std::make_unique<Model>(std::move(definition));
  if (type->variety == Variety::kTokens) type->token_expression = compile_tokens(*type);
  measure(*type);
  index_values(*type);
  compute_hashes(*type);
  return std::make_shared<const Datatype>(std::move(type));
}

bool equal_but_for_values(const Model& left, const Model& right) {
  const auto scalars = [](const Model& type) {
    return std::tuple(type.hash_but_values, type.variety, type.primitive, type.white_space,
                      type.role, type.syntax, type.numeral, type.length, type.total_digits,
                      type.fraction_digits, type.enumeration.has_value(), type.tokens.root);
  };
  return scalars(left) == scalars(right) && same_bound(left.lower, right.lower) &&
         same_bound(left.upper, right.upper) &&
         pairwise(left.patterns, right.patterns,
                  [](auto& one, auto& other) { return one->source() == other->source(); }) &&
         pairwise(left.members, right.members,
                  [](auto& one, auto& other) { return *one == *other; }) &&
         pairwise(left.tokens.nodes, right.tokens.nodes, [](auto& one, auto& other) {
           return one.kind == other.kind && one.operands == other.operands;
         });
}

std::string_view take_token(std::string_view& text, WhiteSpace white_space) {
  const auto separates = [&](char character) {
    return white_space == WhiteSpace::kCollapseSpaces ? character == ' ' : is_xml_space(character);
  };
  const auto* first = std::find_if_not(text.begin(), text.end(), separates);
  const auto* last = std::find_if(first, text.end(), separates);
  text = {last, text.end()};
  return {first, last};
}

const Model& governing_type(const Model& type, std::string_view text, const NamespaceScope& scope) {
  if (type.variety == Variety::kExcept) return governing_type(type.member(0), text, scope);
  if (type.variety != Variety::kUnion) return type;
  for (const DatatypeRef& member : type.members) {
    if (member->accepts(text, scope)) return governing_type(member->model(), text, scope);
  }
  return any_string()->model();
}

const Model& item_type(const Model& list) {
  return list.variety == Variety::kList ? list.member(0) : any_string()->model();
}

std::string value_of(const Model& type, std::string_view text, const NamespaceScope& scope) {
  std::string value;
  if (type.variety == Variety::kAtomic) {
    std::string buffer;
    append_canonical(type.primitive, normalize_space(text, type.white_space, buffer), scope, value);
  } else {
    append_key(type, text, scope, value);
  }
  return value;
}

Literal make_literal(const Datatype& type, std::string_view text, const NamespaceScope& scope) {
  // White space may decide which member of a union a text belongs to.
  std::string buffer;
  Literal literal{std::string(normalize_space(text, type.description().white_space, buffer)), {}};
  if (!type.uses_scope()) return literal;
  for (const std::string_view token : split_at_space(text)) {
    const std::optional<PrefixedName> name = split_qname(token);
    const std::optional<std::string_view> uri = name ? scope.uri_of(name->prefix) : std::nullopt;
    if (name && uri) literal.bindings.bind(name->prefix, *uri);
  }
  return literal;
}

Datatype::Datatype(std::unique_ptr<const Model> model)
    : model_(std::move(model)),
      check_(choose_check(*model_)),
      roles_(roles_of(*model_)),
      accepts_everything_(has_every_string(*model_)),
      uses_scope_(is_qualified(model_->primitive) ||
                  any_member(*model_, [](const Datatype& member) { return member.uses_scope(); })) {
  if (accepts_everything_) {
    check_ = [](const Model&, std::string_view, const NamespaceScope&) { return true; };
  }
}

Datatype::~Datatype() = default;

const std::string& Datatype::name() const { return model_->name; }
const Description& Datatype::description() const { return *model_; }
std::size_t Datatype::hash() const { return model_->hash; }

bool Datatype::operator==(const Datatype& other) const {
  if (this == &other) return true;
  const ValueSet& values = model_->values;
  const ValueSet& others = other.model_->values;
  return hash() == other.hash() && equal_but_for_values(*model_, *other.model_) &&
         values.size() == others.size() &&
         std::all_of(values.begin(), values.end(),
                     [&](const std::string& value) { return others.find(value).valid(); });
}

void Datatype::append_tokens(std::string_view text, const NamespaceScope& scope,
                             std::vector<Token>& tokens) const {
  if (may_have_tokens()) datatype::append_tokens(*model_, text, scope, tokens);
}

void Datatype::append_key(std::string_view text, const NamespaceScope& scope,
                          std::string& key) const {
  datatype::append_key(*model_, text, scope, key);
}

std::string Datatype::key(std::string_view text, const NamespaceScope& scope) const {
  std::string key;
  append_key(text, scope, key);
  return key;
}

std::string Datatype::normalize(std::string_view text, const NamespaceScope& scope) const {
  std::string buffer;
  const WhiteSpace white_space = governing_type(*model_, text, scope).white_space;
  return std::string(normalize_space(text, white_space, buffer));
}

}  // namespace hedge::datatype
