#include "typecheck/typecheck.h"

#include <set>

#include "compare/examples.h"
#include "compare/repair.h"
#include "compare/writer.h"
#include "schema/editing.h"
#include "schema/namespaces.h"
#include "typecheck/domain.h"
#include "typecheck/search.h"
#include "validate/validator.h"

namespace hedge::typecheck {
namespace {

using compare::Regard;
using schema::Schema;

// A transducer reads and writes names in namespaces, so a DTD's names are expanded.
class NamespacedSchema {
 public:
  explicit NamespacedSchema(const Schema& original) : original_(original) {
    if (original.name_matching == schema::NameMatching::kLiteral) {
      expansion_ = schema::with_expanded_names(original);
    }
  }

  [[nodiscard]] const Schema& schema() const { return expansion_ ? expansion_->schema : original_; }
  [[nodiscard]] compare::Spelling spelling() const {
    return {&original_, expansion_ ? &*expansion_ : nullptr, {}};
  }

 private:
  const Schema& original_;
  std::optional<schema::ExpandedSchema> expansion_;
};

validate::Options validator_options(Regard identity) {
  return {
      identity == Regard::kCounted ? validate::Identity::kChecked : validate::Identity::kIgnored,
      1};
}

class Checker {
 public:
  Checker(const Transducer& transducer, const Schema& input, const Schema& output,
          const Options& options, Budget& budget, Diagnostics& doubts)
      : transducer_(transducer),
        options_(options),
        budget_(budget),
        doubts_(doubts),
        original_input_(input),
        input_(input),
        output_(output),
        input_validator_(input, validator_options(options.identity)),
        output_validator_(output_.schema(), validator_options(options.identity)),
        vocabulary_(budget),
        input_grammar_(input_.schema(), options.xsi_type, vocabulary_, budget),
        output_grammar_(output_.schema(), Regard::kCounted, vocabulary_, budget),
        builder_(input_grammar_, options.identity) {}

  // An input that has no output.
  std::optional<Counterexample> check_domain() {
    const compare::Comparison comparison = compare::check_inclusion(
        original_input_, domain_of(transducer_, budget_),
        {.xsi_type = options_.xsi_type, .identity = options_.identity}, budget_);
    for (const Diagnostic& doubt : comparison.doubts) doubts_.report(doubt);
    if (comparison.changes.empty()) return std::nullopt;
    std::optional<Counterexample> found = try_input(comparison.changes.front().witness, nullptr);
    if (!found) report_unconfirmed();
    return found;
  }

  // An input that has an invalid output.
  std::optional<Counterexample> check_outputs(const std::vector<Diagnostic>& all_doubts) {
    constexpr int kMostSuspects = 50;
    Workshop workshop{input_grammar_, output_grammar_, options_.xsi_type, budget_, doubts_};
    Search search(transducer_, workshop);
    for (int count = 0; count < kMostSuspects; ++count) {
      std::optional<Search::Suspect> suspect = search.next_suspect();
      if (!suspect) {
        audit(workshop.bookkeeper, search.ledgers(), all_doubts);
        break;
      }
      compare::repair_identities(suspect->input, builder_);
      const std::string text =
          compare::write_document(suspect->input, input_grammar_, input_.spelling());
      if (std::optional<Counterexample> found = try_input(text, &suspect->run)) return found;
      report_unconfirmed();
    }
    return std::nullopt;
  }

  // Where a proof has failed, some documents may still settle the question.
  std::optional<Counterexample> try_samples() {
    constexpr std::size_t kSamples = 100;
    for (const std::string& text :
         compare::random_documents(original_input_, kSamples, 1, budget_)) {
      if (options_.xsi_type == Regard::kIgnored && text.find(":type=") != std::string::npos)
        continue;
      if (std::optional<Counterexample> found = try_input(text, nullptr)) return found;
    }
    return std::nullopt;
  }

 private:
  void audit(const Bookkeeper& bookkeeper, const std::vector<Bookkeeper::Entry>& ledgers,
             const std::vector<Diagnostic>& all_doubts) {
    bookkeeper.audit_qnames(ledgers, transducer_, doubts_);
    if (options_.identity == Regard::kIgnored) return;
    const bool is_structure_proved = all_doubts.empty();
    bookkeeper.audit_identity(ledgers, builder_, doubts_);
    if (is_structure_proved && !all_doubts.empty()) {
      doubts_.note({}, "proved-without-identity",
                   "apart from identity constraints, every output is valid; --ignore-identity asks "
                   "just that");
    }
  }

  // Runs the transducer and the validator, which share no reasoning with the search.
  std::optional<Counterexample> try_input(const std::string& text, const Plan* proposal) {
    const std::vector<Diagnostic> input_errors = input_validator_.validate_text(text, budget_);
    if (!input_errors.empty()) {
      obstacle_ = "the input that was tried is invalid: " + input_errors.front().message;
      return std::nullopt;
    }
    const xml::Resolver nothing(
        {.system_catalogs = xml::SystemCatalogs::kIgnore, .trust = xml::Trust::kUntrusted});
    const xml::Tree document(xml::Source::borrowed(text, "input"), nothing, budget_);
    const std::variant<Plan, Diagnostic> run =
        proposal != nullptr && is_run(*proposal, transducer_, document.root(), budget_)
            ? *proposal
            : find_plan(transducer_, document.root(), budget_);
    if (const auto* failure = std::get_if<Diagnostic>(&run))
      return Counterexample{text, {}, *failure};
    // The declarations of unparsed entities carry over.
    const std::string doctype =
        text.starts_with("<!DOCTYPE") ? text.substr(0, text.find("]>\n") + 3) : "";
    const std::string output =
        doctype + write_output(std::get<Plan>(run), transducer_, document.root(), budget_);
    const std::vector<Diagnostic> errors = output_validator_.validate_text(output, budget_);
    if (!errors.empty()) return Counterexample{text, output, errors.front()};
    obstacle_ =
        "the output that was tried is valid. This happens where a rule joins several texts "
        "into one that must be of a datatype";
    return std::nullopt;
  }

  void report_unconfirmed() {
    doubts_.warning({transducer_.source}, "unconfirmed-failure",
                    "the transducer is neither shown to be safe nor to fail: " + obstacle_);
  }

  const Transducer& transducer_;
  const Options& options_;
  Budget& budget_;
  Diagnostics& doubts_;
  const Schema& original_input_;
  NamespacedSchema input_;
  NamespacedSchema output_;
  validate::Validator input_validator_;
  validate::Validator output_validator_;
  compare::Vocabulary vocabulary_;
  compare::Grammar input_grammar_;
  compare::Grammar output_grammar_;
  compare::Builder builder_;
  std::string obstacle_;
};

}  // namespace

Result check(const Transducer& transducer, const Schema& input, const Schema& output,
             const Options& options, Budget& budget) {
  Schema restricted = input;
  if (options.root) schema::restrict_roots(restricted, *options.root);
  Result result;
  std::set<std::string> known;
  Diagnostics doubts([&](const Diagnostic& doubt) {
    if (known.insert(to_string(doubt)).second) result.doubts.push_back(doubt);
  });
  try {
    Checker checker(transducer, restricted, output, options, budget, doubts);
    result.counterexample = checker.check_domain();
    if (!result.counterexample) result.counterexample = checker.check_outputs(result.doubts);
    if (!result.counterexample && !result.doubts.empty())
      result.counterexample = checker.try_samples();
  } catch (const LimitReached& limit) {
    doubts.report(limit.diagnostic());
  }
  if (result.counterexample) result.doubts.clear();
  result.verdict = result.counterexample   ? Verdict::kUnsafe
                   : result.doubts.empty() ? Verdict::kSafe
                                           : Verdict::kUndecided;
  return result;
}

}  // namespace hedge::typecheck
