// Writes a parse down as one string, so that a test can compare it with what it expects.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "xml/parser.h"

namespace hedge::xml {

// Elements are `<{uri}name a=value>` and `</>`; what the DTD supplies is marked by `+`; asides are
// `!`, `?` and `&`; text that is not literal is in brackets.
class Transcript : public Handler {
 public:
  [[nodiscard]] const std::string& str() const { return text_; }

  Handler& start_document(const Prolog& prolog, const StartTag& root,
                          const Context& context) override;
  void start_element(const StartTag& tag) override;
  void end_element() override { text_ += "</>"; }
  void text(std::string_view piece, TextKind kind) override;
  void aside(Aside kind) override { text_ += "!?&"[static_cast<std::size_t>(kind)]; }

 protected:
  [[nodiscard]] const Context& context() const { return *context_; }

 private:
  const Context* context_ = nullptr;
  std::string text_;
};

using Files = std::map<std::string, std::string>;

// Knows only `files`.
Resolver resolver_of(Files files);

// What `work` returns, or its failure as `syntax|access|limit file:line:column message`.
std::string outcome_of(const std::function<std::string()>& work);

// The outcome of parsing `document`, which is called "doc".
std::string transcribe(std::string_view document, const Files& files = {},
                       const ParseOptions& options = {}, const Limits& limits = {});

void push_in_chunks(std::string_view document, std::size_t chunk_size, Handler& handler,
                    const Files& files = {});

std::string repeat(std::string_view text, std::size_t times);

}  // namespace hedge::xml

#define EXPECT_STARTS_WITH(text, start) \
  EXPECT_EQ(std::string(text).substr(0, std::string_view(start).size()), start)
