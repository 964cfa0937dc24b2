#include "typecheck/typecheck.h"

#include <gtest/gtest.h>

#include <array>
#include <map>

#include "base/definitions.h"
#include "ha/reader.h"
#include "support/case_file.h"
#include "support/property.h"
#include "typecheck/run.h"
#include "validate/validator.h"

namespace hedge::typecheck {
namespace {

using testing::Choices;

class Typecheck : public ::testing::Test {
 protected:
  schema::Schema compile(const std::string& text) {
    return ha::read_ha("ha 1 " + text, {}, first_error, budget);
  }
  Transducer rules(const std::string& text) {
    return read_transducer("btt 1 " + text, {}, first_error, budget);
  }
  bool is_valid(const schema::Schema& schema, const std::string& document) {
    return validate::validate_text(schema, document, budget).empty();
  }

  // Empty if there is none.
  std::string output_for(const Transducer& transducer, const std::string& document) {
    const xml::Tree tree(xml::Source::borrowed(document, "input"), resolver, budget);
    const auto run = find_plan(transducer, tree.root(), budget);
    const Plan* plan = std::get_if<Plan>(&run);
    EXPECT_TRUE(plan == nullptr || is_run(*plan, transducer, tree.root(), budget));
    return plan == nullptr ? "" : write_output(*plan, transducer, tree.root(), budget);
  }

  Result checked(const Transducer& transducer, const schema::Schema& input,
                 const schema::Schema& output) {
    Result result = check(transducer, input, output, {}, budget);
    if (const std::optional<Counterexample>& found = result.counterexample) {
      EXPECT_TRUE(is_valid(input, found->input));
      EXPECT_TRUE(found->output ? !is_valid(output, *found->output)
                                : output_for(transducer, found->input).empty());
    }
    return result;
  }

  Budget budget;
  Diagnostics first_error = stop_at_first_error();
  xml::Resolver resolver{{.system_catalogs = xml::SystemCatalogs::kIgnore}};
};

std::string summary(const Result& result) {
  if (!result.counterexample) return result.doubts.empty() ? "safe" : result.doubts.front().rule;
  return result.counterexample->output ? "invalid output" : "no output";
}

// After `input` and `output`, each section is a transducer under its expected summary, or `gives`
// with a document and the output of the last transducer for it.
TEST_F(Typecheck, Cases) {
  for (const testing::Case& one : testing::read_cases("tests/typecheck/cases.txt")) {
    const schema::Schema input = compile(*one.find("input"));
    const schema::Schema output = compile(*one.find("output"));
    Transducer transducer;
    for (const auto& [title, text] : std::span(one.sections).subspan(2)) {
      SCOPED_TRACE(one.name + '\n' + text);
      if (title == "gives") {
        const std::vector<std::string> lines = testing::lines_of(text);
        EXPECT_EQ(output_for(transducer, lines[0]), lines[1] + '\n');
      } else {
        transducer = rules(text);
        EXPECT_EQ(summary(checked(transducer, input, output)), title);
      }
    }
  }
}

constexpr std::array kRootModels{"c*",          "c, c?",    "text & c*", "c{2}",
                                 "@n<int>, c+", "(@n | c)", "<int>"};
constexpr std::array kChildModels{
    "text", "", "<int>", "@n<int>?, text", "@n", "c?", "@n<\"1\">, <\"1\">"};
constexpr std::array kOutputs{
    "*(@*, $x)", "*($x)", "$x",       "*(@*, $x), *(@*, $x)", "*($x, $x)",        "c(@n = $x)",
    "c($@n)",    "",      "c(\"1\")", "c(*(@*)), $x",         "*(@n = \"1\", $x)"};

std::vector<std::string> small_documents() {
  const auto elements = [](const std::string& name, const std::vector<std::string>& contents) {
    std::vector<std::string> all;
    for (const char* attribute : {"", " n='1'", " n='x'"}) {
      for (const std::string& content : contents) {
        all.push_back(
            ('<' + name).append(attribute).append(">").append(content).append("</" + name + '>'));
      }
    }
    return all;
  };
  std::vector<std::string> contents{"", "1", "2"};
  for (const std::string& child : elements("c", {"", " ", "1", "x", "<c/>"})) {
    contents.insert(contents.end(), {child, child + child, "x" + child, child + "<c/>"});
  }
  return elements("r", contents);
}

TEST_F(Typecheck, AgreesWithRunningOnSmallDocuments) {
  const std::vector<std::string> documents = small_documents();
  std::map<Verdict, int> counts;
  testing::check_property(120, [&](Choices& choices) {
    const std::string root = choices.pick(kRootModels);
    const std::string child = choices.pick(kChildModels);
    const auto loosened = [&](const std::string& own, const std::string& other) {
      return choices.pick(
          std::array<std::string, 4>{own, other, "@n?, (text & c*)", "@n?, (text & c*)"});
    };
    const std::string input_text = "root r r(" + root + ") c(" + child + ')';
    std::string output_text = "root r r(" + loosened(root, choices.pick(kRootModels));
    output_text += ") c(" + loosened(child, choices.pick(kChildModels)) + ')';
    std::array<std::string, 2> options;
    for (std::string& option : options) {
      option = std::string(" c($x: (q | text)*) -> q(") + choices.pick(kOutputs) + ')';
    }
    const std::string start = std::string("final s r($x: (q | text)*) -> s(") +
                              choices.pick(std::array{"*(@*, $x)", "r($x)", "r($x, $x)"}) + ')';
    SCOPED_TRACE(input_text + '\n' + output_text + '\n' + start + options[0] + options[1]);

    const schema::Schema input = compile(input_text);
    const schema::Schema output = compile(output_text);
    // A run prefers the earlier rule, so the two orders give different runs.
    const std::array transducers{rules(start + options[0] + options[1]),
                                 rules(start + options[1] + options[0])};
    const Verdict verdict = checked(transducers[0], input, output).verdict;
    ++counts[verdict];
    if (verdict != Verdict::kSafe) return;
    validate::Validator inputs(input);
    for (const std::string& document : documents) {
      if (!inputs.validate_text(document, budget).empty()) continue;
      for (const Transducer& transducer : transducers) {
        ASSERT_TRUE(is_valid(output, output_for(transducer, document))) << document;
      }
    }
  });
  EXPECT_GT(counts[Verdict::kSafe], 15);
  EXPECT_GT(counts[Verdict::kUnsafe], 15);
  EXPECT_LT(counts[Verdict::kUndecided], 6);
}

}  // namespace
}  // namespace hedge::typecheck
