#include "compare/migration.h"

#include <algorithm>
#include <map>

#include "schema/editing.h"

namespace hedge::compare {
namespace {

using Check = Comparison (*)(const schema::Schema&, const schema::Schema&, const Options&, Budget&);

bool has_root(schema::Schema schema, const Options& options) {
  return !options.root || schema::try_restrict_roots(schema, *options.root);
}

// A schema that lacks the root has no document, as long as the other one has that root.
Comparison compare_if_rooted(Check check, const schema::Schema& from, const schema::Schema& to,
                             const Options& options, Budget& budget) {
  if (!has_root(from, options) && has_root(to, options.reversed())) return {};
  return check(from, to, options, budget);
}

std::vector<ExpandedName> root_names(const schema::Schema& schema) {
  if (schema.name_matching == schema::NameMatching::kLiteral) {
    return root_names(schema::with_expanded_names(schema).schema);
  }
  std::vector<ExpandedName> names;
  for (const schema::ElementId root : schema.roots) {
    const ExpandedName* name = schema.elements[root].names.single();
    if (name != nullptr) names.push_back(*name);
  }
  return names;
}

// The move that explains the most roots, from a namespace that the new roots no longer use.
std::optional<schema::NamespaceMapping> find_move(const schema::Schema& old_schema,
                                                  const schema::Schema& new_schema,
                                                  const Options& options) {
  std::multimap<std::string, std::string> new_uris;
  std::vector<std::string> used;
  for (const ExpandedName& name : root_names(new_schema)) {
    new_uris.emplace(name.local, name.uri);
    used.push_back(name.uri);
  }
  const SortedSet<std::string> still_used(std::move(used));
  std::map<std::pair<std::string, std::string>, std::size_t> votes;
  for (const ExpandedName& name : root_names(old_schema)) {
    if (still_used.contains(std::string(map_namespace(options.namespaces, name.uri)))) continue;
    const auto [first, last] = new_uris.equal_range(name.local);
    std::for_each(first, last, [&](const auto& entry) { ++votes[{name.uri, entry.second}]; });
  }
  const auto best = std::max_element(
      votes.begin(), votes.end(),
      [](const auto& left, const auto& right) { return left.second < right.second; });
  if (best == votes.end()) return std::nullopt;
  return schema::NamespaceMapping{best->first.first, best->first.second};
}

// The local name of the element `levels` above the end of a path such as /a/p:b[2].
std::string step_name(std::string_view path, std::size_t levels) {
  if (const std::size_t attribute = path.find("/@"); attribute != std::string_view::npos) {
    path = path.substr(0, attribute);
  }
  for (; levels > 0; --levels) path = path.substr(0, path.rfind('/'));
  path = path.substr(path.rfind('/') + 1);
  return std::string(path.substr(0, path.find('[')));
}

std::string_view without_prefix(std::string_view name) { return name.substr(name.rfind(':') + 1); }

// The names that a message quotes, the one that it is about first.
std::vector<std::string_view> quoted_names(std::string_view message) {
  std::vector<std::string_view> names;
  for (std::size_t open = message.find('"'); open != std::string_view::npos;) {
    const std::size_t close = message.find('"', open + 1);
    if (close == std::string_view::npos) break;
    names.push_back(without_prefix(message.substr(open + 1, close - open - 1)));
    open = message.find('"', close + 1);
  }
  return names;
}

// The validator knows nothing of changes, so an error is likened to that of the change's witness.
bool explains(const Change& change, const Diagnostic& error) {
  const auto is_at = [&](std::size_t levels) {
    const std::string step = step_name(error.path, levels);
    return std::any_of(change.elements.begin(), change.elements.end(),
                       [&](const std::string& element) {
                         return element == "*" || without_prefix(element) == without_prefix(step);
                       });
  };
  const bool is_same_rule = error.rule == change.failure.rule;
  const std::string_view subject = without_prefix(change.subject);
  if (subject.empty()) return is_same_rule && is_at(0);
  const std::vector<std::string_view> names = quoted_names(error.message);
  const bool is_about_subject = !names.empty() && names.front() == subject;
  const bool mentions_subject = std::find(names.begin(), names.end(), subject) != names.end();
  if (change.path.find("/@") != std::string::npos)
    return is_same_rule && mentions_subject && is_at(0);
  // A missing child is noticed at its parent's end or at the next child; a wrong one at itself.
  const std::vector<std::string_view> model = quoted_names(change.failure.message);
  if (model.empty() || model.front() != subject) {
    const bool is_alike = is_same_rule || (error.rule.find("attribute") == std::string::npos &&
                                           error.message.find("missing") != std::string::npos);
    return is_alike && mentions_subject && (is_at(0) || is_at(1));
  }
  const bool is_in_subject = without_prefix(step_name(error.path, 0)) == subject;
  return is_about_subject &&
         (is_in_subject ? is_at(1) || (is_same_rule && is_at(0)) : is_same_rule && is_at(0));
}

}  // namespace

Migration check_equivalence(const schema::Schema& first, const schema::Schema& second,
                            const Options& options, Budget& budget) {
  Migration migration{compare_if_rooted(check_inclusion, first, second, options, budget)};
  migration.forward =
      migration.backward.verdict == Verdict::kNotIncluded
          ? Comparison{Verdict::kUndecided}
          : compare_if_rooted(check_inclusion, second, first, options.reversed(), budget);
  return migration;
}

Migration report_migration(const schema::Schema& old_schema, const schema::Schema& new_schema,
                           const Options& options, Budget& budget) {
  Migration migration{
      compare_if_rooted(find_changes, old_schema, new_schema, options, budget),
      compare_if_rooted(find_changes, new_schema, old_schema, options.reversed(), budget)};
  if (migration.backward.verdict != Verdict::kNotIncluded) return migration;
  migration.moved_namespace = find_move(old_schema, new_schema, options);
  if (migration.moved_namespace) {
    Options moved = options;
    moved.namespaces.insert(moved.namespaces.begin(), *migration.moved_namespace);
    const Migration mapped = check_equivalence(old_schema, new_schema, moved, budget);
    migration.only_namespace_moved = mapped.backward.verdict == Verdict::kIncluded &&
                                     mapped.forward.verdict == Verdict::kIncluded;
  }
  return migration;
}

std::vector<std::size_t> changes_behind(std::span<const Diagnostic> errors,
                                        std::span<const Change> changes) {
  std::vector<std::size_t> hit;
  for (std::size_t at = 0; at < changes.size(); ++at) {
    if (std::any_of(errors.begin(), errors.end(),
                    [&](const Diagnostic& error) { return explains(changes[at], error); })) {
      hit.push_back(at);
    }
  }
  return hit;
}

}  // namespace hedge::compare
