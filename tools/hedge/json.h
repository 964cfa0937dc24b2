// The JSON and SARIF formats. docs/output-formats.md lists their fields, which are a promise.
#pragma once

#include <string>

#include "diff_report.h"
#include "hedge/hedge.h"

namespace hedge::cli {

// Each of these is one line.
std::string result_json(const std::string& file, const Result& result);
std::string documents_json(const std::string& schema, const Documents& found);
std::string comparison_json(const std::string& old_name, const std::string& new_name,
                            const Comparison& comparison);
std::string transform_json(const std::string& transform, const TransformCheck& checked);

std::string diff_json(const DiffReport& report);

// The verdict says only whether every input had an answer.
std::string findings_sarif(const Result& findings);
std::string diff_sarif(const DiffReport& report);

}  // namespace hedge::cli
