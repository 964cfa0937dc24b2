// One run of one command: its arguments, the files that it reads, its budget and its answer.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "common/command.h"

namespace hedge::automata {

struct FileFormat {
  std::string_view extension;  // Without the dot.
  // What a file begins with, after any comments; empty if it cannot be told. This decides for
  // standard input and for unknown extensions.
  std::string_view opening;
};

struct InputFile {
  SourceName name;
  std::string text;
  std::string_view format;  // Its extension.
};

// Whether `format` is in a list such as "mata re".
bool is_among(std::string_view format, std::string_view formats);

class Job {
 public:
  Job(const cli::Arguments& arguments, std::span<const FileFormat> formats)
      : arguments_(arguments), formats_(formats), budget_(cli::read_limits<Limits>(arguments)) {}

  [[nodiscard]] const cli::Arguments& arguments() const { return arguments_; }
  [[nodiscard]] Budget& budget() { return budget_; }

  // `path` may be `-`. Throws AccessError.
  [[nodiscard]] InputFile read(const std::string& path) const;
  void read_operands(std::size_t count);
  [[nodiscard]] const std::vector<InputFile>& files() const { return files_; }
  [[nodiscard]] const std::string& file_name(std::size_t operand) const {
    return files_[operand].name.text();
  }

  // What --to names; else the first file's format if it is among `formats`; else the first of them.
  [[nodiscard]] std::string result_format(std::string_view formats) const;

 private:
  [[nodiscard]] std::string_view format_of(const std::string& path, std::string_view text) const;

  const cli::Arguments& arguments_;
  std::span<const FileFormat> formats_;
  Budget budget_;
  std::vector<InputFile> files_;
};

// Each prints and gives the exit status. A witness follows the sentence on a line of its own.
cli::Status yes(std::string_view sentence);
cli::Status no(std::string_view sentence, std::string_view witness = {});
cli::Status print(std::string_view text);

}  // namespace hedge::automata
