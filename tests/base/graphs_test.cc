#include <gtest/gtest.h>

#include "base/antichain.h"
#include "base/horn.h"
#include "base/interner.h"
#include "base/scc.h"
#include "base/sorted_set.h"
#include "support/property.h"

namespace hedge {
namespace {

using testing::check_property;
using testing::Choices;
using Vertex = Id<struct VertexTag>;

TEST(Hash, TellsApartThePairsOfANumberAndItsSingleton) {
  SortedSet<std::size_t> hashes;
  for (std::size_t number = 0; number < 100; ++number) {
    hashes.insert(Hash::of(number, std::vector{number}));
  }
  EXPECT_EQ(hashes.size(), 100U);
}

TEST(Scc, AgreesWithTransitiveClosure) {
  check_property(200, [](Choices& choices) {
    const std::size_t size = choices.between(1, 8);
    IdVector<Vertex, std::vector<Vertex>> edges(size);
    std::vector reaches(size, std::vector<bool>(size));
    for (std::size_t count = choices.below(14); count > 0; --count) {
      const std::size_t from = choices.below(size);
      const std::size_t to = choices.below(size);
      edges[Vertex(from)].emplace_back(to);
      reaches[from][to] = true;
    }
    for (std::size_t via = 0; via < size; ++via) {
      reaches[via][via] = true;
      for (auto& row : reaches) {
        for (std::size_t to = 0; to < size; ++to)
          row[to] = row[to] || (row[via] && reaches[via][to]);
      }
    }
    std::vector<std::size_t> component_of(size, size);
    const auto components = strongly_connected_components(edges);
    for (std::size_t at = 0; at < components.size(); ++at) {
      for (const Vertex vertex : components[at]) component_of[vertex.index()] = at;
    }
    for (std::size_t from = 0; from < size; ++from) {
      for (std::size_t to = 0; to < size; ++to) {
        EXPECT_EQ(component_of[from] == component_of[to], reaches[from][to] && reaches[to][from]);
        EXPECT_TRUE(!reaches[from][to] || component_of[to] <= component_of[from]);
      }
    }
  });
}

TEST(Horn, CheapestCostsAreTheLeastFixpoint) {
  check_property(200, [](Choices& choices) {
    constexpr std::size_t kAtoms = 5;
    HornSystem system;
    for (std::size_t count = 0; count < kAtoms; ++count) system.add_atom();
    std::vector<std::tuple<AtomId, ClauseId, Count>> clauses;
    for (std::size_t count = choices.below(10); count > 0; --count) {
      std::vector<HornSystem::Premise> premises(choices.below(3));
      for (auto& premise : premises)
        premise = {AtomId(choices.below(kAtoms)), choices.between(1, 3)};
      const AtomId head(choices.below(kAtoms));
      const Count weight = choices.below(4);
      clauses.emplace_back(head, system.add_clause(head, premises, weight), weight);
    }
    IdVector<AtomId, Count> costs(kAtoms, kUnbounded);
    for (std::size_t round = 0; round < kAtoms; ++round) {
      for (auto [head, clause, cost] : clauses) {
        for (const auto& premise : system.premises(clause)) {
          cost = add_counts(cost, multiply_counts(premise.times, costs[premise.atom]));
        }
        costs[head] = std::min(costs[head], cost);
      }
    }
    for (const AtomId atom : costs.ids()) {
      EXPECT_EQ(system.derive_cheapest()[atom].cost, costs[atom]);
      EXPECT_EQ(system.derive_any()[atom].exists(), costs[atom] != kUnbounded);
    }
  });
}

TEST(Antichain, KeepsOnlyMinimalSets) {
  Antichain<SortedSet<int>, char> chain;
  EXPECT_TRUE(chain.insert({1, 2}, 'a'));
  EXPECT_TRUE(chain.insert({2, 3}, 'b'));
  EXPECT_FALSE(chain.insert({1, 2, 4}, 'c'));
  EXPECT_TRUE(chain.insert({2}, 'd'));
  ASSERT_EQ(chain.size(), 1U);
  EXPECT_EQ(chain.begin()->payload, 'd');
}

TEST(Interner, NumbersValuesInOrderOfArrival) {
  Interner<Vertex, std::string> names;
  for (std::size_t at = 0; at < 100; ++at) EXPECT_EQ(names.intern(std::to_string(at)), Vertex(at));
  EXPECT_FALSE(names.insert(std::string_view("42")).is_new);
  EXPECT_EQ(names.find(std::string_view("7")), Vertex(7));
  EXPECT_FALSE(names.find(std::string_view("x")).valid());
}

}  // namespace
}  // namespace hedge
