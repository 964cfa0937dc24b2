// The selectors and fields of identity constraints, on a graph of kinds of node: the forms of the
// input, or the parts of the result.
#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <vector>

#include "base/sorted_set.h"
#include "schema/identity_constraint.h"

namespace hedge::xslt {

// The elements and attributes that can stand within one kind of element, the scope.
template <class Vertex>
class ScopeGraph {
 public:
  struct Child {
    Vertex vertex;
    const schema::NameClass* names;
    bool is_attribute;
  };
  using Vertices = SortedSet<Vertex>;

  ScopeGraph(Vertex scope, const std::function<std::vector<Child>(Vertex)>& children_of)
      : scope_(scope) {
    entries_[scope];
    for (std::vector<Vertex> pending{scope}; !pending.empty();) {
      const Vertex parent = pending.back();
      pending.pop_back();
      for (const Child& child : entries_[parent].children = children_of(parent)) {
        const auto [entry, is_new] = entries_.try_emplace(child.vertex);
        entry->second.parents.push_back(parent);
        entry->second.names = child.names;
        if (is_new && !child.is_attribute) pending.push_back(child.vertex);
      }
    }
  }

  // What `expression` may reach from `start`.
  [[nodiscard]] Vertices select(const Vertices& start,
                                const schema::KeyExpression& expression) const {
    Vertices found;
    for (const schema::KeyPath& path : expression.alternatives) {
      Vertices reached =
          path.start == schema::KeyPath::Start::kSelf ? start : with_descendants(start);
      for (const schema::NameClass& names : path.children) reached = step(reached, names, false);
      found = found | (path.attribute ? step(reached, *path.attribute, true) : reached);
    }
    return found;
  }
  [[nodiscard]] Vertices select(const schema::KeyExpression& selector) const {
    return select({scope_}, selector);
  }

  // Whether each node of `vertex` in the scope is that field of a node that `selector` selects.
  [[nodiscard]] bool is_always_field(Vertex vertex, const schema::KeyExpression& selector,
                                     const schema::KeyExpression& field) const {
    if (field.alternatives.size() != 1 || !select(select(selector), field).contains(vertex))
      return false;
    const schema::KeyPath& last = field.alternatives.front();
    return std::any_of(selector.alternatives.begin(), selector.alternatives.end(),
                       [&](const auto& path) {
                         std::vector<schema::NameClass> steps = path.children;
                         steps.insert(steps.end(), last.children.begin(), last.children.end());
                         if (last.attribute) steps.push_back(*last.attribute);
                         Vertices level{vertex};
                         for (; !steps.empty(); steps.pop_back()) {
                           for (const Vertex own : std::exchange(level, {})) {
                             if (own == scope_ || !(*entries_.at(own).names - steps.back()).empty())
                               return false;
                             level = level | Vertices(entries_.at(own).parents);
                           }
                         }
                         return path.start != schema::KeyPath::Start::kSelf ||
                                (level == Vertices{scope_} && entries_.at(scope_).parents.empty());
                       });
  }

  // Whether one of `vertices` can stand within another.
  [[nodiscard]] bool can_nest(const Vertices& vertices) const {
    return with_descendants(step(vertices, schema::NameClass::any(), false)).intersects(vertices);
  }

 private:
  struct Entry {
    const schema::NameClass* names = nullptr;
    std::vector<Child> children;
    std::vector<Vertex> parents;
  };

  [[nodiscard]] Vertices step(const Vertices& from, const schema::NameClass& names,
                              bool takes_attributes) const {
    std::vector<Vertex> found;
    for (const Vertex parent : from) {
      for (const Child& child : entries_.at(parent).children) {
        if (child.is_attribute == takes_attributes && child.names->overlaps(names)) {
          found.push_back(child.vertex);
        }
      }
    }
    return Vertices(std::move(found));
  }

  [[nodiscard]] Vertices with_descendants(Vertices all) const {
    for (Vertices fresh = all; !fresh.empty(); all = all | fresh) {
      fresh = step(fresh, schema::NameClass::any(), false) - all;
    }
    return all;
  }

  Vertex scope_;
  std::map<Vertex, Entry> entries_;
};

}  // namespace hedge::xslt
