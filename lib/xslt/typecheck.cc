#include "xslt/typecheck.h"

#include <algorithm>
#include <memory>
#include <set>
#include <unordered_set>

#include "base/source_order.h"
#include "schema/editing.h"
#include "xslt/machine.h"
#include "xslt/suspects.h"

namespace hedge::xslt {
namespace {

// One run of the stylesheet on the input schema.
struct Analysis {
  Analysis(Stylesheet& sheet, InputSchema& input, Regard comments, Budget& budget)
      : outputs(sheet, input, comments, budget) {}

  Outputs outputs;
  std::vector<Suspect> suspects;
};

std::vector<Diagnostic> in_source_order(std::vector<Diagnostic> found) {
  Diagnostics sorted;
  report_in_source_order(std::move(found), sorted);
  return sorted.kept();
}

class Checker {
 public:
  Checker(Stylesheet& sheet, const schema::Schema& input, const schema::Schema& output,
          const Options& options, Budget& budget, Result& result)
      : sheet_(sheet),
        input_(input, options.xsi_type, options.identity, budget),
        output_(output),
        options_(options),
        budget_(budget),
        result_(result) {}

  // Comments seldom matter, so one analysis that allows for them usually settles it.
  void run() {
    const std::unique_ptr<Analysis> with_comments = transform_all(Regard::kCounted);
    std::unique_ptr<Analysis> analysis;
    // Wildcards make the results large and slow to judge, and a failure likely.
    if (!recipes_through_wildcards(with_comments->outputs).empty()) {
      analysis = transform_all(Regard::kIgnored);
      if (refute_through_wildcards(analysis->outputs)) return;
    }
    if (!has_suspects(*with_comments)) return;
    if (!analysis) analysis = transform_all(Regard::kIgnored);
    if (has_suspects(*analysis) && refute(*analysis)) return;
    if (options_.comments == Regard::kCounted) {
      if (!refute(*with_comments)) report_doubts(*with_comments);
    } else if (!analysis->suspects.empty()) {
      report_doubts(*analysis);
    } else {
      Diagnostic doubt = with_comments->suspects.front().doubt;
      doubt.rule = "comments-matter";
      doubt.message = "with comments or processing instructions in the input, " + doubt.message +
                      "; --count-comments takes such inputs into account";
      result_.warnings.push_back(std::move(doubt));
    }
  }

 private:
  std::unique_ptr<Analysis> transform_all(Regard comments) {
    auto analysis = std::make_unique<Analysis>(sheet_, input_, comments, budget_);
    Machine machine(analysis->outputs);
    machine.run();
    if (comments == Regard::kCounted) result_.warnings = machine.warnings();
    if (comments == Regard::kCounted) warn_of_html(analysis->outputs);
    return analysis;
  }

  bool has_suspects(Analysis& analysis) {
    analysis.suspects = find_suspects(analysis.outputs, output_, options_.identity);
    return !analysis.suspects.empty();
  }

  void warn_of_html(Outputs& outputs) {
    const auto is_html = [&](LetterId own) {
      return outputs.part(own).kind == Kind::kElement &&
             outputs.part(own).names == NameClass::of({"", "html"});
    };
    const Method method = sheet_.output.method;
    if (method == Method::kHtml ||
        (method == Method::kDefault &&
         outputs.words.mentions(outputs.content_of(outputs.document), is_html))) {
      result_.warnings.push_back(
          {Severity::kWarning, method == Method::kHtml ? sheet_.output.position : sheet_.position(),
           "html-method",
           "the result is checked as a tree, but it is written as HTML, which is not "
           "XML; <xsl:output method=\"xml\"/> would change that"});
    }
  }

  void report_doubts(const Analysis& analysis) {
    for (const Suspect& suspect : analysis.suspects) result_.doubts.push_back(suspect.doubt);
    result_.doubts = in_source_order(std::move(result_.doubts));
    const auto is_about_identity = [](const Diagnostic& doubt) {
      return doubt.rule == "undecided-identity";
    };
    const bool is_proved_otherwise =
        std::all_of(result_.doubts.begin(), result_.doubts.end(), is_about_identity);
    result_.doubts.push_back(
        {Severity::kNote,
         {},
         "unconfirmed",
         trial_->is_ready()
             ? "none of the " + std::to_string(tried_.size()) + " inputs that were tried fails"
             : "no input could be tried, since libxslt rejects the stylesheet"});
    if (!is_proved_otherwise) return;
    result_.doubts.push_back({Severity::kNote,
                              {},
                              "proved-without-identity",
                              "apart from identity constraints, every output is valid; "
                              "--ignore-identity asks just that"});
  }

  bool try_recipe(InputMaker& maker, const Recipe& recipe, const Variation& variation) {
    const std::string document = maker.make(recipe, variation);
    if (document.empty() || !tried_.insert(Hash()(document)).second) return false;
    bytes_tried_ += document.size();
    result_.counterexample = trial_->refute(document);
    if (!result_.counterexample) return false;
    result_.counterexample = trial_->shrink(*result_.counterexample);
    return true;
  }

  bool can_try() {
    const bool counts_identity = options_.identity == Regard::kCounted;
    if (!trial_) {
      trial_.emplace(sheet_, input_.original, output_,
                     counts_identity ? validate::Identity::kChecked : validate::Identity::kIgnored,
                     budget_);
    }
    return trial_->is_ready();
  }

  bool refute_through_wildcards(Outputs& outputs) {
    if (!can_try()) return false;
    InputMaker maker(outputs.input, outputs.words);
    return std::ranges::any_of(recipes_through_wildcards(outputs),
                               [&](const Recipe& recipe) { return try_recipe(maker, recipe, {}); });
  }

  // Tries the smallest input of each recipe, then larger and more random ones.
  bool refute(Analysis& analysis) {
    constexpr std::size_t kMostPlainTrials = 600;
    constexpr std::size_t kRandomTrials = 1000;
    constexpr std::size_t kMostExtraNodes = 40;
    constexpr std::size_t kMostBytes = 20'000'000;
    if (!can_try()) return false;
    Recipe any_input;
    any_input.wishes.add({analysis.outputs.input.root()});
    std::vector<const Recipe*> recipes;
    for (std::size_t round = 0, before = SIZE_MAX;
         std::exchange(before, recipes.size()) != recipes.size(); ++round) {
      for (const Suspect& suspect : analysis.suspects) {
        if (round < suspect.recipes.size()) recipes.push_back(&suspect.recipes[round]);
      }
    }
    recipes.resize(std::min(recipes.size(), kMostPlainTrials));
    recipes.push_back(&any_input);
    InputMaker maker(analysis.outputs.input, analysis.outputs.words);
    for (const Recipe* recipe : recipes) {
      if (try_recipe(maker, *recipe, {}) ||
          try_recipe(maker, *recipe, {.is_indented = false, .cuts_values = true}))
        return true;
      if (bytes_tried_ > kMostBytes) return false;
    }
    for (std::size_t count = 0; count < kRandomTrials && bytes_tried_ <= kMostBytes; ++count) {
      // The likeliest recipes get half of the turns.
      const std::size_t among =
          count % 4 < 2 ? std::min(recipes.size(), analysis.suspects.size()) : recipes.size();
      const Recipe& recipe = count % 7 == 0 ? any_input : *recipes[count / 4 % among];
      if (try_recipe(maker, recipe,
                     {1 + count * kMostExtraNodes / kRandomTrials, count % 2 == 0, count % 3 == 0}))
        return true;
    }
    return false;
  }

  Stylesheet& sheet_;
  InputSchema input_;
  const schema::Schema& output_;
  const Options& options_;
  Budget& budget_;
  Result& result_;
  std::optional<Trial> trial_;
  std::unordered_set<std::size_t> tried_;
  std::size_t bytes_tried_ = 0;
};

}  // namespace

Result check(Stylesheet& sheet, const schema::Schema& input, const schema::Schema& output,
             const Options& options, Budget& budget) {
  schema::Schema restricted = input;
  if (options.root) schema::restrict_roots(restricted, *options.root);
  Result result;
  try {
    Checker(sheet, restricted, output, options, budget, result).run();
  } catch (const LimitReached& limit) {
    result.doubts.push_back(limit.diagnostic());
  }
  result.warnings = in_source_order(std::move(result.warnings));
  result.verdict = result.counterexample   ? Verdict::kUnsafe
                   : result.doubts.empty() ? Verdict::kSafe
                                           : Verdict::kUndecided;
  return result;
}

}  // namespace hedge::xslt
