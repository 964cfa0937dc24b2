// Tries a stylesheet on one input, with libxslt and the validator. They share no reasoning with the
// analysis, so a failure that they show is real.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "validate/validator.h"
#include "xml/xslt_processor.h"
#include "xslt/stylesheet.h"

namespace hedge::xslt {

struct Counterexample {
  std::string input;                  // A whole document.
  std::optional<std::string> output;  // Nothing if the transformation fails.
  Diagnostic failure;                 // What the validator says of the output, or libxslt's error.
  SourcePosition culprit;  // The instruction that wrote what is at fault, or that failed.
};

class Trial {
 public:
  Trial(const Stylesheet& sheet, const schema::Schema& input, const schema::Schema& output,
        validate::Identity identity, Budget& budget);

  // False if libxslt rejects the stylesheet.
  [[nodiscard]] bool is_ready() const { return is_ready_; }
  // Nothing unless `document` is valid and makes the stylesheet fail.
  std::optional<Counterexample> refute(const std::string& document);

  // Leaves elements and attributes out of the input for as long as it fails by the same rule.
  Counterexample shrink(Counterexample found);

 private:
  std::string write_module(const Module& module);
  void write_element(const Module& module, const xml::Element& element, std::string& text);
  void write_start_tag(const Module& module, const xml::Element& element, std::string& text);
  [[nodiscard]] SourcePosition position_of(std::optional<std::size_t> place) const;

  const Stylesheet& sheet_;
  Budget& budget_;
  validate::Validator input_validator_;
  validate::Validator output_validator_;
  xml::XsltProcessor processor_;
  std::vector<SourcePosition> places_;
  bool is_ready_ = false;
};

}  // namespace hedge::xslt
