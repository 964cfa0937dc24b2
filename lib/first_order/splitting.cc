// From a first-order sentence to a star-free expression.
//
// The variables in scope mark some positions, and so cut the word into gaps and marked letters.
// Once the order of the marks is fixed, the models of a formula are a finite union of boxes: a box
// has a star-free language for each of those pieces. Such unions are closed under the Boolean
// operations. A quantifier tries its variable on each mark and in each gap, and then concatenates
// the three pieces into which it has cut that gap.
#include <algorithm>
#include <map>

#include "first_order/catalogue.h"
#include "first_order/star_free.h"

namespace hedge::first_order {
namespace {

using logic::FormulaId;
using logic::Kind;
using logic::VariableId;

// Gaps have the even places, and marks the odd ones.
using Box = std::vector<LanguageId>;
using Boxes = std::vector<Box>;

struct Layout {
  std::size_t pieces = 1;
  std::map<VariableId, std::size_t> places;

  bool operator<(const Layout& other) const {
    return std::tie(pieces, places) < std::tie(other.pieces, other.places);
  }
};

class Splitter {
 public:
  Splitter(const logic::Formulas& store, const word::Alphabet& alphabet, Budget& budget)
      : store_(store),
        alphabet_(alphabet),
        budget_(budget),
        languages_(alphabet, budget),
        any_letter_(languages_.letters(alphabet)) {}

  StarFree expression_of(FormulaId sentence) {
    const Boxes boxes = models(sentence, {});
    return languages_.expression_of(boxes.empty() ? Catalogue::kNoWord : boxes[0][0]);
  }

 private:
  // `formula` has only the kinds that logic::to_core leaves.
  Boxes models(FormulaId formula, Layout layout) {
    std::erase_if(layout.places, [&](const auto& entry) {
      return !store_.free_variables(formula).contains(entry.first);
    });
    if (const auto found = known_.find({formula, layout}); found != known_.end()) {
      return found->second;
    }
    const NestingGuard guard(budget_);
    budget_.add_states();
    Boxes boxes = store_[formula].operands.empty() ? atom(store_[formula], layout)
                                                   : compound(store_[formula], layout);
    return known_[{formula, layout}] = std::move(boxes);
  }

  Boxes atom(const logic::Formula& formula, const Layout& layout) {
    Box box = whole(layout);
    const std::size_t first = formula.first.valid() ? layout.places.at(formula.first) : 0;
    const std::size_t second = formula.second.valid() ? layout.places.at(formula.second) : 0;
    bool fits = formula.kind != Kind::kFalse;
    if (formula.kind == Kind::kLetter) {
      box[first] = languages_.letters(word::Alphabet{formula.letter()} & alphabet_);
    } else if (formula.kind == Kind::kEqual) {
      fits = first == second;
    } else if (formula.kind == Kind::kLess) {
      fits = first < second;
    } else if (formula.kind == Kind::kAt) {
      fits = first == 1;
      box[0] = Catalogue::kOnlyEmptyWord;
    } else if (formula.kind == Kind::kPlus) {
      fits = first + 2 == second;
      box[first + 1] = Catalogue::kOnlyEmptyWord;
    }
    Boxes boxes;
    if (fits) add(std::move(box), boxes);
    return boxes;
  }

  Boxes compound(const logic::Formula& formula, const Layout& layout) {
    if (formula.kind == Kind::kExists) return exists(formula.first, formula.operands[0], layout);
    if (formula.kind == Kind::kNot) return complement(models(formula.operands[0], layout), layout);
    Boxes boxes;
    if (formula.kind == Kind::kAnd) boxes.push_back(whole(layout));
    for (const FormulaId operand : formula.operands) {
      if (formula.kind == Kind::kOr) {
        for (Box& box : models(operand, layout)) add(std::move(box), boxes);
      } else if (!boxes.empty()) {
        boxes = intersect(boxes, models(operand, layout));
      }
    }
    return boxes;
  }

  Boxes exists(VariableId variable, FormulaId body, const Layout& outer) {
    Boxes boxes;
    for (std::size_t piece = 0; piece < outer.pieces; ++piece) {
      Layout inner = outer;
      const bool is_gap = piece % 2 == 0;
      if (is_gap) {
        inner.pieces += 2;
        for (auto& entry : inner.places) entry.second += entry.second > piece ? 2 : 0;
      }
      inner.places[variable] = is_gap ? piece + 1 : piece;
      for (Box& box : models(body, inner)) {
        if (is_gap) {
          const auto cut = box.begin() + static_cast<std::ptrdiff_t>(piece);
          *cut = languages_.concatenate(cut[0], cut[1], cut[2]);
          box.erase(cut + 1, cut + 3);
        }
        add(std::move(box), boxes);
      }
    }
    return boxes;
  }

  [[nodiscard]] Box whole(const Layout& layout) const {
    Box box(layout.pieces, Catalogue::kAllWords);
    for (std::size_t mark = 1; mark < box.size(); mark += 2) box[mark] = any_letter_;
    return box;
  }

  Boxes intersect(const Boxes& left, const Boxes& right) {
    Boxes boxes;
    for (const Box& one : left) {
      for (Box box : right) {
        for (std::size_t piece = 0; piece < box.size(); ++piece) {
          box[piece] = languages_.intersect(one[piece], box[piece]);
        }
        add(std::move(box), boxes);
      }
    }
    return boxes;
  }

  // To be outside a box is to be outside one of its pieces.
  Boxes complement(const Boxes& excluded, const Layout& layout) {
    Boxes boxes{whole(layout)};
    for (const Box& box : excluded) {
      Boxes outside;
      for (std::size_t piece = 0; piece < box.size(); ++piece) {
        Box miss = whole(layout);
        miss[piece] = languages_.intersect(miss[piece], languages_.complement(box[piece]));
        add(std::move(miss), outside);
      }
      boxes = intersect(boxes, outside);
    }
    return boxes;
  }

  // Keeps `boxes` free of empty boxes, of boxes inside others, and of pairs whose union is a box.
  void add(Box box, Boxes& boxes) {
    if (std::find(box.begin(), box.end(), Catalogue::kNoWord) != box.end()) return;
    for (std::size_t at = 0; at < boxes.size();) {
      budget_.tick();
      if (includes(boxes[at], box)) return;
      const bool grew = merge_into(box, boxes[at]);
      if (grew || includes(box, boxes[at])) {
        boxes.erase(boxes.begin() + static_cast<std::ptrdiff_t>(at));
        if (grew) at = 0;
      } else {
        ++at;
      }
    }
    boxes.push_back(std::move(box));
  }

  bool includes(const Box& larger, const Box& smaller) {
    return std::equal(
        larger.begin(), larger.end(), smaller.begin(),
        [&](LanguageId a, LanguageId b) { return a == b || languages_.includes(a, b); });
  }

  // Possible if they differ in one piece alone.
  bool merge_into(Box& box, const Box& other) {
    const auto [own, theirs] = std::mismatch(box.begin(), box.end(), other.begin());
    if (own == box.end() || !std::equal(own + 1, box.end(), theirs + 1)) return false;
    *own = languages_.unite(*theirs, *own);
    return true;
  }

  const logic::Formulas& store_;
  const word::Alphabet& alphabet_;
  Budget& budget_;
  Catalogue languages_;
  LanguageId any_letter_;
  std::map<std::pair<FormulaId, Layout>, Boxes> known_;
};

}  // namespace

StarFree to_expression(logic::Formulas& store, FormulaId sentence, const word::Alphabet& alphabet,
                       Budget& budget) {
  const FormulaId core = logic::to_core(store, sentence, logic::Structure::kWords, budget);
  return Splitter(store, alphabet, budget).expression_of(core);
}

}  // namespace hedge::first_order
