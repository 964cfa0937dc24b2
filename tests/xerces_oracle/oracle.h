// Xerces-C++ as the independent judge in differential tests. It can read only the files that it is
// given in memory, and so neither the disk nor the network.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>

namespace hedge::testing {

// Texts by the names with which documents and schemas refer to them.
using MemoryFiles = std::map<std::string, std::string>;

struct XercesVerdict {
  bool well_formed = true;
  bool valid = true;  // False if it is not well-formed.
  std::string errors;
};

// Validates `document` against its DOCTYPE.
XercesVerdict xerces_validate_with_dtd(std::string_view document, const MemoryFiles& files = {});

class XercesSchema {
 public:
  // Loads an XSD with full checking. `files` are those that it includes or imports.
  explicit XercesSchema(std::string_view schema, MemoryFiles files = {});
  ~XercesSchema();

  // On the schema itself: it is legal if this is valid.
  [[nodiscard]] const XercesVerdict& verdict() const { return verdict_; }
  // Hints in the document are ignored.
  XercesVerdict validate(std::string_view document);

 private:
  struct State;
  std::unique_ptr<State> state_;
  XercesVerdict verdict_;
};

}  // namespace hedge::testing
