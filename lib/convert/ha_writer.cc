// Writes a schema in the .ha format, which can say all that the compiled form does.
#include <fmt/core.h>

#include <array>

#include "base/lexer.h"
#include "convert/ha_terms.h"
#include "convert/writers.h"
#include "datatype/build.h"
#include "word/model_syntax.h"

namespace hedge::convert {
namespace {

using schema::Content;
using schema::ContentId;
using schema::ElementId;
using word::ExprId;
using word::Op;
using NameRole = HaTerms::NameRole;

std::string in_brackets(const std::vector<std::string>& options) {
  return options.empty() ? "" : " [" + join(options, ", ") + ']';
}

std::string paragraph(const std::string& lines) { return lines.empty() ? "" : '\n' + lines; }

class HaWriter {
 public:
  HaWriter(const schema::Schema& schema, Budget& budget)
      : schema_(schema),
        budget_(budget),
        terms_(schema, budget),
        outline_(budget.limits()),
        content_names_(schema.contents.size()),
        table_names_(schema.type_choices.size()) {
    UniqueNames names;
    for (const ElementId id : schema.elements.ids()) {
      states_.add(names.give(name_hint(schema, id), "any"));
    }
  }

  std::string run() {
    name_shared_contents();
    outline_models();
    std::string contents;
    for (const ContentId id : schema_.contents.ids()) {
      if (content_names_[id].empty()) continue;
      std::vector<std::string> options;
      const std::string model = body(schema_.contents[id], options);
      contents += fmt::format("content {}{}{}\n", content_names_[id], model, in_brackets(options));
    }
    const std::string tables = type_tables();
    std::string constraints;
    for (const schema::IdentityConstraint& each : schema_.constraints)
      constraints += constraint(each);
    std::string rules;
    for (const ElementId id : schema_.elements.ids()) rules += rule(id);
    return "ha 1\n" + terms_.declarations() + paragraph(whole_schema_statements()) +
           paragraph(lets_) + paragraph(contents) + paragraph(tables) + paragraph(constraints) +
           paragraph(rules);
  }

 private:
  [[nodiscard]] std::string state(ElementId id) const {
    const std::string& name = states_[id];
    return name == "text" || name == "empty" || name == "nothing" ? '\\' + name : name;
  }

  [[nodiscard]] std::string whole_schema_statements() const {
    std::vector<std::string> roots;
    roots.reserve(schema_.roots.size());
    for (const ElementId root : schema_.roots) roots.push_back(state(root));
    std::string text = fmt::format("root {}\n", roots.empty() ? "nothing" : join(roots, " | "));
    if (schema_.undeclared_root.valid()) {
      text += fmt::format("undeclared root {}\n", state(schema_.undeclared_root));
    }
    if (schema_.id_rules == schema::IdRules::kUnchecked) text += "ids unchecked\n";
    if (schema_.id_rules == schema::IdRules::kOnePerElement) text += "ids one-per-element\n";
    for (const std::string& entity : schema_.unparsed_entities) {
      text += fmt::format("entity {}\n", string_literal(entity));
    }
    return text;
  }

  // A content that only one element type uses is written in its rule.
  void name_shared_contents() {
    UniqueNames contents;
    UniqueNames tables;
    const auto give_name = [&](ContentId id, std::string_view hint) {
      if (content_names_[id].empty()) content_names_[id] = contents.give(hint, "content");
    };
    IdVector<ContentId, bool> is_used(schema_.contents.size(), false);
    for (const schema::ElementType& type : schema_.elements) {
      const std::string hint = type.content.valid() ? schema_.contents[type.content].name : "";
      const schema::TypeChoiceId table =
          type.instance ? type.instance->types : schema::TypeChoiceId();
      if (table.valid() && table_names_[table].empty()) {
        table_names_[table] = tables.give(hint, "types");
        for (const auto& [name, content] : schema_.type_choices[table])
          give_name(content, name.local);
      }
      if (!type.content.valid()) continue;
      if (is_used[type.content]) give_name(type.content, hint);
      is_used[type.content] = true;
    }
    for (const ContentId id : schema_.contents.ids()) {
      if (is_used[id] || !content_names_[id].empty()) models_.push_back(schema_.contents[id].model);
    }
  }

  ExprId term(const std::string& spelling) { return outline_.letter(spellings_.intern(spelling)); }

  std::string text_of(ExprId outline) {
    return word::to_text(
        outline_, outline, [this](word::LetterId letter) { return spellings_[letter]; }, budget_);
  }

  // Copies the models, operands first, into a store whose letters are pieces of text. A part that
  // gets a `let` is such a letter too.
  void outline_models() {
    const word::Expressions& store = schema_.expressions;
    const IdVector<ExprId, Placement> placements = place_parts(store, models_);
    UniqueNames names;
    for (const ExprId expr : store.ids()) {
      ExprId outline = placements[expr] == Placement::kUnused ? ExprId() : outline_of(expr);
      if (placements[expr] == Placement::kDefinition) {
        const std::string name = names.give("part", {});
        lets_ += fmt::format("let {} = {}\n", name, text_of(outline));
        outline = term('%' + name);
      }
      outlines_.add(outline);
    }
  }

  ExprId outline_of(ExprId expr) {
    const word::Expressions& store = schema_.expressions;
    std::vector<ExprId> parts;
    for (const ExprId operand : store.operands(expr)) parts.push_back(outlines_[operand]);
    switch (store.op(expr)) {
      case Op::kLetter: return term(letter(store.letter_of(expr)));
      case Op::kSequence: return outline_.sequence(parts);
      case Op::kChoice: return outline_.choice(parts);
      case Op::kInterleave: return outline_.interleave(parts);
      case Op::kRepeat:
        if (parts[0] == term("<string>") && store.bounds(expr) == word::Bounds{0, kUnbounded}) {
          return term("text");
        }
        return outline_.repeat(parts[0], store.bounds(expr));
      default: return expr;
    }
  }

  std::string letter(word::LetterId id) {
    switch (schema::kind_of(id)) {
      case schema::LetterKind::kElement: return state(schema::element_of(id));
      case schema::LetterKind::kAttribute: return attribute(schema::attribute_of(id));
      default: return '<' + terms_.type(schema_.texts[schema::text_of(id)].type, "text") + '>';
    }
  }

  std::string attribute(schema::AttributeId id) {
    const schema::AttributeRule& rule = schema_.attributes[id];
    std::string text = '@' + terms_.names(rule.names, NameRole::kAttribute);
    if (*rule.type != *datatype::any_string()) {
      const ExpandedName* name = rule.names.single();
      text += '<' + terms_.type(rule.type, name == nullptr ? "attribute" : name->local) + '>';
    }
    return rule.value ? text + '[' + value_option(*rule.value, *rule.type) + ']' : text;
  }

  std::string value_option(const schema::ValueConstraint& value, const datatype::Datatype& type) {
    return fmt::format(
        "{} = {}", value.kind == schema::ValueConstraint::Kind::kFixed ? "fixed" : "default",
        terms_.value(value.text, type, value.scope ? *value.scope : datatype::no_namespaces()));
  }

  std::string body(const Content& content, std::vector<std::string>& options) {
    if (content.blanks == schema::Blanks::kForbidden) options.emplace_back("blanks = forbidden");
    std::vector<ExprId> items;
    for (const schema::AttributeUse& use : content.attributes) {
      const ExprId item = term(attribute(use.rule));
      items.push_back(use.presence == schema::Presence::kOptional ? outline_.optional(item) : item);
    }
    items.push_back(outlines_[content.model]);
    const ExprId whole = outline_.sequence(items);
    return whole == word::kEmptyWord ? "()" : '(' + text_of(whole) + ')';
  }

  [[nodiscard]] datatype::DatatypeRef text_type(ContentId content) const {
    if (!content.valid()) return datatype::any_string();
    const std::vector<word::LetterId> letters =
        schema_.expressions.letters(schema_.contents[content].model, schema::kTextLetters);
    return letters.empty() ? datatype::any_string()
                           : schema_.texts[schema::text_of(letters[0])].type;
  }

  std::string rule(ElementId id) {
    const schema::ElementType& type = schema_.elements[id];
    std::string text = terms_.names(type.names, NameRole::kElement);
    if (text != states_[id]) text = states_[id] + " = " + text;
    std::vector<std::string> options;
    if (!type.content.valid()) {
      options.emplace_back("abstract");
    } else if (!content_names_[type.content].empty()) {
      options.push_back("content = " + content_names_[type.content]);
    } else {
      text += body(schema_.contents[type.content], options);
    }
    if (type.instance) {
      constexpr std::array kNil{"nil = forbidden", "nil = allowed", "nil = ignored"};
      const auto [types, nil] = *type.instance;
      if (types.valid()) options.push_back("types = " + table_names_[types]);
      if (!types.valid() || nil != schema::Nil::kForbidden) {
        options.emplace_back(kNil[static_cast<std::size_t>(nil)]);
      }
    }
    if (type.value) options.push_back(value_option(*type.value, *text_type(type.content)));
    for (const schema::ConstraintId scoped : type.constraints) {
      options.push_back("constraint = " + constraint_name(scoped));
    }
    return text + in_brackets(options) + '\n';
  }

  std::string type_tables() {
    std::string text;
    for (const schema::TypeChoiceId id : schema_.type_choices.ids()) {
      if (table_names_[id].empty()) continue;
      std::vector<std::string> entries;
      for (const auto& [name, content] : schema_.type_choices[id]) {
        entries.push_back(terms_.name(name, NameRole::kElement) + " = " + content_names_[content]);
      }
      text += fmt::format("types {}({})\n", table_names_[id], join(entries, ", "));
    }
    return text;
  }

  std::string constraint_name(schema::ConstraintId id) {
    return terms_.name(schema_.constraints[id].name, NameRole::kElement);
  }

  std::string constraint(const schema::IdentityConstraint& constraint) {
    constexpr std::array kKinds{"unique", "key", "keyref"};
    std::vector<std::string> fields;
    fields.reserve(constraint.fields.size());
    for (const schema::KeyExpression& field : constraint.fields) fields.push_back(paths(field));
    const std::string name = terms_.name(constraint.name, NameRole::kElement);
    const std::string selector = paths(constraint.selector);
    return fmt::format(
        "{} {}({}; {}){}\n", kKinds[static_cast<std::size_t>(constraint.kind)], name, selector,
        join(fields, ", "),
        constraint.referenced.valid() ? " refers " + constraint_name(constraint.referenced) : "");
  }

  std::string paths(const schema::KeyExpression& expression) {
    std::vector<std::string> alternatives;
    for (const schema::KeyPath& path : expression.alternatives) {
      std::vector<std::string> steps;
      for (const schema::NameClass& child : path.children) {
        steps.push_back(terms_.names(child, NameRole::kElement));
      }
      if (path.attribute)
        steps.push_back('@' + terms_.names(*path.attribute, NameRole::kAttribute));
      alternatives.push_back((path.start == schema::KeyPath::Start::kSelf ? "" : ".//") +
                             (steps.empty() ? "." : join(steps, "/")));
    }
    return join(alternatives, " | ");
  }

  const schema::Schema& schema_;
  Budget& budget_;
  HaTerms terms_;
  word::Expressions outline_;
  Interner<word::LetterId, std::string> spellings_;
  IdVector<ExprId, ExprId> outlines_;
  std::vector<ExprId> models_;
  IdVector<ElementId, std::string> states_;
  IdVector<ContentId, std::string> content_names_;
  IdVector<schema::TypeChoiceId, std::string> table_names_;
  std::string lets_;
};

}  // namespace

std::string write_ha(const schema::Schema& schema, Budget& budget) {
  return HaWriter(schema, budget).run();
}

}  // namespace hedge::convert
