// The cases of cases.txt, and the errors in expressions.
#include <gtest/gtest.h>

#include <array>

#include "random_schemas/languages.h"
#include "support/case_file.h"
#include "xpath/queries.h"

namespace hedge::xpath {
namespace {

constexpr std::array<std::string_view, 3> kVerdicts{"yes", "no", "undecided"};

Answer ask(Queries& queries, const std::string& line) {
  const std::size_t mark = line.find(" <: ");
  const TypedExpression first = queries.read(line.substr(0, mark), {});
  if (mark == std::string::npos) return queries.can_select(first);
  return queries.is_contained(first, queries.read(line.substr(mark + 4), {}));
}

TEST(Cases, GetTheirVerdicts) {
  for (const testing::Case& own : testing::read_cases("tests/xpath/cases.txt")) {
    Diagnostics diagnostics;
    const auto schema =
        testing::read_schema(own.sections[0].title, own.sections[0].text, diagnostics);
    ASSERT_TRUE(schema) << own.name << ": " << to_string(diagnostics.kept().front());
    const auto setting = [&](std::string_view title) {
      const std::string* text = own.find(title);
      return text != nullptr ? std::optional(testing::lines_of(*text).front()) : std::nullopt;
    };
    Budget budget;
    Queries queries(*schema, {.root = setting("root")}, prefixes_of(*schema, {{"h", "urn:h"}}),
                    setting("context").value_or(""), budget);
    for (const std::string_view expected : kVerdicts) {
      if (own.find(expected) == nullptr) continue;
      for (const std::string& line : testing::lines_of(*own.find(expected))) {
        // No case may need a counter or an interleave unrolled that it does not depend on.
        budget = Budget({.states = 1'000'000});
        const Answer answer = ask(queries, line);
        EXPECT_EQ(kVerdicts[static_cast<std::size_t>(answer.verdict)], expected)
            << own.name << ": " << line << '\n'
            << answer.witness << (answer.remarks.empty() ? "" : answer.remarks.front().message);
      }
    }
  }
}

std::string failure_of(const std::string& text) {
  Budget budget({.nesting = 100});
  try {
    check_types(parse(text, Prefixes(), {SourceName("x"), 3, 10}, budget));
  } catch (const Failure& failure) {
    return to_string(failure.diagnostic().position) + ' ' + failure.what();
  }
  return "";
}

TEST(Syntax, ErrorsHaveTheirPlaceAndCause) {
  for (const auto& [text, message] : std::initializer_list<std::pair<const char*, const char*>>{
           {"", "x:3:10 expected an expression, found the end of the text"},
           {"a[b", "x:3:13 expected \"]\", found the end of the text"},
           {"é/\n p:b", "x:4:2 the prefix \"p\" is not declared"},
           {"a b", "x:3:12 expected an operator or the end of the expression, found \"b\""},
           {"decendant::a", "x:3:10 there is no axis \"decendant\"; did you mean \"descendant\"?"},
           {"a/f()", "x:3:12 a call of f() cannot be a step in XPath 1.0"},
           {"a = 'b", "x:3:14 this string has no closing quote"},
           {"a[cont(b)]", "x:3:12 XPath 1.0 has no function \"cont\"; did you mean \"count\"?"},
           {"not()", "x:3:10 not() has too few arguments: it takes at least 1"},
           {"a | 1", "x:3:14 \"|\" needs a node-set, but \"1\" is a number"},
           {"div div div * * mod -mod | or or and", ""},
           {"child :: text ( ) | / | /* | .5 * $v",
            "x:3:39 \"|\" needs a node-set, but \".5\" is a number"}}) {
    EXPECT_EQ(failure_of(text), message) << text;
  }
}

TEST(Syntax, DepthIsBoundedButLengthIsNot) {
  const auto repeated = [](const std::string& piece) {
    std::string text;
    for (int count = 0; count < 5000; ++count) text += piece;
    return text + 'a';
  };
  for (const char* piece : {"(", "-", "a[", "a + "}) {
    EXPECT_NE(failure_of(repeated(piece)).find("--max-nesting"), std::string::npos) << piece;
  }
  for (const char* piece : {"a/", "a | ", "a or "}) EXPECT_EQ(failure_of(repeated(piece)), "");
}

}  // namespace
}  // namespace hedge::xpath
