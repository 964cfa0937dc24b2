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
  const auto best = std::max_element(votes.begin(), votes.end(), [](const auto& left, const auto& right) {
    return left.second < right.second;
  });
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

// Whether the message names `subject` as what is wrong, and not among what was expected instead.
bool is_about(const Diagnostic& error, const Change& change) {
  const auto mentions = [&](std::string_view text) {
    const std::string name(without_prefix(change.subject));
    return text.find('"' + name + '"') != std::string_view::npos ||
           text.find(':' + name + '"') != std::string_view::npos;
  };
  const auto gist = [](std::string_view message) { return message.substr(0, message.find("; ")); };
  if (change.subject.empty()) return true;
  return mentions(gist(change.failure.message)) ? mentions(gist(error.message)) : mentions(error.message);
}

bool explains(const Change& change, const Diagnostic& error) {
  const bool is_there =
      std::any_of(change.elements.begin(), change.elements.end(), [&](const std::string& element) {
        return element == "*" || without_prefix(element) == without_prefix(step_name(error.path, 0)) ||
               without_prefix(element) == without_prefix(step_name(error.path, 1));
      });
  const bool is_same_rule = error.rule == change.failure.rule;
  return is_about(error, change) && (change.subject.empty() ? is_same_rule && is_there : is_there);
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
  Migration migration{compare_if_rooted(find_changes, old_schema, new_schema, options, budget),
                      compare_if_rooted(find_changes, new_schema, old_schema, options.reversed(), budget)};
  if (migration.backward.verdict != Verdict::kNotIncluded) return migration;
  migration.moved_namespace = find_move(old_schema, new_schema, options);
  if (migration.moved_namespace) {
    Options moved = options;
    moved.namespaces.insert(moved.namespaces.begin(), *migration.moved_namespace);
    const Migration mapped = check_equivalence(old_schema, new_schema, moved, budget);
    migration.only_namespace_moved =
        mapped.backward.verdict == Verdict::kIncluded && mapped.forward.verdict == Verdict::kIncluded;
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
