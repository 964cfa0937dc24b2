#include "pushdown/syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/lexer.h"
#include "base/wording.h"

namespace hedge::pushdown {
namespace {

// `control <symbol ...>`. The two functions each read a name.
template <class ReadControl, class ReadSymbol>
Configuration configuration(Lexer& lexer, ReadControl control, ReadSymbol symbol) {
  Configuration read{control(), {}};
  lexer.expect_mark("<");
  while (!lexer.accept_mark(">")) read.stack.push_back(symbol());
  return read;
}

template <class IdType>
IdType known_name(Lexer& lexer, const Interner<IdType, std::string>& names, std::string_view what) {
  const std::size_t offset = lexer.offset();
  const std::string name = lexer.name_or_string(fmt::format("a {}", what));
  const IdType id = names.find(name);
  if (id.valid()) return id;
  lexer.fail_at(offset, fmt::format("the system has no {} {}{}", what, quote(name),
                                    did_you_mean(name, std::vector(names.begin(), names.end()))));
}

// Rules and heads may use `_`, which needs all the names. So the text is read twice: the first time
// only the names in the start and the rules count.
class SystemReader {
 public:
  SystemReader(std::string_view text, const SourceName& file, Budget& budget)
      : lexer_(text, file), budget_(budget) {}

  System read() && {
    lexer_.expect_header("pds", 1);
    if (!lexer_.accept_keyword("start")) lexer_.fail_expecting("\"start\"");
    system_.start = configuration(
        lexer_, [&] { return system_.controls.intern(name("a control")); },
        [&] { return symbol(); });
    const Lexer body = lexer_;
    statements();
    lexer_ = body;
    knows_names_ = true;
    statements();
    for (Rule& rule : system_.rules) rule.is_accepting = accepting_.holds_at(rule.from);
    add_implicit_propositions();
    return std::move(system_);
  }

 private:
  void statements() {
    while (!lexer_.at_end()) {
      budget_.tick();
      if (accept_keyword("accepting")) {
        add_heads(accepting_);
      } else if (accept_keyword("proposition")) {
        proposition();
      } else {
        rule();
      }
    }
  }

  // Before `<`, a keyword is the name of a control.
  bool accept_keyword(std::string_view keyword) {
    return lexer_.peek_name() == keyword && lexer_.peek_past_name() != '<' &&
           lexer_.accept_keyword(keyword);
  }

  std::string name(std::string_view what) {
    if (lexer_.peek_name() == "_") lexer_.fail_expecting(what);
    return lexer_.name_or_string(what);
  }

  Symbol symbol() { return system_.symbols.intern(name("a stack symbol")); }

  // Invalid for `_`.
  ControlId control_or_any() {
    return lexer_.accept_keyword("_") ? ControlId() : system_.controls.intern(name("a control"));
  }

  void rule() {
    const ControlId control = control_or_any();
    lexer_.expect_mark("<");
    const Symbol top = symbol();
    lexer_.expect_mark(">");
    lexer_.expect_mark("->");
    do {
      const Configuration to = configuration(
          lexer_, [&] { return control_or_any(); }, [&] { return symbol(); });
      if (!knows_names_) continue;
      if (control.valid()) {
        add_rule({control, top}, to);
      } else {
        for (const ControlId each : system_.controls.ids()) add_rule({each, top}, to);
      }
    } while (lexer_.accept_mark("|"));
  }

  void add_rule(Head from, Configuration to) {
    budget_.add_states();
    if (!to.control.valid()) to.control = from.control;
    system_.rules.add({from, std::move(to)});
  }

  template <class IdType>
  IdType pattern(const Interner<IdType, std::string>& names, std::string_view what) {
    if (lexer_.accept_keyword("_")) return {};
    if (knows_names_) return known_name(lexer_, names, what);
    lexer_.name_or_string(fmt::format("a {}", what));
    return {};
  }

  void add_heads(Proposition& proposition) {
    do {
      const ControlId control = pattern(system_.controls, "control");
      lexer_.expect_mark("<");
      const Symbol top = pattern(system_.symbols, "stack symbol");
      lexer_.expect_mark(">");
      if (knows_names_) proposition.heads.push_back({control, top});
    } while (lexer_.accept_mark("|"));
  }

  void proposition() {
    const std::size_t offset = lexer_.offset();
    Proposition defined{name("the name of a proposition"), {}};
    lexer_.expect_mark("=");
    add_heads(defined);
    if (!knows_names_) return;
    if (!proposition_names_.insert(defined.name).is_new) {
      lexer_.fail_at(offset,
                     fmt::format("the proposition {} is defined twice", quote(defined.name)));
    }
    system_.propositions.push_back(std::move(defined));
  }

  void add_implicit_propositions() {
    const std::size_t explicit_count = system_.propositions.size();
    const auto add = [&](const std::string& name, Head head) {
      const auto [id, is_new] = proposition_names_.insert(name);
      if (is_new) system_.propositions.push_back({name, {}});
      if (id.index() >= explicit_count) system_.propositions[id.index()].heads.push_back(head);
    };
    for (const ControlId each : system_.controls.ids()) add(system_.controls[each], {each, {}});
    for (const Symbol each : system_.symbols.ids()) add(system_.symbols[each], {{}, each});
  }

  Lexer lexer_;
  Budget& budget_;
  System system_;
  bool knows_names_ = false;
  Proposition accepting_;
  Interner<Id<struct PropositionTag>, std::string> proposition_names_;
};

std::string spelling(const std::string& name) {
  return name == "_" ? string_literal(name) : name_literal(name);
}

}  // namespace

System read_system(std::string_view text, const SourceName& file, Budget& budget) {
  return SystemReader(text, file, budget).read();
}

Configuration read_configuration(std::string_view text, const SourceName& file,
                                 const System& system) {
  Lexer lexer(text, file);
  Configuration read = configuration(
      lexer, [&] { return known_name(lexer, system.controls, "control"); },
      [&] { return known_name(lexer, system.symbols, "stack symbol"); });
  lexer.expect_end();
  return read;
}

std::string to_string(const Configuration& configuration, const System& system) {
  std::string stack;
  for (const Symbol symbol : configuration.stack) {
    stack += (stack.empty() ? "" : " ") + spelling(system.symbols[symbol]);
  }
  return fmt::format("{} <{}>", spelling(system.controls[configuration.control]), stack);
}

std::string to_string(const Run& run, const System& system, Budget& budget) {
  Configuration current = system.start;
  std::string text = to_string(current, system) + '\n';
  Count symbols = 0;
  const auto follow = [&](const std::vector<RuleId>& rules, std::string_view indent) {
    for (const RuleId rule : rules) {
      budget.tick();
      apply(system.rules[rule], current);
      budget.require(Limit::kWitnessSize, symbols += current.stack.size() + 1);
      text += fmt::format("{}{}\n", indent, to_string(current, system));
    }
  };
  follow(run.prefix, "");
  if (run.cycle.empty()) return text;
  text += "cycle{\n";
  follow(run.cycle, "  ");
  return text + "}\n";
}

}  // namespace hedge::pushdown
