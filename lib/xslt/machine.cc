// Calls, and the instructions that steer.

#include "xslt/machine.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"

namespace hedge::xslt {
namespace {

// Beyond this, fewer cases are told apart.
constexpr std::size_t kManyExpressions = 1'500'000;
constexpr Rank kAlone{{1, 1}, {0, 0}};

// A selection such as `@*` is written for whatever may be there.
bool names_something(const Terms& terms, TermId path) {
  const Term& term = terms[path];
  if (term.op == Op::kStep && !term.test.name.local.empty()) return true;
  return (term.next.valid() && names_something(terms, term.next)) ||
         std::any_of(term.operands.begin(), term.operands.end(),
                     [&](TermId operand) { return names_something(terms, operand); });
}

}  // namespace

Machine::Machine(Outputs& outputs)
    : outputs_(outputs),
      sheet_(outputs.sheet),
      terms_(outputs.sheet.terms),
      words_(outputs.words),
      strings_(outputs.strings),
      evaluator_(outputs.evaluator),
      has_fired_(outputs.sheet.templates.size()) {}

void Machine::run() {
  top_.origin.node = evaluator_.with_rank(evaluator_.node(outputs_.input.root()), kAlone);
  top_.origin.call = call({.node = top_.origin.node}, top_.origin);
  outputs_.links[top_.origin.call].origin = top_.origin;
  outputs_.document =
      outputs_.parts.add({Kind::kRoot, top_.origin, words_.letter(unknown(top_.origin.call))});
  for (const auto& variable : sheet_.globals) global(variable.first);
  for (std::size_t next = 0; next < link_of_.size(); ++next) define(link_of_[CallId(next)]);
  check_termination(jumps_, outputs_);
}

std::vector<Diagnostic> Machine::warnings() const {
  std::vector<Diagnostic> found;
  for (const TemplateId id : sheet_.templates.ids()) {
    // An imported module is a library, of which a stylesheet uses what it needs.
    const Template& own = sheet_.templates[id];
    if (has_fired_[id] || own.precedence != sheet_.top_precedence) continue;
    found.push_back({Severity::kWarning, own.position, "unused-template",
                     fmt::format("the template {} never fires on a valid input", own.label)});
  }
  for (const auto& [id, has_nodes] : has_selected_) {
    const Instruction& own = sheet_.instructions[id];
    if (has_nodes || own.written.empty() || !names_something(terms_, own.select)) continue;
    found.push_back({Severity::kWarning, own.position, "empty-selection",
                     quote(own.written) + " never selects anything in a valid input"});
  }
  return found;
}

void Machine::note_selection(InstructionId id, bool has_nodes) {
  if (id.valid()) has_selected_[id] |= has_nodes;
}

LinkId Machine::call(Call wanted, const Origin& origin) {
  wanted.node = evaluator_.detached(wanted.node);
  if (!wanted.variables.empty() && !calls_.find(wanted).valid()) widen(wanted);
  const NodeId node = wanted.node;
  const auto [id, is_new] = calls_.insert(std::move(wanted));
  if (!is_new) return link_of_[id];
  words_.budget().add_states();
  const LinkId link(outputs_.links.size());
  outputs_.links.add({Link::Role::kCall, {node, origin.instruction, link}});
  call_of_.grow_to(link) = id;
  has_started_.add(false);
  link_of_.add(link);
  return link;
}

// A recursion may pass ever new values. After a while those that change become any of their type.
void Machine::widen(Call& call) {
  constexpr std::size_t kMostVariants = 24;
  Call bare = call;
  bare.variables.clear();
  auto& [count, first] = variants_.try_emplace(bare, 0, call.variables).first->second;
  if (++count <= (is_coarse_ ? 1 : kMostVariants)) return;
  for (auto& [name, term] : call.variables) {
    if (first.contains(name) && first[name] == term) continue;
    Value any{terms_[term].type, strings_.any()};
    if (any.type == Type::kNodes) any = {Type::kNodes, {}, evaluator_.any_nodes()};
    if (any.type == Type::kFragment) any.content = anything(top_.origin);
    term = evaluator_.freeze(any, '$' + name);
  }
}

void Machine::define(LinkId id) {
  if (has_started_[call_of_[id]]) return;
  has_started_[call_of_[id]] = true;
  const Call own = calls_[call_of_[id]];
  const Frame frame{outputs_.links[id].origin, {}, own.rule};
  const ExprId definition = perform(own, frame);
  outputs_.links[id].definition = definition;
}

ExprId Machine::perform(const Call& call, Frame frame) {
  switch (call.job) {
    case Call::Job::kTemplate: return instantiate(call.target, call.variables, std::move(frame));
    case Call::Job::kLoop:
      frame.variables = call.variables;
      return run_body(sheet_.instructions[call.loop].content, frame);
    case Call::Job::kCopy:
      return copy(frame, [&] {
        const TermId all = terms_.join(
            Op::kUnion, {terms_.step(Axis::kAttribute, {}, {}), terms_.step(Axis::kChild, {}, {})});
        return visit(all, frame, {Call::Job::kCopy}, nullptr);
      });
    default: return dispatch(call, frame);
  }
}

ExprId Machine::in_case(NodeId node, const Frame& frame, const std::function<ExprId(Frame)>& run) {
  Frame narrower = frame;
  narrower.origin.node = node;
  const bool is_same = evaluator_[node].form == evaluator_[frame.origin.node].form;
  const ExprId mark = is_same ? kEmptyWord : add({Link::Role::kCase, narrower.origin, kEmptyWord});
  return words_.sequence(mark, run(std::move(narrower)));
}

// Among rules of equal rank the last wins, as XSLT lets a processor decide and as libxslt does.
ExprId Machine::dispatch(const Call& call, const Frame& frame) {
  std::vector<NodeId> open{call.node};
  std::vector<ExprId> options;
  for (const Rule& rule : sheet_.modes[call.mode]) {
    if (!evaluator_.may_pass(rule.pattern.guard, evaluator_[call.node].form)) continue;
    const std::size_t precedence = sheet_.templates[rule.target].precedence;
    if (call.job == Call::Job::kApplyImports &&
        (precedence >= sheet_.templates[call.rule].precedence ||
         precedence < sheet_.templates[call.rule].lowest_import)) {
      continue;
    }
    const TermId test = resolve(rule.pattern.test, frame);
    for (const NodeId node : std::exchange(open, {})) {
      const Cases cases = evaluator_.split(test, node);
      open.insert(open.end(), cases.no.begin(), cases.no.end());
      for (const NodeId matched : cases.yes) {
        options.push_back(in_case(matched, frame, [&](Frame inner) {
          inner.rule = rule.target;
          return instantiate(rule.target, call.variables, std::move(inner));
        }));
      }
    }
    evaluator_.merge(open, call.node);
  }
  for (const NodeId node : open) {
    options.push_back(
        in_case(node, frame, [&](const Frame& inner) { return built_in_rule(call, inner); }));
  }
  return words_.choice(options);
}

ExprId Machine::built_in_rule(const Call& call, const Frame& frame) {
  const Form form = evaluator_.form(frame.origin.node);
  if (form.kind == Kind::kText || form.kind == Kind::kAttribute) {
    return text(form.value, frame.origin, Reading::kVerbatim);
  }
  if (form.is_leaf()) return kEmptyWord;
  const TermId children = terms_.step(Axis::kChild, {}, {});
  const ExprId plain = visit(children, frame, {.mode = call.mode}, nullptr);
  if (call.variables.empty()) return plain;
  // XSLT 1.0 drops the parameters here, and libxslt passes them on.
  return words_.choice(
      plain, visit(children, frame, {.mode = call.mode, .variables = call.variables}, nullptr));
}

ExprId Machine::instantiate(TemplateId id, const Variables& arguments, Frame frame) {
  has_fired_[id] = true;
  frame.variables.clear();
  frame.stack.push_back(id);
  for (const InstructionId parameter : sheet_.templates[id].parameters) {
    const std::string& name = sheet_.instructions[parameter].name;
    const auto passed = arguments.find(name);
    const TermId value = passed != arguments.end() ? passed->second : value_of(parameter, frame);
    frame.variables[name] = value;
  }
  return run_body(sheet_.templates[id].body, frame);
}

Ranks Machine::ranks_in(const Body& body, SortedSet<TemplateId>& seen) {
  const NestingGuard guard(words_.budget());
  Ranks ranks;
  for (const InstructionId id : body) {
    const Instruction& own = sheet_.instructions[id];
    if (own.select.valid()) ranks.add(terms_[own.select].traits.ranks);
    ranks.add(ranks_in(own.arguments, seen));
    ranks.add(ranks_in(own.scope, seen));
    if (own.verb != Verb::kForEach) ranks.add(ranks_in(own.content, seen));
    if (own.verb == Verb::kCall && seen.insert(sheet_.named_templates[own.name])) {
      ranks.add(ranks_in(sheet_.templates[sheet_.named_templates[own.name]].body, seen));
    }
  }
  return ranks;
}

// What the call may ask about the place of its node in the current list.
Ranks Machine::ranks_for(const Call& call) {
  const auto of = [&](TemplateId target, InstructionId loop) {
    const auto [entry, is_new] = ranks_.try_emplace({target, loop});
    if (!is_new) return entry->second;
    SortedSet<TemplateId> seen;
    return entry->second = ranks_in(
               loop.valid() ? sheet_.instructions[loop].content : sheet_.templates[target].body,
               seen);
  };
  if (call.job != Call::Job::kApply) return call.loop.valid() ? of({}, call.loop) : Ranks();
  Ranks ranks;
  for (const Rule& rule : sheet_.modes[call.mode]) {
    if (!evaluator_.may_pass(rule.pattern.guard, evaluator_[call.node].form)) continue;
    ranks.add(of(rule.target, {}));
  }
  return ranks;
}

// Whether it makes no difference if comments cut a text among `nodes` into pieces: that is so if
// each piece is copied or dropped, and the comments between them leave no more than comments.
bool Machine::hides_pieces(ExprId nodes, const Call& each, const Origin& origin) {
  const auto output_for = [&](NodeId node) {
    Call own = each;
    own.node = node;
    const LinkId link = call(std::move(own), origin);
    define(link);
    return outputs_.try_to_solve(words_.letter(unknown(link)));
  };
  const auto is_whole = [&](LetterId own) {
    return evaluator_.piece_of(id_of<NodeId>(own)).valid();
  };
  if (!words_.mentions(nodes, is_whole)) return true;
  return !words_.mentions(nodes, [&](LetterId own) {
    const NodeId node = id_of<NodeId>(own);
    if (!is_whole(own) && evaluator_.form(node).kind < Kind::kComment) return false;
    const ExprId output = output_for(is_whole(own) ? evaluator_.piece_of(node) : node);
    if (!output.valid() || output == kEmptyWord) return !output.valid();
    if (!is_whole(own)) {
      return words_.mentions(output,
                             [&](LetterId at) { return outputs_.part(at).kind < Kind::kComment; });
    }
    if (words_.op(output) != word::Op::kLetter) return true;
    const Part& part = outputs_.part(words_.letter_of(output));
    return part.reading != Reading::kVerbatim ||
           evaluator_[part.origin.node].form != evaluator_[evaluator_.piece_of(node)].form;
  });
}

// Makes the call `each` for the nodes of `select`, which `loop` may sort.
ExprId Machine::visit(TermId select, const Frame& frame, Call each, const Instruction* loop) {
  const NestingGuard guard(words_.budget());
  const Term& path = terms_[select];
  if (terms_.is_absolute(path) && evaluator_.form(frame.origin.node).kind == Kind::kRoot) {
    select = path.next;
  }
  if (path.type != Type::kNodes && path.type != Type::kUnknown) {
    outputs_.warn("not-a-node-set", "the selection is not a node-set", {frame.origin});
    return kEmptyWord;
  }
  const Surroundings surroundings = each.job == Call::Job::kCopy && loop == nullptr
                                        ? Surroundings::kUnknown
                                        : Surroundings::kKnown;
  ExprId nodes = evaluator_.select(select, frame.origin.node, surroundings);
  if (loop != nullptr) note_selection(frame.origin.instruction, nodes != kEmptyWord);
  Ranks ranks;
  for (const LetterId own : words_.letters(nodes)) {
    each.node = id_of<NodeId>(own);
    ranks.add(ranks_for(each));
  }
  const bool sorts = loop != nullptr && !loop->sort_keys.empty();
  if (!terms_.stays(select) && (sorts || ranks.any() || !hides_pieces(nodes, each, frame.origin))) {
    nodes = evaluator_.with_pieces(nodes);
  }
  nodes = evaluator_.ranked(sorts ? words_.shuffled(nodes) : nodes, ranks);
  const LinkId id = outputs_.links.add({Link::Role::kVisit, frame.origin, {}, select});
  const Progress progress = progress_of(terms_, select);
  const ExprId calls = words_.map(nodes, [&](LetterId own) {
    each.node = id_of<NodeId>(own);
    if (ranks.any() && !ranks_for(each).any()) each.node = evaluator_.with_rank(each.node, {});
    const LinkId target = call(each, frame.origin);
    if (!outputs_.links[target].caller.valid()) outputs_.links[target].caller = id;
    if (each.job != Call::Job::kCopy) jumps_.push_back({frame.origin, target, progress});
    return words_.letter(unknown(target));
  });
  outputs_.links[id].definition = calls;
  return words_.letter(unknown(id));
}

// A call that keeps the context node and its place.
ExprId Machine::jump(Call wanted, const Frame& frame, Progress progress) {
  wanted.node = frame.origin.node;
  wanted.rule = frame.rule;
  const LinkId target = call(std::move(wanted), frame.origin);
  if (!outputs_.links[target].caller.valid())
    outputs_.links[target].caller = LinkId(outputs_.links.size());
  jumps_.push_back({frame.origin, target, progress});
  return add({Link::Role::kVisit, frame.origin, words_.letter(unknown(target)), Terms::kSelf});
}

ExprId Machine::run_body(const Body& body, const Frame& frame) {
  if (body.size() <= 1) return body.empty() ? kEmptyWord : run_instruction(body[0], frame);
  Questions questions(body.size());
  for (std::size_t index = 0; index < body.size() && !is_coarse_; ++index) {
    gather_questions({body[index]}, frame, questions[index]);
  }
  return run_in_step(questions, frame.origin.node, outputs_, [&](std::size_t index, NodeId node) {
    return in_case(node, frame,
                   [&](Frame inner) { return run_instruction(body[index], std::move(inner)); });
  });
}

ExprId Machine::run_instruction(InstructionId id, Frame frame) {
  const Instruction& own = sheet_.instructions[id];
  const NestingGuard guard(words_.budget(), own.position);
  words_.budget().add_states();
  if (words_.size() > kManyExpressions && !std::exchange(is_coarse_, true))
    evaluator_.forget_surroundings();
  frame.origin.instruction = id;
  for (const TermId key : own.sort_keys) resolve(key, frame);
  const NodeId node = frame.origin.node;
  switch (own.verb) {
    case Verb::kChoose: return run_choice(own, frame);
    case Verb::kCall: return run_call(own, frame);
    case Verb::kApply: {
      Call each{.mode = own.name, .variables = frozen(arguments_of(own, frame), node)};
      return visit(resolve(own.select, frame), frame, std::move(each), &own);
    }
    case Verb::kForEach: {
      Call each{.job = Call::Job::kLoop, .loop = id, .variables = frozen(frame.variables, node)};
      return visit(resolve(own.select, frame), frame, std::move(each), &own);
    }
    case Verb::kApplyImports:
      if (frame.rule.valid()) {
        return jump({Call::Job::kApplyImports, {}, sheet_.templates[frame.rule].mode}, frame,
                    Progress::kNone);
      }
      outputs_.warn("no-current-rule", "xsl:apply-imports runs outside a template rule",
                    {frame.origin});
      return kEmptyWord;
    case Verb::kVariable: {
      const TermId value = value_of(id, frame);
      frame.variables[own.name] = value;
      return run_body(own.scope, frame);
    }
    case Verb::kStop:
      outputs_.warn("may-terminate", "this xsl:message may stop the transformation",
                    {frame.origin});
      return kEmptyWord;
    case Verb::kExtension:
      outputs_.warn("extension", "what an extension element does is not known", {frame.origin});
      return kEmptyWord;
    default: return construct(own, frame);
  }
}

ExprId Machine::run_choice(const Instruction& choice, const Frame& frame) {
  std::vector<NodeId> open{frame.origin.node};
  std::vector<ExprId> options;
  for (const InstructionId id : choice.content) {
    const Instruction& branch = sheet_.instructions[id];
    Frame here = frame;
    here.origin.instruction = id;
    const TermId test = resolve(branch.select, here);
    for (const NodeId node : std::exchange(open, {})) {
      const Cases cases = evaluator_.split(test, node);
      if (terms_[test].type == Type::kNodes) note_selection(id, !cases.yes.empty());
      open.insert(open.end(), cases.no.begin(), cases.no.end());
      for (const NodeId passing : cases.yes) {
        options.push_back(in_case(
            passing, here, [&](const Frame& inner) { return run_body(branch.content, inner); }));
      }
    }
    evaluator_.merge(open, frame.origin.node);
  }
  for (const NodeId node : open) {
    options.push_back(in_case(node, frame, [](const Frame& /*inner*/) { return kEmptyWord; }));
  }
  return words_.choice(options);
}

// A named template runs in place, so that its tests stay in step with the caller's, unless it is
// running already.
ExprId Machine::run_call(const Instruction& instruction, const Frame& frame) {
  constexpr std::size_t kDeepestInPlace = 6;
  const TemplateId target = sheet_.named_templates[instruction.name];
  Variables arguments = arguments_of(instruction, frame);
  if (!is_coarse_ && frame.stack.size() < kDeepestInPlace &&
      std::find(frame.stack.begin(), frame.stack.end(), target) == frame.stack.end()) {
    return instantiate(target, arguments, frame);
  }
  const Progress progress =
      shortens(target, arguments, frame) ? Progress::kShorter : Progress::kNone;
  return jump({.job = Call::Job::kTemplate,
               .target = target,
               .variables = frozen(std::move(arguments), frame.origin.node)},
              frame, progress);
}

}  // namespace hedge::xslt
