#include "hedge-automata/area.h"

namespace hedge::automata {

Area language_commands() {
  Area area;
  area.commands = {
      {"subset", "A B", "tell whether B accepts all that A does",
       "A and B are word automata (.mata), regular expressions (.re), ranked tree automata (.tmb), "
       "tree grammars (.rtg), tree expressions (.rte) or hedge automata (.ha). Symbols match by "
       "name. If the answer is no, a word or tree shows it; a word is a shortest one.",
       "hedge-automata subset old.tmb new.tmb"},
      {"equiv", "A B", "tell whether A and B accept the same",
       "If they do not, a word or tree that only one of them accepts shows it.",
       "hedge-automata equiv spec.re machine.mata"},
      {"empty", "A", "tell whether A accepts nothing",
       "If it accepts something, a smallest word or tree is printed. A transducer (.btt) is empty "
       "if no tree has an output.",
       "hedge-automata empty bad-states.tmb"},
      {"universal", "A", "tell whether A accepts everything over its alphabet",
       "The alphabet is the symbols that the file declares or uses.",
       "hedge-automata universal cases.re"},
      {"accepts", "A ITEM", "tell whether A accepts a word or tree",
       "A word is its letters between spaces, or () if it has none. A tree is a term.",
       "hedge-automata accepts even.re 'a b a b'\nhedge-automata accepts lists.tmb 'cons(a, nil)'"},
      {"finite", "A", "tell whether A accepts only finitely many words or trees",
       "If not, it prints a part of a word, or a context of a tree, that can be pumped.",
       "hedge-automata finite lists.tmb"},
      {"union",
       "A B",
       "write an automaton for what A or B accepts",
       "",
       "hedge-automata union a.mata b.mata > either.mata",
       {kToOption}},
      {"product",
       "A B",
       "write an automaton for what both A and B accept",
       "",
       "hedge-automata product a.tmb b.tmb | hedge-automata empty -",
       {kToOption}},
      {"complement",
       "A",
       "write an automaton for the rest of A's alphabet's words or trees",
       "",
       "hedge-automata complement a.re",
       {kToOption}},
      {"determinize",
       "A",
       "write an equivalent deterministic automaton",
       "A tree automaton becomes deterministic bottom-up.",
       "hedge-automata determinize a.re --to mata",
       {kToOption}},
      {"minimize",
       "A",
       "write the least deterministic automaton",
       "It has no dead state. For a hedge automaton it is the one whose curried encoding is least.",
       "hedge-automata minimize a.re --to dot | dot -Tsvg > a.svg",
       {kToOption}},
      {"translate",
       "A",
       "write the same language or transducer in another format",
       "Words have the formats mata and re. Ranked trees have tmb (bottom-up), rtg (top-down) and "
       "rte, and a tmb file also translates to ha. A ha file translates to tmb as its curried "
       "encoding. Everything translates to dot.",
       "hedge-automata translate a.mata --to re\nhedge-automata translate lists.rte --to tmb",
       {kToOption}},
  };
  return area;
}

}  // namespace hedge::automata
