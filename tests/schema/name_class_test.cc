#include "schema/name_class.h"

#include <gtest/gtest.h>

#include <bitset>

#include "support/property.h"

namespace hedge::schema {
namespace {

constexpr std::size_t kNameCount = 9;

// Three local names in three namespaces. Classes mention only the first two of each.
ExpandedName name_at(std::size_t index) {
  return {std::string(index / 3, 'u'), std::string(1 + index % 3, 'n')};
}

struct Specimen {
  NameClass names;
  std::bitset<kNameCount> members;
};

Specimen random_specimen(testing::Choices& choices, int depth) {
  const std::size_t shape = choices.below(depth == 0 ? 3 : 9);
  const std::size_t first_of_namespace = 3 * choices.below(2);
  if (shape == 0) {
    const std::size_t index = first_of_namespace + choices.below(2);
    return {NameClass::of(name_at(index)), 1U << index};
  }
  if (shape == 1)
    return {NameClass::in_namespace(name_at(first_of_namespace).uri), 7U << first_of_namespace};
  if (shape == 2) return {NameClass::any(), ~0U};
  const Specimen left = random_specimen(choices, depth - 1);
  const Specimen right = random_specimen(choices, depth - 1);
  if (shape % 3 == 0) return {left.names | right.names, left.members | right.members};
  if (shape % 3 == 1) return {left.names & right.names, left.members & right.members};
  return {left.names - right.names, left.members & ~right.members};
}

TEST(NameClass, IsASetInANormalForm) {
  testing::check_property(500, [](testing::Choices& choices) {
    const Specimen one = random_specimen(choices, 3);
    const Specimen other = random_specimen(choices, 2);
    for (std::size_t index = 0; index < kNameCount; ++index) {
      EXPECT_EQ(one.names.contains(name_at(index)), one.members[index]);
    }
    EXPECT_EQ(one.names.empty(), one.members.none());
    EXPECT_EQ(one.names == other.names, one.members == other.members);
  });
}

}  // namespace
}  // namespace hedge::schema
