#include "game/pgsolver.h"

#include <fmt/core.h>

#include "base/lexer.h"
#include "game/graph.h"

namespace hedge::game {
namespace {

// A vertex as the text names it.
struct Mention {
  Count number;
  std::size_t offset;
};

struct Line {
  Mention vertex;
  Priority priority;
  Player owner;
  std::size_t first_successor;
  std::size_t successor_count;
  std::string_view label;
};

bool at_number(const Lexer& lexer) { return lexer.peek() >= '0' && lexer.peek() <= '9'; }

Count read_number(Lexer& lexer, std::string_view what, Count greatest = kLargestCount) {
  if (!at_number(lexer)) lexer.fail_expecting(what);
  const std::size_t start = lexer.offset();
  const Count number = lexer.number();
  if (number > greatest) {
    lexer.fail_at(start,
                  fmt::format("expected {} of at most {}, found {}", what, greatest, number));
  }
  return number;
}

Mention read_vertex(Lexer& lexer, Count greatest = kLargestCount) {
  const std::size_t offset = lexer.offset();
  return {read_number(lexer, "a vertex", greatest), offset};
}

Player read_player(Lexer& lexer) {
  return read_number(lexer, "a player", 1) == 0 ? Player::kEven : Player::kOdd;
}

// The number in a line `keyword N;`, if that comes next.
std::optional<Mention> read_setting(Lexer& lexer, std::string_view keyword) {
  if (!lexer.accept_keyword(keyword)) return std::nullopt;
  const Mention value = read_vertex(lexer);
  lexer.expect_mark(";");
  return value;
}

// Labels have no escapes.
std::string_view read_label(Lexer& lexer) {
  if (!lexer.accept("\"")) return {};
  const std::string_view label =
      lexer.take_while([](char byte) { return byte != '"' && byte != '\n'; });
  lexer.expect_mark("\"");
  return label;
}

Line read_line(Lexer& lexer, Count greatest_vertex, std::vector<Mention>& successors) {
  Line line{};
  line.vertex = read_vertex(lexer, greatest_vertex);
  line.priority = static_cast<Priority>(read_number(lexer, "a priority", UINT32_MAX));
  line.owner = read_player(lexer);
  line.first_successor = successors.size();
  if (at_number(lexer)) {
    do {
      successors.push_back(read_vertex(lexer));
    } while (lexer.accept_mark(","));
  }
  line.successor_count = successors.size() - line.first_successor;
  line.label = read_label(lexer);
  lexer.expect_mark(";");
  return line;
}

VertexId resolve(const Mention& mention, const ParityGame& game, const Lexer& lexer) {
  const VertexId vertex = game.find(mention.number);
  if (!vertex.valid()) {
    lexer.fail_at(mention.offset, fmt::format("the game has no vertex {}", mention.number));
  }
  return vertex;
}

[[noreturn]] void fail_as_repeated(const Mention& mention, const Lexer& lexer) {
  lexer.fail_at(mention.offset, fmt::format("vertex {} already has a line", mention.number));
}

std::string header(std::string_view keyword, const ParityGame& game) {
  return fmt::format("{} {};\n", keyword, game.numbers.empty() ? 0 : *(game.numbers.end() - 1));
}

int digit_of(Player player) { return player == Player::kEven ? 0 : 1; }

}  // namespace

VertexId ParityGame::find(Count number) const {
  if (number < numbers.size() && numbers[VertexId(number)] == number) return VertexId(number);
  const auto place = std::lower_bound(numbers.begin(), numbers.end(), number);
  if (place == numbers.end() || *place != number) return {};
  return VertexId(static_cast<std::size_t>(place - numbers.begin()));
}

ParityGame read_game(std::string_view text, const SourceName& file) {
  Lexer lexer(text, file);
  const std::optional<Mention> size = read_setting(lexer, "parity");
  const std::optional<Mention> start = read_setting(lexer, "start");
  std::vector<Line> lines;
  std::vector<Mention> successors;
  successors.reserve(static_cast<std::size_t>(std::count_if(
      text.begin(), text.end(), [](char byte) { return byte == ',' || byte == ';'; })));
  do {
    lines.push_back(read_line(lexer, size ? size->number : kLargestCount, successors));
  } while (!lexer.at_end());
  const auto by_number = [](const Line& left, const Line& right) {
    return left.vertex.number < right.vertex.number;
  };
  if (!std::is_sorted(lines.begin(), lines.end(), by_number)) {
    std::stable_sort(lines.begin(), lines.end(), by_number);
  }
  ParityGame game;
  for (const Line& line : lines) {
    if (!game.numbers.empty() && *(game.numbers.end() - 1) == line.vertex.number) {
      fail_as_repeated(line.vertex, lexer);
    }
    game.numbers.add(line.vertex.number);
  }
  if (start) resolve(*start, game, lexer);
  for (const Line& line : lines) {
    const VertexId vertex = game.arena.add_vertex(line.owner);
    game.priorities.add(line.priority);
    game.labels.add(std::string(line.label));
    for (const Mention& successor :
         std::span(successors).subspan(line.first_successor, line.successor_count)) {
      game.arena.add_edge(vertex, resolve(successor, game, lexer));
    }
  }
  return game;
}

Solution read_solution(std::string_view text, const SourceName& file, const ParityGame& game) {
  Lexer lexer(text, file);
  read_setting(lexer, "paritysol");
  Solution solution;
  solution.winner.resize(game.arena.size());
  solution.move.resize(game.arena.size());
  VertexSet has_line(game.arena.size());
  while (!lexer.at_end()) {
    const Mention mention = read_vertex(lexer);
    const VertexId vertex = resolve(mention, game, lexer);
    if (has_line[vertex]) fail_as_repeated(mention, lexer);
    has_line[vertex] = true;
    solution.winner[vertex] = read_player(lexer);
    if (at_number(lexer)) solution.move[vertex] = resolve(read_vertex(lexer), game, lexer);
    lexer.expect_mark(";");
  }
  for (const VertexId vertex : game.arena.vertices()) {
    if (!has_line[vertex]) lexer.fail(fmt::format("vertex {} has no line", game.numbers[vertex]));
  }
  return solution;
}

std::string to_pgsolver(const ParityGame& game) {
  const Adjacency successors(game.arena, &Edge::from, &Edge::to);
  std::string text = header("parity", game);
  for (const VertexId vertex : game.arena.vertices()) {
    text += fmt::format("{} {} {}", game.numbers[vertex], game.priorities[vertex],
                        digit_of(game.arena.owner(vertex)));
    char separator = ' ';
    for (const VertexId to : successors[vertex]) {
      text += fmt::format("{}{}", std::exchange(separator, ','), game.numbers[to]);
    }
    if (!game.labels[vertex].empty()) text += fmt::format(" \"{}\"", game.labels[vertex]);
    text += ";\n";
  }
  return text;
}

std::string to_pgsolver(const Solution& solution, const ParityGame& game) {
  std::string text = header("paritysol", game);
  for (const VertexId vertex : game.arena.vertices()) {
    text += fmt::format("{} {}", game.numbers[vertex], digit_of(solution.winner[vertex]));
    const VertexId move = solution.move[vertex];
    text += move.valid() ? fmt::format(" {};\n", game.numbers[move]) : ";\n";
  }
  return text;
}

}  // namespace hedge::game
