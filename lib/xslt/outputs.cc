#include "xslt/outputs.h"

#include "base/wording.h"

namespace hedge::xslt {

Outputs::Outputs(Stylesheet& stylesheet, InputSchema& schema, Regard comments, Budget& budget)
    : sheet(stylesheet),
      strings(schema.strings),
      words(word::Expressions(budget.limits()), budget),
      input(schema, stylesheet.spaces, comments, words),
      evaluator(stylesheet, input, words),
      equations_(
          words, [this](LetterId letter) { return links[id_of<LinkId>(letter)].definition; },
          is_a(Kind::kElement)) {}

LetterTest Outputs::is_a(Kind kind) const {
  return [this, kind](LetterId letter) { return !is_unknown(letter) && part(letter).kind == kind; };
}

SourcePosition Outputs::position(const Origin& origin) const {
  return origin.instruction.valid() ? sheet.instructions[origin.instruction].position
                                    : sheet.position();
}

std::string Outputs::describe(PartId id) const {
  const ExpandedName* name = parts[id].names.single();
  const std::string noun = parts[id].kind == Kind::kElement ? "element" : "attribute";
  return name != nullptr ? noun + ' ' + quote(name->local) : "an " + noun;
}

void Outputs::warn(const char* rule, std::string message, std::vector<Origin> origins,
                   ExprId content) {
  constexpr std::size_t kMostAlike = 4;
  const std::pair<std::string, InstructionId> key(rule, origins.front().instruction);
  if (warned_.count(key) == kMostAlike) return;
  warned_.insert(key);
  const Diagnostic doubt{Severity::kWarning, position(origins.front()), rule, std::move(message)};
  hazards.push_back({doubt, std::move(origins), content});
}

ExprId Outputs::try_to_solve(ExprId expr) {
  constexpr int kDeepest = 6;
  const auto is_waiting = [&](LetterId own) {
    return is_unknown(own) && !links[id_of<LinkId>(own)].definition.valid();
  };
  for (int depth = 0; depth < kDeepest && !words.mentions(expr, is_waiting); ++depth) {
    if (!words.mentions(expr, is_unknown)) return expr;
    expr = words.map(expr, [&](LetterId own) {
      return is_unknown(own) ? links[id_of<LinkId>(own)].definition : words.letter(own);
    });
  }
  return {};
}

TextSet Outputs::spell(ExprId expr) {
  if (words.mentions(expr, is_a(Kind::kElement))) return strings.any();
  return strings.spell(words, words.only(expr, is_a(Kind::kText)),
                       [&](LetterId own) { return part(own).text; });
}

}  // namespace hedge::xslt
