// The event handler. Each event has a short common case, which is a few table look-ups, and
// functions of its own for competing types, keys and errors.
#include "validate/validator.h"

#include <algorithm>
#include <cstring>
#include <string>

#include "base/unicode.h"
#include "validate/automaton.h"
#include "validate/content_errors.h"
#include "validate/ids.h"
#include "validate/keys.h"
#include "validate/open_elements.h"
#include "validate/recovery.h"
#include "validate/reporter.h"
#include "validate/start_tag.h"
#include "xml/parser.h"

namespace hedge::validate {
namespace {

// Wildcards let documents bring in any number of names; past this many, start afresh.
constexpr std::size_t kMostNames = 50'000;

// Whether `piece` is a line break and spaces, the usual text between tags. Faster than is_blank.
bool is_indentation(std::string_view piece) {
  constexpr std::string_view kBreak = "\n   ";
  constexpr std::string_view kSpaces = "    ";
  const auto has_at = [&](std::size_t at, std::string_view four) {
    return std::memcmp(piece.data() + at, four.data(), four.size()) == 0;
  };
  if (piece.size() <= kBreak.size()) return is_blank(piece);
  if (!has_at(0, kBreak)) return false;
  for (std::size_t at = kBreak.size(); at + kSpaces.size() < piece.size(); at += kSpaces.size()) {
    if (!has_at(at, kSpaces)) return false;
  }
  return has_at(piece.size() - kSpaces.size(), kSpaces);
}

}  // namespace

class Validator::Engine final : public xml::Handler {
 public:
  Engine(const schema::Schema& schema, const Options& options)
      : schema_(schema),
        is_dtd_(schema.name_matching == schema::NameMatching::kLiteral),
        checks_keys_(options.identity == Identity::kChecked),
        names_(schema),
        automaton_(schema, names_, options.cache_bytes),
        recovery_(automaton_, names_),
        reporter_(open_, options.max_errors),
        errors_(schema, names_, open_, recovery_, reporter_),
        ids_(schema, options.identity, reporter_),
        tags_(automaton_, names_, open_, reporter_, ids_),
        keys_(schema, names_, open_, reporter_) {}

  [[nodiscard]] bool is_overgrown() const { return names_.size() > kMostNames; }

  void begin(Diagnostics& diagnostics, Budget& budget) {
    names_.start_document();
    automaton_.start_document(budget);
    reporter_.begin(diagnostics);
    keys_.start_document(budget);
  }

  Handler& start_document(const xml::Prolog& prolog, const xml::StartTag& /*root*/,
                          const xml::Context& context) override {
    reporter_.start_document(context);
    ids_.start_document(prolog);
    tags_.start_document();
    open_.start_document(automaton_.document());
    text_mode_ = TextMode::kIgnore;
    text_.clear();
    text_.shrink_to_fit();
    return *this;
  }

  // The common cases of the two tags call nothing but as their last step, so they save no
  // registers.
  void start_element(const xml::StartTag& tag) override {
    Spelling* const spelling = names_.recent_spelling(tag.name);
    const ElementEdge& edge = open_.top().state->recent_element;
    if (spelling == nullptr || edge.name != spelling->name || edge.child == nullptr ||
        edge.is_contested || text_mode_ == TextMode::kBuffer || automaton_.is_full() ||
        !open_.can_push_at_once(*spelling)) [[unlikely]] {
      return start_any_element(tag);
    }
    State& start = *edge.child;
    open_.push_at_once(*spelling, *edge.after);
    State* const content = StartTagReader::after_bare_tag(tag, start);
    if (content == nullptr || has_identity_work(*content)) return read_start_tag(tag, start);
    enter(*content);
  }

  void end_element() override {
    const Frame& frame = open_.top();
    if (frame.marks != 0 || !frame.state->may_end || frame.shadowed_counts != 0) {
      return end_any_element();
    }
    leave(*frame.parent_after);
  }

  void text(std::string_view piece, xml::TextKind kind) override {
    if (text_mode_ == TextMode::kScan) {
      if (kind != xml::TextKind::kLiteral || open_.top().state->forbids_blanks ||
          !is_indentation(piece)) {
        scan(piece, kind);
      }
    } else if (text_mode_ == TextMode::kBuffer) {
      buffer(piece);
    }
  }

  void aside(xml::Aside kind) override {
    Frame& frame = open_.top();
    if (!is_dtd_ || !frame.state->must_be_empty || frame.has(Mark::kDamaged)) return;
    frame.mark(Mark::kDamaged);
    switch (kind) {
      case xml::Aside::kComment: return errors_.unexpected_markup("a comment");
      case xml::Aside::kInstruction: return errors_.unexpected_markup("a processing instruction");
      case xml::Aside::kEntityReference: return errors_.unexpected_markup("an entity reference");
    }
  }

  void end_document() override { ids_.end_document(); }

 private:
  void enter(State& state) {
    open_.top().state = &state;
    text_mode_ = state.text_mode;
  }

  void leave(State& parent_after) {
    open_.pop();
    enter(parent_after);
    text_.clear();
  }
  [[nodiscard]] bool has_identity_work(const State& content) const {
    return content.concerns_identity || keys_.is_active();
  }

  [[gnu::noinline]] void start_any_element(const xml::StartTag& tag);
  [[gnu::noinline]] void read_start_tag(const xml::StartTag& tag, State& start);
  [[gnu::noinline]] void end_any_element();
  void flush();
  State& open_misplaced(const xml::StartTag& tag, Spelling& spelling);
  NameId as_renamed(NameId name);
  void start_identity(const xml::StartTag& tag, State& content);
  // Out of line, so that the text that needs neither costs no saving of registers.
  [[gnu::noinline]] void buffer(std::string_view piece) { text_ += piece; }
  [[gnu::noinline]] void scan(std::string_view piece, xml::TextKind kind);
  bool try_step_over_text();
  void reject_text(SourcePosition position, std::string_view text);
  void spend_text_before(NameId child);
  [[gnu::noinline]] State& check_end();
  Letters types_with_children();
  Letters types_by_value(TypedValue& value);
  void supply_field(const TypedValue& value);

  const schema::Schema& schema_;
  bool is_dtd_;  // A DTD also minds how text is written.
  bool checks_keys_;
  TextMode text_mode_ = TextMode::kIgnore;
  std::string text_;
  OpenElements open_;
  Names names_;
  Automaton automaton_;
  Recovery recovery_;
  Reporter reporter_;
  ContentErrors errors_;
  IdChecker ids_;
  StartTagReader tags_;
  KeyChecker keys_;
  std::vector<word::LetterId> accepted_types_;
};

void Validator::Engine::start_any_element(const xml::StartTag& tag) {
  if (automaton_.is_full()) flush();
  Spelling& spelling = names_.spelling_of(tag.name);
  if (text_mode_ == TextMode::kBuffer) spend_text_before(spelling.name);
  const ElementEdge& edge = automaton_.element_edge(*open_.top().state, spelling.name);
  State* const start = edge.child;
  if (start == nullptr) return read_start_tag(tag, open_misplaced(tag, spelling));
  Frame& frame = open_.push(spelling, *edge.after);
  if (edge.is_contested) frame.mark(Mark::kContested);
  read_start_tag(tag, *start);
}

void Validator::Engine::read_start_tag(const xml::StartTag& tag, State& start) {
  State& content = tags_.read(tag, start);
  enter(content);
  if (has_identity_work(content)) start_identity(tag, content);
}

void Validator::Engine::end_any_element() {
  const Frame& frame = open_.top();
  const State& state = *frame.state;
  const bool is_complete =
      frame.marks == 0 &&
      (state.may_end || (state.deciding_type != nullptr &&
                         state.deciding_type->accepts(text_, reporter_.context())));
  leave(is_complete ? *frame.parent_after : check_end());
}

void Validator::Engine::flush() {
  std::vector<State**> live{&open_.at(0).state};
  for (std::size_t depth = 1; depth <= open_.depth(); ++depth) {
    live.push_back(&open_.at(depth).state);
    live.push_back(&open_.at(depth).parent_after);
  }
  recovery_.clear();
  automaton_.flush(live);
}

// Returns the state in which to read its start tag.
State& Validator::Engine::open_misplaced(const xml::StartTag& tag, Spelling& spelling) {
  State& parent = *open_.top().state;
  const Spelling* previous = open_.last_child();
  NameId name = as_renamed(spelling.name);
  open_.push(spelling, parent);
  reporter_.note_prefixes(tag.namespaces);
  if (open_.depth() == 1 && schema_.undeclared_root.valid() &&
      schema_.elements[schema_.undeclared_root].names.contains(names_[name]) &&
      tag.attribute(kXsiNamespace, "type")) {
    const word::LetterId type = schema::to_letter(schema_.undeclared_root);
    return automaton_.start({&type, 1});
  }

  if (automaton_.element_edge(parent, name).child == nullptr) {
    if (const Repair& repair = recovery_.repair(parent, name);
        repair.fault == Repair::Fault::kWrongNamespace) {
      errors_.wrong_namespace(spelling.name, repair.meant);
      name = repair.meant;
      reporter_.renaming = {names_[spelling.name].uri, names_[name].uri};
      open_.parent().mark(Mark::kRenames);
    }
  }
  Frame& frame = open_.top();
  if (name != spelling.name) frame.mark(Mark::kRenames);
  if (const ElementEdge& edge = automaton_.element_edge(parent, name); edge.child != nullptr) {
    if (edge.is_contested) frame.mark(Mark::kContested);
    frame.parent_after = edge.after;
    return *edge.child;
  }
  const Repair& repair = recovery_.repair(parent, name);
  errors_.not_allowed(name, repair, previous);
  open_.parent().mark(Mark::kDamaged);
  if (!repair.is_surplus(frame.ordinal)) frame.parent_after = repair.after;
  return *repair.child;
}

// One wrong declaration puts many elements in the wrong namespace, and is reported once.
NameId Validator::Engine::as_renamed(NameId name) {
  const Renaming& renaming = reporter_.renaming;
  if (!open_.top().has(Mark::kRenames) || names_[name].uri != renaming.written) return name;
  const NameId renamed = names_.intern(ExpandedName{renaming.meant, names_[name].local});
  return names_.types_called(renamed).empty() && !names_.types_called(name).empty() ? name
                                                                                    : renamed;
}

void Validator::Engine::start_identity(const xml::StartTag& tag, State& content) {
  if (!checks_keys_ || (content.is_skipped && !content.concerns_identity)) return;
  std::span<const schema::ConstraintId> constraints;
  if (content.concerns_identity) {
    constraints = schema_.elements[content.candidates.front().type].constraints;
  }
  keys_.start_element(constraints, tags_.with_defaults(tag, content));
  if (open_.top().has(Mark::kField) && content.simple_type != nullptr) {
    text_mode_ = TextMode::kBuffer;
  }
}

void Validator::Engine::scan(std::string_view piece, xml::TextKind kind) {
  Frame& frame = open_.top();
  const auto word = std::find_if_not(piece.begin(), piece.end(), is_xml_space);
  if (word != piece.end()) {
    if (!try_step_over_text()) {
      const auto offset = static_cast<std::size_t>(word - piece.begin());
      reject_text(reporter_.context().text_position(offset), piece);
    }
  } else if (is_dtd_ && kind != xml::TextKind::kLiteral &&
             automaton_.after_text(*frame.state) == nullptr) {
    frame.mark(Mark::kDamaged);
    errors_.unexpected_markup(kind == xml::TextKind::kCdata ? "a CDATA section"
                                                            : "a character reference");
  } else {
    if (frame.state->forbids_blanks && !piece.empty()) frame.mark(Mark::kHasBlanks);
    return;
  }
  text_mode_ = TextMode::kSpent;
}

bool Validator::Engine::try_step_over_text() {
  State* next = automaton_.after_text(*open_.top().state);
  if (next != nullptr) open_.top().state = next;
  return next != nullptr;
}

void Validator::Engine::reject_text(SourcePosition position, std::string_view text) {
  Frame& frame = open_.top();
  errors_.unexpected_text(std::move(position), text);
  frame.mark(Mark::kDamaged);
  frame.state = recovery_.outlook(*frame.state).after_stand_in;
}

// If the child is not allowed either, the text is a value and the child alone is the mistake.
void Validator::Engine::spend_text_before(NameId child) {
  if (!is_blank(text_) && !try_step_over_text() &&
      automaton_.element_edge(*open_.top().state, child).child != nullptr) {
    reject_text(reporter_.context().element_position(), text_);
  }
  text_.clear();
}

// Returns the parent's next state.
State& Validator::Engine::check_end() {
  Frame& frame = open_.top();
  TypedValue value;
  Letters types;
  if (!frame.state->candidates.empty()) {
    const bool is_value = open_.last_child() == nullptr && text_mode_ != TextMode::kSpent;
    types = is_value ? types_by_value(value) : types_with_children();
  }
  if (value.type != nullptr && ids_.minds(*value.type)) {
    ids_.add(value, IdChecker::kElement);
  }
  if (frame.has(Mark::kField)) supply_field(value);
  if (frame.has(Mark::kKeyed)) keys_.end_element();
  if (!frame.has(Mark::kContested) || types.empty()) return *frame.parent_after;
  return *automaton_.after_child(*open_.parent().state, types);
}

Letters Validator::Engine::types_with_children() {
  Frame& frame = open_.top();
  // Where only a value may stand, the stray child that was reported has spoilt it.
  if (frame.has(Mark::kDamaged) && !recovery_.outlook(*frame.state).texts.empty() &&
      recovery_.outlook(*frame.state).next.empty()) {
    return {};
  }
  if (!is_blank(text_) && !try_step_over_text()) {
    reject_text(reporter_.context().element_position(), text_);
  }
  const Letters types = automaton_.complete_types(*frame.state);
  if (types.empty()) errors_.incomplete();
  return types;
}

// For an element without children. `value` gets the type that the first of its types gives it.
Letters Validator::Engine::types_by_value(TypedValue& value) {
  const Frame& frame = open_.top();
  const std::string_view text =
      text_mode_ == TextMode::kScan && frame.has(Mark::kHasBlanks) ? " " : std::string_view(text_);
  auto value_types = automaton_.value_types(*frame.state).begin();
  accepted_types_.clear();
  for (const Candidate& candidate : frame.state->candidates) {
    const schema::ElementType& type = schema_.elements[candidate.type];
    TypedValue own{nullptr, text, &reporter_.context()};
    if (type.value && text.empty() && !candidate.is_nil) own = default_value(nullptr, *type.value);
    const bool must_equal = has_fixed_value(type) && !text.empty();
    for (const datatype::DatatypeRef& option : *value_types++) {
      if (option->accepts(own.text, *own.scope) &&
          (!must_equal || is_same_value(default_value(option.get(), *type.value), own))) {
        own.type = option.get();
        break;
      }
    }
    const bool ignores_blanks =
        !candidate.is_nil && !must_equal &&
        schema_.contents[candidate.content].blanks == schema::Blanks::kIgnored;
    if (own.type != nullptr || (automaton_.store().nullable(candidate.rest) &&
                                (ignores_blanks ? is_blank(own.text) : own.text.empty()))) {
      if (accepted_types_.empty()) value = own;
      accepted_types_.push_back(schema::to_letter(candidate.type));
    }
  }
  if (accepted_types_.empty()) {
    errors_.invalid_text(text);
    ids_.excuse(text);
  }
  return accepted_types_;
}

void Validator::Engine::supply_field(const TypedValue& value) {
  const State& state = *open_.top().state;
  FieldValue field{value};
  if (!state.candidates.empty()) {
    const Candidate& candidate = state.candidates.front();
    const std::optional<schema::InstanceRules>& rules = schema_.elements[candidate.type].instance;
    field.is_nillable = rules && rules->nil == schema::Nil::kAllowed;
    field.has_simple_type = candidate.is_simple || open_.top().has(Mark::kDamaged);
  }
  keys_.supply(field);
}

Validator::Validator(const schema::Schema& schema, const Options& options)
    : schema_(&schema), options_(options) {}
Validator::Validator(Validator&&) noexcept = default;
Validator& Validator::operator=(Validator&&) noexcept = default;
Validator::~Validator() = default;

xml::Handler& Validator::begin(Diagnostics& diagnostics, Budget& budget) {
  if (engine_ == nullptr || engine_->is_overgrown()) {
    engine_ = std::make_unique<Engine>(*schema_, options_);
  }
  engine_->begin(diagnostics, budget);
  return *engine_;
}

std::vector<Diagnostic> Validator::validate_text(std::string_view document, Budget& budget) {
  const xml::Resolver no_files(
      {.system_catalogs = xml::SystemCatalogs::kIgnore, .trust = xml::Trust::kUntrusted});
  Diagnostics diagnostics;
  try {
    xml::parse(xml::Source::borrowed(document, "document"), begin(diagnostics, budget), no_files,
               budget);
  } catch (const SyntaxError& error) {
    diagnostics.report(error.diagnostic());
  } catch (const TooManyErrors&) {
    // The errors so far are the answer.
  }
  return diagnostics.kept();
}

std::vector<Diagnostic> validate_text(const schema::Schema& schema, std::string_view document,
                                      Budget& budget, const Options& options) {
  return Validator(schema, options).validate_text(document, budget);
}

}  // namespace hedge::validate
