// A datatype is an immutable set of strings, which threads may share. The strings are those of a
// document as the parser delivers them: each type does its own handling of white space.
//
// datatype/build.h makes types, datatype/description.h tells what they are made of, and
// datatype/analysis.h compares them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/names.h"

namespace hedge::datatype {

class Datatype;
struct Description;
struct Model;

using DatatypeRef = std::shared_ptr<const Datatype>;

// The scope in which only the prefix `xml` is declared.
const NamespaceScope& no_namespaces();

// What a token means beyond its own value. Whether it is unique or declared is the validator's
// business: `accepts` checks only its syntax.
enum class Role : std::uint8_t { kNone, kId, kIdRef, kEntity, kNotation };

struct Token {
  Role role;
  std::string_view text;  // Part of the value's text, without white space.
};

class Datatype {
 public:
  explicit Datatype(std::unique_ptr<const Model> model);
  ~Datatype();

  // `text` is UTF-8; `scope` resolves the prefixes of QNames.
  [[nodiscard]] bool accepts(std::string_view text,
                             const NamespaceScope& scope = no_namespaces()) const {
    return check_(*model_, text, scope);
  }
  // If true, text need not be looked at. False promises nothing.
  [[nodiscard]] bool accepts_everything() const { return accepts_everything_; }
  // False if the scope makes no difference to any answer.
  [[nodiscard]] bool uses_scope() const { return uses_scope_; }

  // Why a text is not accepted, such as `"120" is not a valid quantity: it must be at most 99
  // (maxInclusive)`. Slow.
  [[nodiscard]] std::string explain(std::string_view text,
                                    const NamespaceScope& scope = no_namespaces()) const;
  // A phrase to follow "expected", such as `an integer from 1 to 99` or `"yes" or "no"`.
  [[nodiscard]] std::string expectation() const;
  // The name to show, such as `xs:int`; empty for an anonymous type.
  [[nodiscard]] const std::string& name() const;

  // Whether some value has a token in that role, or in any role.
  [[nodiscard]] bool may_have(Role role) const { return (roles_ & bit(role)) != 0; }
  [[nodiscard]] bool may_have_tokens() const { return roles_ != 0; }
  // Appends the tokens of an accepted text that have a role, through lists and unions.
  void append_tokens(std::string_view text, const NamespaceScope& scope,
                     std::vector<Token>& tokens) const;

  // Appends bytes that stand for the value of an accepted text. Two values, of any types, are
  // equal exactly if their keys are. No key is a prefix of another, so the keys of several fields
  // can be joined as they are.
  void append_key(std::string_view text, const NamespaceScope& scope, std::string& key) const;
  [[nodiscard]] std::string key(std::string_view text,
                                const NamespaceScope& scope = no_namespaces()) const;
  // An accepted text after the type's handling of white space.
  [[nodiscard]] std::string normalize(std::string_view text,
                                      const NamespaceScope& scope = no_namespaces()) const;

  [[nodiscard]] const Description& description() const;

  // Equal types have the same strings, values and roles, whichever schemas they come from; names
  // and positions do not count. Types that are built differently may be the same set of strings
  // and yet not be equal.
  bool operator==(const Datatype& other) const;
  [[nodiscard]] std::size_t hash() const;

  // For this module's own use.
  using Check = bool (*)(const Model&, std::string_view, const NamespaceScope&);
  [[nodiscard]] const Model& model() const { return *model_; }
  static constexpr unsigned bit(Role role) { return 1U << static_cast<unsigned>(role); }

 private:
  std::unique_ptr<const Model> model_;
  Check check_;
  unsigned roles_;
  bool accepts_everything_;
  bool uses_scope_;
};

}  // namespace hedge::datatype
