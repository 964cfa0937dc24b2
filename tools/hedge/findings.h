// The report of `validate` and `check`: a verdict and diagnostics for each input, in any format.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "common/command.h"
#include "hedge/hedge.h"

namespace hedge::cli {

inline constexpr std::string_view kFindingsFormats = "text json sarif junit github";

// For each input, `add` comes any number of times and then `end_input`.
class FindingsWriter {
 public:
  virtual ~FindingsWriter() = default;

  // About the whole run, such as a warning on the schema.
  virtual void add_remark(const Diagnostic& diagnostic);
  virtual void add(const std::string& input, const Diagnostic& diagnostic) = 0;
  // The diagnostics of `result` say why there is no yes or no.
  virtual void end_input(const std::string& input, const Result& result) = 0;
  virtual void finish() {}
};

// Applies --format and --fail-on-warning, and keeps count.
class Findings {
 public:
  Findings(const Arguments& arguments, std::string_view command);

  void add_remarks(const std::vector<Diagnostic>& diagnostics);
  void add(const std::string& input, const Diagnostic& diagnostic);
  void end_input(const std::string& input, Result result);
  Verdict finish();

  // Such as "12 documents: 10 valid, 2 invalid".
  [[nodiscard]] std::string summary(std::string_view noun, std::string_view yes,
                                    std::string_view no) const;

 private:
  std::unique_ptr<FindingsWriter> writer_;
  bool is_quiet_;
  bool fails_on_warning_;
  bool input_has_warning_ = false;
  Verdict verdict_ = Verdict::kYes;
  std::array<std::size_t, 4> counts_{};  // By verdict.
};

}  // namespace hedge::cli
