// Reads the datatypes of a `.ha` file.
#pragma once

#include <map>
#include <string>

#include "base/diagnostic.h"
#include "datatype/datatype.h"
#include "ha/names.h"

namespace hedge::ha {

// A string in quotes, or a bare word or number.
std::string read_value(Lexer& lexer);

// A type with an error is reported and replaced, so there is always a result.
class DatatypeReader {
 public:
  DatatypeReader(Lexer& lexer, const NameReader& names, Diagnostics& diagnostics, Budget& budget)
      : lexer_(lexer), names_(names), diagnostics_(diagnostics), budget_(budget) {}

  // Reads `name = type`.
  void read_definition();
  // Reads `<type>`.
  datatype::DatatypeRef in_angles();
  // The strings of `type` that have the value `text`.
  datatype::DatatypeRef only(const datatype::DatatypeRef& type, const std::string& text,
                             const SourcePosition& position);

 private:
  datatype::DatatypeRef combination();
  datatype::DatatypeRef restricted();
  datatype::DatatypeRef primary();
  datatype::DatatypeRef constructed(std::string_view constructor, const SourcePosition& position);
  datatype::DatatypeRef named(std::string_view name, const SourcePosition& position);
  datatype::DatatypeRef with_facets(const datatype::DatatypeRef& base);
  datatype::DatatypeRef tokens();

  Lexer& lexer_;
  const NameReader& names_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  std::map<std::string, datatype::DatatypeRef, std::less<>> defined_;
};

}  // namespace hedge::ha
