#include "targets.h"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/unicode.h"
#include "datatype/analysis.h"
#include "datatype/build.h"
#include "ha/reader.h"
#include "relaxng/reader.h"
#include "xsd/reader.h"

namespace hedge::fuzz {
namespace {

using datatype::DatatypeRef;

constexpr Limits kLimits{.seconds = 2, .states = 3000};

void require(bool holds, const char* claim) {
  if (!holds) throw std::logic_error(claim);
}

// Ends the run at the first error, so that a caller can tell whether the input was legal.
void stop_if_illegal(const Diagnostics& diagnostics) {
  if (diagnostics.has_errors()) throw SyntaxError({}, "illegal", "the input has errors");
}

// Datatypes only ever see what an XML parser has let through.
std::vector<std::string_view> lines_of(std::string_view input) {
  for (std::size_t offset = 0; offset < input.size();) {
    if (!is_xml_character(decode_utf8(input, offset)))
      throw SyntaxError({}, "illegal", "not XML text");
  }
  std::vector<std::string_view> lines;
  for (std::size_t start = 0; start <= input.size(); start += lines.back().size() + 1) {
    lines.push_back(input.substr(start, input.find('\n', start) - start));
  }
  return lines;
}

// Holds analysis against validation.
void cross_check(const DatatypeRef& smaller, const DatatypeRef& larger,
                 std::span<const std::string_view> texts) {
  Budget budget(kLimits);
  const bool included =
      std::holds_alternative<datatype::None>(find_difference(smaller, larger, budget));
  require(!describe_change(*smaller, *larger).empty(), "a change has a description");
  for (const std::string_view text : texts) {
    if (!smaller->accepts(text)) {
      require(!smaller->explain(text).empty(), "a rejection has a reason");
      continue;
    }
    require(!included || larger->accepts(text), "a proof of inclusion has no counterexample");
    require(single_value(smaller, text)->accepts(text), "a value equals itself");
  }
  const datatype::Finding drawn = sample(smaller, texts.size(), budget);
  if (const auto* found = std::get_if<datatype::Found>(&drawn)) {
    require(!included || larger->accepts(found->text, found->bindings), "a sample obeys the proof");
  }
}

// Two patterns, then texts, each on a line.
void read_patterns(std::string_view input) {
  std::vector<std::string_view> lines = lines_of(input);
  if (lines.size() < 2) lines.emplace_back();
  Diagnostics diagnostics;
  const auto type_of = [&](std::string_view source) {
    const datatype::FacetSource facet{datatype::FacetKind::kPattern, std::string(source)};
    return restrict(datatype::any_string(), {&facet, 1}, diagnostics);
  };
  const DatatypeRef smaller = type_of(lines[0]);
  const DatatypeRef larger = type_of(lines[1]);
  stop_if_illegal(diagnostics);
  cross_check(smaller, larger, lines);
}

// Each line is the name of a built-in type, which is pushed on a stack; "facet=value", "list",
// "union" or "except", which work on the stack; or a text. The top two types are compared.
void read_datatypes(std::string_view input) {
  std::vector<DatatypeRef> stack;
  const auto pop = [&] {
    if (stack.empty()) return datatype::any_string();
    DatatypeRef top = std::move(stack.back());
    stack.pop_back();
    return top;
  };
  Diagnostics diagnostics;
  std::vector<std::string_view> texts;
  for (const std::string_view line : lines_of(input)) {
    const std::string_view name = line.substr(0, line.find('='));
    const std::string_view value = line.substr(std::min(line.size(), name.size() + 1));
    if (DatatypeRef builtin = datatype::builtin(line)) {
      stack.push_back(std::move(builtin));
    } else if (const auto kind = datatype::facet_kind(name)) {
      const datatype::FacetSource facet{*kind, std::string(value)};
      stack.push_back(restrict(pop(), {&facet, 1}, diagnostics));
      texts.push_back(value);
    } else if (line == "list") {
      const DatatypeRef item = pop();
      stack.push_back(is_item_type(*item) ? make_list(item) : item);
    } else if (line == "union" || line == "except") {
      const DatatypeRef second = pop();
      const DatatypeRef first = pop();
      stack.push_back(line == "union" ? datatype::make_union({first, second})
                                      : except(first, second));
    } else {
      texts.push_back(line);
    }
  }
  const DatatypeRef larger = pop();
  cross_check(pop(), larger, texts);
  stop_if_illegal(diagnostics);
}

// An input can name no file or URL that would then be read.
const xml::Resolver& sealed_resolver() {
  static const xml::Resolver resolver(
      {.system_catalogs = xml::SystemCatalogs::kIgnore, .trust = xml::Trust::kUntrusted});
  return resolver;
}

void read_xsd(std::string_view input) {
  Diagnostics diagnostics;
  Budget budget(kLimits);
  const xsd::SchemaSet set{{xml::Source::borrowed(input, "input.xsd")}, {}};
  const bool legal = xsd::read_schema(set, sealed_resolver(), diagnostics, budget).has_value();
  require(legal != diagnostics.has_errors(), "a schema is illegal exactly if it has errors");
  stop_if_illegal(diagnostics);
}

template <relaxng::Syntax kSyntax>
void read_relaxng(std::string_view input) {
  Diagnostics diagnostics;
  Budget budget(kLimits);
  const relaxng::Options options{kSyntax, schema::IdRules::kChecked};
  const bool legal =
      read(xml::Source::borrowed(input, "input"), options, sealed_resolver(), budget, diagnostics)
          .has_value();
  require(legal != diagnostics.has_errors(), "a schema is illegal exactly if it has errors");
  stop_if_illegal(diagnostics);
}

template <auto kRead>
void read_automaton(std::string_view input) {
  Diagnostics diagnostics;
  Budget budget(kLimits);
  const xml::Source source = xml::Source::borrowed(input, "input");
  const schema::Schema schema =
      kRead(read_text(source, budget), source.name(), diagnostics, budget);
  stop_if_illegal(diagnostics);
}

constexpr Target kTargets[] = {{"pattern", read_patterns},
                               {"datatype", read_datatypes},
                               {"xsd", read_xsd},
                               {"rng", read_relaxng<relaxng::Syntax::kXml>},
                               {"rnc", read_relaxng<relaxng::Syntax::kCompact>},
                               {"ha", read_automaton<ha::read_ha>},
                               {"timbuk", read_automaton<ha::read_timbuk>}};

}  // namespace

bool Target::run(std::string_view input) const {
  try {
    read(input);
    return true;
  } catch (const Failure&) {
    return false;
  }
}

std::span<const Target> targets() { return kTargets; }

}  // namespace hedge::fuzz
