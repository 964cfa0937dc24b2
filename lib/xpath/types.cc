#include "xpath/types.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/wording.h"

namespace hedge::xpath {
namespace {

struct Signature {
  std::string_view name;
  Type result;
  std::size_t fewest;
  std::size_t most;
  Dependence dependence = Dependence::kNothing;  // Besides that of the arguments.
  Type argument = Type::kUnknown;
};

constexpr std::array<Signature, 36> kSignatures{{
    {"last", Type::kNumber, 0, 0, Dependence::kPosition},
    {"position", Type::kNumber, 0, 0, Dependence::kPosition},
    {"count", Type::kNumber, 1, 1, Dependence::kNode, Type::kNodes},
    {"id", Type::kNodes, 1, 1, Dependence::kNode},
    {"local-name", Type::kString, 0, 1, Dependence::kNode, Type::kNodes},
    {"namespace-uri", Type::kString, 0, 1, Dependence::kNode, Type::kNodes},
    {"name", Type::kString, 0, 1, Dependence::kNode, Type::kNodes},
    {"string", Type::kString, 0, 1},
    {"concat", Type::kString, 2, SIZE_MAX},
    {"starts-with", Type::kBoolean, 2, 2},
    {"contains", Type::kBoolean, 2, 2},
    {"substring-before", Type::kString, 2, 2},
    {"substring-after", Type::kString, 2, 2},
    {"substring", Type::kString, 2, 3},
    {"string-length", Type::kNumber, 0, 1},
    {"normalize-space", Type::kString, 0, 1},
    {"translate", Type::kString, 3, 3},
    {"boolean", Type::kBoolean, 1, 1},
    {"not", Type::kBoolean, 1, 1},
    {"true", Type::kBoolean, 0, 0},
    {"false", Type::kBoolean, 0, 0},
    {"lang", Type::kBoolean, 1, 1, Dependence::kNode},
    {"number", Type::kNumber, 0, 1},
    {"sum", Type::kNumber, 1, 1, Dependence::kNode, Type::kNodes},
    {"floor", Type::kNumber, 1, 1},
    {"ceiling", Type::kNumber, 1, 1},
    {"round", Type::kNumber, 1, 1},
    // XSLT's.
    {"current", Type::kNodes, 0, 0, Dependence::kNode},
    {"document", Type::kNodes, 1, 2, Dependence::kNode},
    {"key", Type::kNodes, 2, 2, Dependence::kNode},
    {"format-number", Type::kString, 2, 3, Dependence::kNode},
    {"generate-id", Type::kString, 0, 1, Dependence::kNode, Type::kNodes},
    {"unparsed-entity-uri", Type::kString, 1, 1, Dependence::kNode},
    {"system-property", Type::kUnknown, 1, 1, Dependence::kNode},
    {"element-available", Type::kBoolean, 1, 1, Dependence::kNode},
    {"function-available", Type::kBoolean, 1, 1, Dependence::kNode},
}};

[[noreturn]] void fail(const Expression& expression, const Term& term, std::string rule,
                       std::string message) {
  throw SyntaxError(expression.position_at(term.span.begin), std::move(rule), std::move(message));
}

TermFacts facts_of_call(const TypedExpression& expression, const Term& call) {
  if (!call.name.uri.empty()) return {Type::kUnknown, Dependence::kPosition};
  const std::string& name = call.name.local;
  const auto* signature = std::find_if(kSignatures.begin(), kSignatures.end(),
                                       [&](const Signature& own) { return own.name == name; });
  if (signature == kSignatures.end()) {
    std::vector<std::string> names;
    names.reserve(kSignatures.size());
    for (const Signature& known : kSignatures) names.emplace_back(known.name);
    fail(expression, call, "unknown-function",
         fmt::format("XPath 1.0 has no function {}{}", quote(name), did_you_mean(name, names)));
  }
  const std::size_t count = call.operands.size();
  if (count < signature->fewest || count > signature->most) {
    const bool lacks = count < signature->fewest;
    fail(expression, call, "argument-count",
         fmt::format("{}() has too {} arguments: it takes at {} {}", name, lacks ? "few" : "many",
                     lacks ? "least" : "most", lacks ? signature->fewest : signature->most));
  }
  if (count > 0 && signature->argument == Type::kNodes) {
    expression.require_nodes(call.operands.front(), name + "()");
  }
  const bool takes_context_node = count == 0 && signature->most == 1;
  return {signature->result, takes_context_node ? Dependence::kNode : signature->dependence};
}

// Those of the term itself, whatever its operands depend on.
TermFacts own_facts(const TypedExpression& expression, const Term& term) {
  switch (term.kind) {
    case TermKind::kUnion:
      for (const TermId member : term.operands) expression.require_nodes(member, "\"|\"");
      return {Type::kNodes};
    case TermKind::kPath:
    case TermKind::kFilter:
      if (!term.operands.empty()) {
        expression.require_nodes(term.operands.front(),
                                 term.kind == TermKind::kPath ? "\"/\"" : "a predicate");
      }
      return {Type::kNodes, Dependence::kNode};
    case TermKind::kRoot: return {Type::kNodes, Dependence::kNode};
    case TermKind::kCall: return facts_of_call(expression, term);
    case TermKind::kVariable: return {Type::kUnknown, Dependence::kNode};
    case TermKind::kLiteral: return {Type::kString};
    default: return {term.kind <= TermKind::kGreaterOrEqual ? Type::kBoolean : Type::kNumber};
  }
}

}  // namespace

void TypedExpression::require_nodes(TermId id, std::string_view user) const {
  const Type type = type_of(id);
  if (type == Type::kNodes || type == Type::kUnknown) return;
  const std::string_view found = type == Type::kBoolean  ? "truth value"
                                 : type == Type::kNumber ? "number"
                                                         : "string";
  fail(*this, terms[id], "type-error",
       fmt::format("{} needs a node-set, but {} is a {}", user, quote(text_of(id)), found));
}

TypedExpression check_types(Expression expression) {
  TypedExpression typed{std::move(expression)};
  for (const Term& term : typed.terms) {
    TermFacts facts = own_facts(typed, term);
    facts.is_traceable = facts.type == Type::kNodes && term.kind != TermKind::kCall;
    for (const TermId operand : term.operands) {
      facts.is_traceable &= typed.facts[operand].is_traceable;
      facts.dependence = std::max(facts.dependence, typed.facts[operand].dependence);
      if (term.kind == TermKind::kFilter) break;  // Predicates have a context of their own.
    }
    typed.facts.add(facts);
  }
  return typed;
}

}  // namespace hedge::xpath
