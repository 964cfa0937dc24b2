#include "xml/detail/prolog_reader.h"

#include <fmt/core.h>

#include "base/unicode.h"
#include "xml/detail/dtd_reader.h"
#include "xml/detail/syntax.h"

namespace hedge::xml {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

std::size_t find_after(std::string_view text, std::size_t from, std::string_view end) {
  const std::size_t found = text.find(end, from);
  return found == kNowhere ? kNowhere : found + end.size();
}

// Skims a declaration, or a DOCTYPE as far as its internal subset.
std::size_t skim_declaration(std::string_view text, std::size_t at) {
  while ((at = text.find_first_of("\"'[>", at)) != kNowhere) {
    if (text[at] == '[' || text[at] == '>') return at + 1;
    at = find_after(text, at + 1, text.substr(at, 1));
  }
  return kNowhere;
}

std::optional<Resolution> find_subset(DtdReader& reader, const Reference& reference,
                                      const Resolver& resolver, const ParseOptions& options) {
  if (!options.stand_in_dtd) return reader.locate_external_subset(reference);
  try {
    return resolver.locate(reference);
  } catch (const AccessError&) {
    return Resolution{*options.stand_in_dtd, Trust::kTrusted};
  }
}

Doctype read_doctype(Scanner& scanner, const SourceName& name, const DtdSettings& settings,
                     const ParseOptions& options) {
  DtdReader reader(settings);
  Doctype doctype = reader.read_doctype(scanner, name);
  const bool sharable = options.dtd_cache != nullptr && reader.is_pristine();
  const std::optional<Resolution> subset =
      doctype.external_subset
          ? find_subset(reader, *doctype.external_subset, settings.resolver, options)
          : std::nullopt;
  const auto read_rest = [&] {
    if (subset) reader.read_external_subset(*subset);
    Dtd dtd = reader.finish();
    dtd.shared = subset && sharable;
    return dtd;
  };
  if (subset && sharable) {
    doctype.dtd =
        options.dtd_cache->get(fmt::format("{} {} {} {}", static_cast<int>(subset->trust),
                                           static_cast<int>(settings.missing),
                                           settings.document.version, subset->source.identity()),
                               read_rest);
  } else {
    doctype.dtd = std::make_shared<const Dtd>(read_rest());
  }
  return doctype;
}

void check_root_is_next(const Scanner& scanner, std::string_view text) {
  const std::string_view rest = scanner.rest();
  if (rest.starts_with('<') && starts_with_name(rest.substr(1))) return;
  if (is_blank(text)) scanner.fail_at(0, "the file is empty; a document needs a root element");
  if (rest.empty()) scanner.fail("the document has no root element");
  if (rest.starts_with("<!DOCTYPE")) scanner.fail("a document can have only one DOCTYPE");
  if (rest.starts_with("<!doctype")) scanner.fail(R"(in XML, "<!DOCTYPE" is written in capitals)");
  if (scanner.offset() == 0 && !rest.starts_with('<')) {
    scanner.fail_expecting(R"(XML, which starts with "<")");
  }
  scanner.fail_expecting("the start tag of the root element");
}

}  // namespace

std::optional<std::size_t> find_prolog_end(std::string_view text) {
  constexpr std::size_t kEnoughToTell = 5;  // `<` and a character, or `<!--`.
  bool after_doctype = false;
  std::size_t at = 0;
  while ((at = after_doctype ? text.find('<', at) : text.find_first_not_of(" \t\n", at)) !=
         kNowhere) {
    const std::string_view rest = text.substr(at);
    if (rest.size() < kEnoughToTell) break;
    if (rest.starts_with("<?")) {
      at = find_after(text, at + 2, "?>");
    } else if (rest.starts_with("<!--")) {
      at = find_after(text, at + 4, "-->");
    } else if (rest.starts_with("<!")) {
      after_doctype = true;
      at = skim_declaration(text, at);
    } else {
      return at;
    }
  }
  return std::nullopt;
}

std::size_t read_prolog(std::string_view text, const SourceName& name, const DtdSettings& settings,
                        const ParseOptions& options, Prolog& prolog) {
  if (text.starts_with(kByteOrderMark)) {
    fail_not_well_formed({name, 1, 1}, "the file starts with two byte-order marks; remove one");
  }
  Scanner scanner(text, name);
  check_characters(scanner, find_prolog_end(text).value_or(text.size()));
  scanner.take(settings.document.length);
  prolog.standalone = settings.document.standalone;
  while (true) {
    take_space(scanner);
    if (scanner.rest().starts_with("<!--")) {
      take_comment(scanner);
    } else if (scanner.rest().starts_with("<?")) {
      const SourcePosition position = scanner.position();
      const InstructionText instruction = take_instruction(scanner);
      prolog.instructions.push_back(
          {std::string(instruction.target), std::string(instruction.data), position});
    } else if (scanner.rest().starts_with("<!DOCTYPE") && !prolog.doctype) {
      prolog.doctype = read_doctype(scanner, name, settings, options);
    } else {
      check_root_is_next(scanner, text);
      return scanner.offset();
    }
  }
}

}  // namespace hedge::xml
