// The names of one kind in a text whose names may be used before they are defined.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "base/interner.h"
#include "base/wording.h"

namespace hedge {

// For a reader that gives no list of errors: throws the first as a SyntaxError.
inline Diagnostics stop_at_first_error() {
  return Diagnostics([](const Diagnostic& diagnostic) {
    if (diagnostic.severity != Severity::kError) return;
    throw SyntaxError(diagnostic.position, diagnostic.rule, diagnostic.message);
  });
}

// Ids are dense, in the order of first mention.
template <class IdType>
class Definitions {
 public:
  // `kind` is a noun for messages, such as "state". It must outlive the object.
  explicit Definitions(std::string_view kind) : kind_(kind) {}

  IdType use(std::string_view name, const SourcePosition& position) {
    const auto [id, is_new] = names_.insert(name);
    if (is_new) mentions_.add({position});
    return id;
  }

  IdType define(std::string_view name) {
    const IdType id = use(name, {});
    mentions_[id].is_defined = true;
    return id;
  }

  // The same, for names that may have only one definition.
  IdType define_once(std::string_view name, const SourcePosition& position,
                     Diagnostics& diagnostics) {
    if (mentions_[use(name, position)].is_defined) {
      diagnostics.error(position, "duplicate-definition", subject(name) + " is already defined");
    }
    return define(name);
  }

  void report_undefined(Diagnostics& diagnostics) const {
    // Suggestions take time in the number of names, and the first few are enough.
    constexpr std::size_t kMostSuggestions = 20;
    std::vector<std::string> defined;
    for (const IdType id : names_.ids()) {
      if (mentions_[id].is_defined) defined.push_back(names_[id]);
    }
    for (const IdType id : names_.ids()) {
      if (mentions_[id].is_defined) continue;
      if (diagnostics.error_count() >= kMostSuggestions) defined.clear();
      diagnostics.error(
          mentions_[id].first, "undefined-name",
          subject(names_[id]) + " is not defined" + did_you_mean(names_[id], defined));
    }
  }

  [[nodiscard]] const std::string& name(IdType id) const { return names_[id]; }
  [[nodiscard]] std::size_t size() const { return names_.size(); }

 private:
  struct Mention {
    SourcePosition first;
    bool is_defined = false;
  };

  [[nodiscard]] std::string subject(std::string_view name) const {
    return "the " + std::string(kind_) + " " + quote(name);
  }

  std::string_view kind_;
  Interner<IdType, std::string> names_;
  IdVector<IdType, Mention> mentions_;
};

}  // namespace hedge
