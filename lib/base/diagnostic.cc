#include "base/diagnostic.h"

#include <fmt/core.h>

namespace hedge {

SourceName::SourceName(std::string name)
    : name_(std::make_shared<const std::string>(std::move(name))) {}

const std::string& SourceName::text() const {
  static const std::string unnamed;
  return name_ ? *name_ : unnamed;
}

std::string to_string(const SourcePosition& position) {
  std::string text = position.file.text();
  if (position.line == 0) return text;
  text += fmt::format(":{}", position.line);
  if (position.column != 0) text += fmt::format(":{}", position.column);
  return text;
}

std::string_view to_string(Severity severity) {
  switch (severity) {
    case Severity::kNote: return "note";
    case Severity::kWarning: return "warning";
    case Severity::kError: break;
  }
  return "error";
}

std::string to_string(const Diagnostic& diagnostic) {
  std::string text = to_string(diagnostic.position);
  if (!text.empty()) text += ": ";
  text += fmt::format("{}: {}", to_string(diagnostic.severity), diagnostic.message);
  if (!diagnostic.path.empty()) text += fmt::format(" (at {})", diagnostic.path);
  return text;
}

void Diagnostics::report(Diagnostic diagnostic) {
  if (diagnostic.severity == Severity::kError) ++error_count_;
  if (listener_) {
    listener_(diagnostic);
  } else {
    kept_.push_back(std::move(diagnostic));
  }
}

void Diagnostics::error(SourcePosition position, std::string rule, std::string message) {
  report({Severity::kError, std::move(position), std::move(rule), std::move(message)});
}

void Diagnostics::warning(SourcePosition position, std::string rule, std::string message) {
  report({Severity::kWarning, std::move(position), std::move(rule), std::move(message)});
}

void Diagnostics::note(SourcePosition position, std::string rule, std::string message) {
  report({Severity::kNote, std::move(position), std::move(rule), std::move(message)});
}

Failure::Failure(SourcePosition position, std::string rule, std::string message)
    : diagnostic_{Severity::kError, std::move(position), std::move(rule), std::move(message)} {}

void Failure::locate(const SourcePosition& position) {
  if (diagnostic_.position == SourcePosition()) diagnostic_.position = position;
}

}  // namespace hedge
