#include "xpath/queries.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"
#include "schema/editing.h"
#include "xpath/search.h"
#include "xpath/tableau.h"
#include "xpath/translation.h"

namespace hedge::xpath {
namespace {

void gather_literals(const Expression& expression, Interests& interests) {
  for (const Term& term : expression.terms) {
    if (term.kind == TermKind::kLiteral) interests.literals.push_back(term.literal);
    if (term.kind != TermKind::kNumber) continue;
    for (const double near : {0, -1, 1})
      interests.literals.push_back(numeral_of(term.number + near));
  }
}

// Evaluation can look at more than the formula does, since it need not guess.
Interests widened(Interests interests, std::initializer_list<const Expression*> expressions) {
  for (const Expression* expression : expressions) {
    gather_literals(*expression, interests);
    for (const Term& term : expression->terms) {
      for (const Step& step : term.steps) {
        if (step.axis == Axis::kNamespace) interests.namespace_nodes = NamespaceNodes::kIncluded;
      }
    }
  }
  return interests;
}

NodeSet selected(const TypedExpression& expression, const Tree& tree, TreeNodeId context,
                 Budget& budget) {
  return std::get<NodeSet>(evaluate(expression, expression.top, tree, context, budget));
}

Answer with_details(Answer answer, std::string path, const Translation& translation) {
  if (!answer.witness.empty()) answer.path = std::move(path);
  if (answer.verdict == Verdict::kUndecided) {
    answer.remarks.insert(answer.remarks.end(), translation.approximations.begin(),
                          translation.approximations.end());
  }
  return answer;
}

bool is_element_name(const Step& step) {
  return step.test.kind == NodeTest::Kind::kName && kinds_passing(step).has(NodeKind::kElement);
}

}  // namespace

Answer to_answer(Outcome outcome, Verdict if_found, const SourcePosition& position) {
  if (outcome.kind == Outcome::Kind::kFound) return {if_found, std::move(outcome.document)};
  if (outcome.kind == Outcome::Kind::kNone) {
    return {if_found == Verdict::kYes ? Verdict::kNo : Verdict::kYes};
  }
  std::string reason = "in those that were tried, what is approximated did not come out as assumed";
  if (outcome.kind != Outcome::Kind::kFailsCheck)
    reason = "the first was invalid: " + outcome.obstacle;
  if (outcome.kind == Outcome::Kind::kBreaksRules) reason += "; see --ignore-identity";
  return {.remarks = {{Severity::kError, position, "no-example",
                       "there may be an example, but none was confirmed; " + reason}}};
}

std::vector<schema::PrefixBinding> prefixes_of(const schema::Schema& schema,
                                               const std::vector<schema::PrefixBinding>& own) {
  std::vector<schema::PrefixBinding> all = schema.name_matching == schema::NameMatching::kLiteral
                                               ? with_expanded_names(schema).schema.prefixes
                                               : schema.prefixes;
  all.push_back({"xsi", std::string(kXsiNamespace)});
  std::reverse(all.begin(), all.end());
  all.push_back({"", ""});
  all.insert(all.end(), own.begin(), own.end());
  return all;
}

std::string advice_on_name(const ExpandedName& name, std::string_view noun,
                           const SortedSet<ExpandedName>& declared) {
  if (declared.contains(name)) return {};
  std::vector<std::string> local_names;
  for (const ExpandedName& other : declared) {
    if (other.local == name.local) {
      if (other.uri.empty())
        return fmt::format("the schema's {} {} is in no namespace", noun, quote(name.local));
      return fmt::format(
          "the schema's {} {} is in the namespace {}; bind a prefix with --namespace", noun,
          quote(name.local), other.uri);
    }
    local_names.push_back(other.local);
  }
  return fmt::format("the schema declares no {} {}{}", noun, quote(name.local),
                     did_you_mean(name.local, local_names));
}

Queries::Queries(schema::Schema schema, compare::Options options,
                 const std::vector<schema::PrefixBinding>& prefixes, std::string_view context,
                 Budget& budget)
    : schema_(std::move(schema)), options_(std::move(options)), budget_(budget) {
  if (const std::optional<std::string> root = std::exchange(options_.root, std::nullopt)) {
    schema::restrict_roots(schema_, *root);
  }
  for (const auto& [prefix, uri] : prefixes) prefixes_.bind(prefix, uri);
  context_ = read(context.empty() ? "/" : context, {SourceName("<context>"), 1, 1});
  context_.require_nodes(context_.top, "a context");
}

Queries::~Queries() = default;

TypedExpression Queries::read(std::string_view text, const SourcePosition& start) {
  Expression expression = parse(text, prefixes_, start, budget_);
  for (Term& term : expression.terms) {
    for (Step& step : term.steps) {
      if (is_element_name(step) && step.test.name.uri.empty())
        step.test.name.uri = *prefixes_.uri_of("");
    }
  }
  return check_types(std::move(expression));
}

// A question that never speaks of a DTD's default namespace means names as the DTD writes them.
ValidDocuments& Queries::documents_for(const Interests& interests) {
  const auto is_mentioned_default = [&](const schema::AttributeRule& rule) {
    if (!rule.value || rule.names.single() == nullptr || rule.names.single()->local != "xmlns")
      return false;
    return interests.namespaces.contains(rule.value->text) ||
           std::any_of(interests.names.begin(), interests.names.end(),
                       [&](const ExpandedName& name) { return name.uri == rule.value->text; });
  };
  const DefaultXmlns xmlns =
      std::any_of(schema_.attributes.begin(), schema_.attributes.end(), is_mentioned_default)
          ? DefaultXmlns::kWritten
          : DefaultXmlns::kLeftOut;
  std::unique_ptr<ValidDocuments>& documents = documents_[static_cast<std::size_t>(xmlns)];
  if (!documents) documents = std::make_unique<ValidDocuments>(schema_, options_, xmlns, budget_);
  latest_documents_ = documents.get();
  return *documents;
}

Answer Queries::find_selection(const TypedExpression& expression) {
  Translation translation;
  const Selection contexts = Translator(context_, translation, budget_).selection(kDocumentOnly);
  const Formula holds = Translator(expression, translation, budget_).truth(contexts.kinds);
  Tableau tableau(translation.formulas, Routes(translation.formulas).can(contexts.route, holds),
                  budget_);
  const Interests interests = widened(translation.interests, {&context_, &expression});
  std::string path;
  const auto selects = [&](const Tree& tree) {
    for (const TreeNodeId context : selected(context_, tree, Tree::kDocument, budget_)) {
      const Value value = evaluate(expression, expression.top, tree, context, budget_);
      if (!to_boolean(value)) continue;
      if (const auto* nodes = std::get_if<NodeSet>(&value)) path = tree.path_to(*nodes->begin());
      return true;
    }
    return false;
  };
  Answer answer = to_answer(find_document(documents_for(interests), tableau, interests, selects),
                            Verdict::kYes, expression.start);
  return with_details(std::move(answer), std::move(path), translation);
}

Answer Queries::can_select(const TypedExpression& expression) {
  Answer answer = find_selection(expression);
  if (answer.verdict == Verdict::kNo) explain_emptiness(expression, answer.remarks);
  return answer;
}

// The expression is a path that is proved empty.
std::size_t Queries::first_dead_step(TypedExpression expression) {
  std::vector<Step>& steps = expression.terms[expression.top].steps;
  const std::vector<Step> all = steps;
  std::size_t alive = 0;
  std::size_t dead = all.size();
  try {
    while (dead - alive > 1) {
      const std::size_t middle = (alive + dead) / 2;
      steps = all;
      steps.resize(middle);
      (find_selection(expression).verdict == Verdict::kNo ? dead : alive) = middle;
    }
  } catch (const LimitReached&) {
    // The verdict stands, and so does the shortest part that is known to be empty.
  }
  return dead - 1;
}

void Queries::explain_emptiness(const TypedExpression& expression,
                                std::vector<Diagnostic>& remarks) {
  const auto note = [&](const Step& step, std::string rule, std::string message) {
    remarks.push_back({Severity::kNote, expression.position_at(step.span.begin), std::move(rule),
                       std::move(message)});
  };
  const SortedSet<ExpandedName> elements = latest_documents_->names(NodeKind::kElement);
  const SortedSet<ExpandedName> attributes = latest_documents_->names(NodeKind::kAttribute);
  for (const Term& term : expression.terms) {
    for (const Step& step : term.steps) {
      if (step.test.kind != NodeTest::Kind::kName || step.axis == Axis::kNamespace) continue;
      std::string advice = is_element_name(step)
                               ? advice_on_name(step.test.name, "element", elements)
                               : advice_on_name(step.test.name, "attribute", attributes);
      if (!advice.empty()) note(step, "undeclared-name", std::move(advice));
    }
  }
  const Term& path = expression[expression.top];
  if (!remarks.empty() || path.kind != TermKind::kPath) return;
  const std::size_t index = first_dead_step(expression);
  const Step& step = path.steps[index];
  if (index == 0 && path.operands.empty() && context_.text == "/") {
    note(step, "empty-step", "a relative path starts at the document node; see --context");
  } else {
    note(step, "empty-step",
         fmt::format("nothing is left after the step {}", quote(expression.text_of(step.span))));
  }
}

Answer Queries::is_contained(const TypedExpression& inner, const TypedExpression& outer) {
  inner.require_nodes(inner.top, "containment");
  outer.require_nodes(outer.top, "containment");
  Translation translation;
  Formulas& formulas = translation.formulas;
  Routes routes(formulas);
  const Selection contexts = Translator(context_, translation, budget_).selection(kDocumentOnly);
  const Selection smaller = Translator(inner, translation, budget_).selection(contexts.kinds);
  const Selection larger = Translator(outer, translation, budget_).selection(contexts.kinds);
  // A mark tells the context node of the first expression from the others.
  const Formula origin =
      contexts.kinds == kDocumentOnly ? formulas.is(kDocumentOnly) : formulas.mark();
  const Formula escapes =
      routes.can(smaller.route, !routes.can(routes.inverse(larger.route), origin));
  Tableau tableau(formulas, routes.can(contexts.route, formulas.all({origin, escapes})), budget_);
  const Interests interests = widened(translation.interests, {&context_, &inner, &outer});
  std::string path;
  const auto shows_difference = [&](const Tree& tree) {
    for (const TreeNodeId context : selected(context_, tree, Tree::kDocument, budget_)) {
      const NodeSet more =
          selected(inner, tree, context, budget_) - selected(outer, tree, context, budget_);
      if (more.empty()) continue;
      path = tree.path_to(*more.begin());
      return true;
    }
    return false;
  };
  Answer answer =
      to_answer(find_document(documents_for(interests), tableau, interests, shows_difference),
                Verdict::kNo, inner.start);
  return with_details(std::move(answer), std::move(path), translation);
}

}  // namespace hedge::xpath
