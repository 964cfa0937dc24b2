// Runs XSLT 1.0 stylesheets with libxslt. They can write no file and use no network, and the
// global settings of libxslt and libxml2 are left as they are.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"

namespace hedge::xml {

// A stylesheet tells where it is by calling these two around its instructions. The first takes a
// number, the place, and the second nothing. Both give false.
inline constexpr const char* kEnterFunction = "hedge-enter";
inline constexpr const char* kLeaveFunction = "hedge-leave";

struct XsltRun {
  enum class Outcome : std::uint8_t {
    kFinished,
    kFailed,
    kAbandoned,  // It took too many steps or could not read a document, which proves nothing.
  };
  // The place that wrote the output from `offset` on.
  struct Mark {
    std::size_t offset;
    std::optional<std::size_t> place;
  };

  Outcome outcome = Outcome::kFinished;
  std::string output;  // The result tree as XML, whatever xsl:output says.
  std::string text;    // Its string value.
  std::vector<Mark> marks;
  std::string error;
  std::optional<std::size_t> error_place;
};

// It belongs to one thread.
class XsltProcessor {
 public:
  XsltProcessor();
  ~XsltProcessor();

  // Returns the URI by which a later module can import or include this one. Throws AccessError.
  std::string add_module(std::string_view text);
  // False if libxslt rejects the stylesheet, in which case it prints why.
  bool compile(std::string_view text);
  // After a `compile` that succeeded. Throws LimitReached.
  XsltRun run(std::string_view document, Budget& budget);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace hedge::xml
