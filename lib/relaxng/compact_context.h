// The parts of the compact syntax that leave no node in the tree: the declarations at the top of a
// file, and annotations, which are checked and dropped.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "base/names.h"
#include "relaxng/compact_lexer.h"
#include "relaxng/syntax.h"

namespace hedge::relaxng {

class Declarations final : public NamespaceScope {
 public:
  // Reads those that `tokens` starts with.
  Declarations(TokenStream& tokens, const ParseContext& context, SyntaxFile& file);

  [[nodiscard]] std::optional<std::string_view> uri_of(std::string_view prefix) const override;
  [[nodiscard]] bool is_inherited(std::string_view prefix) const;
  [[nodiscard]] std::string default_namespace() const;

  // These report a prefix that is not declared.
  [[nodiscard]] std::optional<std::string> namespace_of(std::string_view prefix,
                                                        const SourcePosition& position) const;
  [[nodiscard]] std::optional<std::string> library_of(std::string_view prefix,
                                                      const SourcePosition& position) const;

 private:
  // The URI is missing for `inherit`.
  using Table = std::map<std::string, std::optional<std::string>, std::less<>>;

  void read_namespace(TokenStream& tokens);
  void read_library(TokenStream& tokens);
  void declare(Table& table, const Token& prefix, const std::optional<std::string>& uri);
  void error(const SourcePosition& position, std::string message) const;

  const ParseContext& context_;
  Table namespaces_;
  Table libraries_;
};

class Annotations {
 public:
  Annotations(TokenStream& tokens, const Declarations& declarations, const ParseContext& context,
              SyntaxFile& file)
      : tokens_(tokens), declarations_(declarations), context_(context), file_(file) {}

  // `##` comments and then `[ ... ]`, both optional.
  void skip_leading();
  // How many tokens skip_leading would take.
  [[nodiscard]] std::size_t leading_length() const;
  // Any number of `>> name [ ... ]`; false if there is none.
  bool skip_following();
  // `name [ ... ]`.
  void skip_element() { skip_element(Level::kOutermost); }

 private:
  // What is attached to a RELAX NG element must be foreign to it.
  enum class Level : std::uint8_t { kOutermost, kNested };

  void skip_element(Level level);
  void skip_attributes(Level level);
  [[nodiscard]] bool at_name() const;
  ExpandedName read_name(Level level);

  TokenStream& tokens_;
  const Declarations& declarations_;
  const ParseContext& context_;
  SyntaxFile& file_;
};

}  // namespace hedge::relaxng
