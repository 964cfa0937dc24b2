// Runs a stylesheet on all inputs at once.
//
// It works as a processor does, on sets of nodes: where a test can go both ways, both are taken.
// Applying templates to a node is a call that is worked out once, later, so recursion ends. A
// variable stands for its expression for as long as the context node stays the same, and is then
// frozen into a value.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "xslt/correlation.h"
#include "xslt/outputs.h"
#include "xslt/termination.h"

namespace hedge::xslt {

class Machine {
 public:
  explicit Machine(Outputs& outputs);

  // Fills the outputs in.
  void run();
  // Of templates that never fire and selections that are always empty.
  [[nodiscard]] std::vector<Diagnostic> warnings() const;

 private:
  using Variables = std::map<std::string, TermId>;

  struct Frame {
    Origin origin;
    Variables variables;
    TemplateId rule;                // The current template rule.
    std::vector<TemplateId> stack;  // The named templates that are running in this call.
  };

  struct Call {
    enum class Job : std::uint8_t { kApply, kApplyImports, kLoop, kTemplate, kCopy };

    Job job = Job::kApply;
    NodeId node;
    std::string mode;
    InstructionId loop;
    TemplateId target;
    TemplateId rule;
    Variables variables;

    bool operator==(const Call&) const = default;
    [[nodiscard]] std::size_t hash() const {
      return Hash::of(job, node, mode, loop, target, rule, variables);
    }
  };
  using CallId = Id<struct CallTag>;

  enum class Place : std::uint8_t { kOutside, kInPredicate };

  struct Naming {
    NameClass names;
    std::optional<std::string> prefix;
  };

  // machine.cc
  LinkId call(Call wanted, const Origin& origin);
  void widen(Call& call);
  void define(LinkId id);
  ExprId perform(const Call& call, Frame frame);
  ExprId dispatch(const Call& call, const Frame& frame);
  ExprId built_in_rule(const Call& call, const Frame& frame);
  ExprId instantiate(TemplateId id, const Variables& arguments, Frame frame);
  ExprId visit(TermId select, const Frame& frame, Call each, const Instruction* loop);
  bool hides_pieces(ExprId nodes, const Call& each, const Origin& origin);
  Ranks ranks_for(const Call& call);
  Ranks ranks_in(const Body& body, SortedSet<TemplateId>& seen);
  ExprId jump(Call wanted, const Frame& frame, Progress progress);
  ExprId run_body(const Body& body, const Frame& frame);
  ExprId run_instruction(InstructionId id, Frame frame);
  ExprId run_choice(const Instruction& choice, const Frame& frame);
  ExprId run_call(const Instruction& instruction, const Frame& frame);
  ExprId in_case(NodeId node, const Frame& frame, const std::function<ExprId(Frame)>& run);
  void note_selection(InstructionId id, bool has_nodes);

  // variables.cc
  TermId resolve(TermId term, const Frame& frame);
  TermId substitute(TermId term, const Frame& frame, Place place);
  TermId value_of(InstructionId variable, const Frame& frame);
  TermId global(const std::string& name);
  Variables arguments_of(const Instruction& instruction, const Frame& frame);
  Variables frozen(Variables variables, NodeId node);
  bool shortens(TemplateId target, const Variables& arguments, const Frame& frame);
  void gather_questions(const Body& body, Frame frame, std::vector<TermId>& found);
  void add_question(TermId term, Verb verb, std::vector<TermId>& found);

  // construction.cc
  ExprId add(Part part);
  ExprId add(const Link& link) { return words_.letter(unknown(outputs_.links.add(link))); }
  ExprId text(TextSet set, const Origin& origin, Reading reading = Reading::kNone);
  ExprId write(TermId term, const Frame& frame);
  ExprId read_first(TermId path, Reading reading, const Frame& frame);
  ExprId copy(const Frame& frame, const std::function<ExprId()>& content);
  ExprId copy_of(TermId term, const Frame& frame);
  ExprId construct(const Instruction& instruction, const Frame& frame);
  std::vector<Naming> namings(const Instruction& instruction, const Frame& frame);
  std::optional<Naming> naming(const Instruction& instruction, const std::string& qname,
                               const std::string* uri);
  ExprId anything(const Origin& origin);

  Outputs& outputs_;
  Stylesheet& sheet_;
  Terms& terms_;
  Words& words_;
  Strings& strings_;
  Evaluator& evaluator_;
  Interner<CallId, Call> calls_;
  IdVector<CallId, LinkId> link_of_;
  IdVector<LinkId, CallId> call_of_;
  IdVector<CallId, bool> has_started_;
  // How many calls differ only in their variables, and those of the first.
  std::unordered_map<Call, std::pair<std::size_t, Variables>, Hash> variants_;
  std::vector<Jump> jumps_;
  std::map<TemplateId, std::string> shortened_;
  std::map<std::string, TermId> globals_;
  std::map<std::pair<TemplateId, InstructionId>, Ranks> ranks_;
  std::map<std::tuple<Kind, FormId, InstructionId, ExprId, TextSet, Reading>, std::vector<PartId>>
      known_parts_;
  Frame top_;
  std::size_t fragment_count_ = 0;
  bool is_coarse_ = false;
  IdVector<TemplateId, bool> has_fired_;
  std::map<InstructionId, bool> has_selected_;
};

}  // namespace hedge::xslt
