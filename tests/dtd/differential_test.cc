// Our verdicts against those of Xerces-C++, on random DTDs and documents.
//
// The inputs avoid two places where Xerces is too lenient: it needs no space between two attributes
// of an ATTLIST, and lets a standalone document rely on the joining of spaces inside a value.
#include <gtest/gtest.h>

#include <array>
#include <vector>

#include "dtd/validation.h"
#include "support/property.h"
#include "xerces_oracle/oracle.h"

namespace hedge::dtd {
namespace {

using testing::Choices;

constexpr std::array kElements{"a", "b", "c", "d"};

// Writes a DTD, and documents that follow it except for a slip now and then.
class Generator {
 public:
  explicit Generator(Choices& choices) : choices_(choices) {
    for (const char* const name : kElements) declare(name);
  }

  std::string internal_subset =
      "<!NOTATION n SYSTEM 'n'><!ENTITY u SYSTEM 'u' NDATA n>"
      "<!ENTITY text 'x'><!ENTITY child '<d/>'>";
  std::string external_subset;

  std::string element(std::size_t index, std::size_t depth) {
    const Declared& declared = declared_[index];
    std::string text = "<" + declared.name;
    for (const Attribute& attribute : declared.attributes) {
      if (attribute.required ? slips() : choices_.one_in(2)) continue;
      text += " " + attribute.name + "='" + (slips() ? any_value() : attribute.good_value) + "'";
    }
    if (slips()) text += " extra=''";
    return text + ">" + (depth < 3 ? children(declared.model, depth) : "") + stray() + "</" +
           declared.name + ">";
  }

 private:
  struct Model {
    char kind = 't';  // Text, an element, or a group with this separator.
    std::size_t element = 0;
    std::string repeat;
    std::vector<Model> parts;
  };
  struct Attribute {
    std::string name;
    std::string good_value;
    bool required;
  };
  struct Declared {
    std::string name;
    Model model;
    std::vector<Attribute> attributes;
  };

  bool slips() { return choices_.one_in(40); }
  std::string any_value() {
    return choices_.pick(std::array{"x", "y", " x ", "x y", "1", "", "u"});
  }
  std::string stray() {
    return slips() ? choices_.pick(std::array{"x", " ", "<!--x-->", "<?p?>", "<![CDATA[x]]>",
                                              "<a/>", "<ghost/>", "&text;", "&child;", "&unknown;"})
                   : "";
  }

  Model model(std::size_t depth) {
    Model made{'e', choices_.below(kElements.size()), choices_.pick(std::array{"?", "*", "", "+"})};
    if (depth > 0 && (depth == 3 || !choices_.one_in(3))) return made;
    made.kind = choices_.one_in(2) ? ',' : '|';
    for (std::size_t count = choices_.between(1, 3); count > 0; --count) {
      made.parts.push_back(model(depth + 1));
    }
    return made;
  }

  static std::string to_text(const Model& model) {
    if (model.kind == 't') return "#PCDATA";
    if (model.kind == 'e') return kElements[model.element] + model.repeat;
    std::string text;
    for (const Model& part : model.parts) text += (text.empty() ? '(' : model.kind) + to_text(part);
    return text + ")" + model.repeat;
  }

  std::string children(const Model& model, std::size_t depth) {
    const std::size_t least = model.repeat == "?" || model.repeat == "*" ? 0 : 1;
    const std::size_t most = model.repeat == "*" || model.repeat == "+" ? 2 : 1;
    std::string text;
    for (std::size_t count = choices_.between(least, most); count > 0; --count) {
      if (model.kind == 't') text += "text";
      if (model.kind == 'e' && !slips()) text += element(model.element, depth + 1) + stray();
      if (model.kind == '|') text += children(choices_.pick(model.parts), depth);
      if (model.kind != ',') continue;
      for (const Model& part : model.parts) text += children(part, depth);
    }
    return text;
  }

  std::string& subset() { return choices_.one_in(3) ? external_subset : internal_subset; }

  void declare(const std::string& name) {
    Declared& declared = declared_.emplace_back(Declared{name, {.kind = ','}});
    const std::size_t kind = choices_.below(5);
    if (kind == 1 || kind == 2) {
      declared.model = {'|', 0, "*", {{}, {'e', choices_.below(kElements.size())}}};
    }
    if (kind > 2) declared.model = model(0);
    const std::string content = kind == 0 ? "EMPTY" : kind == 1 ? "ANY" : to_text(declared.model);
    subset() += "<!ELEMENT " + name + " " + content + ">";
    for (const char* const attribute : {"p", "q"}) {
      if (choices_.one_in(3)) declare_attribute(declared, attribute);
    }
  }

  void declare_attribute(Declared& owner, const std::string& name) {
    using Type = std::pair<std::string, std::string>;
    const auto [type, value] = choices_.pick(std::vector<Type>{{"CDATA", " x"},
                                                               {"ID", "x"},
                                                               {"IDREF", "x"},
                                                               {"IDREFS", "x x"},
                                                               {"NMTOKEN", "1"},
                                                               {"NMTOKENS", " 1 y"},
                                                               {"ENTITY", "u"},
                                                               {"ENTITIES", "u u"},
                                                               {"(x | y)", "y"}});
    const std::string quoted = "'" + (slips() ? any_value() : value) + "'";
    const std::string presence = choices_.pick(
        std::array<std::string, 4>{"#IMPLIED", "#REQUIRED", quoted, "#FIXED " + quoted});
    subset() += "<!ATTLIST " + owner.name + " " + name + " " + type + " " + presence + ">";
    owner.attributes.push_back({name, value, presence == "#REQUIRED"});
  }

  Choices& choices_;
  std::vector<Declared> declared_;
};

bool is_valid(std::string rules) {
  constexpr std::string_view kWarning = "nondeterministic-model";
  for (std::size_t at = rules.find(kWarning); at != std::string::npos; at = rules.find(kWarning)) {
    rules.erase(at, kWarning.size());
  }
  return rules.find_first_not_of(' ') == std::string::npos;
}

TEST(Validation, AgreesWithXerces) {
  std::array<std::size_t, 2> verdicts{};
  testing::check_property(500, [&](Choices& choices) {
    Generator generator(choices);
    const std::string document =
        std::string(choices.one_in(6) ? "<?xml version='1.0' standalone='yes'?>" : "") +
        "<!DOCTYPE a SYSTEM 'dtd' [" + generator.internal_subset + "]>" + generator.element(0, 0);
    const std::string rules = broken_rules(document, generator.external_subset);
    const testing::XercesVerdict xerces =
        testing::xerces_validate_with_dtd(document, {{"dtd", generator.external_subset}});
    EXPECT_EQ(is_valid(rules), xerces.valid) << document << "\n"
                                             << generator.external_subset << "\n"
                                             << rules << "\n"
                                             << xerces.errors;
    ++verdicts.at(xerces.valid ? 1 : 0);
  });
  EXPECT_GT(verdicts[0], 60U);
  EXPECT_GT(verdicts[1], 60U);
}

// Between them these use nearly every production of XML.
constexpr std::string_view kDocument = R"(<!--c--><?p d?>
<!DOCTYPE a PUBLIC 'p' "dtd" [
  <!ELEMENT a (b, (c | d+)*)?><!ELEMENT b ( #PCDATA | c )*>
  <!ATTLIST b z NOTATION (n) #IMPLIED><!ATTLIST b x CDATA "&lt;"><!ATTLIST c y (m | 1) 'm'>
  <!ENTITY e "<c/>&#38;amp;"><!ENTITY u SYSTEM 'u' NDATA n><!NOTATION n PUBLIC 'n'>
  <!ENTITY % p '<!ENTITY t "t">'> %p; <!--c--><?p?>
]>
<a><b x='&t; &#x41;' z="n">&e;<![CDATA[<]]>]]</b><!--c--><?p d?></a>)";
constexpr std::string_view kSubset = R"(<!ENTITY % on "INCLUDE"><!ENTITY % any 'ANY'>
<![ %on; [<!ELEMENT c EMPTY><![IGNORE[<![x]]>]]>]]><!ENTITY % more "%any; "><!ELEMENT d %more;>)";

void mutate(std::string& text, Choices& choices) {
  const std::size_t at = choices.below(text.size());
  text.erase(at, choices.below(3));
  text.insert(at, choices.below(2), choices.pick(std::string_view(" <>&%;'\"[]()|,*?!-#=/x1")));
}

TEST(WellFormedness, AgreesWithXercesOnMutants) {
  ASSERT_EQ(broken_rules(kDocument, kSubset), "");
  testing::check_property(600, [&](Choices& choices) {
    std::string document(kDocument);
    std::string subset(kSubset);
    mutate(choices.one_in(4) ? subset : document, choices);
    if (document.find(R"("dtd")") == std::string::npos) return;
    const std::string rules = broken_rules(document, subset);
    const testing::XercesVerdict xerces =
        testing::xerces_validate_with_dtd(document, {{"dtd", subset}});
    SCOPED_TRACE(document + "\n" + subset + "\n" + rules + "\n" + xerces.errors);
    EXPECT_EQ(!rules.ends_with("syntax"), xerces.well_formed);
    EXPECT_EQ(is_valid(rules), xerces.valid);
  });
}

}  // namespace
}  // namespace hedge::dtd
