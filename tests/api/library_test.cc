#include <gtest/gtest.h>

#include <sstream>

#include "examples.h"
#include "hedge/hedge.h"
#include "support/scratch_folder.h"

namespace hedge::testing {
namespace {

Resolver serving(std::string_view text, std::atomic<int>& requests) {
  return Resolver({.callback = [text, &requests](const Reference& reference) {
    ++requests;
    return std::optional(Input::view(text, reference.location));
  }});
}

std::string long_order() {
  std::string text = "<order>";
  for (int line = 0; line < 20'000; ++line) text += "<line sku='a'>1</line>";
  return text + "</order>";
}

TEST(Library, EveryKindOfInputGivesTheSameDiagnostics) {
  const ScratchFolder folder;
  const std::string path = folder.write("order.xml", kBadOrder);
  Validator validator(order_schema());
  const Result expected = validator.validate(Input::file(path));
  ASSERT_EQ(expected.diagnostics.size(), 2U);
  EXPECT_EQ(expected.verdict, Verdict::kNo);
  EXPECT_EQ(expected.diagnostics[1].location.line, 3U);
  EXPECT_EQ(expected.diagnostics[1].path, "/order/line[2]");

  std::istringstream stream{std::string(kBadOrder)};
  for (const Input& input : {Input::view(kBadOrder, path), Input::stream(stream, path),
                             Input::memory(std::string(kBadOrder), path)}) {
    EXPECT_EQ(messages_of(validator.validate(input)), messages_of(expected));
  }
  for (std::size_t size = 1; size <= kBadOrder.size(); size += 3) {
    validator.start(path);
    for (std::size_t at = 0; at < kBadOrder.size(); at += size)
      validator.feed(kBadOrder.substr(at, size));
    EXPECT_EQ(messages_of(validator.finish()), messages_of(expected)) << "chunks of " << size;
  }
}

TEST(Library, AValidatorRecoversFromAnUnfinishedDocument) {
  Validator validator(order_schema());
  EXPECT_TRUE(validator.feed("<order><line sku='a'>"));
  EXPECT_TRUE(validator.validate(Input::view(kGoodOrder)));
  validator.feed("<order>");
  EXPECT_EQ(validator.finish().verdict, Verdict::kNo);
  EXPECT_FALSE(validator.feed("<order></wrong>" + long_order()));
  EXPECT_EQ(validator.finish().verdict, Verdict::kNo);
  validator.feed(kGoodOrder);
  EXPECT_TRUE(validator.finish());
}

TEST(Library, AFailedStreamIsAnErrorAndNoVerdict) {
  std::istringstream stream;
  stream.setstate(std::ios::failbit);
  EXPECT_EQ(order_schema().validate(Input::stream(stream)).verdict, Verdict::kError);
}

TEST(Library, AnIllegalSchemaIsAnErrorToLoadAndANoToCheck) {
  const Input illegal = Input::view("element a { b, c }", "a.rnc");
  const Result checked = check({illegal});
  EXPECT_EQ(checked.verdict, Verdict::kNo);
  try {
    Schema::load(illegal);
    FAIL() << "it was loaded";
  } catch (const Error& error) {
    EXPECT_EQ(error.result().verdict, Verdict::kError);
    EXPECT_EQ(messages_of(error.result()), messages_of(checked));
  }
}

TEST(Library, TellsTheLanguageByContent) {
  const std::vector<std::pair<std::string_view, Language>> cases{
      {"<?xml encoding='latin1'?><!-- \xE9 <a> --><!ELEMENT a EMPTY>", Language::kDtd},
      {"<!DOCTYPE schema []><schema xmlns='http://www.w3.org/2001/XMLSchema'/>", Language::kXsd},
      {"<element xmlns='http://relaxng.org/ns/structure/1.0' name='a'><text/></element>",
       Language::kRelaxNg},
      {"# <a>\nelement a { text }", Language::kRelaxNgCompact},
      {"Ops a:0\nAutomaton A\nStates q\nFinal States q\nTransitions\na -> q\n", Language::kTimbuk},
  };
  for (const auto& [text, language] : cases) {
    EXPECT_EQ(Schema::load(Input::view(text)).language(), language) << text;
  }
}

TEST(Library, ReadsNoFileOnADocumentsSaySoUnlessTold) {
  const ScratchFolder folder;
  const std::string entity = folder.write("line.xml", "<line sku='a'>1</line>");
  const Input document =
      Input::memory("<!DOCTYPE order [<!ENTITY e SYSTEM '" + entity + "'>]><order>&e;</order>");
  EXPECT_EQ(order_schema().validate(document).verdict, Verdict::kError);
  EXPECT_TRUE(order_schema().validate(document, {.trust_documents = true}));
  std::atomic<int> requests = 0;
  EXPECT_TRUE(
      order_schema().validate(document, {.resolver = serving("<line sku='b'>2</line>", requests)}));
}

TEST(Library, LimitsAndCancellationLeaveTheAnswerUndecided) {
  const Input document = Input::memory(long_order());
  EXPECT_EQ(order_schema().validate(document, {.limits = {.depth = 1}}).verdict,
            Verdict::kUndecided);
  const std::atomic<bool> cancelled = true;
  EXPECT_EQ(order_schema().validate(document, {.limits = {.cancelled = &cancelled}}).verdict,
            Verdict::kUndecided);
  EXPECT_EQ(sample(order_schema(), 100'000, 0, {.cancelled = &cancelled}).verdict,
            Verdict::kUndecided);
}

TEST(Library, WhatACallbackThrowsPassesThroughAndIsNeverAYes) {
  Validator validator(order_schema(), {.on_diagnostic = [](const Diagnostic&) {
                        throw std::domain_error("stop");
                      }});
  EXPECT_THROW((void)validator.validate(Input::view(kBadOrder)), std::domain_error);
  EXPECT_THROW(validator.feed("<order><line/>" + long_order()), std::domain_error);
  EXPECT_EQ(validator.finish().verdict, Verdict::kError);
  EXPECT_TRUE(validator.validate(Input::view(kGoodOrder)));
}

TEST(Library, ABaselineDoesNotHideDoubts) {
  Comparison comparison{{Verdict::kNo}, {{.sentence = "one\ntwo", .keys = {"# a\n%b "}}}};
  const Input baseline = Input::memory(write_baseline(comparison.changes));
  const Result accepted = apply_baseline(comparison, baseline);
  EXPECT_TRUE(accepted && accepted.diagnostics.empty());
  comparison.diagnostics.emplace_back();
  EXPECT_EQ(apply_baseline(comparison, baseline).verdict, Verdict::kUndecided);
  comparison.changes[0].keys.emplace_back("another element");
  EXPECT_EQ(apply_baseline(comparison, baseline).verdict, Verdict::kNo);
}

}  // namespace
}  // namespace hedge::testing
