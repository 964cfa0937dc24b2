// Fills report.html in. All the content is in the markup, so the page can be read and searched
// without its script, which only filters.
#include <fmt/core.h>

#include <map>

#include "base/wording.h"
#include "diff_report.h"
#include "printing.h"
#include "report_page.h"

namespace hedge::cli {
namespace {

// Sentences mark names with backquotes.
std::string prose(std::string_view sentence) {
  std::string html;
  while (true) {
    const std::size_t open = sentence.find('`');
    const std::size_t close = open == sentence.npos ? open : sentence.find('`', open + 1);
    if (close == sentence.npos) return html + escape_markup(sentence);
    html += fmt::format("{}<code>{}</code>", escape_markup(sentence.substr(0, open)),
                        escape_markup(sentence.substr(open + 1, close - open - 1)));
    sentence.remove_prefix(close + 1);
  }
}

std::string field(std::string_view label, std::string_view value) {
  return value.empty() ? "" : fmt::format("<dt>{}</dt><dd>{}</dd>", label, escape_markup(value));
}

std::string all_of(const std::vector<std::string>& items) {
  return list_of(items, "and", items.size());
}

// The line at which the witness fails is marked.
std::string witness_html(const Change& change) {
  std::string html;
  std::uint64_t number = 0;
  for (const std::string_view line : lines_of(change.witness)) {
    const bool is_failing = ++number == change.failure.location.line;
    html += is_failing ? "<mark>" + escape_markup(line) + "</mark>\n" : escape_markup(line) + '\n';
  }
  return html;
}

std::string change_html(const Change& change) {
  std::string fields = field("Path", change.path) + field("Old", to_string(change.old_location)) +
                       field("New", to_string(change.new_location));
  if (change.elements.size() > 1) fields += field("Elements", all_of(change.elements));
  if (!change.documents.empty()) fields += field("Documents", all_of(change.documents));
  return fmt::format(
      R"(<article class="entry" data-rule="{0}"><h3>{1} <span class="rule">{0}</span></h3>
<dl>{2}</dl><details><summary>Witness</summary><p>{3}</p><pre>{4}</pre></details></article>
)",
      escape_markup(change.rule), prose(change.sentence), fields,
      escape_markup("Under the new schema: " + change.failure.message), witness_html(change));
}

std::string section(std::string_view kind, std::string_view heading,
                    const std::vector<std::string>& entries) {
  if (entries.empty()) return "";
  std::string html = fmt::format(R"(<section class="{}"><h2>{} <span class="count">{}</span></h2>)",
                                 kind, heading, entries.size());
  for (const std::string& entry : entries) html += entry;
  return html + "</section>\n";
}

std::string brief_entry(const std::string& html) { return "<p class=\"entry\">" + html + "</p>\n"; }

std::string sections(const DiffReport& report) {
  std::map<Route, std::vector<std::string>> breaking;
  std::vector<std::string> accepted;
  for (const Change& change : report.changes()) {
    (change.accepted ? accepted : breaking[change.route]).push_back(change_html(change));
  }
  std::vector<std::string> allowed;
  for (const Change& change : report.migration.forward.changes) {
    allowed.push_back(brief_entry(prose(change.allowance)));
  }
  std::vector<std::string> broken;
  for (const std::string& name : report.impact.value_or(Impact()).broken) {
    broken.push_back(brief_entry(escape_markup(name)));
  }
  std::vector<std::string> remarks;
  for (const Diagnostic& remark : report.remarks())
    remarks.push_back(brief_entry(prose(to_string(remark))));

  std::string html;
  for (const auto& [route, entries] : breaking)
    html += section("breaking", heading_of(route), entries);
  return html + section("remarks", "Remarks", remarks) +
         section("accepted", "Accepted by the baseline", accepted) +
         section("allowed", "Newly allowed", allowed) +
         section("documents", "Documents that would break", broken);
}

std::string direction(std::string_view label, Verdict verdict, std::string_view sentence) {
  return fmt::format(R"(<dt>{0}</dt><dd><b class="{1}">{1}:</b> {2}</dd>)", label, name_of(verdict),
                     escape_markup(sentence));
}

std::string summary(const DiffReport& report) {
  return fmt::format(
      R"(<h1 class="{}">{}</h1><dl>{}{}{}{}</dl>)", name_of(report.outcome.verdict),
      escape_markup(report.headline()),
      direction("Backward", report.migration.backward.verdict, report.backward_sentence()),
      direction("Forward", report.migration.forward.verdict, report.forward_sentence()),
      field("Documents", report.impact_sentence()), field("Namespace", report.namespace_advice()));
}

}  // namespace

std::string diff_html(const DiffReport& report) {
  const std::string title = escape_markup(fmt::format("{} → {}", report.old_name, report.new_name));
  std::string page;
  std::string_view rest = kReportPage;
  const auto fill = [&](std::string_view slot, const std::string& html) {
    const std::size_t at = rest.find(slot);
    page.append(rest.substr(0, at)).append(html);
    rest.remove_prefix(at + slot.size());
  };
  fill("{{title}}", title);
  fill("{{title}}", title);
  fill("{{summary}}", summary(report));
  fill("{{sections}}", sections(report));
  return page.append(rest);
}

}  // namespace hedge::cli
