// All that a stylesheet can write, as a grammar in which everything remembers where it comes from.
//
// The terminals are parts: nodes of the result. The unknowns are links: "what this template makes
// of such a node", "what this instruction makes of the nodes that it selects".
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "xslt/evaluator.h"

namespace hedge::xslt {

using PartId = Id<struct PartTag>;
using LinkId = Id<struct LinkTag>;

struct Origin {
  NodeId node;                // The context node, as far as it is narrowed there.
  InstructionId instruction;  // Invalid before the first.
  LinkId call;                // The first one that came this way.
};

// How a text follows from the context node.
enum class Reading : std::uint8_t { kNone, kVerbatim, kNormalized, kGenerated };

struct Part {
  Kind kind = Kind::kText;  // kRoot is the result, or a fragment in a variable.
  Origin origin;
  ExprId content = kEmptyWord;
  NameClass names;
  std::optional<std::string> prefix;  // Nothing if it comes from an input that may use any.
  TextSet text;
  Reading reading = Reading::kNone;
  bool is_copy = false;
};

struct Link {
  enum class Role : std::uint8_t {
    kVisit,  // Of the nodes of `select`. Its definition is over the links for each.
    kCall,   // For one of those nodes, or from xsl:call-template.
    kCase,   // Writes nothing: it says that the context node is the one of `origin`.
  };

  Role role = Role::kCall;
  Origin origin;
  ExprId definition;  // Invalid while a call waits its turn.
  TermId select;
  LinkId caller;             // Of a call: the first visit that made it.
  bool skips_nodes = false;  // Of a visit: it takes only the first of several.
};

// Something that may go wrong, other than an invalid result.
struct Hazard {
  Diagnostic doubt;
  std::vector<Origin> origins;  // An input must reach them all.
  ExprId content;               // What is at fault there, if valid.
};

class Outputs {
 public:
  Outputs(Stylesheet& stylesheet, InputSchema& schema, Regard comments, Budget& budget);
  Outputs(const Outputs&) = delete;
  Outputs& operator=(const Outputs&) = delete;

  Stylesheet& sheet;
  Strings& strings;
  Words words;
  Input input;
  Evaluator evaluator;

  IdVector<PartId, Part> parts;
  IdVector<LinkId, Link> links;
  PartId document;
  std::vector<Hazard> hazards;

  [[nodiscard]] const Part& part(LetterId letter) const { return parts[id_of<PartId>(letter)]; }
  [[nodiscard]] LetterTest is_a(Kind kind) const;
  [[nodiscard]] SourcePosition position(const Origin& origin) const;
  // Such as `element "item"`.
  [[nodiscard]] std::string describe(PartId id) const;
  // Keeps a few for each rule and place.
  void warn(const char* rule, std::string message, std::vector<Origin> origins,
            ExprId content = {});

  // Over parts alone. All calls must be defined.
  ExprId solve(ExprId expr) { return equations_.solve(expr); }
  ExprId content_of(PartId id) { return solve(parts[id].content); }
  // The same at any time, but invalid unless a short look finds all definitions.
  ExprId try_to_solve(ExprId expr);
  // The string value of `expr`, which is solved.
  TextSet spell(ExprId expr);

 private:
  Equations equations_;
  std::multiset<std::pair<std::string, InstructionId>> warned_;
};

}  // namespace hedge::xslt
