#include "datatype/search/assembly.h"

#include <algorithm>

#include "base/unicode.h"
#include "datatype/search/landmarks.h"
#include "datatype/search/lexical.h"

namespace hedge::datatype {
namespace {

// Up to this, a length is counted in the states of a machine.
constexpr Count kLongestCounted = 300;
constexpr std::size_t kMostMembersKept = 32;

bool is_large(word::Bounds bounds) {
  return (bounds.max == kUnbounded ? bounds.min : bounds.max) > kLongestCounted;
}

Measure measure_of(WhiteSpace white_space) {
  return white_space == WhiteSpace::kCollapse ? Measure::kCollapsed : Measure::kCharacters;
}

// The number of digits, without padding, that hold so many octets.
Count digits_for(Primitive primitive, Count octets) {
  if (octets == kUnbounded || primitive == Primitive::kHexBinary) return multiply_counts(octets, 2);
  return add_counts(octets, octets / 3 + (octets % 3 == 0 ? 0 : 1));
}

Orders orders_of(const Bound& bound) {
  return {bound.side() == Side::kUpper, bound.inclusive(), bound.side() == Side::kLower};
}

// The values of anySimpleType are strings.
Primitive value_space_of(Primitive primitive) { return std::max(primitive, Primitive::kString); }

}  // namespace

Assembly::Assembly(std::span<const DatatypeRef> inside, std::span<const DatatypeRef> outside,
                   Valuation valuation, Budget& budget)
    : valuation_(valuation), budget_(budget) {
  sets_.intern(CharSet(xml_characters()));
  sets_.intern(CharSet::of(" "));
  sets_.intern(CharSet::of("\t\n\r"));
  Machines parts;
  for (const DatatypeRef& type : inside) parts.push_back(language(type->model(), Extent::kWhole));
  for (const DatatypeRef& type : outside) {
    parts.push_back(negated(language(type->model(), Extent::kWhole)));
  }
  root_ = all(std::move(parts));
}

std::vector<char32_t> Assembly::letters() const {
  std::vector<char32_t> letters;
  for (const CharSet& set : Partition(std::vector(sets_.begin(), sets_.end())).classes()) {
    for (const char32_t letter : plainest_characters(set, 1)) letters.push_back(letter);
  }
  const auto rank = [](char32_t letter) {
    return std::tuple(oddness(letter), letter < 'a', letter);
  };
  std::sort(letters.begin(), letters.end(),
            [&](char32_t left, char32_t right) { return rank(left) < rank(right); });
  return letters;
}

const std::vector<Region>& Assembly::regions(Primitive family) {
  Family& known = families_[family];
  if (!known.regions.empty()) return known.regions;
  std::vector<std::string> members;
  if (is_qualified(family)) {
    // No namespace, which for a prefix means that it is not declared; a new one; the named ones.
    members = {"", "urn:example"};
    while (std::count(known.namespaces.begin(), known.namespaces.end(), members[1]) > 0) {
      members[1] += ":other";
    }
    members.insert(members.end(), known.namespaces.begin(), known.namespaces.end());
  } else {
    members = landmarks(family, known.constants, budget_);
  }
  std::map<std::vector<bool>, std::size_t> numbers;
  for (std::string& member : members) {
    std::vector<bool> outcomes;
    for (const auto& passes : known.tests) {
      budget_.tick();
      outcomes.push_back(passes(member));
    }
    const auto [entry, is_new] = numbers.try_emplace(std::move(outcomes), numbers.size());
    if (is_new) known.regions.push_back({family, {}});
    std::vector<std::string>& kept = known.regions[entry->second].members;
    if (kept.size() < kMostMembersKept && std::count(kept.begin(), kept.end(), member) == 0) {
      kept.push_back(std::move(member));
    }
  }
  return known.regions;
}

bool Assembly::has_ordered_oracles() const {
  return std::any_of(families_.begin(), families_.end(),
                     [](const auto& entry) { return is_ordered(entry.first); });
}

Machine* Assembly::keep(MachinePtr machine) {
  budget_.tick();
  return machines_.emplace_back(std::move(machine)).get();
}

Machine* Assembly::all(Machines parts) {
  return parts.size() == 1 ? parts[0] : keep(all_machine(std::move(parts)));
}

Machine* Assembly::any(Machines options) {
  return options.size() == 1 ? options[0] : keep(any_machine(std::move(options)));
}

Machine* Assembly::negated(Machine* operand) { return keep(not_machine(*operand)); }

Machine* Assembly::spaced(WhiteSpace white_space, Machine* normalized) {
  if (white_space == WhiteSpace::kPreserve) return normalized;
  return keep(space_machine(white_space, *normalized));
}

Machine* Assembly::regex(const Regex& regex) {
  Machine*& machine = regexes_[&regex];
  if (machine == nullptr) {
    for (const CharSet& set : regex.letters) sets_.intern(set);
    machine = keep(regex_machine(regex));
  }
  return machine;
}

Machine* Assembly::matching(const Pattern& pattern) { return regex(pattern.regex()); }

Machine* Assembly::literals(std::vector<std::string> texts, Folding folding) {
  for (const std::string& text : texts) distinguish(text);
  if (folding == Folding::kHexDigits) distinguish("abcdef");
  if (folding == Folding::kLocalName) distinguish(":");
  return keep(literal_machine(std::move(texts), folding));
}

Machine* Assembly::length(Measure measure, word::Bounds bounds, Extent extent) {
  if (measure == Measure::kDigits) distinguish("=");
  if (!is_large(bounds) || extent == Extent::kItem ||
      guessed_measure_.value_or(measure) != measure) {
    return keep(length_machine(measure, bounds));
  }
  guessed_measure_ = measure;
  length_cuts_.push_back(bounds.min);
  if (bounds.max != kUnbounded) length_cuts_.push_back(bounds.max + 1);
  return keep(guessed_length_machine(bounds));
}

Machine* Assembly::oracle(Machine* syntax, Oracle oracle) {
  families_[oracle.family].tests.push_back(oracle.passes);
  return keep(oracle_machine(*syntax, std::move(oracle)));
}

void Assembly::distinguish(std::string_view characters) {
  for (std::size_t offset = 0; offset < characters.size();) {
    const char32_t character = std::min(decode_utf8(characters, offset), kLastCodePoint);
    sets_.intern(CharSet(character, character));
  }
}

Machine* Assembly::language(const Model& type, Extent extent) {
  Machine*& machine = languages_[{&type, extent}];
  if (machine != nullptr) return machine;
  Machines parts = {type.variety == Variety::kAtomic ? atomic(type, extent)
                                                     : composite(type, extent)};
  for (const PatternRef& pattern : type.patterns) {
    parts.push_back(by_governor(type, extent, [&](const Model& governor) {
      return pattern_facet(*pattern, governor.white_space, extent);
    }));
  }
  if (type.enumeration) {
    std::vector<Value> values;
    for (const Literal& literal : *type.enumeration) values.push_back(value_of(type, literal));
    parts.insert(parts.begin(), having_value(type, values, extent));
  }
  return machine = all(std::move(parts));
}

Machine* Assembly::atomic(const Model& type, Extent extent) {
  const Primitive primitive = type.primitive;
  Machines parts;
  if (const Pattern* syntax = lexical_space(type)) parts.push_back(matching(*syntax));
  if (is_qualified(primitive)) parts.push_back(in_namespace(std::nullopt));
  for (const std::optional<Bound>* bound : {&type.lower, &type.upper}) {
    if (bound->has_value())
      parts.push_back(comparing(primitive, {(*bound)->value}, orders_of(**bound)));
  }
  const auto limit_digits = [&](FacetKind kind, Count most) {
    if (most == kUnbounded) return;
    distinguish("0.");
    parts.push_back(keep(digits_machine(kind, most)));
  };
  limit_digits(FacetKind::kTotalDigits, type.total_digits);
  if (type.numeral != Numeral::kInteger)
    limit_digits(FacetKind::kFractionDigits, type.fraction_digits);

  Machine* const well_formed = spaced(type.white_space, all(std::move(parts)));
  if (type.length == kAnyLength) return well_formed;
  if (!is_binary(primitive)) {
    return all({well_formed, length(measure_of(type.white_space), type.length, extent)});
  }
  const word::Bounds digits{digits_for(primitive, type.length.min),
                            digits_for(primitive, type.length.max)};
  return all({well_formed, length(Measure::kDigits, digits, extent)});
}

Machine* Assembly::composite(const Model& type, Extent extent) {
  const bool has_items = type.variety == Variety::kList || type.variety == Variety::kTokens;
  Machines members;
  for (const DatatypeRef& member : type.members) {
    members.push_back(language(member->model(), has_items ? Extent::kItem : extent));
  }
  if (type.variety == Variety::kUnion) return any(std::move(members));
  if (type.variety == Variety::kExcept) return all({members[0], negated(members[1])});
  if (type.variety == Variety::kTokens) {
    const TokenExpression& tokens = *type.token_expression;
    return spaced(type.white_space, keep(list_machine(tokens.store, tokens.root, members)));
  }
  word::Expressions store;
  const word::ExprId items = store.star(store.letter(word::LetterId(0)));
  return all({spaced(type.white_space, keep(list_machine(store, items, members))),
              length(Measure::kItems, type.length, extent)});
}

Machine* Assembly::pattern_facet(const Pattern& pattern, WhiteSpace white_space, Extent extent) {
  const Regex& source = pattern.regex();
  const word::Expressions& store = source.store;
  if (store.op(source.root) != word::Op::kRepeat || !is_large(store.bounds(source.root)) ||
      store.op(store.body(source.root)) != word::Op::kLetter ||
      white_space == WhiteSpace::kCollapseSpaces) {
    return spaced(white_space, matching(pattern));
  }
  // A long run of one class of characters is any run of them with a length.
  Regex& run = *runs_.emplace_back(std::make_unique<Regex>(source));
  run.root = run.store.star(store.body(source.root));
  return all({spaced(white_space, regex(run)),
              length(measure_of(white_space), store.bounds(source.root), extent)});
}

// Among the strings of `type`, those that meet the condition for the type that governs them.
Machine* Assembly::by_governor(const Model& type, Extent extent,
                               const std::function<Machine*(const Model&)>& condition) {
  if (type.variety == Variety::kExcept) return by_governor(type.member(0), extent, condition);
  if (type.variety != Variety::kUnion) return condition(type);
  Machines earlier;
  Machines options;
  for (const DatatypeRef& member : type.members) {
    Machine* const own = language(member->model(), extent);
    options.push_back(
        all({own, by_governor(member->model(), extent, condition), negated(any(earlier))}));
    earlier.push_back(own);
  }
  return any(std::move(options));
}

Assembly::Value Assembly::value_of(const Model& type, const Literal& literal) {
  const auto atom_of = [&](const Model& owner, std::string_view text) {
    const Model& governor = governing_type(owner, text, literal.bindings);
    std::string buffer;
    return Atom{value_space_of(governor.primitive),
                std::string(normalize_space(text, governor.white_space, buffer)),
                datatype::value_of(governor, text, literal.bindings)};
  };
  const Model& governor = governing_type(type, literal.text, literal.bindings);
  if (governor.variety == Variety::kAtomic) return {false, {atom_of(governor, literal.text)}};
  Value list{true, {}};
  std::string_view rest = literal.text;
  for (std::string_view item; !(item = take_token(rest, governor.white_space)).empty();) {
    list.atoms.push_back(atom_of(item_type(governor), item));
  }
  return list;
}

Machine* Assembly::having_value(const Model& type, std::span<const Value> values, Extent extent) {
  return by_governor(type, extent, [&](const Model& governor) {
    const bool is_list = governor.variety != Variety::kAtomic;
    std::vector<Atom> atoms;
    Machines lists;
    for (const Value& value : values) {
      if (value.is_list != is_list) continue;
      if (!is_list) {
        const Atom& atom = value.atoms[0];
        if (atom.primitive == value_space_of(governor.primitive)) atoms.push_back(atom);
        continue;
      }
      word::Expressions store;
      std::vector<word::ExprId> sequence;
      Machines items;
      for (const Atom& atom : value.atoms) {
        sequence.push_back(store.letter(word::LetterId(items.size())));
        const Value item{false, {atom}};
        items.push_back(having_value(item_type(governor), {&item, 1}, Extent::kItem));
      }
      const word::ExprId root = store.sequence(sequence);
      lists.push_back(keep(list_machine(store, root, std::move(items))));
    }
    return spaced(governor.white_space,
                  atoms.empty() ? any(std::move(lists)) : equal_to(governor.primitive, atoms));
  });
}

Machine* Assembly::equal_to(Primitive primitive, std::span<const Atom> atoms) {
  if (is_ordered(primitive)) {
    std::vector<OrderedValue> constants;
    for (const Atom& atom : atoms) {
      if (auto value = parse_ordered(primitive, atom.text)) constants.push_back(std::move(*value));
    }
    return comparing(primitive, constants, {.equal = true});
  }
  if (is_qualified(primitive)) {
    std::map<std::string, std::vector<std::string>> locals_by_uri;
    for (const Atom& atom : atoms) {
      const std::size_t space = atom.canonical.find(' ');
      locals_by_uri[atom.canonical.substr(space + 1)].push_back(atom.canonical.substr(0, space));
    }
    Machines options;
    for (auto& [uri, locals] : locals_by_uri) {
      options.push_back(all({literals(std::move(locals), Folding::kLocalName), in_namespace(uri)}));
    }
    return any(std::move(options));
  }
  std::vector<std::string> texts;
  for (const Atom& atom : atoms) {
    texts.push_back(atom.canonical);
    if (primitive == Primitive::kBoolean)
      texts.emplace_back(atom.canonical == "1" ? "true" : "false");
  }
  return literals(std::move(texts), primitive == Primitive::kHexBinary      ? Folding::kHexDigits
                                    : primitive == Primitive::kBase64Binary ? Folding::kNoSpaces
                                                                            : Folding::kNone);
}

Machine* Assembly::in_namespace(const std::optional<std::string>& uri) {
  Machine* const bare = matching(spelled(Spelling::kBareName));
  Machine* const xml = matching(spelled(Spelling::kXmlPrefix));
  Machine* const reserved = any({xml, matching(spelled(Spelling::kXmlnsPrefix))});
  Machine* const any_name = matching(lexical_space(Primitive::kQName));
  if (!uri) {
    const auto is_declared = [](std::string_view guessed) { return !guessed.empty(); };
    return any(
        {bare, xml, all({negated(reserved), oracle(any_name, {Primitive::kQName, is_declared})})});
  }
  // No other prefix, and no default, may be bound to this namespace.
  if (*uri == kXmlNamespace) return xml;
  families_[Primitive::kQName].namespaces.push_back(*uri);
  const auto is_wanted = [wanted = *uri](std::string_view guessed) { return guessed == wanted; };
  return all(
      {uri->empty() ? bare : negated(reserved), oracle(any_name, {Primitive::kQName, is_wanted})});
}

}  // namespace hedge::datatype
