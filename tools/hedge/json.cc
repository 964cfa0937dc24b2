#include "json.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <cctype>
#include <set>

#include "printing.h"

namespace hedge::cli {
namespace {

using Json = nlohmann::ordered_json;

// Raised only if a field is removed or changes its meaning.
constexpr int kFormatVersion = 1;
constexpr int kOneLine = -1;
constexpr int kIndented = 2;

// File names need not be UTF-8.
std::string text_of(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json json_of(const Location& location) {
  if (location.file.empty()) return nullptr;
  const auto known = [](std::uint64_t number) { return number == 0 ? Json() : Json(number); };
  return {
      {"file", location.file}, {"line", known(location.line)}, {"column", known(location.column)}};
}

Json json_of(const Diagnostic& diagnostic) {
  return {{"severity", to_string(diagnostic.severity)},
          {"rule", diagnostic.rule},
          {"message", diagnostic.message},
          {"location", json_of(diagnostic.location)},
          {"path", diagnostic.path.empty() ? Json() : Json(diagnostic.path)},
          {"related", json_of(diagnostic.related)}};
}

Json json_of(const Change& change) {
  return {{"rule", change.rule},
          {"message", change.sentence},
          {"route", name_of(change.route)},
          {"path", change.path},
          {"elements", change.elements},
          {"keys", change.keys},
          {"old", json_of(change.old_location)},
          {"new", json_of(change.new_location)},
          {"witness", change.witness},
          {"failure", json_of(change.failure)}};
}

template <class Item>
Json json_of(const std::vector<Item>& items) {
  Json array = Json::array();
  for (const Item& item : items) array.push_back(json_of(item));
  return array;
}

// `subjects` are the fields that say what was asked about.
Json json_of(const Json& subjects, const Result& result) {
  Json json{{"version", kFormatVersion}};
  json.update(subjects);
  json["verdict"] = name_of(result.verdict);
  json["diagnostics"] = json_of(result.diagnostics);
  return json;
}

std::string uri_of(const std::string& path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char character : path) {
    const auto byte = static_cast<unsigned char>(character);
    const bool is_plain =
        std::isalnum(byte) != 0 || std::string_view("/-._~").find(character) != uri.npos;
    uri += is_plain ? std::string(1, character) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

// In a SARIF message braces are placeholders and brackets are links.
Json sarif_message(std::string_view text) {
  std::string escaped;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '{' || text[at] == '}') escaped += text[at];
    if (text.substr(at).starts_with("](")) escaped += '\\';
    escaped += text[at];
  }
  return {{"text", escaped}};
}

Json sarif_location(const Location& location) {
  Json physical{{"artifactLocation", {{"uri", uri_of(location.file)}}}};
  if (location.line != 0) {
    physical["region"]["startLine"] = location.line;
    if (location.column != 0) physical["region"]["startColumn"] = location.column;
  }
  return {{"physicalLocation", physical}};
}

Json sarif_result(const Diagnostic& diagnostic) {
  Json result{{"ruleId", diagnostic.rule},
              {"level", to_string(diagnostic.severity)},
              {"message", sarif_message(diagnostic.message)}};
  if (!diagnostic.location.file.empty()) {
    Json location = sarif_location(diagnostic.location);
    if (!diagnostic.path.empty()) {
      location["logicalLocations"].push_back(
          {{"fullyQualifiedName", diagnostic.path}, {"kind", "element"}});
    }
    result["locations"].push_back(std::move(location));
  }
  if (!diagnostic.related.file.empty())
    result["relatedLocations"].push_back(sarif_location(diagnostic.related));
  return result;
}

Json sarif_log(Json results, Verdict verdict) {
  std::set<std::string> ids;
  for (const Json& result : results) ids.insert(result["ruleId"].get<std::string>());
  Json rules = Json::array();
  for (const std::string& id : ids) rules.push_back({{"id", id}});
  Json run{{"tool", {{"driver", {{"name", "Hedge"}, {"version", version()}, {"rules", rules}}}}},
           {"columnKind", "unicodeCodePoints"}};
  run["invocations"].push_back({{"executionSuccessful", verdict <= Verdict::kNo}});
  run["results"] = std::move(results);
  Json log{{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"}, {"version", "2.1.0"}};
  log["runs"].push_back(std::move(run));
  return log;
}

}  // namespace

std::string result_json(const std::string& file, const Result& result) {
  return text_of(json_of({{"file", file}}, result), kOneLine);
}

std::string documents_json(const std::string& schema, const Documents& found) {
  Json json = json_of({{"file", schema}}, found);
  json["documents"] = found.documents;
  return text_of(json, kOneLine);
}

std::string comparison_json(const std::string& old_name, const std::string& new_name,
                            const Comparison& comparison) {
  Json json = json_of({{"old", old_name}, {"new", new_name}}, comparison);
  json["changes"] = json_of(comparison.changes);
  return text_of(json, kOneLine);
}

std::string transform_json(const std::string& transform, const TransformCheck& checked) {
  Json json = json_of({{"file", transform}}, checked);
  const bool has_witness = checked.verdict == Verdict::kNo;
  json["witness"] = has_witness ? Json(checked.witness) : Json();
  json["output"] = checked.output ? Json(*checked.output) : Json();
  json["failure"] = has_witness ? json_of(checked.failure) : Json();
  json["culprit"] = json_of(checked.culprit);
  return text_of(json, kOneLine);
}

std::string diff_json(const DiffReport& report) {
  const Migration& migration = report.migration;
  Json json = json_of({{"old", report.old_name}, {"new", report.new_name}},
                      {report.outcome.verdict, report.remarks()});
  json["compatibility"] = report.compatibility();
  json["backward"] = name_of(migration.backward.verdict);
  json["forward"] = name_of(migration.forward.verdict);
  json["moved_namespace"] = nullptr;
  if (const auto& moved = migration.moved_namespace) {
    json["moved_namespace"] = {{"old", moved->old_uri},
                               {"new", moved->new_uri},
                               {"only_change", migration.only_namespace_moved}};
  }
  json["changes"] = json_of(report.changes());
  for (std::size_t index = 0; index < report.changes().size(); ++index) {
    Json& entry = json["changes"][index];
    entry["accepted"] = report.changes()[index].accepted;
    entry["documents"] = report.impact ? Json(report.changes()[index].documents) : Json();
    entry["witness_file"] =
        report.witness_files.empty() ? Json() : Json(report.witness_files[index]);
  }
  json["newly_allowed"] = Json::array();
  for (const Change& change : migration.forward.changes) {
    json["newly_allowed"].push_back({{"message", change.allowance},
                                     {"route", name_of(change.route)},
                                     {"path", change.path},
                                     {"example", change.witness}});
  }
  json["documents"] = nullptr;
  if (const auto& impact = report.impact) {
    json["documents"]["broken"] = impact->broken;
    json["documents"]["unaffected"] = impact->unaffected;
    json["documents"]["skipped"] = impact->skipped;
  }
  return text_of(json, kIndented);
}

std::string findings_sarif(const Result& findings) {
  Json results = Json::array();
  for (const Diagnostic& diagnostic : findings.diagnostics)
    results.push_back(sarif_result(diagnostic));
  return text_of(sarif_log(std::move(results), findings.verdict), kIndented);
}

std::string diff_sarif(const DiffReport& report) {
  Json results = Json::array();
  for (const Change& change : report.changes()) {
    Json result = sarif_result(report.as_diagnostic(change));
    if (!change.keys.empty()) result["partialFingerprints"]["hedgeKey/v1"] = change.keys.front();
    if (change.accepted) result["suppressions"].push_back({{"kind", "external"}});
    result["properties"] = {{"route", name_of(change.route)},
                            {"elements", change.elements},
                            {"witness", change.witness},
                            {"documents", change.documents}};
    results.push_back(std::move(result));
  }
  for (const Diagnostic& remark : report.remarks()) results.push_back(sarif_result(remark));
  if (report.migration.moved_namespace) {
    results.push_back(sarif_result(
        {Severity::kNote, {report.new_name}, "namespace-moved", report.namespace_advice()}));
  }
  Json log = sarif_log(std::move(results), report.outcome.verdict);
  log["runs"][0]["properties"]["compatibility"] = report.compatibility();
  return text_of(log, kIndented);
}

}  // namespace hedge::cli
