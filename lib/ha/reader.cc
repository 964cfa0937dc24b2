// Models are read into a store of their own, in which an element letter is a state. When all rules
// are known, each state becomes the choice of the element types that its rules define.
#include "ha/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/definitions.h"
#include "datatype/build.h"
#include "ha/datatypes.h"
#include "ha/invariants.h"
#include "ha/key_paths.h"
#include "ha/names.h"
#include "schema/editing.h"
#include "word/derivative.h"
#include "word/model_syntax.h"

namespace hedge::ha {
namespace {

using schema::ContentId;
using schema::ElementId;
using schema::ValueConstraint;
using word::ExprId;
using StateId = Id<struct NamedStateTag>;
using NamedContentId = Id<struct NamedContentTag>;

constexpr Count kVersion = 1;

class Reader {
 public:
  Reader(std::string_view text, const SourceName& file, Diagnostics& diagnostics, Budget& budget)
      : lexer_(text, file),
        diagnostics_(diagnostics),
        budget_(budget),
        names_(lexer_, budget),
        datatypes_(lexer_, names_, diagnostics, budget),
        store_(budget.limits()),
        models_(lexer_, store_, budget, [this] { return read_atom(); }),
        schema_(budget.limits()) {
    schema_.source = file;
    schema_.id_rules = schema::IdRules::kChecked;
  }

  schema::Schema read() && {
    lexer_.expect_header("ha", kVersion);
    while (!lexer_.at_end()) {
      try {
        read_statement();
      } catch (LimitReached& failure) {
        failure.locate(lexer_.position());
        throw;
      }
    }
    if (report_missing_parts()) return std::move(schema_);
    resolve_states();
    check_invariants(schema_, diagnostics_, budget_);
    schema_.name_matching = names_.matching();
    schema_.prefixes = names_.prefixes();
    return std::move(schema_);
  }

 private:
  void read_statement() {
    const char after = lexer_.peek_past_name();
    if (after == '=' || after == '(' || after == '[') return read_rule(after);
    if (names_.accept_statement()) return;
    if (lexer_.accept_keyword("root")) return read_roots();
    if (lexer_.accept_keyword("let")) return read_let();
    if (lexer_.accept_keyword("datatype")) return datatypes_.read_definition();
    if (lexer_.accept_keyword("content")) return read_content();
    if (lexer_.accept_keyword("types")) return read_type_table();
    using Kind = schema::IdentityConstraint::Kind;
    if (lexer_.accept_keyword("unique")) return read_constraint(Kind::kUnique);
    if (lexer_.accept_keyword("key")) return read_constraint(Kind::kKey);
    if (lexer_.accept_keyword("keyref")) return read_constraint(Kind::kKeyRef);
    if (lexer_.accept_keyword("entity")) {
      schema_.unparsed_entities.push_back(read_value(lexer_));
    } else if (lexer_.accept_keyword("ids")) {
      schema_.id_rules = read_choice<schema::IdRules>({"unchecked", "checked", "one-per-element"});
    } else if (lexer_.accept_keyword("undeclared")) {
      if (!lexer_.accept_keyword("root")) lexer_.fail_expecting("\"root\"");
      undeclared_root_position_ = lexer_.position();
      undeclared_root_ = use(states_, "a state");
    } else {
      lexer_.fail_expecting("a rule such as a(b, c*), or a statement such as \"root a\"");
    }
  }

  // The keywords are in the order of the enumeration.
  template <class Enumeration>
  Enumeration read_choice(std::initializer_list<std::string_view> keywords) {
    std::vector<std::string> quoted;
    for (const std::string_view keyword : keywords) {
      if (lexer_.accept_keyword(keyword)) return static_cast<Enumeration>(quoted.size());
      quoted.push_back(quote(keyword));
    }
    lexer_.fail_expecting(list_of(quoted, "or"));
  }

  template <class IdType>
  IdType use(Definitions<IdType>& definitions, std::string_view what) {
    const SourcePosition position = lexer_.position();
    return definitions.use(lexer_.name(what), position);
  }

  template <class ReadOption>
  void read_options(ReadOption read_option) {
    if (!lexer_.accept_mark("[")) return;
    do {
      read_option();
    } while (lexer_.accept_mark(","));
    lexer_.expect_mark("]");
  }

  bool accept_option(std::string_view name) {
    if (!lexer_.accept_keyword(name)) return false;
    lexer_.expect_mark("=");
    return true;
  }

  bool accept_value_option(std::optional<ValueConstraint>& value) {
    const bool is_fixed = accept_option("fixed");
    if (!is_fixed && !accept_option("default")) return false;
    value = {is_fixed ? ValueConstraint::Kind::kFixed : ValueConstraint::Kind::kDefault,
             read_value(lexer_), names_.scope()};
    return true;
  }

  bool accept_blanks_option(ContentId content) {
    if (!accept_option("blanks")) return false;
    schema_.contents[content].blanks = read_choice<schema::Blanks>({"ignored", "forbidden"});
    return true;
  }

  void read_roots() {
    has_root_statement_ = true;
    if (lexer_.accept_keyword("nothing")) return;
    do {
      roots_.insert(use(states_, "a state"));
    } while (lexer_.accept_mark("|"));
  }

  void read_let() {
    const SourcePosition position = lexer_.position();
    const std::string name(lexer_.name("a name for the model"));
    lexer_.expect_mark("=");
    if (!lets_.emplace(name, models_.model()).second) {
      diagnostics_.error(position, "duplicate-definition",
                         fmt::format("the model {} is already defined", quote(name)));
    }
  }

  ExprId read_atom() {
    const SourcePosition position = lexer_.position();
    if (lexer_.accept_mark("@")) return read_attribute(position);
    if (lexer_.accept_mark("%")) return read_let_reference(position);
    if (lexer_.peek() == '<') return letter(schema_.texts.add({datatypes_.in_angles(), position}));
    if (lexer_.accept_keyword("text")) {
      if (!any_text_.valid()) any_text_ = schema_.texts.add({datatype::any_string(), position});
      return store_.star(letter(any_text_));
    }
    return letter(ElementId(use(states_, "a state, \"text\", an attribute or a datatype").index()));
  }

  template <class RuleId>
  ExprId letter(RuleId rule) {
    return store_.letter(schema::to_letter(rule));
  }

  ExprId read_let_reference(const SourcePosition& position) {
    const std::string_view name = lexer_.name("the name of a model");
    if (const auto known = lets_.find(name); known != lets_.end()) return known->second;
    std::vector<std::string> known;
    for (const auto& [other, model] : lets_) known.push_back(other);
    diagnostics_.error(position, "undefined-name",
                       fmt::format("no model {} is defined before this place{}", quote(name),
                                   did_you_mean(name, known)));
    return word::kEmptyWord;
  }

  ExprId read_attribute(const SourcePosition& position) {
    schema::AttributeRule rule{names_.name_class(NameRole::kAttribute), datatype::any_string(),
                               std::nullopt, position};
    if (lexer_.peek() == '<') rule.type = datatypes_.in_angles();
    read_options([&] {
      if (!accept_value_option(rule.value)) lexer_.fail_expecting(R"("default" or "fixed")");
      datatype::DatatypeRef only = datatypes_.only(rule.type, rule.value->text, position);
      if (rule.value->kind == ValueConstraint::Kind::kFixed) rule.type = std::move(only);
    });
    return rule.names.empty() ? word::kNothing : letter(schema_.attributes.add(std::move(rule)));
  }

  ContentId content_of(NamedContentId named) {
    if (!named_contents_.grow_to(named).valid()) named_contents_[named] = schema_.contents.add({});
    return named_contents_[named];
  }

  void read_content() {
    const SourcePosition position = lexer_.position();
    const std::string name(lexer_.name("a name for the content"));
    const ContentId id = content_of(contents_.define_once(name, position, diagnostics_));
    schema_.contents[id] = {.model = models_.group(), .name = name, .position = position};
    read_options([&] {
      if (!accept_blanks_option(id)) lexer_.fail_expecting("\"blanks\"");
    });
  }

  void read_type_table() {
    const SourcePosition position = lexer_.position();
    const schema::TypeChoiceId id =
        tables_.define_once(lexer_.name("a name for the table"), position, diagnostics_);
    std::map<ExpandedName, ContentId> entries;
    lexer_.expect_mark("(");
    while (!lexer_.accept_mark(")")) {
      if (!entries.empty()) lexer_.expect_mark(",");
      const std::size_t start = lexer_.offset();
      const ExpandedName name = names_.single_name(NameRole::kElement);
      lexer_.expect_mark("=");
      if (!entries.emplace(name, content_of(use(contents_, "a content"))).second) {
        lexer_.fail_at(start, "the table already has this type");
      }
    }
    std::vector<schema::NamedContent>& table = schema_.type_choices.grow_to(id);
    for (const auto& [name, content] : entries) table.push_back({name, content});
  }

  void read_constraint(schema::IdentityConstraint::Kind kind) {
    schema::IdentityConstraint constraint{.kind = kind, .position = lexer_.position()};
    constraint.name = names_.single_name(NameRole::kElement);
    const schema::ConstraintId id =
        constraints_.define_once(to_string(constraint.name), constraint.position, diagnostics_);
    read_key_paths(lexer_, names_, constraint);
    if (kind == schema::IdentityConstraint::Kind::kKeyRef) {
      if (!lexer_.accept_keyword("refers")) lexer_.fail_expecting("\"refers\"");
      constraint.referenced = use_constraint();
    }
    schema_.constraints.grow_to(id) = std::move(constraint);
  }

  schema::ConstraintId use_constraint() {
    const SourcePosition position = lexer_.position();
    return constraints_.use(to_string(names_.single_name(NameRole::kElement)), position);
  }

  // `after_name` is what follows the rule's first name.
  void read_rule(char after_name) {
    schema::ElementType type{.position = lexer_.position()};
    const std::string_view state_name =
        after_name == '=' ? lexer_.name("a state") : Lexer(lexer_).name("a name");
    if (after_name == '=') lexer_.expect_mark("=");
    type.names = names_.name_class(NameRole::kElement);
    const bool has_model = lexer_.peek() == '(';
    if (has_model) {
      type.content = schema_.contents.add({.model = models_.group(), .position = type.position});
    }
    bool has_body = has_model;
    read_options([&] {
      if (!has_body && accept_option("content")) {
        type.content = content_of(use(contents_, "a content"));
        has_body = true;
      } else if (!has_body && lexer_.accept_keyword("abstract")) {
        has_body = true;
      } else if (!has_model || !accept_blanks_option(type.content)) {
        read_element_option(type);
      }
    });
    if (!has_body) {
      throw SyntaxError(type.position, "syntax",
                        "the rule needs a model in parentheses, [content = C] or [abstract]");
    }
    types_of_state_.grow_to(states_.define(state_name))
        .push_back(schema_.elements.add(std::move(type)));
  }

  void read_element_option(schema::ElementType& type) {
    const auto instance_rules = [&type]() -> schema::InstanceRules& {
      return type.instance ? *type.instance : type.instance.emplace();
    };
    if (accept_option("nil")) {
      instance_rules().nil = read_choice<schema::Nil>({"forbidden", "allowed", "ignored"});
    } else if (accept_option("types")) {
      instance_rules().types = use(tables_, "a table of types");
    } else if (accept_option("constraint")) {
      type.constraints.push_back(use_constraint());
    } else if (!accept_value_option(type.value)) {
      lexer_.fail_expecting("an option that fits the rule, such as \"nil\" or \"default\"");
    }
  }

  // True if there are any.
  bool report_missing_parts() {
    const std::size_t before = diagnostics_.error_count();
    states_.report_undefined(diagnostics_);
    contents_.report_undefined(diagnostics_);
    tables_.report_undefined(diagnostics_);
    constraints_.report_undefined(diagnostics_);
    if (!has_root_statement_) {
      diagnostics_.error({schema_.source}, "missing-root",
                         "the file has no \"root\" statement to name the document element's state");
    }
    if (undeclared_root_.valid() && types_of_state_.grow_to(undeclared_root_).size() > 1) {
      diagnostics_.error(undeclared_root_position_, "undeclared-root",
                         "the state of the undeclared root must have exactly one rule");
    }
    return diagnostics_.error_count() > before;
  }

  void resolve_states() {
    word::Substitution resolve(store_, schema_.expressions, [this](word::LetterId letter) {
      if (schema::kind_of(letter) != schema::LetterKind::kElement) {
        return schema_.expressions.letter(letter);
      }
      std::vector<ExprId> options;
      for (const ElementId type : types_of_state_[StateId(schema::element_of(letter).index())]) {
        options.push_back(schema_.letter(type));
      }
      return schema_.expressions.choice(options);
    });
    for (schema::Content& content : schema_.contents) {
      content.model = resolve(content.model);
      schema::separate_attributes(schema_, content);
    }
    for (const StateId root : roots_) {
      schema_.roots.insert(schema_.roots.end(), types_of_state_[root].begin(),
                           types_of_state_[root].end());
    }
    if (undeclared_root_.valid()) schema_.undeclared_root = types_of_state_[undeclared_root_][0];
  }

  Lexer lexer_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  NameReader names_;
  DatatypeReader datatypes_;
  word::Expressions store_;
  word::ModelParser models_;
  schema::Schema schema_;

  Definitions<StateId> states_{"state"};
  Definitions<NamedContentId> contents_{"content"};
  Definitions<schema::TypeChoiceId> tables_{"table of types"};
  Definitions<schema::ConstraintId> constraints_{"constraint"};
  std::map<std::string, ExprId, std::less<>> lets_;
  IdVector<StateId, std::vector<ElementId>> types_of_state_;
  IdVector<NamedContentId, ContentId> named_contents_;
  schema::TextId any_text_;
  SortedSet<StateId> roots_;
  bool has_root_statement_ = false;
  StateId undeclared_root_;
  SourcePosition undeclared_root_position_;
};

}  // namespace

schema::Schema read_ha(std::string_view text, const SourceName& file, Diagnostics& diagnostics,
                       Budget& budget) {
  return Reader(text, file, diagnostics, budget).read();
}

bool looks_like_ha(std::string_view text) {
  Lexer lexer(text, {});
  return lexer.accept_keyword("ha") && lexer.peek() >= '0' && lexer.peek() <= '9';
}

}  // namespace hedge::ha
