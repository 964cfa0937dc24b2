#include "xslt/recipe.h"

#include <algorithm>

#include "base/unicode.h"
#include "compare/repair.h"
#include "datatype/analysis.h"
#include "word/occurrences.h"

namespace hedge::xslt {
namespace {

// While a shape is being narrowed, a letter is a form, a form that has been passed over, or a slot
// for a child that was wished for.
constexpr std::size_t kPassedOver = std::size_t{1} << 28U;
constexpr std::size_t kFirstSlot = 2 * kPassedOver;

// Documents have no comments, so these stand in for them until the text is written.
constexpr std::string_view kCommentMark = "\uE000";
constexpr std::string_view kInstructionMark = "\uE001";

bool is_slot(LetterId letter) { return letter.index() >= kFirstSlot; }
FormId form_in(LetterId letter) { return FormId(letter.index() % kPassedOver); }

word::CheapestWords find_cheapest(Input& input, Words& words) {
  std::vector<ExprId> all;
  for (const FormId form : input.forms()) all.push_back(words.letter(letter_for(form)));
  const auto terms = [&](LetterId letter) {
    const Form form = input[form_of(letter)];
    const TextSet declared = input.source(form_of(letter)).declared;
    const bool is_awkward =
        declared.valid() && input.schema().strings.type(declared)->may_have_tokens();
    const bool is_unusual = !input.names(form_of(letter)).is_finite() || is_awkward;
    return word::LetterTerms{compare::Builder::kNodeCost + (is_unusual ? 1 : 0), {}, form.shape};
  };
  return {words, all, {terms}, words.budget()};
}

void replace_all(std::string& text, std::string_view mark, std::string_view image) {
  for (std::size_t at = 0; (at = text.find(mark, at)) != std::string::npos;) {
    text.replace(at, mark.size(), image);
  }
}

}  // namespace

class InputMaker::Attempt {
 public:
  Attempt(InputMaker& maker, const Recipe& recipe, const Variation& variation)
      : maker_(maker),
        input_(maker.input_),
        schema_(maker.input_.schema()),
        words_(maker.words_),
        recipe_(recipe),
        variation_(variation),
        extras_(variation.extra_nodes) {
    for (const Wish& wish : recipe.wishes) adopt(wish);
  }

  // Empty if there is no such document.
  std::string run() {
    const compare::NodeId top = document_.nodes.add({});
    tasks_.push_back({top, {input_.root(), {WishId(0)}}, false});
    while (!tasks_.empty()) {
      const Task task = std::move(tasks_.back());
      tasks_.pop_back();
      if (!grow(task)) return "";
    }
    std::string asides;
    for (const compare::NodeId child : std::exchange(document_.nodes[top].children, {})) {
      const compare::Node& node = document_.nodes[child];
      if (node.is_text()) asides += schema_.vocabulary.literal(node.text.literal).text + '\n';
      if (!node.is_text()) document_.root = child;
    }
    document_.nodes[top] = text_node("");
    compare::repair_identities(document_, schema_.builder);
    swap_values();
    cut_texts();
    vary_spelling();
    std::string text =
        compare::write_document(document_, schema_.grammar, schema_.spelling()) + asides;
    replace_all(text, kCommentMark, "<!-- -->");
    replace_all(text, kInstructionMark, "<?instruction?>");
    return text;
  }

 private:
  struct Slot {
    FormId form;
    std::vector<WishId> wishes;  // For the node itself, or for what is within it.
  };
  struct Task {
    compare::NodeId node;
    Slot slot;
    bool is_in_focus;
  };
  struct Placed {
    Wish wish;
    std::vector<WishId> inside;
  };

  std::size_t below(std::size_t bound) { return maker_.random_() % bound; }
  bool by_chance(std::size_t odds) { return variation_.extra_nodes > 0 && below(odds) == 0; }
  [[nodiscard]] FormId base(FormId form) const { return input_[form].base; }

  bool can_contain(FormId outer, FormId inner) {
    const auto& distances = input_.distances_to(inner);
    if (base(outer) != base(inner)) return distances.contains(base(outer));
    const std::vector<FormId> children = input_.children(base(outer));
    return std::any_of(children.begin(), children.end(),
                       [&](FormId own) { return distances.contains(own); });
  }

  // A node that was reached by another axis goes into the nearest ancestor that can hold it.
  WishId adopt(Wish wish) {
    const WishId id(wishes_.size());
    for (; wish.parent.valid(); wish.parent = wishes_[wish.parent].wish.parent) {
      const FormId outer = wishes_[wish.parent].wish.form;
      const bool is_alike = base(outer) == base(wish.form);
      wish.is_parent = is_alike && (wish.is_parent || !can_contain(outer, wish.form));
      if (wish.is_parent || can_contain(outer, wish.form)) break;
    }
    if (wish.parent.valid()) wishes_[wish.parent].inside.push_back(id);
    return wishes_.add({wish});
  }

  // Narrows the task's form by the wishes for the node itself, and gives the others.
  std::vector<WishId> settle(Task& task) {
    std::vector<WishId> inner;
    std::vector<std::pair<WishId, bool>> pending;
    for (auto id = task.slot.wishes.rbegin(); id != task.slot.wishes.rend(); ++id) {
      pending.emplace_back(*id, base(wishes_[*id].wish.form) == base(task.slot.form));
    }
    while (!pending.empty()) {
      const auto [id, is_own] = pending.back();
      pending.pop_back();
      const FormId form = wishes_[id].wish.form;
      if (!is_own) {
        inner.push_back(id);
        continue;
      }
      task.is_in_focus |= id == recipe_.focus;
      if (form != base(form) && maker_.cost_of(form) != kUnbounded) task.slot.form = form;
      const std::vector<WishId>& inside = wishes_[id].inside;
      for (auto own = inside.rbegin(); own != inside.rend(); ++own) {
        pending.emplace_back(*own, wishes_[*own].wish.is_parent);
      }
    }
    return inner;
  }

  void add_extras(const Task& task, std::vector<WishId>& wishes) {
    constexpr std::size_t kOddsOutsideFocus = 3;
    const auto insert = [&](WishId id) {
      wishes.insert(wishes.begin() + static_cast<std::ptrdiff_t>(below(wishes.size() + 1)), id);
      --extras_;
    };
    for (const WishId id : std::vector(wishes)) {
      while (extras_ > 0 && by_chance(3))
        insert(by_chance(2) ? id : wishes_.add({{base(wishes_[id].wish.form)}}));
    }
    const std::vector<FormId> children = input_.children(task.slot.form);
    if (children.empty() || (!task.is_in_focus && !by_chance(kOddsOutsideFocus))) return;
    for (std::size_t count = below(1 + std::min(extras_, 2 * children.size())); count > 0;
         --count) {
      const std::vector<FormId>& variants =
          maker_.variants_[base(children[below(children.size())])];
      insert(wishes_.add({{variants[below(variants.size())]}}));
    }
  }

  // The base form of the child through which a node of `wanted` is nearest. Invalid if none is
  // nearer than the parent, which may have been narrowed so.
  FormId way_to(FormId wanted, FormId parent, const std::vector<FormId>& children) {
    const auto& distances = input_.distances_to(wanted);
    const auto distance = [&](FormId form) {
      return distances.contains(base(form)) ? distances.at(base(form)) : kUnbounded;
    };
    FormId best;
    for (const FormId child : children) {
      if (distance(child) < (best.valid() ? distance(best) : kUnbounded)) best = base(child);
    }
    if (!best.valid() || (distance(parent) > 0 && distance(best) >= distance(parent))) return {};
    const FormId detour = children[below(children.size())];
    if (extras_ == 0 || distance(detour) == kUnbounded || !by_chance(3)) return best;
    --extras_;
    return base(detour);
  }

  // Narrows `shape` to words with a further slot for a child of base form `way`: after the other
  // slots if that can be. False, and no change, if there is no room.
  bool add_slot(ExprId& shape, FormId way, WishId wish, std::vector<Slot>& slots) {
    const Around images{
        [&](LetterId own) {
          return words_.letter(is_slot(own) ? own : LetterId(form_in(own).index() + kPassedOver));
        },
        [&](LetterId own) {
          slots.push_back({form_in(own), {wish}});
          return words_.letter(LetterId(kFirstSlot + slots.size() - 1));
        }};
    for (const std::size_t limit : {kPassedOver, kFirstSlot}) {
      const LetterTest fits = [&](LetterId own) {
        return own.index() < limit && base(form_in(own)) == way;
      };
      const ExprId narrower = words_.around(shape, fits, End::kFront, images);
      if (narrower == kNothing) continue;
      shape = narrower;
      return true;
    }
    return false;
  }

  ExprId place(FormId form, const std::vector<WishId>& wishes, std::vector<Slot>& slots) {
    constexpr std::size_t kMostSlots = 24;
    const std::vector<FormId> children = input_.children(form);
    ExprId shape = input_[form].shape;
    std::map<FormId, Count> counts;
    std::vector<FormId> ways;
    for (const WishId id : wishes)
      ++counts[ways.emplace_back(way_to(wishes_[id].wish.form, form, children))];
    std::map<FormId, std::size_t> first_slots;
    for (std::size_t index = 0; index < wishes.size(); ++index) {
      const FormId way = ways[index];
      if (!way.valid() || (counts[way] > kMostSlots && first_slots.contains(way))) continue;
      // Many of one kind are counted out, and not placed one by one.
      if (counts[way] > kMostSlots) {
        word::Occurrences occurrences(
            words_, {[&](LetterId own) { return !is_slot(own) && base(form_in(own)) == way; }});
        shape =
            occurrences.with_at_least(shape, std::min(counts[way], occurrences.range(shape).max));
      }
      const bool shares = first_slots.contains(way) &&
                          way != base(wishes_[wishes[index]].wish.form) && by_chance(2);
      first_slots.try_emplace(way, slots.size());
      if (!shares && add_slot(shape, way, wishes[index], slots)) continue;
      for (Slot& slot : slots) {
        if (base(slot.form) == way) slot.wishes.push_back(wishes[index]);
      }
    }
    return shape;
  }

  Count cost(ExprId expr) {
    const word::Op op = words_.op(expr);
    if (op < word::Op::kLetter) return op == word::Op::kNothing ? kUnbounded : 0;
    if (op == word::Op::kLetter) {
      return is_slot(words_.letter_of(expr)) ? 0 : maker_.cost_of(form_in(words_.letter_of(expr)));
    }
    if (const auto known = costs_.find(expr); known != costs_.end()) return known->second;
    Count total = op == word::Op::kChoice ? kUnbounded : 0;
    for (const ExprId part : words_.parts(expr)) {
      total = op == word::Op::kChoice ? std::min(total, cost(part)) : add_counts(total, cost(part));
    }
    return costs_[expr] =
               op == word::Op::kRepeat ? multiply_counts(total, words_.bounds(expr).min) : total;
  }

  // A cheapest word. Interleaved slots come in the order of their wishes.
  void draw(ExprId expr, std::vector<LetterId>& word) {
    words_.budget().require(Limit::kWitnessSize, word.size() + document_.nodes.size());
    words_.budget().tick();
    std::vector<ExprId> parts = words_.parts(expr);
    const word::Op op = words_.op(expr);
    if (op == word::Op::kLetter) return word.push_back(words_.letter_of(expr));
    if (op == word::Op::kChoice) {
      std::erase_if(parts, [&](ExprId part) { return cost(part) > cost(expr); });
      return draw(parts[by_chance(1) ? below(parts.size()) : 0], word);
    }
    if (op == word::Op::kInterleave) {
      const auto first_slot = [&](ExprId part) {
        const std::vector<LetterId> letters = words_.letters(part);
        const auto slot = std::find_if(letters.begin(), letters.end(), is_slot);
        return slot != letters.end() ? *slot : LetterId();
      };
      std::stable_sort(parts.begin(), parts.end(), [&](ExprId left, ExprId right) {
        return first_slot(left) < first_slot(right);
      });
    }
    for (Count rounds = op == word::Op::kRepeat ? words_.bounds(expr).min : 1; rounds > 0;
         --rounds) {
      for (const ExprId part : parts) draw(part, word);
    }
  }

  bool grow(Task task) {
    std::vector<WishId> wishes = settle(task);
    if (variation_.extra_nodes > 0) add_extras(task, wishes);
    std::vector<Slot> slots;
    const ExprId shape = place(task.slot.form, wishes, slots);
    if (cost(shape) == kUnbounded) return false;
    std::vector<LetterId> word;
    draw(shape, word);
    const std::size_t first_task = tasks_.size();
    for (const LetterId letter : word) {
      add_child(task.node,
                {{},
                 is_slot(letter) ? slots[letter.index() - kFirstSlot] : Slot{form_in(letter)},
                 task.is_in_focus});
    }
    for (std::size_t index = first_task; index < tasks_.size() && by_chance(1); ++index) {
      std::swap(tasks_[index], tasks_[first_task + below(tasks_.size() - first_task)]);
    }
    return true;
  }

  compare::NameId name_for(FormId form) {
    const NameClass& names = input_.names(form);
    if (names.single() != nullptr) return schema_.vocabulary.intern(*names.single());

    const std::vector<compare::NameSample> samples = schema_.vocabulary.samples(names, {});
    return samples[by_chance(1) ? below(samples.size()) : 0].name;
  }

  compare::Node text_node(std::string_view text) {
    return {.text = {schema_.strings.any(), schema_.vocabulary.keep({std::string(text)})}};
  }

  void add_child(compare::NodeId parent, Task task) {
    Task narrowed = task;
    settle(narrowed);
    const FormId form = narrowed.slot.form;
    const Source& source = input_.source(form);
    const Kind kind = input_[form].kind;
    if (kind == Kind::kAttribute) {
      const compare::NameId name = name_for(form);
      if (document_.nodes[parent].find(name) != nullptr) return;
      return document_.nodes[parent].attributes.push_back(
          {source.attribute, name, value_for(narrowed)});
    }
    compare::Node node = text_node(kind == Kind::kComment ? kCommentMark : kInstructionMark);
    if (kind == Kind::kText) node = {.text_rule = source.text, .text = value_for(narrowed)};
    if (kind == Kind::kElement) {
      const compare::Pin pin = task.slot.wishes.empty() ? compare::Pin::kFree : compare::Pin::kKept;
      node = {source.element, source.body, name_for(form), pin};
    }
    task.node = document_.nodes.add(std::move(node));
    document_.nodes[parent].children.push_back(task.node);
    if (source.piece.valid()) cuttable_.push_back(task.node);
    if (kind == Kind::kElement) tasks_.push_back(std::move(task));
  }

  compare::Value value_for(const Task& task) {
    compare::Vocabulary& vocabulary = schema_.vocabulary;
    const FormId form = task.slot.form;
    const TextSet declared = input_.source(form).declared;
    const TextSet set = input_[form].value;
    const bool is_identifier = vocabulary.type(declared)->may_have_tokens();
    for (const datatype::Literal& value : recipe_.values) {
      const bool may_take = task.is_in_focus ? !by_chance(3) : by_chance(3);
      if (!may_take || (is_identifier && task.slot.wishes.empty())) continue;
      if (vocabulary.type(set)->accepts(value.text, value.bindings)) {
        return {declared, vocabulary.keep(value), compare::Pin::kKept};
      }
      if (variation_.cuts_values && !maker_.part_in(set, value.text).empty()) {
        return {declared, vocabulary.keep({maker_.part_in(set, value.text)}), compare::Pin::kKept};
      }
    }
    compare::Value value{declared, vocabulary.example(set),
                         form == base(form) ? compare::Pin::kFree : compare::Pin::kKept};
    if (!value.literal.valid()) value.literal = vocabulary.keep({});
    if (by_chance(2)) vary_value(set, value);
    return value;
  }

  void vary_value(TextSet set, compare::Value& value) {
    compare::Vocabulary& vocabulary = schema_.vocabulary;
    datatype::Finding drawn =
        datatype::sample(vocabulary.type(set), maker_.random_(), words_.budget());
    if (auto* found = std::get_if<datatype::Found>(&drawn))
      value.literal = vocabulary.keep(std::move(*found));
    const std::string text = vocabulary.literal(value.literal).text;
    const std::vector<std::string> oddities{"",   "0",        "-1",       "a--b",
                                            "<&", ' ' + text, '+' + text, text + text};
    const std::string& odd = oddities[below(oddities.size())];
    if (by_chance(3) && schema_.strings.has(set, odd)) value.literal = vocabulary.keep({odd});
  }

  // When two keys change places, the references to the one lead to the other.
  void swap_values() {
    const std::vector<compare::Value*> values = document_.values();
    for (std::size_t index = 0; index < values.size() && by_chance(1); ++index) {
      for (std::size_t other = 0; other < index; ++other) {
        if (values[other]->type != values[index]->type ||
            values[other]->pin != compare::Pin::kFree ||
            values[index]->pin != compare::Pin::kFree || !by_chance(4)) {
          continue;
        }
        std::swap(values[other]->literal, values[index]->literal);
        break;
      }
    }
  }

  // Puts a comment into some of the values that comments may cut up.
  void cut_texts() {
    for (const compare::NodeId id : cuttable_) {
      compare::LiteralId& literal = document_.nodes[id].text.literal;
      datatype::Literal cut = schema_.vocabulary.literal(literal);
      if (cut.text.empty() || !by_chance(2)) continue;
      std::size_t place = 0;
      decode_utf8(cut.text, place);
      cut.text.insert(place, std::string(kCommentMark) + (place == cut.text.size() ? " " : ""));
      literal = schema_.vocabulary.keep(std::move(cut));
    }
  }

  // An empty text turns indentation off, and makes its parent declare the text's bindings.
  void vary_spelling() {
    const std::vector<compare::NodeId> order = document_.in_order();
    datatype::Literal declarations;
    for (const compare::Value* value : document_.values()) {
      for (const auto& binding : schema_.vocabulary.literal(value->literal).bindings) {
        if (!binding.prefix.empty()) declarations.bindings.bind(binding.prefix, binding.uri);
      }
    }
    const auto add_to = [&](compare::NodeId parent, datatype::Literal literal) {
      const compare::NodeId empty = document_.nodes.add(text_node(""));
      document_.nodes[empty].text.literal = schema_.vocabulary.keep(std::move(literal));
      document_.nodes[parent].children.push_back(empty);
    };
    if (variation_.is_indented) return;
    const compare::NodeId host = by_chance(2) ? order[below(order.size())] : document_.root;
    if (!document_.nodes[host].is_text()) add_to(host, std::move(declarations));
    datatype::Literal no_default;
    if (by_chance(2)) no_default.bindings.bind("", "");
    add_to(document_.root, std::move(no_default));
  }

  InputMaker& maker_;
  Input& input_;
  InputSchema& schema_;
  Words& words_;
  const Recipe& recipe_;
  const Variation& variation_;
  std::size_t extras_;
  IdVector<WishId, Placed> wishes_;
  compare::Document document_;
  std::vector<Task> tasks_;
  std::vector<compare::NodeId> cuttable_;
  std::unordered_map<ExprId, Count> costs_;
};

InputMaker::InputMaker(Input& input, Words& words)
    : input_(input), words_(words), cheapest_(find_cheapest(input, words)) {
  for (const FormId form : input.forms()) variants_.grow_to(input[form].base).push_back(form);
}

const std::string& InputMaker::part_in(TextSet set, const std::string& text) {
  constexpr std::size_t kLongest = 2000;
  constexpr std::size_t kMostSkipped = 8;
  const auto [entry, is_new] = parts_.try_emplace({set, text});
  const bool is_ascii = count_characters(text) == text.size();
  for (std::size_t length = is_new && is_ascii ? std::min(text.size(), kLongest) : 0; length > 0;
       --length) {
    const std::size_t last = text.size() - length;
    for (std::size_t start = 0; start <= last;
         start = start < kMostSkipped ? start + 1 : std::max(last, start + 1)) {
      words_.budget().tick();
      if (!input_.schema().strings.has(set, text.substr(start, length))) continue;
      return entry->second = text.substr(start, length);
    }
  }
  return entry->second;
}

std::string InputMaker::make(const Recipe& recipe, const Variation& variation) {
  return Attempt(*this, recipe, variation).run();
}

}  // namespace hedge::xslt
