#include "random_schemas/random_relaxng.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

#include "base/unicode.h"

namespace hedge::testing {
namespace {

using Kind = Pattern::Kind;
using Name = const ExpandedName&;

constexpr std::size_t kElementCount = 4;

bool is_plain(Name name, std::string_view local) { return name.uri.empty() && name.local == local; }

constexpr Names kElementNames[] = {
    {"a", [](Name name) { return is_plain(name, "a"); }},
    {"a", [](Name name) { return is_plain(name, "a"); }},
    {"b", [](Name name) { return is_plain(name, "b"); }},
    {"c", [](Name name) { return is_plain(name, "c"); }},
    {"a | b", [](Name name) { return is_plain(name, "a") || is_plain(name, "b"); }},
    {"n:*", [](Name name) { return name.uri == "urn:n"; }},
    {"* - (a | n:*)", [](Name name) { return !is_plain(name, "a") && name.uri != "urn:n"; }},
};

// They are disjoint, and the last is a wildcard.
constexpr Names kAttributeNames[] = {
    {"x", [](Name name) { return is_plain(name, "x"); }},
    {"y", [](Name name) { return is_plain(name, "y"); }},
    {"z | n:z",
     [](Name name) { return name.local == "z" && (name.uri.empty() || name.uri == "urn:n"); }},
    {"n:* - n:z", [](Name name) { return name.uri == "urn:n" && name.local != "z"; }},
};

// The value of an integer, if it is small, and otherwise one of its sign that is not small.
std::optional<int> integer_in(std::string_view text) {
  text = trim_space(text);
  const int sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) return {};
  int value = 0;
  for (const char digit : text) value = std::min(value * 10 + (digit - '0'), 1000);
  return sign * value;
}

// The first kTypeCount are datatypes, and the rest are values.
constexpr std::size_t kTypeCount = 5;
constexpr Strings kStrings[] = {
    {"token", [](std::string_view) { return true; }},
    {"xsd:integer", [](std::string_view text) { return integer_in(text).has_value(); }},
    {R"(xsd:integer { maxInclusive = "5" })",
     [](std::string_view text) { return integer_in(text).value_or(6) <= 5; }},
    {R"(xsd:string { maxLength = "1" })",
     [](std::string_view text) { return count_characters(text) <= 1; }},
    {R"(xsd:token { minLength = "1" })", [](std::string_view text) { return !is_blank(text); }},
    {R"("1")", [](std::string_view text) { return trim_space(text) == "1"; }},
    {R"("one")", [](std::string_view text) { return trim_space(text) == "one"; }},
    {R"("")", [](std::string_view text) { return is_blank(text); }},
    {R"(string "")", [](std::string_view text) { return text.empty(); }},
    {R"(string " ")", [](std::string_view text) { return text == " "; }},
    {R"(xsd:integer "1")", [](std::string_view text) { return integer_in(text) == 1; }},
};

Pattern apply(Kind kind, Pattern operand) { return {kind, {std::move(operand)}}; }
Pattern apply(Kind kind, Pattern left, Pattern right) {
  return {kind, {std::move(left), std::move(right)}};
}
Pattern optional(Pattern pattern) { return apply(Kind::kChoice, std::move(pattern), {}); }

Pattern random_data(Dice dice) {
  const std::size_t index = dice.below(std::size(kStrings));
  Pattern data{.kind = Kind::kData, .strings = &kStrings[index]};
  if (index < kTypeCount && dice.one_in(4)) data.operands = {random_data(dice.fork())};
  return data;
}

Pattern random_tokens(Dice dice, int depth) {
  const Dice left = dice.fork();
  const Dice right = dice.fork();
  switch (depth == 0 ? 0 : dice.below(5)) {
    case 0: return random_data(left);
    case 1: return optional(random_tokens(left, depth - 1));
    case 2: return apply(Kind::kOneOrMore, random_tokens(left, depth - 1));
    default:
      const Kind kind = dice.one_in(2) ? Kind::kChoice : Kind::kGroup;
      return apply(kind, random_tokens(left, depth - 1), random_tokens(right, depth - 1));
  }
}

Pattern random_value(Dice dice) {
  const Dice left = dice.fork();
  const Dice right = dice.fork();
  switch (dice.below(10)) {
    case 0:
    case 1: return {Kind::kText};
    case 2: return optional(random_data(left));
    case 3: return apply(Kind::kList, random_tokens(left, 2));
    case 4:
    case 5: return apply(Kind::kChoice, random_data(left), random_value(right));
    default: return random_data(left);
  }
}

// What the restrictions of section 7 leave a pattern free to use.
struct Room {
  enum class Children : std::uint8_t { kNone, kElements, kMixed, kAnything };

  unsigned attributes = (1U << std::size(kAttributeNames)) - 1;
  unsigned elements = (1U << kElementCount) - 1;
  Children children = Children::kAnything;
  bool is_repeated = false;
};

// A random one of the set bits of `options`, which are not all clear.
std::size_t pick_bit(Dice& dice, unsigned options, std::size_t count) {
  std::size_t bit = dice.below(count);
  while ((options >> bit & 1U) == 0) bit = (bit + 1) % count;
  return bit;
}

Pattern random_leaf(Dice dice, Room room) {
  const Dice value = dice.fork();
  const std::size_t kind = dice.below(20);
  if (kind == 0) return {Kind::kNotAllowed};
  if (kind < 3 && room.children >= Room::Children::kMixed) return {Kind::kText};
  if (kind < 8 && room.children == Room::Children::kAnything) return random_value(value);
  if (kind >= 11 && room.children != Room::Children::kNone && room.elements != 0) {
    return {.kind = Kind::kRef, .definition = pick_bit(dice, room.elements, kElementCount)};
  }
  if (room.attributes == 0) return {};
  const std::size_t index = pick_bit(dice, room.attributes, std::size(kAttributeNames));
  Pattern attribute{Kind::kAttribute, {random_value(value)}, &kAttributeNames[index]};
  const bool is_wildcard = index + 1 == std::size(kAttributeNames);
  return is_wildcard ? apply(Kind::kOneOrMore, std::move(attribute)) : attribute;
}

std::pair<Room, Room> divide(Room room, Kind kind, Dice& dice) {
  if (room.is_repeated) room.attributes = 0;
  Room left = room;
  Room right = room;
  left.attributes &= static_cast<unsigned>(dice.below(1U << std::size(kAttributeNames)));
  right.attributes &= ~left.attributes;
  if (dice.one_in(3)) {
    left.children = Room::Children::kNone;
    return {left, right};
  }
  left.children = right.children = std::min(room.children, Room::Children::kMixed);
  if (kind == Kind::kInterleave) {
    left.elements &= static_cast<unsigned>(dice.below(1U << kElementCount));
    right.elements &= ~left.elements;
    right.children = std::min(right.children, Room::Children::kElements);
  }
  return {left, right};
}

Pattern random_content(Dice dice, Room room, int depth) {
  const Dice left = dice.fork();
  const Dice right = dice.fork();
  const std::size_t kind = depth == 0 ? 0 : dice.below(11);
  if (kind == 0) return random_leaf(left, room);
  if (kind < 3) return optional(random_content(left, room, depth - 1));
  if (kind < 5) {
    room.is_repeated = true;
    room.children = std::min(room.children, Room::Children::kMixed);
    Pattern repeated = apply(Kind::kOneOrMore, random_content(left, room, depth - 1));
    return kind == 3 ? repeated : optional(std::move(repeated));
  }
  const Kind op = kind < 8 ? Kind::kChoice : kind < 10 ? Kind::kGroup : Kind::kInterleave;
  const auto [first, second] = op == Kind::kChoice ? std::pair(room, room) : divide(room, op, dice);
  return apply(op, random_content(left, first, depth - 1),
               random_content(right, second, depth - 1));
}

std::string print(const Pattern& pattern) {
  const auto operand = [&](std::size_t index) { return print(pattern.operands[index]); };
  switch (pattern.kind) {
    case Kind::kEmpty: return "empty";
    case Kind::kNotAllowed: return "notAllowed";
    case Kind::kText: return "text";
    case Kind::kData:
      if (pattern.operands.empty()) return std::string(pattern.strings->syntax);
      return fmt::format("({} - {})", pattern.strings->syntax, operand(0));
    case Kind::kList: return fmt::format("list {{ {} }}", operand(0));
    case Kind::kAttribute:
      return fmt::format("attribute {} {{ {} }}", pattern.names->syntax, operand(0));
    case Kind::kRef: return fmt::format("e{}", pattern.definition);
    case Kind::kOneOrMore: return fmt::format("({}+)", operand(0));
    case Kind::kChoice: return fmt::format("({} | {})", operand(0), operand(1));
    case Kind::kGroup: return fmt::format("({}, {})", operand(0), operand(1));
    default: return fmt::format("({} & {})", operand(0), operand(1));
  }
}

class DocumentMaker {
 public:
  DocumentMaker(const Grammar& grammar, Choices& choices) : grammar_(grammar), choices_(choices) {}

  void extend(const Pattern& pattern, Element& parent, int depth) {
    switch (pattern.kind) {
      case Kind::kText:
        if (choices_.one_in(2)) parent.final_text += choices_.pick(relaxng_vocabulary().texts);
        break;
      case Kind::kData:
        parent.final_text += member(*pattern.strings, relaxng_vocabulary().texts) + separator_;
        break;
      case Kind::kList:
        separator_ = " ";
        extend(pattern.operands[0], parent, depth);
        separator_ = "";
        break;
      case Kind::kAttribute: {
        Element holder;
        extend(pattern.operands[0], holder, depth);
        parent.attributes[member(*pattern.names, relaxng_vocabulary().attributes)] =
            holder.final_text;
        break;
      }
      case Kind::kRef: add_child(grammar_.elements[pattern.definition], parent, depth); break;
      case Kind::kOneOrMore:
        for (std::size_t rounds = choices_.between(1, 2); rounds > 0; --rounds) {
          extend(pattern.operands[0], parent, depth);
        }
        break;
      case Kind::kChoice:
        extend(pattern.operands[depth > 2 ? 1 : choices_.below(2)], parent, depth);
        break;
      case Kind::kGroup:
      case Kind::kInterleave: {
        // Shuffles beyond the two orders are left to the random edits.
        const std::size_t first = pattern.kind == Kind::kGroup ? 0 : choices_.below(2);
        extend(pattern.operands[first], parent, depth);
        extend(pattern.operands[1 - first], parent, depth);
        break;
      }
      default: break;
    }
  }

 private:
  void add_child(const Grammar::Definition& definition, Element& parent, int depth) {
    constexpr int kDeepest = 4;
    Element child{.name = member(*definition.names, relaxng_vocabulary().elements),
                  .text_before = std::exchange(parent.final_text, "")};
    if (depth < kDeepest) extend(definition.content, child, depth + 1);
    parent.children.push_back(std::move(child));
  }

  template <class Set, class Member>
  Member member(const Set& set, const std::vector<Member>& candidates) {
    std::vector<Member> members;
    std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(members), set.contains);
    return choices_.pick(members);
  }

  const Grammar& grammar_;
  Choices& choices_;
  std::string separator_;
};

}  // namespace

Grammar random_grammar(Genome& genome) {
  Dice dice(genome);
  Grammar grammar{.start = {Kind::kRef}};
  if (dice.one_in(3)) {
    grammar.start = apply(Kind::kChoice, grammar.start, {.kind = Kind::kRef, .definition = 1});
  }
  for (std::size_t index = 0; index < kElementCount; ++index) {
    const Names* names = &kElementNames[index == 0 ? 0 : dice.below(std::size(kElementNames))];
    // The last is a leaf, so that recursion can end.
    const Room room = index + 1 == kElementCount ? Room{.elements = 0} : Room();
    grammar.elements.push_back({names, random_content(dice.fork(), room, index == 0 ? 3 : 2)});
  }
  return grammar;
}

const Vocabulary& relaxng_vocabulary() {
  static const Vocabulary vocabulary{
      {{"", "a"}, {"", "b"}, {"", "c"}, {"urn:n", "a"}},
      {{"", "x"}, {"", "y"}, {"", "z"}, {"urn:n", "x"}, {"urn:n", "y"}, {"urn:n", "z"}},
      {"", " ", "1", " 01", "7", "one", "1 7"}};
  return vocabulary;
}

std::string to_compact_syntax(const Grammar& grammar) {
  std::string text = fmt::format("namespace n = \"urn:n\"\nstart = {}\n", print(grammar.start));
  for (std::size_t index = 0; index < grammar.elements.size(); ++index) {
    const Grammar::Definition& definition = grammar.elements[index];
    text += fmt::format("e{} = element {} {{ {} }}\n", index, definition.names->syntax,
                        print(definition.content));
  }
  return text;
}

Element likely_document(const Grammar& grammar, Choices& choices) {
  Element holder;
  DocumentMaker(grammar, choices).extend(grammar.start, holder, 0);
  if (choices.one_in(2)) edit(holder.children.front(), relaxng_vocabulary(), choices);
  return holder.children.front();
}

}  // namespace hedge::testing
