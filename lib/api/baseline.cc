// A baseline lists the breaking changes that are accepted. It is text, made to be reviewed and
// merged: a header with the format's version, comments, and one key on a line.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "api/bridge.h"
#include "base/scanner.h"
#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::v1 {
namespace {

constexpr std::string_view kMagic = "hedge-baseline";
constexpr std::string_view kFormatVersion = "1";

// On one line, and proof against editors that trim it.
std::string encoded(std::string_view key) {
  std::string line;
  for (std::size_t at = 0; at < key.size(); ++at) {
    const auto byte = static_cast<unsigned char>(key[at]);
    const bool is_at_edge = at == 0 || at + 1 == key.size();
    const bool is_plain =
        byte >= ' ' && byte != '%' && !(is_at_edge && (byte == ' ' || byte == '#'));
    line += is_plain ? std::string(1, key[at]) : fmt::format("%{:02X}", byte);
  }
  return line;
}

std::string_view take_line(Scanner& scanner) {
  return trim_space(scanner.take_while([](char byte) { return byte != '\n'; }));
}

std::map<std::string, SourcePosition> read_entries(const xml::Source& source) {
  const std::string text = xml::read_text(source, Budget());
  Scanner scanner(text, source.name());
  if (!scanner.accept(kMagic)) {
    scanner.fail("this is not a baseline; write one with --write-baseline");
  }
  if (const std::string_view version = take_line(scanner); version != kFormatVersion) {
    scanner.fail_at(0, fmt::format("the baseline has version {}, and this Hedge reads version {}",
                                   quote(version), kFormatVersion));
  }
  std::map<std::string, SourcePosition> entries;
  for (scanner.skip_space("#"); !scanner.at_end(); scanner.skip_space("#")) {
    const SourcePosition position = scanner.position();
    entries.emplace(take_line(scanner), position);
  }
  return entries;
}

}  // namespace

std::string write_baseline(const std::vector<Change>& changes) {
  std::set<std::pair<std::vector<std::string>, std::string>> sorted;
  for (const Change& change : changes) sorted.emplace(change.keys, change.sentence);
  std::string text = fmt::format("{} {}\n", kMagic, kFormatVersion);
  for (const auto& [keys, sentence] : sorted) {
    text += fmt::format("\n# {}\n", collapse_space(sentence));
    for (const std::string& key : keys) text += encoded(key) + '\n';
  }
  return text;
}

Result apply_baseline(Comparison& comparison, const Input& baseline) {
  return api::answer<Result>([&](Result& result) {
    const std::map<std::string, SourcePosition> entries = read_entries(Access::source(baseline));
    std::map<std::string, SourcePosition> unused = entries;
    bool has_new_change = false;
    for (Change& change : comparison.changes) {
      change.accepted = !change.keys.empty();
      for (const std::string& key : change.keys) {
        if (!entries.contains(encoded(key))) change.accepted = false;
        unused.erase(encoded(key));
      }
      has_new_change = has_new_change || !change.accepted;
    }
    const bool is_complete = comparison.diagnostics.empty();
    result.verdict = comparison.verdict;
    if (comparison.verdict == Verdict::kNo && !has_new_change) {
      result.verdict = is_complete ? Verdict::kYes : Verdict::kUndecided;
    }
    if (!is_complete) return;
    for (const auto& [key, position] : unused) {
      result.diagnostics.push_back({Severity::kNote, api::to_public(position), "stale-baseline",
                                    fmt::format("the entry {} matches no change", quote(key))});
    }
  });
}

}  // namespace hedge::v1
