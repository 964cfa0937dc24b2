#include "datatype/pattern.h"

#include <gtest/gtest.h>

#include <functional>
#include <set>
#include <string>
#include <thread>

#include "datatype/search/lexical.h"
#include "support/property.h"
#include "types.h"

namespace hedge::datatype {
namespace {

using testing::Choices;

TEST(Patterns, RejectMalformedSyntax) {
  for (const char* source : {"(",
                             "a)",
                             "*",
                             "a**",
                             "a+?",
                             "(?:a)",
                             "a{2",
                             "a{,2}",
                             "a{3,2}",
                             "{",
                             "}",
                             "]",
                             "[]",
                             "[^]",
                             "[a",
                             "[b-a]",
                             "[a-c-e]",
                             "[[a]]",
                             "[\\d-z]",
                             "[a-\\d]",
                             "[a-[b]c]",
                             "\\",
                             "\\$",
                             "\\b",
                             "\\1",
                             "\\pL",
                             "\\p{Lx}",
                             "\\p{lu}",
                             "\\p{IsNoSuchBlock}",
                             "\\p{L"}) {
    EXPECT_THROW(Pattern{source}, SyntaxError) << source;
  }
  EXPECT_THROW(Pattern(std::string(5000, '(')), LimitReached);
}

TEST(Patterns, KnowTheirCharacters) {
  const std::array<const char*, 3> rows[] = {{"^a$", "^a$", "a"},
                                             {".", "😀", "\n"},
                                             {"[-a][a-]", "--", "b-"},
                                             {"[a-z-[aeiou-[e]]]", "e", "a"},
                                             {"[^a-c-[d]]", "e", "d"},
                                             {"\\d", "٣", "x"},
                                             {"\\w", "+", "_"},
                                             {"\\i\\c", ":·", "·:"},
                                             {"\\p{Lu}\\P{L}", "É1", "é1"},
                                             {"\\p{IsGreek}", "λ", "l"},
                                             {"\\p{IsLatin-1Supplement}", "é", "e"},
                                             {"\uFEFFa", "\uFEFFa", "a"},
                                             {"a{0}|", "", "a"}};
  for (const auto& [source, matching, other] : rows) {
    const Pattern pattern(source);
    EXPECT_TRUE(pattern.matches(matching)) << source;
    EXPECT_FALSE(pattern.matches(other)) << source;
  }
}

TEST(Patterns, CountBeyondTheirTables) {
  const Pattern pattern("(ab?){2,40000}c{0,99999999999999999999}");
  EXPECT_TRUE(pattern.matches(std::string(40'000, 'a') + "bc"));
  EXPECT_FALSE(pattern.matches(std::string(40'001, 'a')));
  EXPECT_FALSE(Pattern("(a*)*(a|aa)+b").matches(std::string(10'000, 'a')));
}

TEST(Patterns, AreSharedBetweenThreads) {
  const Pattern pattern("a{100,200}");
  const auto work = [&] {
    for (std::size_t size = 0; size < 250; ++size) {
      EXPECT_EQ(pattern.matches(std::string(size, 'a')), size >= 100 && size <= 200);
    }
  };
  std::thread other(work);
  work();
  other.join();
}

// An expression with the obvious matcher for it, from the places where a match may start to those
// where it may end.
using Places = std::set<std::size_t>;
struct Naive {
  std::string source;
  std::function<Places(const std::string&, const Places&)> ends;
};

Naive random_class(Choices& choices) {
  constexpr std::pair<const char*, std::string_view> kClasses[] = {
      {"a", "a"}, {"b", "b"}, {"[ab]", "ab"}, {"[^a]", "bc"}, {".", "abc"}, {"[a-c-[b]]", "ac"}};
  const auto chosen = choices.pick(kClasses);
  return {chosen.first, [chosen](const std::string& text, const Places& starts) {
            Places ends;
            for (const std::size_t at : starts) {
              if (at < text.size() && chosen.second.find(text[at]) != std::string::npos)
                ends.insert(at + 1);
            }
            return ends;
          }};
}

Naive random_expression(Choices& choices, int depth) {
  const std::size_t kind = depth == 0 ? 0 : choices.below(4);
  if (kind == 0) return random_class(choices);
  const Naive left = random_expression(choices, depth - 1);
  if (kind == 1) {
    const std::size_t least = choices.below(3);
    const bool unbounded = choices.one_in(3);
    const std::size_t most = unbounded ? 10 : least + choices.below(3);
    return {"(" + left.source + "){" + std::to_string(least) + "," +
                (unbounded ? "" : std::to_string(most)) + "}",
            [=](const std::string& text, Places places) {
              Places ends;
              for (std::size_t round = 0; round <= most; ++round) {
                if (round >= least) ends.insert(places.begin(), places.end());
                places = left.ends(text, places);
              }
              return ends;
            }};
  }
  const Naive right = random_expression(choices, depth - 1);
  return {"(" + left.source + (kind == 2 ? "|" : "") + right.source + ")",
          [=](const std::string& text, const Places& starts) {
            Places ends = left.ends(text, starts);
            if (kind == 3) return right.ends(text, ends);
            ends.merge(right.ends(text, starts));
            return ends;
          }};
}

TEST(Patterns, AgreeWithANaiveMatcher) {
  testing::check_property(200, [](Choices& choices) {
    const Naive naive = random_expression(choices, 3);
    const Pattern pattern(naive.source);
    for (int count = 0; count < 12; ++count) {
      std::string text(choices.below(8), 'a');
      for (char& letter : text) letter = choices.pick(std::string_view("aabc"));
      EXPECT_EQ(pattern.matches(text), naive.ends(text, {0}).contains(text.size()))
          << naive.source << " on " << text;
    }
  });
}

// Analysis relies on the patterns and validation on the parsers, so they must never differ.
TEST(LexicalSpaces, AgreeWithTheParsers) {
  const std::pair<const char*, std::string> seeds[] = {{"decimal", "-10.50"},
                                                       {"integer", "+10"},
                                                       {"double", "-1.5E+3"},
                                                       {"duration", "-P1Y2M3DT4H5M6.7S"},
                                                       {"duration", "PT1.5S"},
                                                       {"dateTime", "2000-02-29T24:00:00.0+14:00"},
                                                       {"date", "-10400-02-29Z"},
                                                       {"date", "0004-02-29"},
                                                       {"date", "10000-02-29"},
                                                       {"time", "23:59:59-13:59"},
                                                       {"gYearMonth", "0001-12"},
                                                       {"gYear", "0010-05:00"},
                                                       {"gMonthDay", "--03-31"},
                                                       {"gDay", "---30Z"},
                                                       {"gMonth", "--10"},
                                                       {"hexBinary", "0A1f"},
                                                       {"base64Binary", "AAAA AQ= ="},
                                                       {"base64Binary", "A AE="}};
  for (const auto& [name, seed] : seeds) {
    const DatatypeRef parser = builtin(name);
    const Pattern& pattern = *lexical_space(parser->model());
    for (std::size_t at = 0; at <= seed.size(); ++at) {
      for (const char letter : std::string_view("0123456789+-.:= AETZMSD")) {
        for (const std::string& text :
             {std::string(seed).replace(at, 1, 1, letter), std::string(seed).insert(at, 1, letter),
              std::string(seed).erase(at, 1), seed.substr(0, at)}) {
          ASSERT_EQ(pattern.matches(parser->normalize(text)), parser->accepts(text))
              << name << ": " << text;
        }
      }
    }
  }
}

}  // namespace
}  // namespace hedge::datatype
