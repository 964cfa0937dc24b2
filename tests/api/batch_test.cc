#include <gtest/gtest.h>

#include <set>
#include <thread>

#include "examples.h"
#include "hedge/hedge.h"
#include "support/property.h"
#include "support/scratch_folder.h"

namespace hedge::testing {
namespace {

TEST(Folders, AreListedInTheOrderOfTheirPaths) {
  // Bytes before and after the slash, beyond ASCII, and past a long common start.
  const std::vector<std::string> stems{"a", "a-", "a0", "B", "é", "december", "december-1"};
  check_property(40, [&](Choices& choices) {
    const ScratchFolder folder;
    std::set<std::string> expected;
    for (std::size_t files = choices.below(20); files > 0; --files) {
      std::string name = choices.pick(stems);
      while (choices.one_in(3)) name += '/' + choices.pick(stems);
      expected.insert(folder.write(name + ".xml", ""));
      folder.write(name + ".txt", "");
    }
    const std::vector<std::string> sorted(expected.begin(), expected.end());
    EXPECT_EQ(find_documents(folder.path()), sorted);
    EXPECT_EQ(find_documents(folder.path() + '/'), sorted);
  });
}

TEST(Threads, ReportOnFilesAsOneValidatorDoes) {
  const ScratchFolder folder;
  const std::vector<std::string> kinds{
      folder.write("good.xml", kGoodOrder), folder.write("bad.xml", kBadOrder),
      folder.write("broken.xml", "<order><line>"), folder.path_of("missing.xml")};
  Validator validator(order_schema());
  check_property(6, [&](Choices& choices) {
    std::vector<std::string> paths(choices.below(400));
    std::string expected;
    for (std::string& path : paths) {
      path = choices.pick(kinds);
      const Result result = validator.validate(Input::file(path));
      for (const Diagnostic& diagnostic : result.diagnostics) expected += to_string(diagnostic);
      expected += path + '\n';
    }
    std::string reported;
    const auto add = [&](const Input&, const Diagnostic& found) { reported += to_string(found); };
    const auto end = [&](const Input& document, const Result& result) {
      for (const Diagnostic& reason : result.diagnostics) add(document, reason);
      reported += document.name() + '\n';
    };
    validate_files(validator, paths, {choices.between(1, 3), add, end});
    EXPECT_EQ(reported, expected);
  });
}

TEST(Threads, ShareASchema) {
  const Schema schema =
      Schema::load(Input::view(R"(element a { xsd:token { pattern = "\p{L}+" } })"));
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&schema] {
      EXPECT_TRUE(schema.validate(Input::view("<a>é</a>")));
      EXPECT_EQ(schema.validate(Input::view("<a>1</a>")).verdict, Verdict::kNo);
      EXPECT_TRUE(check_inclusion(schema, schema));
      EXPECT_TRUE(sample(schema, 2));
    });
  }
}

TEST(Threads, ReportInOrderAndCompileEachSchemaOnce) {
  const ScratchFolder folder;
  const std::string main = folder.write("order.rnc", "external 'part.rnc'");
  std::atomic<int> includes = 0;
  const Resolver resolver({.callback = [&](const Reference& reference) -> std::optional<Input> {
    if (reference.location != "part.rnc") return std::nullopt;
    ++includes;
    return Input::view(kOrderSchema, "part.rnc");
  }});
  const std::string model = "<?xml-model href='" + main + "'?>";
  std::vector<Input> documents;
  std::string expected;
  // Enough for the threads to take several at a time.
  for (int index = 0; index < 600; ++index) {
    const std::string name = std::to_string(index);
    const bool is_bad = index % 3 == 0;
    documents.push_back(Input::memory(model + std::string(is_bad ? kBadOrder : kGoodOrder), name));
    if (is_bad) expected.append(name).append("!").append(name).append("!");
    expected += name + (is_bad ? "-" : "+");
  }
  std::string reported;
  const BatchOptions options{
      4, [&](const Input& document, const Diagnostic&) { reported += document.name() + "!"; },
      [&](const Input& document, const Result& result) {
        reported += document.name() + (result ? "+" : "-");
      }};
  EXPECT_EQ(
      validate_all(Validator({.trust_documents = true, .resolver = resolver}), documents, options),
      Verdict::kNo);
  EXPECT_EQ(reported, expected);
  EXPECT_EQ(includes, 1);
}

TEST(Threads, StopAtACallbackThatThrows) {
  const std::vector<Input> documents(100, Input::view(kGoodOrder));
  int results = 0;
  const auto give_up = [&](const Input&, const Result&) {
    if (++results == 10) throw std::domain_error("stop");
  };
  EXPECT_THROW(
      validate_all(Validator(order_schema()), documents, {.jobs = 4, .on_result = give_up}),
      std::domain_error);
  EXPECT_EQ(results, 10);
}

}  // namespace
}  // namespace hedge::testing
