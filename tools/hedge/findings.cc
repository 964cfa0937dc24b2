#include "findings.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "json.h"
#include "printing.h"

namespace hedge::cli {
namespace {

class TextWriter final : public FindingsWriter {
 public:
  void add(const std::string& input, const Diagnostic& diagnostic) override {
    // A warning about a schema that many documents share is shown once.
    const bool is_remark =
        diagnostic.severity != Severity::kError && diagnostic.location.file != input;
    if (is_remark && !remarks_.insert(to_string(diagnostic)).second) return;
    print(standard_output(), diagnostic);
  }
  void end_input(const std::string& /*input*/, const Result& result) override {
    print(standard_error(), result.diagnostics);
  }

 private:
  std::unordered_set<std::string> remarks_;
};

class GithubWriter final : public FindingsWriter {
 public:
  void add_remark(const Diagnostic& diagnostic) override { add("", diagnostic); }
  void add(const std::string& /*input*/, const Diagnostic& diagnostic) override {
    standard_output().write(github_annotation(diagnostic));
  }
  void end_input(const std::string& input, const Result& result) override {
    for (const Diagnostic& diagnostic : result.diagnostics) add(input, diagnostic);
  }
};

// For the formats that give all the diagnostics of an input at once.
class GroupingWriter : public FindingsWriter {
 public:
  void add(const std::string& /*input*/, const Diagnostic& diagnostic) final {
    diagnostics_.push_back(diagnostic);
  }
  void end_input(const std::string& input, const Result& result) final {
    diagnostics_.insert(diagnostics_.end(), result.diagnostics.begin(), result.diagnostics.end());
    write(input, {result.verdict, std::exchange(diagnostics_, {})});
  }

 private:
  virtual void write(const std::string& input, const Result& result) = 0;

  std::vector<Diagnostic> diagnostics_;
};

class JsonLinesWriter final : public GroupingWriter {
  void write(const std::string& input, const Result& result) override {
    standard_output().write(result_json(input, result));
  }
};

class SarifWriter final : public GroupingWriter {
 public:
  void add_remark(const Diagnostic& diagnostic) override { all_.push_back(diagnostic); }
  void finish() override { standard_output().write(findings_sarif({verdict_, std::move(all_)})); }

 private:
  void write(const std::string& /*input*/, const Result& result) override {
    all_.insert(all_.end(), result.diagnostics.begin(), result.diagnostics.end());
    // A log is incomplete if any input had no answer.
    if (result.verdict > Verdict::kNo) verdict_ = combine(verdict_, result.verdict);
  }

  std::vector<Diagnostic> all_;
  Verdict verdict_ = Verdict::kYes;
};

class JunitWriter final : public GroupingWriter {
 public:
  explicit JunitWriter(std::string_view command) : command_(command) {}

  void finish() override {
    const std::string totals =
        fmt::format(R"(tests="{}" failures="{}" errors="{}")", tests_, failures_, errors_);
    standard_output().write(fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites {1}>
  <testsuite name="hedge {0}" {1}>
{2}  </testsuite>
</testsuites>
)",
                                        command_, totals, cases_));
  }

 private:
  void write(const std::string& input, const Result& result) override {
    ++tests_;
    cases_ += fmt::format(R"(    <testcase classname="hedge.{}" name="{}")", command_,
                          escape_markup(input));
    if (result.diagnostics.empty()) {
      cases_ += "/>\n";
      return;
    }
    std::string details;
    for (const Diagnostic& diagnostic : result.diagnostics) {
      details += escape_markup(to_string(diagnostic)) + '\n';
    }
    std::string_view element = "system-out";
    std::string attributes;
    if (!result) {
      element = result.verdict == Verdict::kNo ? "failure" : "error";
      ++(result.verdict == Verdict::kNo ? failures_ : errors_);
      const Diagnostic& worst = *std::max_element(
          result.diagnostics.begin(), result.diagnostics.end(),
          [](const auto& left, const auto& right) { return left.severity < right.severity; });
      attributes = fmt::format(R"( type="{}" message="{}")", escape_markup(worst.rule),
                               escape_markup(worst.message));
    }
    cases_ +=
        fmt::format(">\n      <{0}{1}>{2}</{0}>\n    </testcase>\n", element, attributes, details);
  }

  std::string_view command_;
  std::string cases_;
  std::size_t tests_ = 0;
  std::size_t failures_ = 0;
  std::size_t errors_ = 0;
};

std::unique_ptr<FindingsWriter> make_writer(std::string_view format, std::string_view command) {
  if (format == "json") return std::make_unique<JsonLinesWriter>();
  if (format == "sarif") return std::make_unique<SarifWriter>();
  if (format == "junit") return std::make_unique<JunitWriter>(command);
  if (format == "github") return std::make_unique<GithubWriter>();
  return std::make_unique<TextWriter>();
}

}  // namespace

void FindingsWriter::add_remark(const Diagnostic& diagnostic) {
  print(standard_error(), diagnostic);
}

Findings::Findings(const Arguments& arguments, std::string_view command)
    : writer_(make_writer(arguments.value("format").value_or("text"), command)),
      is_quiet_(arguments.has("quiet")),
      fails_on_warning_(arguments.has("fail-on-warning")) {}

void Findings::add_remarks(const std::vector<Diagnostic>& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    if (!is_quiet_) writer_->add_remark(diagnostic);
    if (fails_on_warning_ && diagnostic.severity == Severity::kWarning) {
      verdict_ = combine(verdict_, Verdict::kNo);
    }
  }
}

void Findings::add(const std::string& input, const Diagnostic& diagnostic) {
  if (diagnostic.severity == Severity::kWarning) input_has_warning_ = true;
  writer_->add(input, diagnostic);
}

void Findings::end_input(const std::string& input, Result result) {
  if (std::exchange(input_has_warning_, false) && fails_on_warning_) {
    result.verdict = combine(result.verdict, Verdict::kNo);
  }
  ++counts_[static_cast<std::size_t>(result.verdict)];
  verdict_ = combine(verdict_, result.verdict);
  writer_->end_input(input, result);
}

Verdict Findings::finish() {
  writer_->finish();
  return verdict_;
}

std::string Findings::summary(std::string_view noun, std::string_view yes,
                              std::string_view no) const {
  const std::array<std::string_view, 4> labels{yes, no, "not checked", "undecided"};
  std::string text = counted(std::accumulate(counts_.begin(), counts_.end(), std::size_t{0}), noun);
  char separator = ':';
  for (std::size_t verdict = 0; verdict < counts_.size(); ++verdict) {
    if (counts_[verdict] == 0) continue;
    text +=
        fmt::format("{} {} {}", std::exchange(separator, ','), counts_[verdict], labels[verdict]);
  }
  return text;
}

}  // namespace hedge::cli
