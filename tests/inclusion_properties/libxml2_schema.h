// libxml2's XML Schema validator, as a second opinion. Its texts must refer to no other file.
#pragma once

#include <memory>
#include <string_view>

namespace hedge::testing {

class Libxml2Schema {
 public:
  explicit Libxml2Schema(std::string_view text);
  ~Libxml2Schema();

  [[nodiscard]] bool is_legal() const;
  [[nodiscard]] bool accepts(std::string_view document) const;

 private:
  struct Compiled;
  std::unique_ptr<Compiled> compiled_;
};

}  // namespace hedge::testing
