// Every real text has a path through the machine on which all guesses are right, so a search that
// reaches no final state is a proof. A final state gives a text only if the guesses on its path can
// be made true, and that text is checked against the types themselves.
#include "datatype/search/search.h"

#include <fmt/core.h>

#include <algorithm>
#include <queue>

#include "base/sorted_set.h"
#include "base/unicode.h"
#include "datatype/search/assembly.h"

namespace hedge::datatype {
namespace {

constexpr std::size_t kMostStates = 250'000;
constexpr std::size_t kMostRememberedStates = 60'000;
constexpr std::size_t kMostLayerEntries = 4'000'000;
constexpr std::size_t kMostAttempts = 200;

// A character, and the region guessed for the token that ended before it.
struct Move {
  char32_t character = 0;  // 0 for none.
  const Region* region = nullptr;
};

// A text with the guesses that it rests on, each at an offset past the token that it concerns.
struct Path {
  std::string text;
  std::vector<std::pair<std::size_t, const Region*>> guesses;

  void add(const Move& move) {
    if (move.region != nullptr) guesses.emplace_back(text.size(), move.region);
    if (move.character != 0) append_utf8(text, move.character);
  }
};

// Gives a name the namespace `uri`. The first attempt keeps its prefix, if it has one.
std::string qualify(std::string_view name, const std::string& uri, std::size_t attempt,
                    Bindings& bindings) {
  const PrefixedName parts = split_qname(name).value_or(PrefixedName{{}, name});
  if (uri.empty()) return std::string(name);
  std::string prefix(parts.prefix);
  if (prefix.empty() || attempt > 0) {
    prefix = "ns";
    for (int number = 2; bindings.uri_of(prefix).value_or(uri) != uri; ++number) {
      prefix = fmt::format("ns{}", number);
    }
  }
  bindings.bind(prefix, uri);
  return fmt::format("{}:{}", prefix, parts.local);
}

// Puts a member of its region in the place of each token whose value was guessed. Once a region has
// no more, the token stays as it is.
Literal realize(const Path& path, std::size_t attempt) {
  const std::string_view text = path.text;
  Literal literal;
  std::size_t copied = 0;
  for (const auto& [offset, region] : path.guesses) {
    const std::size_t end = text.substr(0, offset).find_last_not_of(" \t\n\r") + 1;
    const std::size_t start = text.substr(0, end).find_last_of(" \t\n\r") + 1;
    if (start < copied) continue;
    literal.text += text.substr(copied, start - copied);
    const std::string_view token = text.substr(start, end - start);
    if (is_qualified(region->family)) {
      literal.text += qualify(token, region->members.front(), attempt, literal.bindings);
    } else {
      literal.text += attempt < region->members.size() ? region->members[attempt] : token;
    }
    copied = end;
  }
  literal.text += text.substr(copied);
  return literal;
}

class Search {
 public:
  Search(const Question& question, Valuation valuation, Budget& budget)
      : question_(question),
        budget_(budget),
        assembly_(question.inside, question.outside, valuation, budget),
        machine_(assembly_.machine()),
        letters_(assembly_.letters()),
        most_states_(valuation == Valuation::kGuessed ? kMostStates : kMostRememberedStates) {}

  Finding run() {
    const std::optional<Measure> measure = assembly_.guessed_measure();
    std::optional<Literal> found = measure ? find_by_length(*measure) : find_plainest();
    if (found) return std::move(*found);
    if (!doubt_.empty()) return Unknown{doubt_};
    return None{};
  }

  [[nodiscard]] bool may_gain_by_remembering() const {
    return attempts_ > 0 && assembly_.has_ordered_oracles();
  }

 private:
  using NodeId = Id<struct NodeTag>;

  // Calls `use(act(guess), region)` once, or if `act` needs a guess, once for each region.
  template <class Act, class Use>
  void for_each_guess(Count length, Act act, Use use) {
    budget_.tick();
    Guess none{.length = length};
    const auto outcome = act(none);
    if (!none.wanted) return use(outcome, nullptr);
    for (const Region& region : assembly_.regions(*none.wanted)) {
      budget_.tick();
      Guess guess{.region = &region, .length = length};
      use(act(guess), &region);
      // Only such a text as "P1D" belongs to two families.
      if (guess.wanted) doubt_ = "some texts are both durations and QNames";
    }
  }

  template <class Visit>
  void for_each_successor(State state, Visit visit) {
    for (const char32_t letter : letters_) {
      for_each_guess(
          0, [&](Guess& guess) { return machine_.next(state, letter, guess); },
          [&](State next, const Region* region) {
            if (next != kRejected) visit(next, Move{letter, region});
          });
    }
  }

  // The ways in which a text of that length can end in `state`.
  std::vector<Move> endings(State state, Count length) {
    std::vector<Move> moves;
    for_each_guess(
        length, [&](Guess& guess) { return machine_.accepts(state, guess); },
        [&](bool accepted, const Region* region) {
          if (accepted) moves.push_back({0, region});
        });
    return moves;
  }

  std::optional<Literal> confirm(const Path& start, const std::vector<Move>& ends) {
    for (const Move& end : ends) {
      Path path = start;
      path.add(end);
      std::size_t spellings = 0;
      for (const auto& [offset, region] : path.guesses) {
        spellings = std::max(spellings, region->members.size());
      }
      for (std::size_t attempt = 0; attempt <= spellings; ++attempt) {
        Literal literal = realize(path, attempt);
        if (question_.is_answered_by(literal)) return literal;
      }
    }
    ++attempts_;
    doubt_ =
        "it depends both on how a date, duration, floating-point number or QName is written and on "
        "its value";
    return std::nullopt;
  }

  bool has_room(std::size_t used, std::size_t most) {
    if (used > most)
      doubt_ = fmt::format("its patterns and lengths need more than {} states", most);
    return used <= most;
  }

  // Dijkstra's algorithm, with the oddness of characters as their cost.
  std::optional<Literal> find_plainest() {
    struct Arrival {
      Count cost = kUnbounded;
      State from;
      Move move;
    };
    using Entry = std::tuple<Count, std::size_t, State>;
    IdVector<State, Arrival> arrivals;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> agenda;
    std::size_t entry_count = 0;
    const auto reach = [&](State state, const Arrival& arrival) {
      if (arrival.cost >= arrivals.grow_to(state).cost) return;
      arrivals[state] = arrival;
      agenda.emplace(arrival.cost, entry_count++, state);
    };
    reach(machine_.start(), {0, {}, {}});
    while (!agenda.empty() && attempts_ < kMostAttempts &&
           has_room(arrivals.size(), most_states_)) {
      const Count cost = std::get<0>(agenda.top());
      const State state = std::get<2>(agenda.top());
      agenda.pop();
      if (cost > arrivals[state].cost) continue;
      budget_.add_states();
      if (const std::vector<Move> ends = endings(state, 0); !ends.empty()) {
        std::vector<Move> moves;
        for (State at = state; arrivals[at].from.valid(); at = arrivals[at].from) {
          moves.push_back(arrivals[at].move);
        }
        Path path;
        std::for_each(moves.rbegin(), moves.rend(), [&](const Move& move) { path.add(move); });
        if (std::optional<Literal> found = confirm(path, ends)) return found;
      }
      for_each_successor(state, [&](State next, const Move& move) {
        reach(next, {cost + oddness(move.character), state, move});
      });
    }
    return std::nullopt;
  }

  // The machine as a graph whose edges add 0 or 1 to the guessed length.
  struct Node {
    State state;
    Spacing spacing = Spacing::kBeforeText;
    bool is_halfway = false;  // Through a move that adds 2.

    bool operator==(const Node&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(state, spacing, is_halfway); }
  };
  struct Edge {
    NodeId from;
    NodeId to;
    Move move;
    bool counts = false;
  };

  bool build_graph(Measure measure) {
    nodes_.intern(Node{machine_.start()});
    for (std::size_t index = 0; index < nodes_.size(); ++index) {
      if (!has_room(nodes_.size(), most_states_)) return false;
      budget_.add_states();
      const NodeId from(index);
      const Node node = nodes_[from];
      std::vector<Edge> edges;
      if (node.is_halfway) {
        edges.push_back({from, nodes_.intern(Node{node.state, node.spacing}), {}, true});
      } else {
        for_each_successor(node.state, [&](State next, const Move& move) {
          Spacing spacing = node.spacing;
          const unsigned weight = weigh(measure, move.character, spacing);
          const Edge edge{from, nodes_.intern(Node{next, spacing, weight == 2}), move, weight > 0};
          if (std::none_of(edges.begin(), edges.end(), [&](const Edge& known) {
                return known.to == edge.to && known.counts == edge.counts;
              })) {
            edges.push_back(edge);
          }
        });
      }
      edges_.add(std::move(edges));
    }
    return true;
  }

  // Layer n holds the nodes that texts of length n reach. Sooner or later a layer equals an earlier
  // one, and from there on they repeat, so that any length can be looked up.
  struct Visit {
    NodeId node;
    const Edge* edge;      // The way here; null at the start.
    std::size_t previous;  // An index into this layer, or into the one before if the edge counts.
  };
  using Layer = std::vector<Visit>;

  bool build_layers() {
    Interner<Id<struct LayerTag>, SortedSet<NodeId>> seen;
    IdVector<NodeId, std::size_t> last_layer(nodes_.size(), SIZE_MAX);
    for (std::size_t entries = 0; has_room(entries, kMostLayerEntries);) {
      Layer layer;
      std::vector<NodeId> members;
      const auto visit = [&](const Visit& next) {
        if (std::exchange(last_layer[next.node], layers_.size()) == layers_.size()) return;
        layer.push_back(next);
        members.push_back(next.node);
      };
      const auto follow = [&](const Layer& source, bool counting) {
        for (std::size_t index = 0; index < source.size(); ++index) {
          budget_.tick();
          for (const Edge& edge : edges_[source[index].node]) {
            if (edge.counts == counting) visit({edge.to, &edge, index});
          }
        }
      };
      if (layers_.empty()) {
        visit({NodeId(0), nullptr, 0});
      } else {
        follow(layers_.back(), true);
      }
      follow(layer, false);
      entries += layer.size() + 1;
      layers_.push_back(std::move(layer));
      const auto [first, is_new] = seen.insert(SortedSet(std::move(members)));
      cycle_start_ = first.index();
      if (!is_new) return true;
    }
    return false;
  }

  [[nodiscard]] const Layer& layer_at(Count length) const {
    if (length < layers_.size()) return layers_[length];
    const std::size_t period = layers_.size() - 1 - cycle_start_;
    return layers_[cycle_start_ + 1 + (length - cycle_start_ - 1) % period];
  }

  [[nodiscard]] Path path_to(const Visit& last, Count length) const {
    std::vector<const Edge*> edges;
    for (const Visit* visit = &last; visit->edge != nullptr;) {
      const Edge& edge = *visit->edge;
      edges.push_back(&edge);
      if (edge.counts) --length;
      const Layer& layer = layer_at(length);
      // The last layer equals an earlier one, but may list its nodes in another order.
      visit = &layer[visit->previous];
      if (visit->node != edge.from) {
        visit = &*std::find_if(layer.begin(), layer.end(),
                               [&](const Visit& other) { return other.node == edge.from; });
      }
    }
    Path path;
    std::for_each(edges.rbegin(), edges.rend(), [&](const Edge* edge) { path.add(edge->move); });
    return path;
  }

  // Tries each node once, at the least length in [least, end) that reaches it.
  std::optional<Literal> find_within(Count least, Count end) {
    IdVector<NodeId, std::uint8_t> tried(nodes_.size());
    end = std::min(end, add_counts(least, layers_.size()));
    for (Count length = least; length < end; ++length) {
      for (const Visit& visit : layer_at(length)) {
        const Node& node = nodes_[visit.node];
        if (std::exchange(tried[visit.node], 1) != 0 || node.is_halfway) continue;
        const std::vector<Move> ends = endings(node.state, length);
        if (ends.empty()) continue;
        if (length > kLongestString) {
          doubt_ = fmt::format("only a text with a length of {} or more could show it", length);
          return std::nullopt;
        }
        if (std::optional<Literal> found = confirm(path_to(visit, length), ends)) return found;
        if (attempts_ >= kMostAttempts) return std::nullopt;
      }
    }
    return std::nullopt;
  }

  std::optional<Literal> find_by_length(Measure measure) {
    if (!build_graph(measure) || !build_layers()) return std::nullopt;
    SortedSet<Count> cuts(assembly_.length_cuts());
    cuts.insert(0);
    cuts.insert(kUnbounded);
    for (auto cut = cuts.begin(); *cut != kUnbounded; ++cut) {
      if (std::optional<Literal> found = find_within(cut[0], cut[1])) return found;
    }
    return std::nullopt;
  }

  const Question& question_;
  Budget& budget_;
  Assembly assembly_;
  Machine& machine_;
  std::vector<char32_t> letters_;
  std::size_t most_states_;
  std::size_t attempts_ = 0;  // That reached a final state and found no text for it.
  std::string doubt_;         // Why finding nothing proves nothing.

  Interner<NodeId, Node> nodes_;
  IdVector<NodeId, std::vector<Edge>> edges_;
  std::vector<Layer> layers_;
  std::size_t cycle_start_ = 0;
};

}  // namespace

bool Question::is_answered_by(const Literal& literal) const {
  const auto accepts = [&](const DatatypeRef& type) {
    return type->accepts(literal.text, literal.bindings);
  };
  return std::all_of(inside.begin(), inside.end(), accepts) &&
         std::none_of(outside.begin(), outside.end(), accepts);
}

Finding search(const Question& question, Budget& budget) {
  Search guessing(question, Valuation::kGuessed, budget);
  Finding finding = guessing.run();
  if (!std::holds_alternative<Unknown>(finding) || !guessing.may_gain_by_remembering())
    return finding;
  Finding exact = Search(question, Valuation::kRemembered, budget).run();
  return std::holds_alternative<Unknown>(exact) ? finding : exact;
}

}  // namespace hedge::datatype
