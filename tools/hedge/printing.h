// Small pieces of output that the commands share.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "common/command.h"
#include "common/console.h"
#include "hedge/hedge.h"

namespace hedge::cli {

inline Status status_of(Verdict verdict) { return static_cast<Status>(verdict); }

// "yes", "no", "error" or "undecided".
std::string_view name_of(Verdict verdict);

// "1 file", "2 files".
std::string counted(std::size_t count, std::string_view noun);

void print(Console& console, const Diagnostic& diagnostic);
void print(Console& console, const std::vector<Diagnostic>& diagnostics);

// A line on standard output that starts with the verdict.
void print_verdict(Verdict verdict, std::string_view sentence);
// Tells of any verdict but "no" on `claim`, which is what a "yes" says.
void print_unrefuted(const Result& result, const std::string& claim);

// The message, and the path if there is one.
std::string message_with_path(const Diagnostic& diagnostic);

// A workflow command, which GitHub Actions shows beside the source line.
std::string github_annotation(const Diagnostic& diagnostic);

// For text and attribute values in XML and HTML. Line feeds and tabs are kept.
std::string escape_markup(std::string_view text);

// `text` as one word of a shell command.
std::string shell_word(std::string_view text);

// To the file of --witness, or else to standard output.
void deliver_witness(const Arguments& arguments, std::string_view document);

}  // namespace hedge::cli
