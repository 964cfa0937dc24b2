#include "types.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/unicode.h"

namespace hedge::datatype {
namespace {

DatatypeRef derive(DatatypeRef result, std::string_view steps, Diagnostics& diagnostics) {
  std::vector<FacetSource> facets;
  const auto finish_step = [&] {
    if (!facets.empty()) result = restrict(result, std::exchange(facets, {}), diagnostics);
  };
  for (const std::string_view word : split_at_space(steps)) {
    const std::size_t equals = word.find('=');
    if (equals == std::string_view::npos) {
      finish_step();
      if (word != "/") result = word == "list" ? make_list(result) : builtin(word);
      continue;
    }
    const bool fixed = word[equals - 1] == '!';
    std::string value(word.substr(equals + 1));
    std::replace(value.begin(), value.end(), '~', ' ');
    const std::optional<FacetKind> kind = facet_kind(word.substr(0, equals - (fixed ? 1 : 0)));
    EXPECT_TRUE(kind.has_value()) << word;
    facets.push_back({kind.value_or(FacetKind::kPattern), value, fixed, &test_scope(), {}});
  }
  finish_step();
  return result;
}

}  // namespace

const Bindings& test_scope() {
  static const Bindings scope = [] {
    Bindings bindings;
    bindings.bind("p", "urn:p");
    bindings.bind("q", "urn:q");
    return bindings;
  }();
  return scope;
}

DatatypeRef type(std::string_view notation, Diagnostics& diagnostics) {
  if (const std::size_t then = notation.find(" then "); then != std::string_view::npos) {
    return derive(type(notation.substr(0, then), diagnostics), notation.substr(then + 6),
                  diagnostics);
  }
  std::vector<DatatypeRef> members;
  for (std::size_t start = 0; start < notation.size();) {
    const std::size_t end = std::min(notation.find(" or ", start), notation.size());
    members.push_back(derive(nullptr, notation.substr(start, end - start), diagnostics));
    start = end + 4;
  }
  return members.size() == 1 ? members[0] : make_union(members);
}

DatatypeRef type(std::string_view notation) {
  Diagnostics diagnostics(
      [&](const Diagnostic& found) { ADD_FAILURE() << notation << ": " << found.message; });
  return type(notation, diagnostics);
}

}  // namespace hedge::datatype
