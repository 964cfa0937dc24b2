#include "typecheck/transducer.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/definitions.h"
#include "datatype/build.h"
#include "ha/datatypes.h"
#include "ha/invariants.h"
#include "ha/names.h"
#include "typecheck/domain.h"
#include "word/model_syntax.h"

namespace hedge::typecheck {
namespace {

using ha::NameRole;
using schema::NameClass;

class Reader {
 public:
  Reader(std::string_view text, const SourceName& file, Diagnostics& diagnostics, Budget& budget)
      : lexer_(text, file),
        diagnostics_(diagnostics),
        budget_(budget),
        names_(lexer_, budget),
        datatypes_(lexer_, names_, diagnostics, budget),
        result_{.patterns = word::Expressions(budget.limits()), .source = file},
        patterns_(lexer_, result_.patterns, budget, [this] { return read_atom(); }) {
    states_.define("text");
  }

  Transducer read() && {
    lexer_.expect_header("btt", 1);
    bool has_final_statement = false;
    while (!lexer_.at_end()) {
      const bool is_rule =
          std::string_view("([-").find(lexer_.peek_past_name()) != std::string::npos;
      if (!is_rule && lexer_.accept_keyword("final")) {
        has_final_statement = true;
        read_final_states();
      } else if (!is_rule && lexer_.accept_keyword("datatype")) {
        datatypes_.read_definition();
      } else if (is_rule || lexer_.peek_name() == "names" || !names_.accept_statement()) {
        read_rule();
      }
    }
    states_.report_undefined(diagnostics_);
    if (!has_final_statement) {
      diagnostics_.error(
          {result_.source}, "missing-final",
          "the file has no \"final\" statement to name the document element's state");
    }
    let_names_win_over_wildcards();
    result_.state_count = states_.size();
    result_.prefixes = names_.prefixes();
    ha::check_invariants(domain_of(result_, budget_), diagnostics_, budget_);
    return std::move(result_);
  }

 private:
  StateId read_state() {
    const SourcePosition position = lexer_.position();
    const std::size_t start = lexer_.offset();
    const StateId state = states_.use(lexer_.name("a state"), position);
    if (state == kText) lexer_.fail_at(start, "only text can have the state \"text\"");
    return state;
  }

  void read_final_states() {
    if (lexer_.accept_keyword("nothing")) return;
    do {
      result_.final_states.push_back(read_state());
    } while (lexer_.accept_mark("|"));
  }

  void read_rule() {
    rule_ = {.position = lexer_.position()};
    variables_.clear();
    if (lexer_.accept("$")) {
      rule_.kind = Rule::Kind::kEpsilon;
      rule_.names = NameClass::any();
      const VariableId variable = read_bound_variable();
      rule_.pattern = result_.patterns.letter(rule_.captures.add({read_state(), variable}));
    } else {
      rule_.names = names_.name_class(NameRole::kElement);
      if (lexer_.accept_mark("[")) read_tests();
      rule_.pattern = lexer_.peek() == '(' ? patterns_.group() : word::kEmptyWord;
    }
    lexer_.expect_mark("->");
    rule_.target = read_state();
    states_.define(std::string(states_.name(rule_.target)));
    read_list([this] { rule_.output.push_back(read_item()); });
    result_.rules.add(std::move(rule_));
  }

  // Reads `(a, b, ...)` or `()`.
  template <class ReadOne>
  void read_list(ReadOne read_one) {
    lexer_.expect_mark("(");
    if (lexer_.accept_mark(")")) return;
    do {
      read_one();
    } while (lexer_.accept_mark(","));
    if (!lexer_.accept_mark(")")) lexer_.fail_expecting("\",\" or \")\"");
  }

  void read_tests() {
    do {
      const std::size_t start = lexer_.offset();
      const bool is_negated = lexer_.accept_keyword("not");
      lexer_.expect_mark("@");
      const ExpandedName name = names_.single_name(NameRole::kAttribute);
      if (rule_.test_of(name) != nullptr) lexer_.fail_at(start, "the attribute is tested twice");
      const bool has_type = lexer_.peek() == '<';
      const datatype::DatatypeRef type = has_type ? datatypes_.in_angles() : datatype::any_string();
      if (is_negated) {
        rule_.tests.push_back(
            {name, has_type ? datatype::except(datatype::any_string(), type) : datatype::nothing(),
             schema::Presence::kOptional});
      } else {
        rule_.tests.push_back({name, type, schema::Presence::kRequired});
      }
    } while (lexer_.accept_mark(","));
    lexer_.expect_mark("]");
  }

  // Reads `name:` after a `$`.
  VariableId read_bound_variable() {
    const auto [entry, is_new] = variables_.try_emplace(lexer_.word("a variable"));
    if (is_new) entry->second = rule_.variables.add(std::nullopt);
    lexer_.expect_mark(":");
    return entry->second;
  }

  word::ExprId read_atom() {
    if (lexer_.peek() == '@') {
      lexer_.fail("tests on attributes go in square brackets after the element's name");
    }
    if (lexer_.accept_keyword("text")) {
      return result_.patterns.letter(
          rule_.captures.add({kText, capturing_, datatype::any_string()}));
    }
    if (lexer_.peek() == '<') {
      return result_.patterns.letter(
          rule_.captures.add({kText, capturing_, datatypes_.in_angles()}));
    }
    if (lexer_.peek() != '$') {
      return result_.patterns.letter(rule_.captures.add({read_state(), capturing_}));
    }
    if (capturing_.valid()) lexer_.fail("a variable cannot be bound inside another");
    lexer_.expect("$");
    capturing_ = read_bound_variable();
    const word::ExprId captured = patterns_.term();
    capturing_ = {};
    return captured;
  }

  void need_element(std::string_view construct) const {
    if (rule_.kind == Rule::Kind::kElement) return;
    lexer_.fail(
        fmt::format("{} refers to the element that is read, and this rule reads none", construct));
  }

  // Reads a text or a variable.
  Item read_value() {
    if (lexer_.at_string()) return lexer_.string();
    const std::size_t start = lexer_.offset();
    if (!lexer_.accept("$")) lexer_.fail_expecting("a string or a variable");
    if (lexer_.accept("@")) {
      need_element("$@");
      const ExpandedName name = names_.single_name(NameRole::kAttribute);
      for (const VariableId known : rule_.variables.ids()) {
        if (rule_.variables[known] == name) return known;
      }
      return rule_.variables.add(name);
    }
    const std::string_view name = lexer_.word("a variable");
    if (!variables_.contains(name)) {
      lexer_.fail_at(start, fmt::format("the rule's left side has no variable ${}", name));
    }
    return variables_[name];
  }

  Item read_item() {
    if (lexer_.at_string() || lexer_.peek() == '$') return read_value();
    if (lexer_.peek() == '@') lexer_.fail("an attribute must be inside the element that it is for");
    const NestingGuard guard(budget_, lexer_.position());
    Constructor element;
    if (lexer_.accept_mark("*")) {
      need_element("*");
    } else {
      element.name = names_.single_name(NameRole::kElement);
    }
    if (lexer_.peek() == '(') {
      read_list([&] {
        if (lexer_.accept_mark("@")) return read_attribute(element);
        element.content.push_back(read_item());
      });
    }
    for (const Assignment& assignment : element.assignments) {
      element.copied = element.copied - NameClass::of(assignment.name);
    }
    return rule_.constructors.add(std::move(element));
  }

  void read_attribute(Constructor& element) {
    const std::size_t start = lexer_.offset();
    const NameClass names = names_.name_class(NameRole::kAttribute);
    if (!lexer_.accept_mark("=")) {
      need_element("a copied attribute");
      element.copied = element.copied | names;
      return;
    }
    const ExpandedName* name = names.single();
    if (name == nullptr || *name == ExpandedName{"", "xmlns"} || name->uri == kXmlnsNamespace) {
      lexer_.fail_at(start, "a value can be given only to one attribute, and not to xmlns");
    }
    for (const Assignment& earlier : element.assignments) {
      if (earlier.name == *name) lexer_.fail_at(start, "the attribute is given a value twice");
    }
    element.assignments.push_back({*name, read_value()});
  }

  void let_names_win_over_wildcards() {
    NameClass named;
    for (const Rule& rule : result_.rules) {
      if (rule.names.is_finite()) named = named | rule.names;
    }
    for (Rule& rule : result_.rules) {
      if (rule.kind == Rule::Kind::kElement && !rule.names.is_finite())
        rule.names = rule.names - named;
    }
  }

  Lexer lexer_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  ha::NameReader names_;
  ha::DatatypeReader datatypes_;
  Transducer result_;
  word::ModelParser patterns_;
  Definitions<StateId> states_{"state"};

  Rule rule_;
  std::map<std::string_view, VariableId> variables_;
  VariableId capturing_;
};

}  // namespace

std::size_t Rule::count_uses(VariableId variable) const {
  const Item wanted = variable;
  auto count = std::count(output.begin(), output.end(), wanted);
  for (const Constructor& element : constructors) {
    count += std::count(element.content.begin(), element.content.end(), wanted);
    for (const Assignment& assignment : element.assignments) count += assignment.value == wanted;
  }
  return static_cast<std::size_t>(count);
}

const AttributeTest* Rule::test_of(const ExpandedName& name) const {
  const auto found = std::find_if(tests.begin(), tests.end(),
                                  [&](const AttributeTest& test) { return test.name == name; });
  return found == tests.end() ? nullptr : &*found;
}

std::string_view Transducer::prefix_of(std::string_view uri) const {
  for (const schema::PrefixBinding& binding : prefixes) {
    if (binding.uri == uri && !binding.prefix.empty()) return binding.prefix;
  }
  return {};
}

Transducer read_transducer(std::string_view text, const SourceName& file, Diagnostics& diagnostics,
                           Budget& budget) {
  return Reader(text, file, diagnostics, budget).read();
}

}  // namespace hedge::typecheck
