// Messages about the user's input, and where in it they point.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace hedge {

// The name of a file as messages show it. Copies share the text.
class SourceName {
 public:
  SourceName() = default;
  explicit SourceName(std::string name);

  [[nodiscard]] const std::string& text() const;
  bool operator==(const SourceName& other) const { return text() == other.text(); }

 private:
  std::shared_ptr<const std::string> name_;
};

struct SourcePosition {
  SourceName file;
  std::uint64_t line = 0;    // From 1; 0 if unknown.
  std::uint64_t column = 0;  // In characters, from 1; 0 if unknown.

  bool operator==(const SourcePosition&) const = default;
};

// `file:line:column`, without the parts that are unknown.
std::string to_string(const SourcePosition& position);

enum class Severity : std::uint8_t { kNote, kWarning, kError };

std::string_view to_string(Severity severity);

struct Diagnostic {
  Severity severity = Severity::kError;
  SourcePosition position;
  std::string rule;        // A stable id in kebab-case, such as "missing-attribute".
  std::string message;     // Starts in lower case and has no full stop.
  std::string path;        // Of the element in a document, such as /order/line[2]; may be empty.
  SourcePosition related;  // Such as the declaration that the input breaks; may be unknown.
};

// `file:line:column: error: message (at path)`.
std::string to_string(const Diagnostic& diagnostic);

// Takes the diagnostics of one piece of work: keeps them, or passes them to a listener.
class Diagnostics {
 public:
  using Listener = std::function<void(const Diagnostic&)>;

  Diagnostics() = default;
  explicit Diagnostics(Listener listener) : listener_(std::move(listener)) {}

  void report(Diagnostic diagnostic);
  void error(SourcePosition position, std::string rule, std::string message);
  void warning(SourcePosition position, std::string rule, std::string message);
  void note(SourcePosition position, std::string rule, std::string message);

  [[nodiscard]] std::size_t error_count() const { return error_count_; }
  [[nodiscard]] bool has_errors() const { return error_count_ > 0; }
  // Empty if there is a listener.
  [[nodiscard]] const std::vector<Diagnostic>& kept() const { return kept_; }

 private:
  Listener listener_;
  std::vector<Diagnostic> kept_;
  std::size_t error_count_ = 0;
};

// Ends a piece of work with a diagnostic. The subclass says what kind of answer that is.
class Failure : public std::exception {
 public:
  Failure(SourcePosition position, std::string rule, std::string message);

  [[nodiscard]] const Diagnostic& diagnostic() const { return diagnostic_; }
  [[nodiscard]] const char* what() const noexcept override { return diagnostic_.message.c_str(); }
  // Gives a place to a failure that was raised without one.
  void locate(const SourcePosition& position);

 private:
  Diagnostic diagnostic_;
};

// The question cannot be put: a file cannot be read or written, or an argument makes no sense.
class AccessError : public Failure {
 public:
  using Failure::Failure;
};

// A text breaks the rules of its format so badly that reading cannot go on.
class SyntaxError : public Failure {
 public:
  using Failure::Failure;
};

// The answer is "undecided": a limit was reached, or the input is outside what can be decided.
class LimitReached : public Failure {
 public:
  using Failure::Failure;
};

}  // namespace hedge
