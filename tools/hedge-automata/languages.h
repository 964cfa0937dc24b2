// The questions and constructions that are the same for every kind of automaton. A `Kind` is made
// from a Job, and has:
//
//   kFiles, kResults      the formats that it reads and writes
//   load(operand)         an automaton
//   difference(a, b)      as text, a member of a that b lacks, if there is one
//   example(a)            as text, a smallest member, if there is one
//   accepts(a, text)      whether the word or tree is a member
//   everything(a)         an automaton for all words or trees over the alphabet of a
//   write(a)              the automaton in the format that the job asks for
//   unite, intersect, complement, determinize, minimize
#pragma once

#include <fmt/core.h>

#include "hedge-automata/area.h"

namespace hedge::automata {

template <class Kind>
class LanguageOperations {
 public:
  static std::vector<Operation> all() {
    const std::vector one{Kind::kFiles};
    const std::vector two{Kind::kFiles, Kind::kFiles};
    return {{"subset", two, subset},
            {"equiv", two, equiv},
            {"empty", one, empty},
            {"universal", one, universal},
            {"accepts", one, accepts},
            {"union", two, combine<&Kind::unite>, Kind::kResults},
            {"product", two, combine<&Kind::intersect>, Kind::kResults},
            {"complement", one, transform<&Kind::complement>, Kind::kResults},
            {"determinize", one, transform<&Kind::determinize>, Kind::kResults},
            {"minimize", one, transform<&Kind::minimize>, Kind::kResults},
            {"translate", one, translate, Kind::kResults}};
  }

  template <auto Construction>
  static cli::Status transform(Job& job) {
    Kind kind(job);
    return print(kind.write((kind.*Construction)(kind.load(0))));
  }

  template <auto Construction>
  static cli::Status combine(Job& job) {
    Kind kind(job);
    const auto left = kind.load(0);
    return print(kind.write((kind.*Construction)(left, kind.load(1))));
  }

 private:
  static cli::Status only_in(const Job& job, std::size_t operand, std::string_view witness) {
    return no(fmt::format("{} accepts this, and {} does not:", job.file_name(operand),
                          job.file_name(1 - operand)),
              witness);
  }

  static cli::Status subset(Job& job) {
    Kind kind(job);
    const auto smaller = kind.load(0);
    if (const auto witness = kind.difference(smaller, kind.load(1)))
      return only_in(job, 0, *witness);
    return yes(fmt::format("{} accepts all that {} does", job.file_name(1), job.file_name(0)));
  }

  static cli::Status equiv(Job& job) {
    Kind kind(job);
    const auto first = kind.load(0);
    const auto second = kind.load(1);
    if (const auto witness = kind.difference(first, second)) return only_in(job, 0, *witness);
    if (const auto witness = kind.difference(second, first)) return only_in(job, 1, *witness);
    return yes(fmt::format("{} and {} are equivalent", job.file_name(0), job.file_name(1)));
  }

  static cli::Status empty(Job& job) {
    Kind kind(job);
    const std::optional<std::string> witness = kind.example(kind.load(0));
    return witness ? no(job.file_name(0) + " accepts this:", *witness)
                   : yes(job.file_name(0) + " accepts nothing");
  }

  static cli::Status universal(Job& job) {
    Kind kind(job);
    const auto automaton = kind.load(0);
    const auto witness = kind.difference(kind.everything(automaton), automaton);
    return witness ? no(job.file_name(0) + " does not accept this:", *witness)
                   : yes(job.file_name(0) + " accepts everything over its alphabet");
  }

  static cli::Status accepts(Job& job) {
    Kind kind(job);
    return kind.accepts(kind.load(0), job.arguments().operands()[1])
               ? yes(job.file_name(0) + " accepts it")
               : no(job.file_name(0) + " does not accept it");
  }

  static cli::Status translate(Job& job) {
    Kind kind(job);
    return print(kind.write(kind.load(0)));
  }
};

// The name of an operand that is itself the text, for messages.
inline SourceName operand_name() { return SourceName("<operand>"); }

}  // namespace hedge::automata
