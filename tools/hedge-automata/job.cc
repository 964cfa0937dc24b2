#include "hedge-automata/job.h"

#include <fmt/core.h>

#include "base/files.h"
#include "base/lexer.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "common/console.h"

namespace hedge::automata {
namespace {

void print_lines(std::string_view text) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    cli::standard_output().write(cli::printable(text.substr(0, end)) + '\n');
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

}  // namespace

bool is_among(std::string_view format, std::string_view formats) {
  const std::vector<std::string_view> all = split_at_space(formats);
  return std::find(all.begin(), all.end(), format) != all.end();
}

std::string_view Job::format_of(const std::string& path, std::string_view text) const {
  std::vector<std::string> extensions;
  for (const FileFormat& format : formats_) {
    if (path.ends_with(extensions.emplace_back(fmt::format(".{}", format.extension)))) {
      return format.extension;
    }
  }
  const std::string_view start = Lexer(text, {}).rest();
  for (const FileFormat& format : formats_) {
    if (!format.opening.empty() && start.starts_with(format.opening)) return format.extension;
  }
  const std::optional<std::string> named = arguments_.value("from");
  for (const FileFormat& format : formats_) {
    if (named == format.extension) return format.extension;
  }
  throw AccessError({SourceName(path)}, "unknown-format",
                    fmt::format("cannot tell the file's format; name it with --from or by the "
                                "extension {}",
                                list_of(extensions, "or", extensions.size())));
}

InputFile Job::read(const std::string& path) const {
  InputFile file{SourceName(path), read_file(path == "-" ? "/dev/stdin" : path), {}};
  budget_.require(Limit::kSchemaSize, file.text.size() >> 20U, {file.name});
  file.format = format_of(path, file.text);
  return file;
}

void Job::read_operands(std::size_t count) {
  while (files_.size() < count) files_.push_back(read(arguments_.operands()[files_.size()]));
}

std::string Job::result_format(std::string_view formats) const {
  const std::string_view own = files_.front().format;
  return arguments_.value("to").value_or(
      std::string(is_among(own, formats) ? own : split_at_space(formats).front()));
}

cli::Status yes(std::string_view sentence) {
  print_lines(fmt::format("yes: {}", sentence));
  return cli::Status::kYes;
}

cli::Status no(std::string_view sentence, std::string_view witness) {
  print_lines(fmt::format("no: {}\n{}", sentence, witness));
  return cli::Status::kNo;
}

cli::Status print(std::string_view text) {
  cli::standard_output().write(text);
  return cli::Status::kYes;
}

}  // namespace hedge::automata
