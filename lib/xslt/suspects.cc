#include "xslt/suspects.h"

#include <algorithm>

#include "compare/confirmation.h"
#include "compare/search.h"
#include "xslt/identity.h"
#include "xslt/results.h"

namespace hedge::xslt {
namespace {

// Traces parts of the result back to the nodes of the input that they come from.
class RecipeWriter {
 public:
  explicit RecipeWriter(Outputs& outputs) : outputs_(outputs) {}

  [[nodiscard]] Recipe for_origin(const Origin& origin) const {
    Recipe recipe = blank();
    recipe.focus = add_calls(recipe, origin);
    return recipe;
  }

  std::vector<Recipe> for_hazard(const Hazard& hazard) {
    Recipe recipe = blank();
    for (const Origin& origin : hazard.origins) recipe.focus = add_calls(recipe, origin);
    std::vector<Recipe> recipes{recipe};
    // An identity constraint may take two such nodes to break.
    Recipe doubled = recipe;
    add_calls(doubled, hazard.origins.front());
    doubled.focus = WishId(0);
    recipes.push_back(std::move(doubled));
    if (hazard.content.valid()) add_cases(recipe, hazard.content, recipes);
    return recipes;
  }

  // `result` is a document of `results.schema` that the output schema rejects at its focus.
  std::vector<Recipe> for_result(const compare::Document& result, const Results& results,
                                 const compare::Vocabulary& vocabulary) {
    const auto part_of = [&](compare::NodeId id) {
      return results.elements[result.nodes[id].type];
    };
    const Part& focus = outputs_.parts[part_of(result.focus)];
    Recipe by_calls = blank();
    by_calls.focus = add_calls(by_calls, focus.origin);
    Recipe by_path = blank();
    LinkId call = outputs_.parts[outputs_.document].origin.call;
    for (const compare::NodeId id : result.path_to(result.focus)) {
      const Origin& origin = outputs_.parts[part_of(id)].origin;
      by_path.focus = add(by_path, by_path.focus, origin, std::exchange(call, origin.call));
    }
    std::vector<Recipe> recipes{std::move(by_calls), std::move(by_path)};
    for (Recipe& recipe : recipes) add_content(recipe, result, results, vocabulary);
    ExprId content = focus.content;
    for (const compare::Attribute& attribute : result.nodes[result.focus].attributes) {
      if (attribute.name != result.focus_attribute || results.attributes[attribute.rule].empty())
        continue;
      content = outputs_.parts[results.attributes[attribute.rule].back()].content;
    }
    // Some faults show only deep in a recursion.
    constexpr std::size_t kDepth = 12;
    Recipe deep = recipes.front();
    extend(deep, std::vector(kDepth, Wish{outputs_.input[form_at(focus.origin)].base}));
    add_cases(Recipe(recipes.front()), content, recipes);
    recipes.push_back(std::move(deep));
    return recipes;
  }

 private:
  [[nodiscard]] Recipe blank() const {
    Recipe recipe;
    recipe.wishes.add({outputs_.input.root()});
    return recipe;
  }

  [[nodiscard]] FormId form_at(const Origin& origin) const {
    return outputs_.evaluator[origin.node].form;
  }

  // Within one call, the context node stays the same.
  WishId add(Recipe& recipe, WishId parent, const Origin& origin, LinkId parent_call) const {
    return recipe.wishes.add({form_at(origin), parent, origin.call == parent_call});
  }

  // Wishes for the nodes by which the stylesheet first came to `origin`.
  WishId add_calls(Recipe& recipe, const Origin& origin) const {
    std::vector<Wish> trail;
    for (Origin at = origin; trail.size() < outputs_.links.size();) {
      const LinkId caller = outputs_.links[at.call].caller;
      trail.push_back(
          {form_at(at),
           {},
           !caller.valid() || outputs_.sheet.terms.stays(outputs_.links[caller].select)});
      if (!caller.valid() || at.call == outputs_.parts[outputs_.document].origin.call) break;
      at = outputs_.links[caller].origin;
    }
    WishId parent(0);
    for (auto wish = trail.rbegin(); wish != trail.rend(); ++wish) {
      parent = recipe.wishes.add({wish->form, parent, wish->is_parent});
    }
    return parent;
  }

  void add_content(Recipe& recipe, const compare::Document& result, const Results& results,
                   const compare::Vocabulary& vocabulary) const {
    const auto add_value = [&](const compare::Value& value) {
      if (value.pin != compare::Pin::kFree)
        recipe.values.push_back(vocabulary.literal(value.literal));
    };
    std::vector<std::pair<compare::NodeId, WishId>> elements{{result.focus, recipe.focus}};
    for (std::size_t next = 0; next < elements.size(); ++next) {
      const auto [id, wish] = elements[next];
      const compare::Node& node = result.nodes[id];
      const LinkId call = outputs_.parts[results.elements[node.type]].origin.call;
      for (const compare::Attribute& attribute : node.attributes) {
        add_value(attribute.value);
        const std::vector<PartId>& parts = results.attributes[attribute.rule];
        if (!parts.empty()) add(recipe, wish, outputs_.parts[parts.back()].origin, call);
      }
      for (const compare::NodeId child : node.children) {
        if (result.nodes[child].is_text()) {
          add_value(result.nodes[child].text);
        } else {
          const Origin& origin = outputs_.parts[results.elements[result.nodes[child].type]].origin;
          elements.emplace_back(child, add(recipe, wish, origin, call));
        }
      }
    }
  }

  static void extend(Recipe& recipe, const std::vector<Wish>& trail) {
    WishId parent = recipe.focus;
    for (const Wish& wish : trail) parent = recipe.wishes.add({wish.form, parent, wish.is_parent});
  }

  // What is missing from a result leaves no trace in it. So this adds a recipe for each way that
  // the work on `content` can take, the nearest first.
  void add_cases(const Recipe& start, ExprId content, std::vector<Recipe>& recipes) const {
    constexpr std::size_t kMostCases = 200;
    constexpr std::size_t kMostTogether = 16;
    constexpr std::size_t kMostWishes = 2000;
    struct Way {
      ExprId content;
      std::vector<Wish> trail;
      bool stays;
    };
    Interner<Id<struct SeenTag>, LetterId> seen;
    std::vector<Way> ways{{content, {}, true}};
    // Some faults take several at once.
    const std::size_t together = recipes.size();
    recipes.push_back(start);
    for (std::size_t next = 0; next < ways.size() && start.wishes.size() < kMostWishes; ++next) {
      for (const LetterId letter : outputs_.words.letters(ways[next].content)) {
        if (!seen.insert(letter).is_new) continue;
        Way way = ways[next];
        if (!is_unknown(letter)) {
          way.content = outputs_.part(letter).content;
          if (outputs_.part(letter).kind == Kind::kAttribute) ways.push_back(std::move(way));
          continue;
        }
        const Link& link = outputs_.links[id_of<LinkId>(letter)];
        way.trail.push_back(
            {form_at(link.origin), {}, link.role != Link::Role::kCall || way.stays});
        if (link.role != Link::Role::kVisit) {
          if (recipes.size() == kMostCases) return;
          extend(recipes.emplace_back(start), way.trail);
          if (link.role == Link::Role::kCall && recipes.size() < together + kMostTogether)
            extend(recipes[together], way.trail);
        }
        ways.push_back(
            {link.definition, std::move(way.trail),
             link.role != Link::Role::kVisit || outputs_.sheet.terms.stays(link.select)});
      }
    }
  }

  Outputs& outputs_;
};

}  // namespace

std::vector<Suspect> find_suspects(Outputs& outputs, const schema::Schema& target,
                                   Regard identity) {
  constexpr std::size_t kMostWithRecipes = 40;
  Budget& budget = outputs.words.budget();
  const Results results = describe_results(outputs, target);
  compare::Vocabulary& vocabulary = outputs.input.schema().vocabulary;
  compare::Grammar possible(results.schema, Regard::kCounted, vocabulary, budget);
  compare::Grammar allowed(target, Regard::kCounted, vocabulary, budget);
  compare::Builder builder(possible, Regard::kIgnored);
  const compare::Sides sides{builder,
                             possible,
                             allowed,
                             vocabulary,
                             budget,
                             Regard::kCounted,
                             word::Thoroughness::kManyFaults};
  Diagnostics doubts;
  compare::Search search(sides, doubts);
  while (!search.is_done()) search.advance();
  if (identity == Regard::kCounted) check_identities(sides, results, outputs);

  RecipeWriter writer(outputs);
  std::vector<Suspect> suspects;
  const compare::Findings findings = search.fault_count() > 0
                                         ? compare::collect_findings(sides, search.goals())
                                         : compare::Findings();
  for (const compare::Finding* finding : findings.ranked()) {
    const compare::Cause& cause = finding->leads.front().cause;
    Suspect& suspect = suspects.emplace_back();
    suspect.doubt = {
        Severity::kWarning,
        cause.old_position.line > 0 ? cause.old_position : outputs.sheet.position(),
        "unconfirmed-fault",
        "the output schema may reject what is written here: " + compare::describe(*finding),
        {},
        cause.new_position};
    for (const compare::Lead& lead : finding->leads) {
      if (suspects.size() > kMostWithRecipes) break;
      for (Recipe& recipe : writer.for_result(lead.make(), results, vocabulary)) {
        suspect.recipes.push_back(std::move(recipe));
      }
    }
  }
  for (const Hazard& hazard : outputs.hazards) {
    suspects.push_back({hazard.doubt});
    if (suspects.size() <= 2 * kMostWithRecipes)
      suspects.back().recipes = writer.for_hazard(hazard);
  }
  for (const Diagnostic& doubt : doubts.kept()) suspects.push_back({doubt});
  if (suspects.empty() && search.fault_count() > 0) {
    suspects.push_back({{Severity::kWarning, outputs.sheet.position(), "unconfirmed-fault",
                         "the output schema may reject the result"}});
  }
  return suspects;
}

std::vector<Recipe> recipes_through_wildcards(Outputs& outputs) {
  RecipeWriter writer(outputs);
  SortedSet<InstructionId> reached;
  std::vector<Recipe> recipes;
  for (const Part& part : outputs.parts) {
    if (part.kind != Kind::kElement || part.is_copy) continue;
    const Form form = outputs.evaluator.form(part.origin.node);
    if (form.kind == Kind::kElement && !outputs.input.names(form.base).is_finite() &&
        reached.insert(part.origin.instruction)) {
      recipes.push_back(writer.for_origin(part.origin));
    }
  }
  return recipes;
}

}  // namespace hedge::xslt
