// Each roll is a statement of its own, since compilers evaluate operands in different orders.
#include "random_schemas/random_dtd_xsd.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace hedge::testing {
namespace {

std::string dtd_particle(Dice dice, int depth) {
  const std::string repetition = dice.among({"", "", "?", "*", "+"});
  const Dice left = dice.fork();
  const Dice right = dice.fork();
  if (depth == 0 || dice.one_in(3)) return dice.among({"a", "b", "c"}) + repetition;
  return fmt::format("({}{}{}){}", dtd_particle(left, depth - 1), dice.among({", ", " | "}),
                     dtd_particle(right, depth - 1), repetition);
}

std::string dtd_content(Dice dice, int depth) {
  const Dice particle = dice.fork();
  if (depth > 0 && !dice.one_in(4)) return "(" + dtd_particle(particle, depth) + ")";
  return dice.among(
      {"EMPTY", "EMPTY", "ANY", "(#PCDATA)", "(#PCDATA | b)*", "(#PCDATA | b | c)*", "(c?)"});
}

std::string dtd_attribute(Dice dice, std::string_view element, std::string_view name) {
  if (dice.one_in(2)) return "";
  const std::string type = dice.among(
      {"CDATA", "NMTOKEN", "NMTOKENS", "(one | two)", "(one | 1)", "ID", "ID", "IDREF", "IDREFS"});
  std::string use = dice.among({"#IMPLIED", "#IMPLIED", "#REQUIRED", "'one'", "#FIXED 'one'"});
  if (type == "ID" && use.ends_with('\'')) use = "#IMPLIED";
  return fmt::format("<!ATTLIST {} {} {} {}>\n", element, name, type, use);
}

// Every one accepts "1".
std::string xsd_simple_type(Dice dice, std::string_view name) {
  const auto restriction = [](std::string_view base, std::string_view facets) {
    return fmt::format("<restriction base='{}'>{}</restriction>", base, facets);
  };
  const std::size_t kind = dice.below(7);
  const std::string bound = dice.among({"1", "2", "7"});
  std::string body;
  if (kind < 2) {
    body = restriction(dice.among({"int", "decimal", "double"}),
                       fmt::format("<maxInclusive value='{}'/>", bound));
  } else if (kind == 2) {
    body =
        restriction(dice.among({"string", "token"}), fmt::format("<maxLength value='{}'/>", bound));
  } else if (kind == 3) {
    body = restriction(dice.among({"string", "token", "int"}),
                       fmt::format("<enumeration value='1'/><enumeration value='{}'/>", bound));
  } else if (kind == 4) {
    body = restriction(dice.among({"string", "int"}),
                       fmt::format("<pattern value='[0-{}]+'/>", bound));
  } else if (kind == 5) {
    body = fmt::format("<list itemType='{}'/>", dice.among({"int", "boolean", "token"}));
  } else {
    body = fmt::format("<union memberTypes='{}'/>", dice.among({"int NCName", "boolean int"}));
  }
  return fmt::format("<simpleType name='{}'>{}</simpleType>\n", name, body);
}

std::string xsd_value_constraint(Dice& dice) {
  return dice.among({"", "", "", "", " default='1'", " fixed='1'"});
}

// What follows an element's name.
std::string xsd_typing(Dice dice) {
  const std::string nillable = dice.one_in(4) ? " nillable='true'" : "";
  const std::string block = dice.one_in(8) ? " block='#all'" : "";
  const std::string value = xsd_value_constraint(dice);
  const std::string type = dice.among({"t:Base", "t:Base", "t:Derived", "t:Priced", "t:S", "t:T",
                                       "byte", "boolean", "t:Base", "anyType"});
  const bool has_text = type != "t:Base" && type != "t:Derived";
  return fmt::format(" type='{}'{}{}{}", type, nillable, block, has_text ? value : "");
}

std::string xsd_wildcard(Dice dice) {
  const std::string space = dice.among({"##other", "##other", "##any", "##local", "urn:n"});
  return fmt::format(" namespace='{}' processContents='{}'", space,
                     dice.among({"skip", "lax", "strict"}));
}

std::string xsd_occurs(Dice& dice) {
  return dice.among({"", "", " minOccurs='0'", " minOccurs='0'", " maxOccurs='2'",
                     " minOccurs='0' maxOccurs='3'", " minOccurs='2' maxOccurs='3'",
                     " minOccurs='0' maxOccurs='unbounded'", " maxOccurs='unbounded'"});
}

// Leaf `index` of a model has a name of its own, which keeps most models deterministic.
std::string xsd_element(const Dice& dice, std::size_t index, const std::string& occurs) {
  if (index < 2) return fmt::format("<element ref='t:{}'{}/>", index == 0 ? "a" : "c", occurs);
  return fmt::format("<element name='{}'{}{}/>", index == 2 ? "d" : "e", xsd_typing(dice), occurs);
}

std::string xsd_particle(Dice dice, std::size_t first_leaf, std::size_t leaves) {
  const std::string occurs = xsd_occurs(dice);
  const Dice left = dice.fork();
  const Dice right = dice.fork();
  if (leaves == 1) {
    if (dice.one_in(6)) return fmt::format("<any{}{}/>", xsd_wildcard(right), occurs);
    return xsd_element(left, first_leaf % 4, occurs);
  }
  const std::string kind = dice.among({"sequence", "choice"});
  const std::size_t half = leaves / 2;
  const std::string first = xsd_particle(left, first_leaf, half);
  return fmt::format("<{0}{1}>{2}{3}</{0}>", kind, occurs, first,
                     xsd_particle(right, first_leaf + half, leaves - half));
}

std::string xsd_root_model(Dice dice) {
  const Dice particle = dice.fork();
  const std::size_t first_leaf = dice.below(4);
  if (!dice.one_in(5)) return xsd_particle(particle, first_leaf, 3);
  std::string members;
  for (std::size_t index = first_leaf; index < first_leaf + 3; ++index) {
    const std::string occurs = dice.among({"", " minOccurs='0'"});
    members += xsd_element(dice.fork(), index % 4, occurs);
  }
  return fmt::format("<all{}>{}</all>", dice.among({"", " minOccurs='0'"}), members);
}

std::string xsd_attribute(Dice dice, std::string_view name) {
  const std::string type =
      dice.among({"string", "int", "t:S", "t:S", "t:T", "boolean", "ID", "IDREF"});
  std::string use = dice.one_in(4) ? " use='required'" : "";
  const std::string value = xsd_value_constraint(dice);
  if (use.empty() && !type.starts_with("ID")) use = value;
  if (dice.one_in(3)) return "";
  return fmt::format("<attribute name='{}' type='{}'{}/>", name, type, use);
}

std::string xsd_attributes(Dice dice, std::string_view name) {
  std::string text = xsd_attribute(dice.fork(), name);
  const Dice wildcard = dice.fork();
  if (dice.one_in(5)) text += fmt::format("<anyAttribute{}/>", xsd_wildcard(wildcard));
  return text;
}

std::string xsd_complex_types(Dice dice) {
  const std::string mixed = dice.one_in(5) ? " mixed='true'" : "";
  const std::string abstract = dice.one_in(10) ? " abstract='true'" : "";
  const std::string inherited = xsd_particle(dice.fork(), 2, 1);
  const std::string added = xsd_particle(dice.fork(), 3, 1);
  const std::string occurs = dice.among({"", " minOccurs='0'", " minOccurs='0'"});
  std::string text = fmt::format("<complexType name='Base'{}{}>", mixed, abstract);
  if (!dice.one_in(3)) text += fmt::format("<sequence{}>{}</sequence>", occurs, inherited);
  text += xsd_attributes(dice.fork(), "x") + "</complexType>\n";
  text +=
      fmt::format("<complexType name='Derived'{}><complexContent><extension base='t:Base'>", mixed);
  if (dice.one_in(2)) text += fmt::format("<sequence>{}</sequence>", added);
  text += xsd_attribute(dice.fork(), "y") + "</extension></complexContent></complexType>\n";
  text += "<complexType name='Priced'><simpleContent><extension base='t:S'>";
  return text + xsd_attributes(dice.fork(), "x") + "</extension></simpleContent></complexType>\n";
}

std::string xsd_root(Dice dice) {
  std::string text =
      fmt::format("<element name='r'><complexType{}>", dice.one_in(6) ? " mixed='true'" : "");
  text += xsd_root_model(dice.fork());
  text += xsd_attributes(dice.fork(), "x") + "</complexType>";
  const std::string kind = dice.among({"unique", "key"});
  const std::string selector = dice.among({"t:a", "d", "*"});
  if (dice.one_in(8)) {
    text += fmt::format("<{0} name='k'><selector xpath='{1}'/><field xpath='@x'/></{0}>", kind,
                        selector);
  }
  return text + "</element>\n";
}

}  // namespace

std::string random_dtd(Genome& genome) {
  Dice dice(genome);
  std::string text;
  for (const auto& [name, depth] : {std::pair{"r", 2}, {"a", 1}, {"b", 0}, {"c", 0}}) {
    text += fmt::format("<!ELEMENT {} {}>\n", name, dtd_content(dice.fork(), depth));
    text += dtd_attribute(dice.fork(), name, "x");
    text += dtd_attribute(dice.fork(), name, "y");
  }
  return text;
}

const Vocabulary& dtd_vocabulary() {
  static const Vocabulary vocabulary{{{"", "a"}, {"", "b"}, {"", "c"}},
                                     {{"", "x"}, {"", "y"}},
                                     {"", " ", "1", "one", " one", "two", "one two"}};
  return vocabulary;
}

std::string random_xsd(Genome& genome) {
  Dice dice(genome);
  std::string text =
      "<schema xmlns='http://www.w3.org/2001/XMLSchema' xmlns:t='urn:t' targetNamespace='urn:t'>\n";
  text += xsd_root(dice.fork());
  const std::string head_type = dice.among({"t:Base", "t:Base", "t:S"});
  text += fmt::format("<element name='a' type='{}'{}/>\n", head_type,
                      dice.among({"", "", " abstract='true'", " nillable='true'",
                                  " block='extension'", " block='substitution'"}));
  const std::string derived = head_type == "t:S" ? "t:Priced" : "t:Derived";
  const std::string member_type = dice.one_in(2) ? derived : head_type;
  const std::string group = dice.one_in(3) ? "" : " substitutionGroup='t:a'";
  if (!dice.one_in(5)) text += fmt::format("<element name='b' type='{}'{}/>\n", member_type, group);
  text += fmt::format("<element name='c'{}/>\n", xsd_typing(dice.fork()));
  if (dice.one_in(2)) text += "<attribute name='g' type='int'/>\n";
  text += xsd_complex_types(dice.fork());
  text += xsd_simple_type(dice.fork(), "S");
  return text + xsd_simple_type(dice.fork(), "T") + "</schema>\n";
}

// Documents are printed with the prefix `e` for the namespace of each element.
const Vocabulary& xsd_vocabulary() {
  static const Vocabulary vocabulary{
      {{"urn:t", "a"}, {"urn:t", "b"}, {"urn:t", "c"}, {"", "d"}, {"", "e"}, {"urn:n", "a"}},
      {{"", "x"},
       {"", "y"},
       {"urn:t", "g"},
       {std::string(kXsiNamespace), "nil"},
       {std::string(kXsiNamespace), "type"}},
      {"", " ", "1", "01", "7", "one", "1 7", "e:Derived", "e:Priced"}};
  return vocabulary;
}

}  // namespace hedge::testing
