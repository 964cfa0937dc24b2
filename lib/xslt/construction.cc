// The instructions that make nodes.

#include <algorithm>

#include "base/unicode.h"
#include "xslt/machine.h"

namespace hedge::xslt {
namespace {

bool is_of_context(const Terms& terms, TermId term, std::string_view function) {
  return term.valid() && terms[term].calls(function) && terms[term].operands[0] == Terms::kSelf;
}

Kind kind_made_by(Verb verb) {
  if (verb == Verb::kElement) return Kind::kElement;
  if (verb == Verb::kAttribute) return Kind::kAttribute;
  return verb == Verb::kComment ? Kind::kComment : Kind::kInstruction;
}

}  // namespace

ExprId Machine::add(Part part) {
  // Parts differ by the form of their node, and not by what is known of its surroundings.
  std::vector<PartId>& alike =
      known_parts_[{part.kind, evaluator_[part.origin.node].form, part.origin.instruction,
                    part.content, part.text, part.reading}];
  auto known = std::find_if(alike.begin(), alike.end(), [&](PartId own) {
    return outputs_.parts[own].names == part.names && outputs_.parts[own].prefix == part.prefix;
  });
  if (known == alike.end()) known = alike.insert(known, outputs_.parts.add(std::move(part)));
  return words_.letter(terminal(*known));
}

ExprId Machine::text(TextSet set, const Origin& origin, Reading reading) {
  if (set == strings_.none()) return kNothing;
  if (set == strings_.empty_text()) return kEmptyWord;
  return add({.origin = origin, .text = set, .reading = reading});
}

ExprId Machine::write(TermId term, const Frame& frame) {
  const Term& own = terms_[term];
  words_.budget().tick();
  if (own.type == Type::kNodes) return read_first(term, Reading::kVerbatim, frame);
  const bool is_of_nodes = !own.operands.empty() && terms_[own.operands[0]].type == Type::kNodes;
  if (is_of_nodes && own.calls("generate-id"))
    return read_first(own.operands[0], Reading::kGenerated, frame);
  if (is_of_nodes && own.calls("normalize-space")) {
    return read_first(own.operands[0], Reading::kNormalized, frame);
  }
  if (!own.calls("concat") && !(is_of_nodes && own.calls("string"))) {
    return text(evaluator_.text_of(term, frame.origin.node), frame.origin);
  }
  Questions questions(own.operands.size());
  for (std::size_t index = 0; index < questions.size() && !is_coarse_; ++index) {
    add_question(own.operands[index], Verb::kText, questions[index]);
  }
  return run_in_step(questions, frame.origin.node, outputs_, [&](std::size_t index, NodeId node) {
    return in_case(node, frame,
                   [&](const Frame& inner) { return write(own.operands[index], inner); });
  });
}

ExprId Machine::read_first(TermId path, Reading reading, const Frame& frame) {
  const NodeId context = frame.origin.node;
  const ExprId nodes = evaluator_.select_with_pieces(path, context, Surroundings::kUnknown);
  note_selection(frame.origin.instruction, nodes != kEmptyWord);
  const LinkId id = outputs_.links.add(
      {Link::Role::kVisit, frame.origin, {}, path, {}, words_.count(nodes, any_letter).max > 1});
  std::vector<ExprId> options;
  if (words_.nullable(nodes) &&
      evaluator_.as_tested(path, context, strings_.empty_text()) != strings_.none()) {
    options.push_back(kEmptyWord);
  }
  for (const LetterId first : words_.outermost_letters(nodes, End::kFront)) {
    const Origin origin{id_of<NodeId>(first), frame.origin.instruction,
                        LinkId(outputs_.links.size())};
    TextSet value = evaluator_.as_tested(path, context,
                                         outputs_.input.string_value(evaluator_[origin.node].form));
    if (reading == Reading::kNormalized) value = strings_.normalize_space(value);
    if (reading == Reading::kGenerated) value = evaluator_.name_of("generate-id", origin.node);
    options.push_back(add({Link::Role::kCall, origin, text(value, origin, reading), {}, id}));
  }
  outputs_.links[id].definition = words_.choice(options);
  return words_.letter(unknown(id));
}

ExprId Machine::copy(const Frame& frame, const std::function<ExprId()>& content) {
  const FormId id = evaluator_[frame.origin.node].form;
  const Form form = outputs_.input[id];
  if (form.kind == Kind::kRoot) return content();
  const auto value = [&] { return text(form.value, frame.origin, Reading::kVerbatim); };
  if (form.kind == Kind::kText) return value();
  const ExprId inside = form.kind == Kind::kElement     ? content()
                        : form.kind == Kind::kAttribute ? value()
                                                        : kEmptyWord;
  return add({.kind = form.kind,
              .origin = frame.origin,
              .content = inside,
              .names = outputs_.input.names(id),
              .prefix = outputs_.input.written_prefix(id),
              .is_copy = true});
}

ExprId Machine::copy_of(TermId term, const Frame& frame) {
  const Term& own = terms_[term];
  if (own.type == Type::kNodes) {
    return visit(term, frame, {Call::Job::kCopy}, &sheet_.instructions[frame.origin.instruction]);
  }
  if (own.type != Type::kUnknown && own.type != Type::kFragment) return write(term, frame);
  const ExprId content =
      own.type == Type::kFragment ? evaluator_.value(own.value).content : anything(frame.origin);
  return add(
      {Link::Role::kVisit, frame.origin, add({Link::Role::kCall, frame.origin, content}), term});
}

// Any children. It is the same expression each time, so that a recursion can settle on it.
ExprId Machine::anything(const Origin& origin) {
  std::vector<ExprId> options;
  for (const Kind kind : {Kind::kElement, Kind::kText, Kind::kComment}) {
    const NodeId node = evaluator_.node(outputs_.input.arbitrary(kind));
    options.push_back(words_.letter(unknown(call({Call::Job::kCopy, node}, origin))));
  }
  return words_.star(words_.choice(options));
}

ExprId Machine::construct(const Instruction& instruction, const Frame& frame) {
  const auto content = [&] { return run_body(instruction.content, frame); };
  if (instruction.verb == Verb::kCopy) return copy(frame, content);
  if (instruction.verb == Verb::kCopyOf) return copy_of(resolve(instruction.select, frame), frame);
  if (instruction.verb == Verb::kMessage) {
    add({Kind::kRoot, frame.origin, content()});
    return kEmptyWord;
  }
  if (instruction.verb == Verb::kText || instruction.verb == Verb::kRawText) {
    const TermId term = resolve(instruction.select, frame);
    const ExprId written = write(term, frame);
    if (instruction.verb == Verb::kRawText &&
        !strings_.includes(strings_.matching("[^<&>]*"),
                           evaluator_.text_of(term, frame.origin.node))) {
      outputs_.warn("unescaped-markup",
                    "disable-output-escaping may write markup here, which is not analysed",
                    {frame.origin}, written);
    }
    return written;
  }
  Part part{kind_made_by(instruction.verb), frame.origin, content()};
  if (instruction.verb == Verb::kComment) return add(std::move(part));
  std::vector<ExprId> options;
  for (Naming& own : namings(instruction, frame)) {
    part.names = std::move(own.names);
    part.prefix = std::move(own.prefix);
    options.push_back(add(part));
  }
  return options.empty() ? kEmptyWord : words_.choice(options);
}

// Nothing if that is no name for such a node.
std::optional<Machine::Naming> Machine::naming(const Instruction& instruction,
                                               const std::string& qname, const std::string* uri) {
  const std::optional<PrefixedName> name = split_qname(qname);
  const bool is_element = instruction.verb == Verb::kElement;
  if (!name || name->prefix == "xmlns" || (!is_element && qname == "xmlns")) return std::nullopt;
  if (instruction.verb == Verb::kInstruction && (!name->prefix.empty() || qname == "xml")) {
    return std::nullopt;
  }
  std::optional<std::string_view> found = "";
  if (uri != nullptr) {
    found = *uri;
  } else if (is_element || !name->prefix.empty()) {
    found = instruction.source->uri_of(name->prefix);
  }
  if (!found) return std::nullopt;
  return Naming{NameClass::of({std::string(*found), std::string(name->local)}),
                std::string(found->empty() ? "" : name->prefix)};
}

std::vector<Machine::Naming> Machine::namings(const Instruction& instruction, const Frame& frame) {
  const NodeId node = frame.origin.node;
  const FormId form = evaluator_[node].form;
  const NameClass& own_names = outputs_.input.names(form);
  TermId name = resolve(instruction.select, frame);
  const TermId uri = instruction.uri.valid() ? resolve(instruction.uri, frame) : TermId();
  const bool keeps_prefix = is_of_context(terms_, name, "name");
  const std::optional<std::string> prefix = keeps_prefix ? outputs_.input.written_prefix(form) : "";
  if ((keeps_prefix || is_of_context(terms_, name, "local-name")) && !own_names.empty() &&
      is_of_context(terms_, uri, "namespace-uri")) {
    return {{own_names, prefix}};
  }
  // Beside a namespace, the prefix that the input happens to use makes no difference.
  if (keeps_prefix && !prefix && uri.valid()) name = terms_.call("local-name", {Terms::kSelf});
  const TextSet qnames = evaluator_.text_of(name, node);
  const Strings::List* listed = strings_.members(qnames);
  const Strings::List unstated{""};
  const Strings::List* uris =
      uri.valid() ? strings_.members(evaluator_.text_of(uri, node)) : &unstated;
  const Strings::List some_name{"name"};
  bool is_legal = listed != nullptr ||
                  strings_.includes(strings_.matching(std::string(kNcNamePattern)), qnames);
  std::vector<Naming> found;
  if (uris == nullptr) found.push_back({NameClass::any(), ""});
  for (const std::string& qname : listed != nullptr ? *listed : some_name) {
    for (const std::string& own : uris != nullptr ? *uris : unstated) {
      std::optional<Naming> made = naming(instruction, qname, uri.valid() ? &own : nullptr);
      is_legal &= made.has_value();
      if (!made || uris == nullptr) continue;
      if (listed == nullptr) made->names = NameClass::in_namespace(made->names.single()->uri);
      if (keeps_prefix && !prefix) made->prefix.reset();
      found.push_back(std::move(*made));
    }
  }
  if (!is_legal) {
    outputs_.warn("bad-computed-name", "the name may be malformed, or have an undeclared prefix",
                  {frame.origin});
  }
  return found;
}

}  // namespace hedge::xslt
