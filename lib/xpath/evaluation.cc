#include "xpath/evaluation.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::xpath {
namespace {

std::vector<std::string_view> characters_of(std::string_view text) {
  std::vector<std::string_view> characters;
  for (std::size_t end = 0; end < text.size();) {
    const std::size_t begin = end;
    decode_utf8(text, end);
    characters.push_back(text.substr(begin, end - begin));
  }
  return characters;
}

double round_half_up(double number) {
  const double below = std::floor(number);
  return std::copysign(number - below >= 0.5 ? below + 1 : below, number);
}

std::string substring(std::string_view text, double first, double end) {
  std::string part;
  double position = 0;
  for (const std::string_view character : characters_of(text)) {
    ++position;
    if (position >= first && position < end) part += character;
  }
  return part;
}

std::string translate(std::string_view text, std::string_view from, std::string_view to) {
  const std::vector<std::string_view> sources = characters_of(from);
  const std::vector<std::string_view> targets = characters_of(to);
  std::string result;
  for (const std::string_view character : characters_of(text)) {
    const auto index = static_cast<std::size_t>(
        std::find(sources.begin(), sources.end(), character) - sources.begin());
    if (index == sources.size()) {
      result += character;
    } else if (index < targets.size()) {
      result += targets[index];
    }
  }
  return result;
}

std::string in_lower_case(std::string text) {
  for (char& byte : text) {
    if (byte >= 'A' && byte <= 'Z') byte = static_cast<char>(byte - 'A' + 'a');
  }
  return text;
}

bool passes(const Step& step, const TreeNode& node) {
  if (!kinds_passing(step).has(node.kind)) return false;
  if (step.test.kind == NodeTest::Kind::kNamespace) return node.name.uri == step.test.name.uri;
  return step.test.name.local.empty() || node.name == step.test.name;
}

class Evaluator {
 public:
  struct Context {
    TreeNodeId node;
    std::size_t position = 1;
    std::size_t size = 1;
  };

  Evaluator(const TypedExpression& expression, const Tree& tree, Budget& budget)
      : expression_(expression), tree_(tree), budget_(budget) {}

  Value value(TermId id, const Context& context) {
    budget_.tick();
    const Term& term = expression_[id];
    const std::vector<TermId>& operands = term.operands;
    const auto holds = [&](TermId operand) { return to_boolean(value(operand, context)); };
    const auto number = [&](std::size_t index) {
      return to_number(value(operands[index], context), tree_);
    };
    switch (term.kind) {
      case TermKind::kOr: return std::any_of(operands.begin(), operands.end(), holds);
      case TermKind::kAnd: return std::all_of(operands.begin(), operands.end(), holds);
      case TermKind::kAdd: return number(0) + number(1);
      case TermKind::kSubtract: return number(0) - number(1);
      case TermKind::kMultiply: return number(0) * number(1);
      case TermKind::kDivide: return number(0) / number(1);
      case TermKind::kModulo: return std::fmod(number(0), number(1));
      case TermKind::kNegate: return -number(0);
      case TermKind::kLiteral: return term.literal;
      case TermKind::kNumber: return term.number;
      case TermKind::kRoot: return NodeSet{Tree::kDocument};
      case TermKind::kUnion: return unite(operands, context);
      case TermKind::kPath: return follow(term, context);
      case TermKind::kFilter:
        return NodeSet(
            filter(nodes(operands[0], context).values(), std::span(operands).subspan(1)));
      case TermKind::kCall: return call(term, context);
      case TermKind::kVariable: give_up(term);
      default: return compare(term.kind, value(operands[0], context), value(operands[1], context));
    }
  }

 private:
  [[noreturn]] void give_up(const Term& term) const {
    throw LimitReached(expression_.position_at(term.span.begin), "not-evaluated",
                       fmt::format("no example can be confirmed, since a document alone does not "
                                   "give {} a value",
                                   quote(expression_.text_of(term.span))));
  }

  NodeSet nodes(TermId id, const Context& context) { return std::get<NodeSet>(value(id, context)); }

  NodeSet unite(const std::vector<TermId>& members, const Context& context) {
    NodeSet all;
    for (const TermId member : members) all = all | nodes(member, context);
    return all;
  }

  NodeSet follow(const Term& path, const Context& context) {
    NodeSet current =
        path.operands.empty() ? NodeSet{context.node} : nodes(path.operands[0], context);
    for (const Step& step : path.steps) {
      std::vector<TreeNodeId> reached;
      for (const TreeNodeId from : current) {
        std::vector<TreeNodeId> found = tree_.along(step.axis, from);
        // A large example can take quadratic time, which this bounds.
        budget_.add_states(found.size());
        std::erase_if(found, [&](TreeNodeId id) { return !passes(step, tree_[id]); });
        found = filter(std::move(found), step.predicates);
        reached.insert(reached.end(), found.begin(), found.end());
      }
      current = NodeSet(std::move(reached));
    }
    return current;
  }

  std::vector<TreeNodeId> filter(std::vector<TreeNodeId> found,
                                 std::span<const TermId> predicates) {
    for (const TermId predicate : predicates) {
      std::vector<TreeNodeId> kept;
      for (std::size_t index = 0; index < found.size(); ++index) {
        const Value verdict = value(predicate, {found[index], index + 1, found.size()});
        const double* position = std::get_if<double>(&verdict);
        if (position != nullptr ? *position == static_cast<double>(index + 1)
                                : to_boolean(verdict)) {
          kept.push_back(found[index]);
        }
      }
      found = std::move(kept);
    }
    return found;
  }

  // What stands for `operand` in a comparison with `other`.
  [[nodiscard]] std::vector<Value> atoms(const Value& operand, const Value& other) const {
    const auto* set = std::get_if<NodeSet>(&operand);
    if (set == nullptr) return {operand};
    if (std::holds_alternative<bool>(other)) return {Value(!set->empty())};
    std::vector<Value> strings;
    for (const TreeNodeId id : *set) strings.emplace_back(tree_.string_value(id));
    return strings;
  }

  bool compare(TermKind relation, const Value& left, const Value& right) {
    const std::vector<Value> others = atoms(right, left);
    for (const Value& one : atoms(left, right)) {
      budget_.add_states(others.size());
      for (const Value& other : others) {
        if (compare_atoms(relation, one, other)) return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool compare_atoms(TermKind relation, const Value& left, const Value& right) const {
    const double first = to_number(left, tree_);
    const double second = to_number(right, tree_);
    switch (relation) {
      case TermKind::kLess: return first < second;
      case TermKind::kLessOrEqual: return first <= second;
      case TermKind::kGreater: return first > second;
      case TermKind::kGreaterOrEqual: return first >= second;
      default: break;
    }
    bool are_equal = left == right;
    if (std::holds_alternative<bool>(left) || std::holds_alternative<bool>(right)) {
      are_equal = to_boolean(left) == to_boolean(right);
    } else if (left.index() != right.index()) {
      are_equal = first == second;
    }
    return are_equal == (relation == TermKind::kEqual);
  }

  Value call(const Term& term, const Context& context) {
    if (term.calls("last")) return static_cast<double>(context.size);
    if (term.calls("position")) return static_cast<double>(context.position);
    if (term.calls("true") || term.calls("false")) return term.calls("true");
    std::vector<Value> arguments;
    arguments.reserve(term.operands.size());
    for (const TermId operand : term.operands) arguments.push_back(value(operand, context));
    if (arguments.empty()) arguments.emplace_back(NodeSet{context.node});
    const Value& first = arguments.front();
    if (term.calls("boolean")) return to_boolean(first);
    if (term.calls("not")) return !to_boolean(first);
    if (term.calls("lang")) return has_language(context.node, to_string(first, tree_));
    if (term.calls("number")) return to_number(first, tree_);
    if (term.calls("floor")) return std::floor(to_number(first, tree_));
    if (term.calls("ceiling")) return std::ceil(to_number(first, tree_));
    if (term.calls("round")) return round_half_up(to_number(first, tree_));
    if (const auto* set = std::get_if<NodeSet>(&first)) {
      if (std::optional<Value> result = call_on_nodes(term, *set)) return std::move(*result);
    }
    return call_on_strings(term, arguments);
  }

  [[nodiscard]] std::optional<Value> call_on_nodes(const Term& term, const NodeSet& set) const {
    if (term.calls("count")) return static_cast<double>(set.size());
    if (term.calls("sum")) {
      double total = 0;
      for (const TreeNodeId id : set) total += to_number(tree_.string_value(id));
      return total;
    }
    const TreeNode& first = tree_[set.empty() ? Tree::kDocument : *set.begin()];
    if (term.calls("local-name")) return first.name.local;
    if (term.calls("namespace-uri")) return first.name.uri;
    if (term.calls("name")) return first.written_name();
    return std::nullopt;
  }

  [[nodiscard]] Value call_on_strings(const Term& term, const std::vector<Value>& arguments) const {
    const auto string = [&](std::size_t index) { return to_string(arguments[index], tree_); };
    std::string text = string(0);
    if (term.calls("string")) return text;
    if (term.calls("string-length")) return static_cast<double>(count_characters(text));
    if (term.calls("normalize-space")) return collapse_space(text);
    if (term.calls("starts-with")) return text.starts_with(string(1));
    if (term.calls("contains")) return text.find(string(1)) != std::string::npos;
    if (term.calls("translate")) return translate(text, string(1), string(2));
    if (term.calls("concat")) {
      for (std::size_t index = 1; index < arguments.size(); ++index) text += string(index);
      return text;
    }
    if (term.calls("substring-before") || term.calls("substring-after")) {
      const std::size_t at = text.find(string(1));
      if (at == std::string::npos) return std::string();
      return term.calls("substring-before") ? text.substr(0, at)
                                            : text.substr(at + string(1).size());
    }
    if (!term.calls("substring")) give_up(term);
    const auto rounded = [&](std::size_t index) {
      return round_half_up(to_number(arguments[index], tree_));
    };
    return substring(text, rounded(1), arguments.size() == 2 ? HUGE_VAL : rounded(1) + rounded(2));
  }

  [[nodiscard]] bool has_language(TreeNodeId node, const std::string& language) const {
    for (const TreeNodeId holder : tree_.along(Axis::kAncestorOrSelf, node)) {
      for (const TreeNodeId id : tree_.along(Axis::kAttribute, holder)) {
        if (tree_[id].name.uri != kXmlNamespace || tree_[id].name.local != "lang") continue;
        return in_lower_case(tree_[id].value + '-').starts_with(in_lower_case(language + '-'));
      }
    }
    return false;
  }

  const TypedExpression& expression_;
  const Tree& tree_;
  Budget& budget_;
};

}  // namespace

Value evaluate(const TypedExpression& expression, TermId term, const Tree& tree, TreeNodeId context,
               Budget& budget) {
  return Evaluator(expression, tree, budget).value(term, {context});
}

bool to_boolean(const Value& value) {
  if (const auto* set = std::get_if<NodeSet>(&value)) return !set->empty();
  if (const auto* text = std::get_if<std::string>(&value)) return !text->empty();
  if (const auto* number = std::get_if<double>(&value)) return *number != 0 && !std::isnan(*number);
  return std::get<bool>(value);
}

double to_number(const Value& value, const Tree& tree) {
  if (const auto* number = std::get_if<double>(&value)) return *number;
  if (const auto* truth = std::get_if<bool>(&value)) return *truth ? 1 : 0;
  return to_number(to_string(value, tree));
}

std::string to_string(const Value& value, const Tree& tree) {
  if (const auto* set = std::get_if<NodeSet>(&value)) {
    return set->empty() ? "" : tree.string_value(*set->begin());
  }
  if (const auto* number = std::get_if<double>(&value)) return numeral_of(*number);
  if (const auto* truth = std::get_if<bool>(&value)) return *truth ? "true" : "false";
  return std::get<std::string>(value);
}

std::string numeral_of(double number) {
  if (std::isnan(number)) return "NaN";
  if (std::isinf(number)) return number > 0 ? "Infinity" : "-Infinity";
  if (number == 0) return "0";
  constexpr std::size_t kLongestNumeral = 400;
  std::array<char, kLongestNumeral> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number,
                                       std::chars_format::fixed)
                             .ptr};
}

}  // namespace hedge::xpath
