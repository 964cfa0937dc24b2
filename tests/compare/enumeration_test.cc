// Checks inclusion and emptiness of random DTDs against every tree of up to four elements.
#include <gtest/gtest.h>

#include "compare/examples.h"
#include "compare/inclusion.h"
#include "compare/schemas.h"
#include "support/property.h"
#include "validate/validator.h"

namespace hedge::compare {
namespace {

using testing::Choices;

constexpr std::size_t kLargestTree = 4;
constexpr std::string_view kNames = "ab";

std::string random_particle(Choices& choices, int depth) {
  std::string particle(1, choices.pick(kNames));
  if (depth > 0 && !choices.one_in(3)) {
    particle = '(' + random_particle(choices, depth - 1) + choices.pick(std::string_view(",|")) +
               random_particle(choices, depth - 1) + ')';
  }
  return particle + choices.pick(std::vector{"", "?", "*", "+"});
}

std::string random_declaration(Choices& choices, char name) {
  const std::string model = choices.one_in(4)
                                ? choices.pick(std::vector{"EMPTY", "ANY", "(#PCDATA|a)*"})
                                : '(' + random_particle(choices, 2) + ')';
  return std::string("<!ELEMENT ") + name + ' ' + model + ">\n";
}

// Entry n has the trees of n elements.
std::vector<std::vector<std::string>> trees_by_size() {
  std::vector<std::vector<std::string>> trees(kLargestTree + 1);
  std::vector<std::vector<std::string>> hedges{{""}};
  for (std::size_t size = 1; size <= kLargestTree; ++size) {
    for (const char name : kNames) {
      for (const std::string& inside : hedges.back()) {
        trees[size].push_back(std::string{'<', name, '>'} + inside +
                              std::string{'<', '/', name, '>'});
      }
    }
    hedges.emplace_back();
    for (std::size_t first = 1; first <= size; ++first) {
      for (const std::string& head : trees[first]) {
        for (const std::string& tail : hedges[size - first]) hedges[size].push_back(head + tail);
      }
    }
  }
  return trees;
}

std::size_t count_elements(const std::string& document) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = document.find('<', at)) != std::string::npos; ++at) {
    if (document[at + 1] != '/') ++count;
  }
  return count;
}

TEST(Enumeration, AgreesOnInclusionAndEmptiness) {
  const std::vector<std::vector<std::string>> trees = trees_by_size();
  testing::check_property(40, [&](Choices& choices) {
    const std::string shared = random_declaration(choices, 'a');
    const std::string old_text = shared + random_declaration(choices, 'b');
    const std::string new_text = (choices.one_in(3) ? random_declaration(choices, 'a') : shared) +
                                 random_declaration(choices, 'b');
    SCOPED_TRACE(old_text + "against\n" + new_text);
    const schema::Schema old_schema = testing::read_any_schema(old_text);
    const schema::Schema new_schema = testing::read_any_schema(new_text);
    Budget budget;
    const Comparison result = check_inclusion(old_schema, new_schema, {}, budget);
    ASSERT_NE(result.verdict, Verdict::kUndecided);
    const std::optional<std::string> smallest = smallest_document(old_schema, budget);

    validate::Validator old_validator(old_schema, {.max_errors = 1});
    validate::Validator new_validator(new_schema, {.max_errors = 1});
    std::size_t least_size = SIZE_MAX;
    for (std::size_t size = 1; size <= kLargestTree; ++size) {
      for (const std::string& tree : trees[size]) {
        if (!old_validator.validate_text(tree, budget).empty()) continue;
        least_size = std::min(least_size, size);
        EXPECT_TRUE(result.verdict == Verdict::kNotIncluded ||
                    new_validator.validate_text(tree, budget).empty())
            << tree;
      }
    }
    const std::size_t found_size = smallest ? count_elements(*smallest) : SIZE_MAX;
    EXPECT_EQ(found_size > kLargestTree ? SIZE_MAX : found_size, least_size);
    for (const Change& change : result.changes) {
      EXPECT_TRUE(testing::is_valid(old_schema, change.witness)) << change.witness;
      EXPECT_FALSE(testing::is_valid(new_schema, change.witness)) << change.witness;
    }
  });
}

}  // namespace
}  // namespace hedge::compare
