#include <gtest/gtest.h>

#include <functional>
#include <memory>

#include "examples.h"
#include "hedge/hedge_c.h"

namespace hedge::testing {
namespace {

template <class Handle>
auto own(Handle* handle, void (*release)(Handle*)) {
  return std::unique_ptr<Handle, void (*)(Handle*)>(handle, release);
}
auto own(hedge_result* result) { return own(result, hedge_result_free); }
auto new_options() { return own(hedge_options_new(), hedge_options_free); }
auto input(std::string_view text) {
  return own(hedge_input_memory(text.data(), text.size(), "in"), hedge_input_free);
}
auto load(std::string_view text, const hedge_options* options = nullptr) {
  return own(hedge_schema_load(input(text).get(), options, nullptr), hedge_schema_free);
}
hedge_verdict verdict_of(hedge_result* result) { return hedge_result_verdict(own(result).get()); }

TEST(C, GivesTheDiagnosticsOfTheCppInterface) {
  const Result expected = order_schema().validate(Input::view(kBadOrder, "in"));
  const auto result =
      own(hedge_validate(load(kOrderSchema).get(), input(kBadOrder).get(), nullptr));
  EXPECT_EQ(hedge_result_verdict(result.get()), HEDGE_NO);
  ASSERT_EQ(expected.diagnostics.size(), 2U);
  const hedge_diagnostic& second = *hedge_result_diagnostic(result.get(), 1);
  EXPECT_EQ(second.text, to_string(expected.diagnostics[1]));
  EXPECT_EQ(second.rule, expected.diagnostics[1].rule);
  EXPECT_EQ(second.severity, HEDGE_SEVERITY_ERROR);
  EXPECT_EQ(second.location.line, 3U);
  EXPECT_EQ(hedge_result_diagnostic(result.get(), 2), nullptr);
}

TEST(C, AValidatorOutlivesItsSchemaAndOptions) {
  const auto validator =
      own(hedge_validator_new(load(kOrderSchema).get(), new_options().get()), hedge_validator_free);
  hedge_validator_start(validator.get(), nullptr);
  for (const char& byte : kGoodOrder) EXPECT_EQ(hedge_validator_feed(validator.get(), &byte, 1), 1);
  EXPECT_EQ(verdict_of(hedge_validator_finish(validator.get())), HEDGE_YES);
  EXPECT_EQ(verdict_of(hedge_validator_validate(validator.get(), input(kBadOrder).get())),
            HEDGE_NO);
}

TEST(C, MistakesBecomeErrors) {
  const auto schema = load(kOrderSchema);
  const auto document = input(kGoodOrder);
  EXPECT_EQ(load("element a {"), nullptr);
  EXPECT_EQ(verdict_of(hedge_validate(nullptr, document.get(), nullptr)), HEDGE_ERROR);
  EXPECT_EQ(verdict_of(hedge_validate(schema.get(), nullptr, nullptr)), HEDGE_ERROR);
  EXPECT_EQ(verdict_of(hedge_validator_finish(nullptr)), HEDGE_ERROR);

  const auto unusable = own(hedge_validator_new(nullptr, nullptr), hedge_validator_free);
  EXPECT_EQ(hedge_validator_feed(unusable.get(), "<a/>", 4), 0);
  EXPECT_EQ(verdict_of(hedge_validator_finish(unusable.get())), HEDGE_ERROR);

  const auto options = new_options();
  hedge_options_enable(options.get(), static_cast<hedge_flag>(HEDGE_NO_SYSTEM_CATALOGS + 1));
  EXPECT_EQ(verdict_of(hedge_validate(schema.get(), document.get(), options.get())), HEDGE_ERROR);

  const auto fail = [](void*, char*, size_t) -> ptrdiff_t { return -1; };
  const auto unreadable = own(hedge_input_reader(fail, nullptr, nullptr), hedge_input_free);
  EXPECT_EQ(verdict_of(hedge_validate(schema.get(), unreadable.get(), nullptr)), HEDGE_ERROR);
}

TEST(C, OptionsReachTheLibrary) {
  const auto options = new_options();
  const auto resolve = [](void*, const char*, const char*, const char*) {
    return input(kOrderSchema).release();
  };
  hedge_options_set_resolver(options.get(), resolve, nullptr);
  const auto validator =
      own(hedge_validator_new_without_schema(options.get()), hedge_validator_free);
  const auto document = input("<?xml-model href='order.rnc'?>" + std::string(kGoodOrder));
  EXPECT_EQ(verdict_of(hedge_validator_validate(validator.get(), document.get())), HEDGE_YES);

  const auto schema = load(kOrderSchema);
  hedge_options_set_limit(options.get(), HEDGE_MAX_DEPTH, 1);
  EXPECT_EQ(verdict_of(hedge_validate(schema.get(), document.get(), options.get())),
            HEDGE_UNDECIDED);
  hedge_options_set_language(options.get(), HEDGE_DTD);
  EXPECT_EQ(load(kOrderSchema, options.get()), nullptr);
  EXPECT_NE(load("<!ELEMENT a EMPTY>", options.get()), nullptr);

  const auto cancelled = new_options();
  hedge_options_cancel(cancelled.get());
  EXPECT_EQ(verdict_of(hedge_sample(schema.get(), 100'000, 0, cancelled.get())), HEDGE_UNDECIDED);
}

TEST(C, AnswersQuestionsAboutSchemas) {
  const auto wide = load("element a { element b { empty }* }");
  const auto narrow = load("element a { element b { empty }? }");
  EXPECT_EQ(verdict_of(hedge_check_inclusion(narrow.get(), wide.get(), nullptr)), HEDGE_YES);
  EXPECT_EQ(verdict_of(hedge_check_equivalence(narrow.get(), wide.get(), nullptr)), HEDGE_NO);

  const auto report = own(hedge_report_migration(wide.get(), narrow.get(), nullptr));
  EXPECT_EQ(hedge_result_verdict(hedge_result_forward(report.get())), HEDGE_YES);
  const hedge_change* const change = hedge_result_change(report.get(), 0);
  ASSERT_NE(change, nullptr);
  EXPECT_STREQ(change->elements[0], "a");
  EXPECT_EQ(change->elements[1], nullptr);
  EXPECT_EQ(verdict_of(hedge_validate(wide.get(), input(change->witness).get(), nullptr)),
            HEDGE_YES);
  EXPECT_EQ(verdict_of(hedge_validate(narrow.get(), input(change->witness).get(), nullptr)),
            HEDGE_NO);

  const auto copying = input("btt 1\nfinal kept\n*($content: kept*) -> kept(*($content))\n");
  const auto checked = own(hedge_check_transform(copying.get(), wide.get(), narrow.get(), nullptr));
  EXPECT_EQ(hedge_result_verdict(checked.get()), HEDGE_NO);
  EXPECT_NE(hedge_result_document(checked.get(), 1), nullptr);

  const auto smallest = own(hedge_check_emptiness(wide.get(), nullptr));
  EXPECT_NE(std::string_view(hedge_result_document(smallest.get(), 0)).find("<a/>"),
            std::string_view::npos);
  const auto converted = own(hedge_convert(wide.get(), HEDGE_TO_AUTOMATON, nullptr, nullptr));
  const auto copy = load(hedge_result_document(converted.get(), 0));
  EXPECT_EQ(verdict_of(hedge_check_equivalence(wide.get(), copy.get(), nullptr)), HEDGE_YES);
}

}  // namespace
}  // namespace hedge::testing
