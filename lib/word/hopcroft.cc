// Hopcroft's minimisation in the form for partial automata (Valmari and Lehtinen, 2008): a
// partition of the states and one of the edges refine each other, in O(edges * log states).
#include <algorithm>
#include <numeric>

#include "word/operations.h"

namespace hedge::word {
namespace {

// A partition of the numbers below a count. Each block is a range of `members_`, with the marked
// members first.
class Partition {
 public:
  explicit Partition(std::size_t count) : members_(count), place_(count), block_of_(count) {
    std::iota(members_.begin(), members_.end(), 0);
    std::iota(place_.begin(), place_.end(), 0);
    if (count > 0) blocks_.push_back({0, 0, count});
  }

  [[nodiscard]] std::size_t block_count() const { return blocks_.size(); }
  [[nodiscard]] std::size_t block_of(std::size_t member) const { return block_of_[member]; }
  [[nodiscard]] std::span<const std::size_t> members(std::size_t block) const {
    return std::span(members_).subspan(blocks_[block].first,
                                       blocks_[block].end - blocks_[block].first);
  }

  // At most once for a member between two splits.
  void mark(std::size_t member) {
    Block& block = blocks_[block_of_[member]];
    if (block.unmarked == block.first) touched_.push_back(block_of_[member]);
    const std::size_t displaced = members_[block.unmarked++];
    std::swap(members_[place_[member]], members_[place_[displaced]]);
    std::swap(place_[member], place_[displaced]);
  }

  // Parts the marked members of each block from the others. The smaller part is the new block.
  void split() {
    for (const std::size_t number : touched_) {
      const Block whole = blocks_[number];
      Block kept{whole.first, whole.first, whole.unmarked};
      Block parted{whole.unmarked, whole.unmarked, whole.end};
      if (kept.end - kept.first < parted.end - parted.first) std::swap(kept, parted);
      blocks_[number] = kept;
      if (parted.first == parted.end) continue;
      blocks_.push_back(parted);
      for (const std::size_t member : members(blocks_.size() - 1)) {
        block_of_[member] = blocks_.size() - 1;
      }
    }
    touched_.clear();
  }

 private:
  struct Block {
    std::size_t first;
    std::size_t unmarked;
    std::size_t end;
  };

  std::vector<std::size_t> members_;
  std::vector<std::size_t> place_;
  std::vector<std::size_t> block_of_;
  std::vector<Block> blocks_;
  std::vector<std::size_t> touched_;
};

}  // namespace

IdVector<StateId, StateId> language_classes(const Nfa& dfa, Budget& budget) {
  Partition states(dfa.state_count());
  std::vector<StateId> source_of_edge;
  IdVector<StateId, std::vector<std::size_t>> edges_into(dfa.state_count());
  IdVector<LetterId, std::vector<std::size_t>> edges_by_letter;
  for (const StateId state : dfa.states()) {
    if (dfa.is_final(state)) states.mark(state.index());
    for (const Edge& edge : dfa.edges(state)) {
      edges_into[edge.target].push_back(source_of_edge.size());
      edges_by_letter.grow_to(edge.letter).push_back(source_of_edge.size());
      source_of_edge.push_back(state);
    }
  }
  states.split();
  Partition edges(source_of_edge.size());
  for (const std::vector<std::size_t>& alike : edges_by_letter) {
    for (const std::size_t edge : alike) edges.mark(edge);
    edges.split();
  }

  // The first block of states is never needed as a splitter: it is what the others leave.
  std::size_t next_states = 1;
  for (std::size_t next_edges = 0; next_edges < edges.block_count(); ++next_edges) {
    budget.tick();
    for (const std::size_t edge : edges.members(next_edges)) {
      states.mark(source_of_edge[edge].index());
    }
    states.split();
    for (; next_states < states.block_count(); ++next_states) {
      for (const std::size_t state : states.members(next_states)) {
        for (const std::size_t edge : edges_into[StateId(state)]) edges.mark(edge);
      }
      edges.split();
    }
  }

  IdVector<StateId, StateId> classes;
  for (const StateId state : dfa.states()) classes.add(StateId(states.block_of(state.index())));
  return classes;
}

}  // namespace hedge::word
