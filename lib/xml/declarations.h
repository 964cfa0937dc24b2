// What precedes a document's element: the XML declaration, instructions, and the DTD as written.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/diagnostic.h"
#include "base/hash.h"
#include "xml/resolver.h"

namespace hedge::xml {

// External markup is in the external subset or in a parameter entity. A document that says
// standalone="yes" must not depend on it.
enum class Markup : std::uint8_t { kInternal, kExternal };

struct Declaration {
  std::string name;  // As written, with any prefix.
  SourcePosition position;
  Markup markup = Markup::kInternal;
};

struct Particle {
  enum class Kind : std::uint8_t { kName, kSequence, kChoice };
  enum class Repeat : std::uint8_t { kOnce, kOptional, kAny, kAtLeastOnce };

  Kind kind = Kind::kName;
  Repeat repeat = Repeat::kOnce;
  std::uint32_t operands = 0;  // Of a sequence or choice.
  std::string name;
};

struct ElementDeclaration : Declaration {
  enum class Content : std::uint8_t { kEmpty, kAny, kMixed, kChildren };

  Content content = Content::kEmpty;
  // For kChildren the model in postfix order; for kMixed just the names.
  std::vector<Particle> particles;
};

struct AttributeDeclaration : Declaration {
  enum class Type : std::uint8_t {
    kCdata,
    kId,
    kIdref,
    kIdrefs,
    kEntity,
    kEntities,
    kNmtoken,
    kNmtokens,
    kNotation,
    kEnumeration,
  };
  enum class Presence : std::uint8_t { kRequired, kImplied, kFixed, kDefaulted };

  Type type = Type::kCdata;
  std::vector<std::string> tokens;  // Of kNotation and kEnumeration.
  Presence presence = Presence::kImplied;
  std::optional<std::string> value;  // Of kFixed and kDefaulted, normalised.
};

// The attributes of one element type, from all its ATTLIST declarations.
struct AttributeList {
  std::string element;
  std::vector<AttributeDeclaration> attributes;
};

struct EntityDeclaration : Declaration {
  std::string text;                    // The replacement text of an internal entity.
  std::optional<Reference> reference;  // Of an external entity.
  std::string notation;                // Of an unparsed entity.
  // Untrusted if an untrusted document had a hand in the declaration.
  Trust trust = Trust::kTrusted;
};

// Declarations are in the order of the source. Of several for one attribute or entity only the
// first, which is binding, is kept.
struct Dtd {
  using Index = std::unordered_map<std::string, std::size_t, Hash, std::equal_to<>>;

  std::vector<ElementDeclaration> elements;
  std::vector<AttributeList> attribute_lists;
  std::vector<EntityDeclaration> entities;  // The general ones.
  std::vector<Declaration> notations;
  Index attribute_list_index;
  Index entity_index;

  // The validity errors that only the reader can see, such as improperly nested parameter entities.
  std::vector<Diagnostic> validity_errors;
  // Why a part of the DTD was not read, under MissingDtd::kTolerate.
  std::optional<Diagnostic> unread;
  // Whether there is an external subset or a reference to a parameter entity.
  bool has_external_markup = false;
  // Whether it lives in a DtdCache, so that other documents may get the same object.
  bool shared = false;

  // Both give null for a name that is not declared.
  [[nodiscard]] const AttributeList* attributes_of(std::string_view element) const;
  [[nodiscard]] const EntityDeclaration* entity(std::string_view name) const;
  [[nodiscard]] bool is_unparsed_entity(std::string_view name) const;
};

struct Doctype {
  std::string name;
  SourcePosition position;
  std::optional<Reference> external_subset;
  // Never null. Documents that share a DtdCache, name one external subset and declare nothing
  // themselves get the same object.
  std::shared_ptr<const Dtd> dtd;
};

struct Instruction {
  std::string target;
  std::string data;
  SourcePosition position;

  // The value of `name` in data of the form `href="a.rng" type="..."`, as xml-model has it.
  [[nodiscard]] std::optional<std::string> pseudo_attribute(std::string_view name) const;
};

struct Prolog {
  bool standalone = false;
  std::optional<Doctype> doctype;
  std::vector<Instruction> instructions;
};

}  // namespace hedge::xml
