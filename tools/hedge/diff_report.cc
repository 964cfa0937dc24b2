#include "diff_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"
#include "printing.h"

namespace hedge::cli {
namespace {

constexpr std::size_t kLongestWitness = 24;  // Lines, in the text format.
constexpr std::size_t kLongestList = 20;

std::string direction_sentence(const Comparison& comparison, const std::string& from,
                               const std::string& to) {
  if (comparison.verdict == Verdict::kNo) {
    return fmt::format("some documents of {} are not valid under {}", from, to);
  }
  return fmt::format("{}every document of {} is valid under {}",
                     comparison ? "" : "it is not settled whether ", from, to);
}

void print_line(std::string_view text) { standard_output().write(printable(text) + '\n'); }

void print_heading(std::string_view text) {
  standard_output().write('\n' + standard_output().paint(Ink::kBold, text) + '\n');
}

void print_field(std::string_view label, std::string_view value) {
  if (!value.empty()) print_line(fmt::format("  {:11}{}", label, value));
}

void print_change(const DiffReport& report, std::size_t index) {
  const Change& change = report.changes()[index];
  Diagnostic message = report.as_diagnostic(change);
  message.message += fmt::format(" [{}]", change.rule);
  message.path.clear();
  print_line("");
  print(standard_output(), message);
  print_field("path:", change.path);
  print_field("old:", to_string(change.old_location));
  if (change.elements.size() > 1) print_field("elements:", list_of(change.elements, "and"));
  if (report.impact) {
    print_field("documents:",
                change.documents.empty() ? "none" : list_of(change.documents, "and", 5));
  }
  if (!report.witness_files.empty()) return print_field("witness:", report.witness_files[index]);
  std::vector<std::string_view> lines = lines_of(change.witness);
  if (lines.size() > kLongestWitness) {
    return print_field("witness:", fmt::format("{} lines; see --witness-dir", lines.size()));
  }
  std::string_view label = "witness:";
  for (const std::string_view line : lines) {
    if (!line.starts_with("<?xml ") || !line.ends_with("?>"))
      print_field(std::exchange(label, ""), line);
  }
}

void print_breaking_changes(const DiffReport& report) {
  for (const Route route : {Route::kDirect, Route::kWildcard, Route::kXsiType}) {
    std::vector<std::size_t> shown;
    for (std::size_t index = 0; index < report.changes().size(); ++index) {
      const Change& change = report.changes()[index];
      if (change.route == route && !change.accepted) shown.push_back(index);
    }
    if (!shown.empty()) print_heading(fmt::format("{} ({})", heading_of(route), shown.size()));
    for (const std::size_t index : shown) print_change(report, index);
  }
}

void print_list(std::string_view heading, const std::vector<std::string>& items) {
  if (items.empty()) return;
  print_heading(fmt::format("{} ({})", heading, items.size()));
  for (std::size_t index = 0; index < std::min(items.size(), kLongestList); ++index) {
    print_line("  " + items[index]);
  }
  if (items.size() > kLongestList) {
    print_line(fmt::format("  and {} more; --format html or json has them all",
                           items.size() - kLongestList));
  }
}

}  // namespace

std::size_t DiffReport::accepted_count() const {
  return static_cast<std::size_t>(std::count_if(
      changes().begin(), changes().end(), [](const Change& change) { return change.accepted; }));
}

std::vector<Diagnostic> DiffReport::remarks() const {
  std::vector<Diagnostic> all = migration.backward.diagnostics;
  for (Diagnostic doubt : migration.forward.diagnostics) {
    // The exit status does not depend on it.
    doubt.severity = Severity::kNote;
    doubt.message = "from new to old: " + doubt.message;
    all.push_back(std::move(doubt));
  }
  all.insert(all.end(), outcome.diagnostics.begin(), outcome.diagnostics.end());
  return all;
}

std::string_view DiffReport::compatibility() const {
  const auto& [backward, forward] = std::tie(migration.backward, migration.forward);
  if (std::max(backward.verdict, forward.verdict) > Verdict::kNo) return "undecided";
  if (backward) return forward ? "both" : "backward";
  return forward ? "forward" : "neither";
}

std::string DiffReport::headline() const {
  if (migration.backward) {
    return migration.forward ? "Compatible both ways" : "Backward compatible";
  }
  if (changes().empty()) return "Undecided";
  std::string text = fmt::format("{}{}", migration.backward.diagnostics.empty() ? "" : "At least ",
                                 counted(changes().size(), "breaking change"));
  if (accepted_count() > 0) text += fmt::format(", {} accepted by the baseline", accepted_count());
  return text;
}

std::string DiffReport::backward_sentence() const {
  return direction_sentence(migration.backward, old_name, new_name);
}

std::string DiffReport::forward_sentence() const {
  return direction_sentence(migration.forward, new_name, old_name);
}

std::string DiffReport::namespace_advice() const {
  if (!migration.moved_namespace) return "";
  const auto& [from, to] = *migration.moved_namespace;
  return fmt::format("{} changed, from {} to {}. To compare the rest, add --map-namespace {}",
                     migration.only_namespace_moved ? "Only the namespace" : "The namespace",
                     quote(from), quote(to), shell_word(from + "=" + to));
}

std::string DiffReport::impact_sentence() const {
  if (!impact) return "";
  std::string text =
      fmt::format("{} of {} would break", impact->broken.size(),
                  counted(impact->broken.size() + impact->unaffected.size(), "document"));
  if (!impact->skipped.empty()) {
    text +=
        fmt::format("; {} more could not be validated under {}", impact->skipped.size(), old_name);
  }
  return text;
}

Diagnostic DiffReport::as_diagnostic(const Change& change) const {
  return {change.accepted ? Severity::kNote : Severity::kError,
          change.new_location.file.empty() ? Location{new_name} : change.new_location,
          change.rule,
          change.sentence,
          change.path,
          change.old_location};
}

std::string_view name_of(Route route) {
  if (route == Route::kDirect) return "direct";
  return route == Route::kWildcard ? "wildcard" : "xsi-type";
}

std::string_view heading_of(Route route) {
  if (route == Route::kDirect) return "Breaking changes";
  return route == Route::kWildcard ? "Breaking only through a wildcard"
                                   : "Breaking only through xsi:type";
}

void print_text(const DiffReport& report) {
  Console& out = standard_output();
  out.write(out.paint(report.outcome ? Ink::kGreen : Ink::kRed, report.headline()) + '\n');
  print_field("backward:", fmt::format("{}; {}", name_of(report.migration.backward.verdict),
                                       report.backward_sentence()));
  print_field("forward:", fmt::format("{}; {}", name_of(report.migration.forward.verdict),
                                      report.forward_sentence()));
  print_field("documents:", report.impact_sentence());
  if (report.migration.moved_namespace)
    out.write('\n' + printable(report.namespace_advice()) + '\n');
  print_breaking_changes(report);

  std::vector<std::string> accepted;
  for (const Change& change : report.changes()) {
    if (change.accepted) accepted.push_back(change.sentence);
  }
  print_list("Accepted by the baseline", accepted);
  std::vector<std::string> allowed;
  for (const Change& change : report.migration.forward.changes) allowed.push_back(change.allowance);
  print_list("Newly allowed", allowed);
  if (report.impact) print_list("Documents that would break", report.impact->broken);

  const std::vector<Diagnostic> remarks = report.remarks();
  if (!remarks.empty()) print_line("");
  print(out, remarks);
}

void print_github(const DiffReport& report) {
  Console& out = standard_output();
  for (const Change& change : report.changes()) {
    if (!change.accepted) out.write(github_annotation(report.as_diagnostic(change)));
  }
  for (const Diagnostic& remark : report.remarks()) out.write(github_annotation(remark));
  for (const std::string& note :
       {report.namespace_advice(), report.impact_sentence(), report.headline()}) {
    if (!note.empty()) out.write(github_annotation({Severity::kNote, {}, "hedge diff", note}));
  }
}

}  // namespace hedge::cli
