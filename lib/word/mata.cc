#include <fmt/core.h>

#include "base/scanner.h"
#include "base/wording.h"
#include "word/formats.h"

namespace hedge::word {
namespace {

bool is_token_byte(char byte) { return static_cast<unsigned char>(byte) > ' '; }

// These begin a comment, a directive, a quotation or one of Mata's formulas.
bool is_reserved(char first_byte) {
  return std::string_view("#%@\"!&|()").find(first_byte) != std::string_view::npos;
}

class MataReader {
 public:
  MataReader(std::string_view text, const SourceName& file, LetterNames& names, Budget& budget)
      : scanner_(text, file), names_(names), budget_(budget) {}

  Language read() && {
    scanner_.skip_space("#");
    scanner_.expect("@NFA-explicit");
    while (start_line()) {
      budget_.tick();
      if (scanner_.peek() == '%') {
        read_directive();
      } else {
        const StateId source = state();
        const Edge edge{letter(), state()};
        edges_[source].push_back(edge);
      }
    }
    for (const StateId state : edges_.ids()) nfa_.set_edges(state, std::move(edges_[state]));
    Alphabet alphabet = nfa_.letters() | Alphabet(std::move(declared_));
    return {std::move(nfa_), std::move(alphabet)};
  }

 private:
  bool at_line_end() {
    scanner_.take_while([](char byte) { return byte == ' ' || byte == '\t'; });
    const char next = scanner_.peek();
    return next == '\n' || next == '\r' || next == '#' || scanner_.at_end();
  }

  bool start_line() {
    if (!at_line_end()) scanner_.fail_expecting("the end of the line");
    scanner_.skip_space("#");
    return !scanner_.at_end();
  }

  // The view lasts until the next token.
  std::string_view token(std::string_view what) {
    if (at_line_end()) scanner_.fail(fmt::format("expected {}, found the end of the line", what));
    if (scanner_.accept("\"")) return quoted();
    if (is_reserved(scanner_.peek()) || !is_token_byte(scanner_.peek())) {
      scanner_.fail_expecting(what);
    }
    return scanner_.take_while(is_token_byte);
  }

  std::string_view quoted() {
    unquoted_.clear();
    while (!scanner_.accept("\"")) {
      scanner_.accept("\\");
      if (scanner_.at_end()) scanner_.fail_expecting("a closing quote");
      unquoted_ += scanner_.take(1);
    }
    return unquoted_;
  }

  StateId state() {
    const auto [id, is_new] = states_.insert(token("a state"));
    if (is_new) edges_.grow_to(nfa_.add_state());
    return id;
  }

  LetterId letter() { return names_.intern(token("a symbol")); }

  void read_directive() {
    const std::size_t start = scanner_.offset();
    const std::string_view directive = scanner_.take_while(is_token_byte);
    if (directive == "%Initial") {
      while (!at_line_end()) nfa_.make_initial(state());
    } else if (directive == "%Final") {
      while (!at_line_end()) nfa_.make_final(state());
    } else if (directive == "%Alphabet-enum") {
      while (!at_line_end()) declared_.push_back(letter());
    } else if (directive == "%States-enum") {
      while (!at_line_end()) state();
    } else if (directive != "%Alphabet-auto" && directive != "%States-auto") {
      const std::vector<std::string> known{"%Initial",       "%Final",       "%Alphabet-auto",
                                           "%Alphabet-enum", "%States-auto", "%States-enum"};
      scanner_.fail_at(start, fmt::format("the directive {} is not supported{}", quote(directive),
                                          did_you_mean(directive, known)));
    }
  }

  Scanner scanner_;
  LetterNames& names_;
  Budget& budget_;
  Nfa nfa_;
  Interner<StateId, std::string> states_;
  IdVector<StateId, std::vector<Edge>> edges_;
  std::vector<LetterId> declared_;
  std::string unquoted_;
};

std::string mata_token(const std::string& name) {
  if (!name.empty() && !is_reserved(name.front()) &&
      std::all_of(name.begin(), name.end(), is_token_byte)) {
    return name;
  }
  std::string token = "\"";
  for (const char byte : name) {
    if (byte == '"' || byte == '\\') token += '\\';
    token += byte;
  }
  return token + '"';
}

}  // namespace

Language read_mata(std::string_view text, const SourceName& file, LetterNames& names,
                   Budget& budget) {
  return MataReader(text, file, names, budget).read();
}

std::string to_mata(const Language& language, const LetterNames& names) {
  const Nfa& nfa = language.nfa;
  std::string text = "@NFA-explicit\n%Alphabet-";
  if (language.alphabet == nfa.letters()) {
    text += "auto";
  } else {
    text += "enum";
    for (const LetterId letter : language.alphabet) text += ' ' + mata_token(names[letter]);
  }
  text += "\n%Initial";
  for (const StateId state : nfa.initial_states()) text += fmt::format(" q{}", state.index());
  text += "\n%Final";
  for (const StateId state : nfa.states()) {
    if (nfa.is_final(state)) text += fmt::format(" q{}", state.index());
  }
  text += '\n';
  for (const StateId state : nfa.states()) {
    for (const Edge& edge : nfa.edges(state)) {
      text += fmt::format("q{} {} q{}\n", state.index(), mata_token(names[edge.letter]),
                          edge.target.index());
    }
  }
  return text;
}

}  // namespace hedge::word
