#include "validate/keys.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::validate {
namespace {

using Kind = schema::IdentityConstraint::Kind;

// `items` is sorted by depth. Returns how many lie at `depth` or above it.
template <class Item>
std::size_t count_down_to(std::span<Item> items, std::size_t depth) {
  std::size_t count = items.size();
  while (count > 0 && items[count - 1].depth > depth) --count;
  return count;
}

std::string title_of(const schema::IdentityConstraint& constraint) {
  const std::string name = quote(constraint.name.local);
  if (constraint.kind == Kind::kUnique) return "unique constraint " + name;
  return (constraint.kind == Kind::kKey ? "key " : "keyref ") + name;
}

// The texts of a key's fields are kept in one string, with a character that XML cannot hold
// between.
constexpr char kBetweenFields = '\0';

std::string show_fields(std::string_view texts) {
  std::string shown;
  std::size_t end = 0;
  for (std::size_t start = 0; end != std::string_view::npos; start = end + 1) {
    end = texts.find(kBetweenFields, start);
    shown += (start == 0 ? "" : ", ") + quote(trim_space(texts.substr(start, end - start)));
  }
  return texts.find(kBetweenFields) == std::string_view::npos ? shown : '(' + shown + ')';
}

}  // namespace

struct KeyChecker::NameTest {
  NameId single;  // Invalid for a wildcard.
  const schema::NameClass* names;
};

struct KeyChecker::Path {
  bool is_deep;  // Whether it starts with `.//`, and so from its anchor or anywhere above.
  std::vector<NameTest> children;
  std::optional<NameTest> attribute;
};

struct KeyChecker::Field {
  enum class Status : std::uint8_t { kAbsent, kValue, kNoValue, kNoSimpleType, kAmbiguous };

  Status status = Status::kAbsent;
  bool is_nillable = false;
  std::uint8_t deep_matches = 0;
  std::pair<Serial, NameId> node;  // The latest that matched.
  std::string key;
  std::string text;

  void take(const FieldValue& offered) {
    const TypedValue& value = offered.value;
    is_nillable = offered.is_nillable;
    if (status == Status::kNoValue && !offered.has_simple_type) status = Status::kNoSimpleType;
    if (status != Status::kNoValue || value.type == nullptr) return;
    status = Status::kValue;
    key.clear();
    value.type->append_key(value.text, *value.scope, key);
    text = value.text;
  }
};

// An open element that the selector has picked.
struct KeyChecker::Target {
  std::size_t depth = 0;
  std::size_t deep_scopes = 0;  // So many of the outermost scopes pick it through `.//`.
  std::vector<std::size_t> other_scopes;
  std::vector<Field> fields;

  [[nodiscard]] std::string texts() const {
    std::string joined = fields.front().text;
    for (const Field& field : std::span(fields).subspan(1))
      (joined += kBetweenFields) += field.text;
    return joined;
  }
};

struct KeyChecker::Reference {
  std::string key;
  std::string texts;
  Place place;
  bool holds_further_out;  // Whether the scopes around this one pick its element too.
};

struct KeyChecker::Scope {
  std::size_t depth;
  NodeTable table;
  std::vector<Reference> references;
};

// The state of one constraint. Its stacks are sorted by depth.
struct KeyChecker::Run {
  const schema::IdentityConstraint* constraint = nullptr;
  std::vector<Path> selector;
  std::vector<std::vector<Path>> fields;
  // If every path of the selector is deep, the outermost scope has all the keys of the others.
  bool shares_table = false;
  bool has_only_own_attributes = true;
  Run* referenced = nullptr;

  bool is_active = false;
  std::size_t open_referrers = 0;
  std::vector<Scope> scopes;
  std::vector<Scope> inherited;  // What open elements have from their children.
  std::vector<Target> target_pool;
  std::size_t target_count = 0;

  std::span<Target> targets() { return {target_pool.data(), target_count}; }
};

struct KeyChecker::AwaitedField {
  std::size_t depth;
  Run* run;
  std::size_t target;
  std::size_t field;
};

struct KeyChecker::Match {
  const KeyEntry* entry = nullptr;
  std::size_t holds_from_depth = 0;  // The key is also in the tables up to this depth.
};

KeyChecker::KeyChecker(const schema::Schema& schema, Names& names, OpenElements& open,
                       Reporter& reporter)
    : schema_(schema), names_(names), open_(open), reporter_(reporter) {}

KeyChecker::~KeyChecker() = default;

void KeyChecker::start_document(Budget& budget) {
  budget_ = &budget;
  // A document that broke off has left its scopes open.
  if (is_active()) runs_.clear();
  active_.clear();
  awaited_.clear();
}

std::vector<KeyChecker::Path> KeyChecker::compile(const schema::KeyExpression& expression) {
  const auto test_for = [&](const schema::NameClass& names) {
    return NameTest{names.single() != nullptr ? names_.intern(*names.single()) : NameId(), &names};
  };
  std::vector<Path> paths;
  for (const schema::KeyPath& source : expression.alternatives) {
    Path path{source.start == schema::KeyPath::Start::kSelfOrDescendant};
    for (const schema::NameClass& names : source.children) path.children.push_back(test_for(names));
    if (source.attribute) path.attribute = test_for(*source.attribute);
    paths.push_back(std::move(path));
  }
  return paths;
}

// Recurses once: a keyref never refers to a keyref.
KeyChecker::Run& KeyChecker::run_of(schema::ConstraintId id) {
  if (runs_.grow_to(id) != nullptr) return *runs_[id];
  const schema::IdentityConstraint& constraint = schema_.constraints[id];
  Run run{&constraint, compile(constraint.selector)};
  for (const schema::KeyExpression& field : constraint.fields) {
    run.fields.push_back(compile(field));
    for (const Path& path : run.fields.back()) {
      run.has_only_own_attributes &= !path.is_deep && path.children.empty() && path.attribute;
    }
  }
  run.shares_table = std::all_of(run.selector.begin(), run.selector.end(),
                                 [](const Path& path) { return path.is_deep; });
  if (constraint.kind == Kind::kKeyRef) run.referenced = &run_of(constraint.referenced);
  runs_[id] = std::make_unique<Run>(std::move(run));
  return *runs_[id];
}

inline bool KeyChecker::passes(const NameTest& test, NameId name) const {
  return test.single.valid() ? test.single == name : test.names->contains(names_[name]);
}

inline bool KeyChecker::ends_here(const Path& path) const {
  std::size_t depth = open_.depth();
  if (path.children.size() >= depth) return false;
  for (std::size_t step = path.children.size(); step-- > 0; --depth) {
    if (!passes(path.children[step], open_.at(depth).spelling->name)) return false;
  }
  return true;
}

void KeyChecker::start_element(std::span<const schema::ConstraintId> constraints,
                               std::span<const TypedAttribute> attributes) {
  for (const schema::ConstraintId id : constraints) open_scope(run_of(id));
  for (Run* run : active_) {
    const std::size_t earlier_targets = run->target_count;
    for (const Path& path : run->selector) {
      if (ends_here(path)) select(*run, path);
    }
    if (run->target_count == 0) continue;
    for (std::size_t field = 0; field < run->fields.size(); ++field) {
      for (const Path& path : run->fields[field]) {
        if (ends_here(path)) match_field(*run, field, path, attributes);
      }
    }
    if (run->target_count == earlier_targets) continue;
    if (run->has_only_own_attributes) {
      finish_target(*run);
    } else {
      open_.top().mark(Mark::kKeyed);
    }
  }
}

void KeyChecker::open_scope(Run& run) {
  if (!run.is_active) active_.push_back(&run);
  run.is_active = true;
  run.scopes.push_back({open_.depth()});
  if (run.referenced != nullptr) ++run.referenced->open_referrers;
  open_.top().mark(Mark::kKeyed);
}

void KeyChecker::select(Run& run, const Path& path) {
  const std::size_t anchor = open_.depth() - path.children.size();
  const std::size_t scopes = count_down_to(std::span(run.scopes), anchor);
  if (scopes == 0 || (!path.is_deep && run.scopes[scopes - 1].depth != anchor)) return;

  if (run.target_count == 0 || run.targets().back().depth != open_.depth()) {
    if (run.target_count++ == run.target_pool.size()) run.target_pool.emplace_back();
    Target& fresh = run.targets().back();
    fresh.depth = open_.depth();
    fresh.deep_scopes = 0;
    fresh.other_scopes.clear();
    fresh.fields.resize(run.fields.size());
    for (Field& field : fresh.fields) {
      field.status = Field::Status::kAbsent;
      field.is_nillable = false;
      field.deep_matches = 0;
    }
  }
  Target& target = run.targets().back();
  std::vector<std::size_t>& others = target.other_scopes;
  if (path.is_deep) {
    target.deep_scopes = std::max(target.deep_scopes, scopes);
  } else if (std::find(others.begin(), others.end(), scopes - 1) == others.end()) {
    others.push_back(scopes - 1);
  }
  std::erase_if(others, [&](std::size_t scope) { return scope < target.deep_scopes; });
}

void KeyChecker::match_field(Run& run, std::size_t field, const Path& path,
                             std::span<const TypedAttribute> attributes) {
  if (!path.attribute) {
    offer(run, field, path, nullptr);
    return;
  }
  for (const TypedAttribute& attribute : attributes) {
    if (passes(*path.attribute, attribute.name) && attribute.is_declared)
      offer(run, field, path, &attribute);
  }
}

// Gives the attribute, or else the top element, to the targets from which `path` leads to it.
void KeyChecker::offer(Run& run, std::size_t field_index, const Path& path,
                       const TypedAttribute* attribute) {
  const std::size_t anchor = open_.depth() - path.children.size();
  const std::pair node(open_.top().serial, attribute != nullptr ? attribute->name : NameId());
  for (std::size_t index = count_down_to(run.targets(), anchor); index-- > 0;) {
    Target& target = run.target_pool[index];
    Field& field = target.fields[field_index];
    if (!path.is_deep && target.depth != anchor) return;
    // The targets further out have had these matches too, and so are in error already.
    if (path.is_deep && field.deep_matches == 2) return;
    if (field.status != Field::Status::kAbsent && field.node == node) continue;
    if (path.is_deep) ++field.deep_matches;
    field.node = node;
    if (field.status != Field::Status::kAbsent) {
      field.status = Field::Status::kAmbiguous;
      continue;
    }
    field.status = Field::Status::kNoValue;
    if (attribute != nullptr) {
      field.take({attribute->value});
    } else {
      awaited_.push_back({open_.depth(), &run, index, field_index});
      open_.top().mark(Mark::kField);
    }
  }
}

void KeyChecker::supply(const FieldValue& value) {
  for (; !awaited_.empty() && awaited_.back().depth == open_.depth(); awaited_.pop_back()) {
    const AwaitedField& awaited = awaited_.back();
    awaited.run->target_pool[awaited.target].fields[awaited.field].take(value);
  }
}

bool KeyChecker::has_all_fields(const Run& run, const Target& target) {
  const schema::IdentityConstraint& constraint = *run.constraint;
  const bool is_key = constraint.kind == Kind::kKey;
  // An earlier error in the element is the likely cause of a missing value.
  const bool is_damaged = reporter_.has_error_since(open_.top().serial);
  bool is_complete = true;
  for (std::size_t index = 0; index < target.fields.size(); ++index) {
    const Field& field = target.fields[index];
    const auto report = [&](std::string_view rule, std::string_view fault) {
      reporter_.error(reporter_.context().element_position(), rule,
                      fmt::format("field {} of {} {}", quote(constraint.fields[index].text),
                                  title_of(constraint), fault),
                      constraint.position);
    };
    is_complete &= field.status == Field::Status::kValue;
    if (field.status == Field::Status::kAmbiguous) {
      report("invalid-key-field", "matches more than one node");
    } else if (field.status == Field::Status::kNoSimpleType) {
      report("invalid-key-field", "matches an element that has no simple type");
    } else if (is_key && field.is_nillable) {
      report("invalid-key-field", "matches an element that is declared nillable");
    } else if (is_key && field.status != Field::Status::kValue && !is_damaged) {
      report("missing-key-field", "has no value in " + Reporter::name_of(open_.top()));
    }
  }
  return is_complete;
}

void KeyChecker::finish_target(Run& run) {
  const Target& target = run.target_pool[--run.target_count];
  if (!has_all_fields(run, target)) return;
  key_.clear();
  for (const Field& field : target.fields) key_ += field.key;
  if (run.referenced == nullptr) {
    add_key(run, target);
    return;
  }
  for (const std::size_t scope : target.other_scopes) add_reference(run, target, scope);
  if (target.deep_scopes > 0) add_reference(run, target, target.deep_scopes - 1);
}

void KeyChecker::add_key(Run& run, const Target& target) {
  const SourcePosition position = reporter_.context().element_position();
  std::optional<Spot> first;
  const auto add = [&](Scope& owner, const Scope& selecting) {
    budget_->tick();
    const auto [entry, is_new] = owner.table.insert(key_);
    if (is_new) entry.first = reporter_.spot_of(position);
    if (!is_new) first = entry.first;
    entry.scope = std::max(entry.scope, open_.at(selecting.depth).serial);
  };
  if (run.shares_table) {
    add(run.scopes.front(), run.scopes[target.deep_scopes - 1]);
  } else {
    for (Scope& scope : std::span(run.scopes).first(target.deep_scopes)) add(scope, scope);
    for (const std::size_t scope : target.other_scopes) add(run.scopes[scope], run.scopes[scope]);
  }
  if (!first) return;
  reporter_.error(position, "duplicate-key",
                  fmt::format("value {} of {} is already used on {}", show_fields(target.texts()),
                              title_of(*run.constraint), reporter_.line_of(*first, position)),
                  reporter_.position_of(*first));
}

void KeyChecker::add_reference(Run& run, const Target& target, std::size_t scope_index) {
  Scope& scope = run.scopes[scope_index];
  const bool holds_further_out = scope_index > 0 && scope_index < target.deep_scopes;
  // A key that the scope's own element has cannot be lost again.
  if (!holds_further_out && find_own(*run.referenced, scope.depth, key_).entry != nullptr) return;
  scope.references.push_back({key_, target.texts(),
                              reporter_.place_of(reporter_.context().element_position()),
                              holds_further_out});
}

// Leaves out the tables that the open element at `depth` has inherited.
KeyChecker::Match KeyChecker::find_own(Run& key, std::size_t depth, std::string_view value) {
  const std::size_t scopes = count_down_to(std::span(key.scopes), depth);
  if (scopes == 0 || (!key.shares_table && key.scopes[scopes - 1].depth != depth)) return {};
  const Scope& owner = key.scopes[key.shares_table ? 0 : scopes - 1];
  const KeyEntry* entry = owner.table.find(value);
  if (entry == nullptr || entry->scope < open_.at(depth).serial) return {};
  return {entry, owner.depth};
}

void KeyChecker::resolve_references(Run& run) {
  const std::size_t depth = open_.depth();
  Run& key = *run.referenced;
  std::vector<Reference> references = std::move(run.scopes.back().references);
  run.scopes.pop_back();
  --key.open_referrers;
  for (Reference& reference : references) {
    budget_->tick();
    Match match = find_own(key, depth, reference.key);
    if (match.entry == nullptr && !key.inherited.empty() && key.inherited.back().depth == depth) {
      match = {key.inherited.back().table.find(reference.key), depth};
    }
    if (match.entry == nullptr || !match.entry->is_usable()) {
      reporter_.error(reference.place, "unknown-key",
                      fmt::format("value {} of {} matches {} of {}", show_fields(reference.texts),
                                  title_of(*run.constraint),
                                  match.entry == nullptr ? "no value" : "more than one value",
                                  title_of(*key.constraint)),
                      run.constraint->position);
    } else if (reference.holds_further_out) {
      const auto settled = std::partition_point(
          run.scopes.begin(), run.scopes.end(),
          [&](const Scope& scope) { return scope.depth < match.holds_from_depth; });
      if (settled != run.scopes.begin()) (settled - 1)->references.push_back(std::move(reference));
    }
  }
}

void KeyChecker::pass_table_up(Run& run) {
  const std::size_t depth = open_.depth();
  const auto take = [&](std::vector<Scope>& stack) {
    if (stack.empty() || stack.back().depth != depth) return NodeTable();
    NodeTable table = std::move(stack.back().table);
    stack.pop_back();
    return table;
  };
  NodeTable own = take(run.scopes);
  NodeTable from_children = take(run.inherited);
  if (run.open_referrers == 0 || own.size() + from_children.size() == 0) return;
  if (run.inherited.empty() || run.inherited.back().depth != depth - 1) {
    run.inherited.push_back({depth - 1});
  }
  add_sibling(run.inherited.back().table, overlay(std::move(own), std::move(from_children)),
              open_.parent().serial);
  open_.parent().mark(Mark::kKeyed);
}

void KeyChecker::end_element() {
  const std::size_t depth = open_.depth();
  const auto ends = [&](const auto& stack) {
    return !stack.empty() && stack.back().depth == depth;
  };
  for (Run* run : active_) {
    if (ends(run->targets())) finish_target(*run);
  }
  for (Run* run : active_) {
    if (run->referenced != nullptr && ends(run->scopes)) resolve_references(*run);
  }
  for (Run* run : active_) {
    if (ends(run->scopes) || ends(run->inherited)) pass_table_up(*run);
    run->is_active = !run->scopes.empty() || !run->inherited.empty();
  }
  std::erase_if(active_, [](const Run* run) { return !run->is_active; });
}

}  // namespace hedge::validate
