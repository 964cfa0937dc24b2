// Random schemas: against Xerces-C++, against the meaning of restriction, and damaged.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "base/unicode.h"
#include "compare/examples.h"
#include "random_schemas/random_dtd_xsd.h"
#include "validate/validator.h"
#include "xerces_oracle/oracle.h"
#include "xsd/reader.h"

namespace hedge::xsd {
namespace {

using testing::Choices;
using testing::Dice;

std::optional<schema::Schema> read(const std::string& text, Diagnostics& diagnostics) {
  const xml::Resolver resolver({.system_catalogs = xml::SystemCatalogs::kIgnore});
  Budget budget;
  return read_schema({.sources = {xml::Source::memory(text, "s.xsd")}}, resolver, diagnostics,
                     budget);
}

std::string first_of(const std::vector<Diagnostic>& errors) {
  return errors.empty() ? "" : to_string(errors.front());
}

// Sampled documents, each followed by some mutations of it.
std::vector<std::string> documents_for(const schema::Schema& schema, Choices& choices) {
  Budget budget;
  std::vector<std::string> documents;
  for (const std::string& sample :
       compare::random_documents(schema, 4, choices.below(1000), budget)) {
    documents.push_back(sample);
    for (int mutation = 0; mutation < 4; ++mutation) {
      testing::Element root = testing::parse_document(sample);
      testing::edit(root, testing::xsd_vocabulary(), choices);
      documents.push_back(testing::to_xml(root));
    }
  }
  return documents;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

// Whether a document meets one of the faults of Xerces-C++ 3.2.4 that have no telltale message.
bool misleads_xerces(std::string_view schema, const testing::Element& element) {
  const bool has_type = element.attributes.contains({std::string(kXsiNamespace), "type"});
  const bool has_xsi = has_type || element.attributes.contains({std::string(kXsiNamespace), "nil"});
  // It may skip the children of an undeclared element, and lets the `xsi:` attributes of such an
  // element, or of a skipped one, act on the next.
  const bool may_be_declared =
      element.name.local.size() == 1 && (element.name.uri == "urn:t" || element.name.uri.empty());
  if (!may_be_declared) return has_xsi || !element.children.empty();
  if (has_xsi && contains(schema, "'skip'")) return true;
  // It takes blank text for none. Under `xsi:type` it supplies the canonical form of a default,
  // where Hedge deviates and supplies the written one.
  const bool gets_default = element.children.empty() && is_blank(element.final_text) &&
                            (contains(schema, "default=") || contains(schema, "fixed="));
  if (gets_default && (has_type || !element.final_text.empty())) return true;
  return std::ranges::any_of(element.children,
                             [&](const auto& child) { return misleads_xerces(schema, child); });
}

// Whether `message`, which only one of the two validators gives, is among the known differences.
bool is_known_difference(std::string_view message) {
  constexpr std::array kParts{
      // False alarms of Xerces.
      "for non-nillable element",   // It applies xsi:nil to children too,
      "is nil and must be empty",   // and takes a default value for content.
      "'1' invalid for attribute",  // It refuses xsi:nil="1".
      "#FIXED value",               // It compares the fixed values of attributes as text.
      "anyType' specified in",      // It does not know xsi:type="xs:anyType".
      // Errors that Xerces misses.
      "only one ID attribute",    // The second comes by extension.
      "fixed value",              // Of an element of anyType.
      "not a type that element",  // A blocked extension of a simple type.
      "has no simple type",       // A field selects an undeclared attribute.
  };
  return std::ranges::any_of(kParts, [&](const char* part) { return contains(message, part); });
}

TEST(Xerces, AgreesOnRandomSchemasAndTheirSampledAndMutatedDocuments) {
  std::size_t valid = 0;
  std::size_t invalid = 0;
  std::size_t excused = 0;
  testing::check_property(100, [&](Choices& choices) {
    testing::Genome genome(choices);
    const std::string text = testing::random_xsd(genome);
    SCOPED_TRACE(text);
    Diagnostics diagnostics;
    const std::optional<schema::Schema> schema = read(text, diagnostics);
    testing::XercesSchema xerces(text);
    const auto compare = [&](const std::vector<Diagnostic>& errors,
                             const testing::XercesVerdict& peer) {
      if (errors.empty() == peer.valid) {
        ++(peer.valid ? valid : invalid);
        return;
      }
      ++excused;
      const std::string message = first_of(errors) + peer.errors;
      EXPECT_TRUE(is_known_difference(message)) << message;
    };
    compare(diagnostics.kept(), xerces.verdict());
    if (!schema) return;
    validate::Validator validator(*schema);
    Budget budget;
    for (const std::string& document : documents_for(*schema, choices)) {
      SCOPED_TRACE(document);
      if (misleads_xerces(text, testing::parse_document(document))) continue;
      compare(validator.validate_text(document, budget), xerces.validate(document));
    }
  });
  EXPECT_GT(valid, 300U);
  EXPECT_GT(invalid, 300U);
  EXPECT_LT(excused * 25, valid + invalid);
  RecordProperty("agreed", std::to_string(valid + invalid));
  RecordProperty("excused", std::to_string(excused));
}

// The leaves are called a, b, c and d, unless they are wildcards.
std::string random_particle(Dice dice, char first_leaf, char leaves) {
  const std::string occurs =
      dice.among({"", "", " minOccurs='0'", " maxOccurs='2'", " minOccurs='2' maxOccurs='3'",
                  " minOccurs='0' maxOccurs='unbounded'"});
  if (leaves == 1) {
    if (dice.one_in(8)) return "<any processContents='skip'" + occurs + "/>";
    return std::string("<element name='") + first_leaf + "'" + occurs + "/>";
  }
  const auto half = static_cast<char>(leaves / 2);
  std::string parts = random_particle(dice.fork(), first_leaf, half);
  const std::string more = random_particle(dice.fork(), static_cast<char>(first_leaf + half), half);
  if (!dice.one_in(5)) parts += more;
  const std::string tag = dice.among({"sequence", "choice"});
  return "<" + tag + occurs + ">" + parts + "</" + tag + ">";
}

std::vector<std::string> short_sequences_of_children() {
  std::vector<std::string> sequences{""};
  constexpr std::size_t kUpToThreeChildren = 1 + 4 + 16 + 64;
  for (std::size_t at = 0; at < kUpToThreeChildren; ++at) {
    for (const char* child : {"<a/>", "<b/>", "<c/>", "<d/>"}) {
      sequences.push_back(sequences[at] + child);
    }
  }
  return sequences;
}

TEST(Restriction, ThatIsLegalAllowsNothingNew) {
  const std::vector<std::string> sequences = short_sequences_of_children();
  std::size_t legal = 0;
  testing::check_property(80, [&](Choices& choices) {
    testing::Genome genome(choices);
    const std::string base = random_particle(Dice(genome), 'a', 4);
    genome.mutate(choices);
    const std::string derived = random_particle(Dice(genome), 'a', 4);
    const std::string text =
        "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='t' targetNamespace='t'>"
        "<element name='base' type='t:B'/><complexType name='B'>" +
        base +
        "</complexType>"
        "<element name='derived'><complexType><complexContent><restriction base='t:B'>" +
        derived + "</restriction></complexContent></complexType></element></schema>";
    Diagnostics diagnostics;
    const std::optional<schema::Schema> schema = read(text, diagnostics);
    if (!schema || base == derived) return;
    ++legal;
    validate::Validator validator(*schema, {.max_errors = 1});
    Budget budget;
    const auto accepts = [&](const std::string& root, const std::string& children) {
      const std::string document = "<t:" + root + " xmlns:t='t'>" + children + "</t:" + root + ">";
      return validator.validate_text(document, budget).empty();
    };
    for (const std::string& children : sequences) {
      ASSERT_TRUE(!accepts("derived", children) || accepts("base", children)) << text << children;
    }
  });
  EXPECT_GT(legal, 5U);
}

// Replaces the value of one attribute, or the name of one attribute or empty element.
void damage(std::string& text, Choices& choices) {
  constexpr std::array kValues{"",  "t:Base", "t:Derived", "t:Priced", "t:S",  "t:a",    "t:b",
                               "0", "a",      "S",         "Base",     "#all", "anyType"};
  constexpr std::array kAttributes{"name", "ref", "type", "base", "fixed", "substitutionGroup"};
  constexpr std::array kTags{"element", "attribute", "group", "attributeGroup",
                             "list",    "all",       "key"};
  const std::size_t equals = text.find("='", choices.between(text.find('\n'), text.rfind("='")));
  const auto replace = [&](std::size_t start, std::size_t end, const char* with) {
    text.replace(start, end - start, with);
  };
  const std::size_t tag = text.rfind('<', equals) + 1;
  if (choices.one_in(4) && text[text.find('>', tag) - 1] == '/') {
    replace(tag, text.find(' ', tag), choices.pick(kTags));
  } else if (choices.one_in(3)) {
    replace(text.rfind(' ', equals) + 1, equals, choices.pick(kAttributes));
  } else {
    replace(equals + 2, text.find('\'', equals + 2), choices.pick(kValues));
  }
}

TEST(DamagedSchemas, AreCompiledOrGetErrorsThatHaveAPlace) {
  testing::check_property(300, [](Choices& choices) {
    testing::Genome genome(choices);
    std::string text = testing::random_xsd(genome);
    for (std::size_t count = choices.between(1, 6); count > 0; --count) damage(text, choices);
    Diagnostics diagnostics;
    const bool is_legal = read(text, diagnostics).has_value();
    EXPECT_NE(is_legal, diagnostics.has_errors()) << text;
    for (const Diagnostic& error : diagnostics.kept()) {
      EXPECT_NE(error.position.line, 0U) << text << error.message;
    }
  });
}

}  // namespace
}  // namespace hedge::xsd
