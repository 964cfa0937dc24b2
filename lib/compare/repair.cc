#include "compare/repair.h"

#include <algorithm>
#include <set>

#include "compare/key_paths.h"
#include "compare/mending.h"

namespace hedge::compare {
namespace {

using datatype::Role;
using schema::IdentityConstraint;

// A repair can add parts that need repairs of their own.
constexpr int kMostRounds = 4;

// Hands out each type's examples one after another.
class FreshValues {
 public:
  explicit FreshValues(Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

  // False if `value` is pinned or its type has no further value.
  bool renew(Value& value) {
    if (value.pin != Pin::kFree) return false;
    const LiteralId next = vocabulary_.nth_example(value.type, used_[value.type]++);
    if (next.valid()) value.literal = next;
    if (!next.valid()) used_[value.type] = 0;
    return next.valid();
  }

 private:
  Vocabulary& vocabulary_;
  std::unordered_map<TypeId, std::size_t> used_;
};

class IdRepair {
 public:
  IdRepair(Document& document, Builder& builder)
      : document_(document),
        builder_(builder),
        grammar_(builder.grammar()),
        vocabulary_(grammar_.vocabulary()) {}

  void run() {
    for (int round = 0; round < kMostRounds; ++round) {
      number_ids();
      if (resolve_references() || !add_id()) break;
    }
    use_declared_entities();
  }

 private:
  std::vector<std::string> tokens(const Value& value, Role role) {
    const datatype::DatatypeRef type = vocabulary_.type(value.type);
    if (!grammar_.checks(*type, role) || !vocabulary_.accepts(value.type, value.literal)) return {};
    const datatype::Literal& literal = vocabulary_.literal(value.literal);
    std::vector<datatype::Token> all;
    type->append_tokens(literal.text, literal.bindings, all);
    std::vector<std::string> found;
    for (const datatype::Token& token : all) {
      if (token.role == role) found.emplace_back(token.text);
    }
    return found;
  }

  bool try_assign(Value& value, std::string text) {
    if (!vocabulary_.type(value.type)->accepts(text)) return false;
    value.literal = vocabulary_.keep({std::move(text)});
    return true;
  }

  void number_ids() {
    ids_.clear();
    std::vector<Value*> values = document_.values();
    std::stable_partition(values.begin(), values.end(),
                          [](const Value* value) { return value->pin != Pin::kFree; });
    for (Value* value : values) {
      const auto clashes = [&] {
        const std::vector<std::string> own = tokens(*value, Role::kId);
        return std::any_of(own.begin(), own.end(),
                           [&](const std::string& id) { return ids_.contains(id); });
      };
      while (clashes() && fresh_.renew(*value)) grammar_.budget().tick();
      for (std::string& id : tokens(*value, Role::kId)) ids_.emplace(std::move(id), value);
    }
  }

  // Makes `id` exist by renaming a free ID.
  bool claim(const std::string& id) {
    auto holder = ids_.find(id);
    if (holder == ids_.end()) {
      holder = std::find_if(ids_.begin(), ids_.end(), [&](const auto& entry) {
        return entry.second->pin == Pin::kFree && try_assign(*entry.second, id);
      });
      if (holder == ids_.end()) return false;
      Value* renamed = holder->second;
      ids_.erase(holder);
      holder = ids_.emplace(id, renamed).first;
    }
    holder->second->pin = Pin::kKept;
    return true;
  }

  bool point_at_some_id(Value& reference) {
    const std::size_t count = tokens(reference, Role::kIdRef).size();
    return std::any_of(ids_.begin(), ids_.end(), [&](const auto& entry) {
      std::string text = entry.first;
      for (std::size_t more = 1; more < count; ++more) text += ' ' + entry.first;
      return try_assign(reference, text) && claim(entry.first);
    });
  }

  // False if it takes one more ID.
  bool resolve_references() {
    bool resolved = true;
    const auto claim_all = [&](const Value& reference) {
      const std::vector<std::string> wanted = tokens(reference, Role::kIdRef);
      return std::all_of(wanted.begin(), wanted.end(),
                         [&](const std::string& id) { return claim(id); });
    };
    for (const NodeId id : document_.in_order()) {
      Node& node = document_.nodes[id];
      if (node.is_text()) continue;
      for (const Use& use : grammar_.body(node.body).uses) {
        const schema::AttributeRule& rule = grammar_.rule(use.rule);
        if (!rule.value || !rule.type->may_have(Role::kIdRef) || node.find(use.name)) continue;
        resolved &= claim_all({grammar_.type_of(use.rule), vocabulary_.keep({rule.value->text})});
      }
    }
    for (const Pin pin : {Pin::kKept, Pin::kFree}) {
      for (Value* value : document_.values()) {
        if (value->pin != pin || tokens(*value, Role::kIdRef).empty()) continue;
        resolved &= claim_all(*value) || (pin == Pin::kFree && point_at_some_id(*value));
      }
    }
    return resolved;
  }

  // The focus comes last, since a change there may undo what the document shows.
  bool add_id() {
    std::vector<NodeId> elements = document_.in_order();
    std::erase_if(elements, [&](NodeId id) {
      return document_.nodes[id].is_text() || id == document_.focus;
    });
    const auto adds_attribute = [&](NodeId element) { return add_id_attribute(element); };
    const auto adds_child = [&](NodeId element) { return add_child_with_id(element); };
    return std::any_of(elements.begin(), elements.end(), adds_attribute) ||
           (document_.focus.valid() && adds_attribute(document_.focus)) ||
           std::any_of(elements.begin(), elements.end(), adds_child) ||
           (document_.focus.valid() && adds_child(document_.focus));
  }

  bool add_id_attribute(NodeId element) {
    const auto is_id = [&](const Use& use) {
      return grammar_.rule(use.rule).type->may_have(Role::kId) &&
             (element != document_.focus || use.name != document_.focus_attribute);
    };
    return add_attribute(document_, element, is_id, builder_) != nullptr;
  }

  bool add_child_with_id(NodeId element) {
    const Marking ids = [&](LetterId letter) { return builder_.mark_ids(letter); };
    const SortedSet<LetterId> able(
        builder_.able_to_hold(grammar_.body(document_.nodes[element].body).model, ids));
    if (able.empty()) return false;
    for (const NodeId child : document_.nodes[element].children) {
      Pin& pin = document_.nodes[child].pin;
      if (!ids_.empty() && !document_.nodes[child].is_text()) pin = std::max(pin, Pin::kKept);
    }
    const NodeId child = rearrange_children(
        document_, element, {[&](LetterId letter) { return able.contains(letter); }}, builder_);
    if (!child.valid()) return false;
    const NodeId tree = builder_.marked_tree(
        document_.nodes, grammar_.letter(document_.nodes[child].type), ids, word::Marks::kFirst);
    std::vector<NodeId>& children = document_.nodes[element].children;
    std::replace(children.begin(), children.end(), child, tree);
    document_.nodes[tree].pin = Pin::kKept;
    builder_.expand_stubs(document_);
    return true;
  }

  // An entity of the schema's own spares the document a DOCTYPE.
  void use_declared_entities() {
    const std::vector<std::string>& declared = grammar_.schema().unparsed_entities;
    if (declared.empty()) return;
    for (Value* value : document_.values()) {
      if (value->pin == Pin::kFree && !tokens(*value, Role::kEntity).empty()) {
        try_assign(*value, declared.front());
      }
    }
  }

  Document& document_;
  Builder& builder_;
  Grammar& grammar_;
  Vocabulary& vocabulary_;
  FreshValues fresh_{vocabulary_};
  std::map<std::string, Value*> ids_;
};

class KeyRepair {
 public:
  KeyRepair(Document& document, Builder& builder)
      : document_(document),
        builder_(builder),
        schema_(builder.grammar().schema()),
        vocabulary_(builder.grammar().vocabulary()) {}

  void run() {
    for (int round = 0; round < kMostRounds; ++round) {
      const std::size_t size = document_.nodes.size();
      for (const Stage stage : {Stage::kKeys, Stage::kReferences}) {
        for (const NodeId scope : document_.in_order()) repair_scope(scope, stage);
      }
      if (document_.nodes.size() == size) break;
    }
  }

 private:
  enum class Stage : std::uint8_t { kKeys, kReferences };
  using Row = std::vector<Value*>;

  void repair_scope(NodeId scope, Stage stage) {
    if (document_.nodes[scope].is_text()) return;
    for (const schema::ConstraintId id :
         schema_.elements[document_.nodes[scope].type].constraints) {
      const IdentityConstraint& constraint = schema_.constraints[id];
      const bool is_reference = constraint.kind == IdentityConstraint::Kind::kKeyRef;
      if (is_reference && stage == Stage::kReferences) resolve(scope, constraint);
      if (!is_reference && stage == Stage::kKeys) make_unique(scope, constraint);
    }
  }

  // The targets that have every field.
  std::vector<Row> rows(NodeId scope, const IdentityConstraint& constraint) {
    std::vector<Row> complete;
    for (const NodeId target : select(document_, scope, constraint.selector, vocabulary_)) {
      Row row;
      for (const schema::KeyExpression& field : constraint.fields) {
        row.push_back(find_field(document_, target, field, vocabulary_));
      }
      if (std::count(row.begin(), row.end(), nullptr) == 0) complete.push_back(std::move(row));
    }
    return complete;
  }

  [[nodiscard]] std::string key_of(const Row& row) const {
    std::string key;
    for (const Value* value : row) {
      const datatype::Literal& literal = vocabulary_.literal(value->literal);
      if (!vocabulary_.accepts(value->type, value->literal)) continue;
      vocabulary_.type(value->type)->append_key(literal.text, literal.bindings, key);
    }
    return key;
  }

  void make_unique(NodeId scope, const IdentityConstraint& constraint) {
    if (constraint.kind == IdentityConstraint::Kind::kKey) {
      for (const NodeId target : select(document_, scope, constraint.selector, vocabulary_)) {
        provide_fields(document_, target, constraint.fields, builder_);
      }
    }
    std::vector<Row> all = rows(scope, constraint);
    std::stable_partition(all.begin(), all.end(),
                          [](const Row& row) { return row.front()->pin != Pin::kFree; });
    std::set<std::string> keys;
    for (const Row& row : all) {
      while (
          !keys.insert(key_of(row)).second &&
          std::any_of(row.begin(), row.end(), [&](Value* value) { return fresh_.renew(*value); })) {
        builder_.grammar().budget().tick();
      }
    }
  }

  bool try_copy(const Row& from, const Row& to) {
    for (std::size_t at = 0; at < from.size(); ++at) {
      if (to[at]->pin != Pin::kFree || !vocabulary_.accepts(to[at]->type, from[at]->literal)) {
        return false;
      }
    }
    for (std::size_t at = 0; at < from.size(); ++at) to[at]->literal = from[at]->literal;
    return true;
  }

  void resolve(NodeId scope, const IdentityConstraint& reference) {
    if (rows(scope, reference).empty()) return;
    const IdentityConstraint& key = schema_.constraints[reference.referenced];
    const std::vector<NodeId> below = document_.in_order(scope);
    const auto owner = std::find_if(below.begin(), below.end(), [&](NodeId id) {
      if (document_.nodes[id].is_text()) return false;
      const auto& own = schema_.elements[document_.nodes[id].type].constraints;
      return std::find(own.begin(), own.end(), reference.referenced) != own.end();
    });
    if (owner == below.end()) return;
    if (rows(*owner, key).empty()) {
      const std::vector<NodeId> present = select(document_, *owner, key.selector, vocabulary_);
      const NodeId target =
          present.empty() ? add_target(document_, *owner, key.selector, builder_) : present.front();
      if (target.valid()) provide_fields(document_, target, key.fields, builder_);
    }
    const std::vector<Row> table = rows(*owner, key);
    for (const Row& row : rows(scope, reference)) {
      const auto some_key = [&](const auto& works) {
        return std::find_if(table.begin(), table.end(), works);
      };
      auto match = some_key([&](const Row& own) { return key_of(own) == key_of(row); });
      if (match == table.end())
        match = some_key([&](const Row& own) { return try_copy(own, row); });
      if (match == table.end())
        match = some_key([&](const Row& own) { return try_copy(row, own); });
      if (match == table.end()) continue;
      for (Value* value : *match) value->pin = Pin::kKept;
    }
  }

  Document& document_;
  Builder& builder_;
  const schema::Schema& schema_;
  Vocabulary& vocabulary_;
  FreshValues fresh_{vocabulary_};
};

}  // namespace

void repair_identities(Document& document, Builder& builder) {
  if (!builder.grammar().has_identity_constraints()) return;
  if (!builder.grammar().schema().constraints.empty()) KeyRepair(document, builder).run();
  IdRepair(document, builder).run();
}

}  // namespace hedge::compare
