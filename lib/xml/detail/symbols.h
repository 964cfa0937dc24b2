#pragma once

#include <cstddef>
#include <string_view>

#include "xml/events.h"

struct _xmlDict;

namespace hedge::xml {

// Interned strings, shared by the parsers of a document and of all its entities and inclusions.
class Symbols {
 public:
  Symbols();
  Symbols(const Symbols&) = delete;
  Symbols& operator=(const Symbols&) = delete;
  ~Symbols();

  [[nodiscard]] Symbol intern(std::string_view text) const;
  // Null for the empty string.
  [[nodiscard]] Symbol intern_or_null(std::string_view text) const {
    return text.empty() ? nullptr : intern(text);
  }
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] _xmlDict* dictionary() const { return dictionary_; }

 private:
  _xmlDict* dictionary_;
};

}  // namespace hedge::xml
