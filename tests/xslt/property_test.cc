// Random stylesheets, whose analysis is held against what libxslt makes of random inputs.

#include "support/property.h"

#include <array>

#include "base/unicode.h"
#include "compare/examples.h"
#include "fixture.h"
#include "support/case_file.h"
#include "xslt/machine.h"
#include "xslt/results.h"

namespace hedge::xslt {
namespace {

using testing::Choices;

constexpr std::array kInputSchemas{
    R"(start = element r { a*, b? }  b = element b { attribute k { string "x" | string "y" }?, text }
       a = element a { attribute k { string "x" | string "y" }, attribute n { xsd:byte }?, (b | c)*, a? }
       c = element c { xsd:byte })",
    R"(start = element r { attribute n { xsd:byte }?, (a & b? & c+) }  c = element c { "x" | "y" }
       a = element a { mixed { (a | b)* } }  b = element b { (attribute k { text } | c), c? })",
    R"(start = element r { (a, b)+ | c }  a = element a { attribute * { string "x" }*, c? }
       b = element b { c, a?, c }  c = element c { attribute k { string "y" }?, empty })",
};

// Lax enough for many stylesheets, each in its own way.
constexpr std::array kOutputSchemas{
    R"(start = any  any = element * { attribute * { text }*, mixed { any* } })",
    R"(start = any  any = element * - q { attribute * - k { text }*, attribute k { "x" | "y" }?, mixed { any* } })",
    R"(start = element r { attribute * { text }*, any+ }  any = element * { attribute * { text }*, mixed { any* } })",
    R"(start = any  any = element * { attribute * { text }*, (text | (other*, element a { any }?, other*) | any+) }
       other = element * - a { attribute * { text }*, mixed { any* } })",
};

// A few stylesheets would take long, and are given up.
constexpr Limits kModest{.states = 100'000};

class StylesheetDice {
 public:
  explicit StylesheetDice(Choices& choices) : choices_(choices) {}

  std::string templates() {
    std::string text =
        among({"", "<x:strip-space elements='*'/>", "<x:strip-space elements='a'/>"});
    text += among({"IDENTITY", ""});
    text +=
        "<x:key name='k' match='a | b' use='@k'/><x:template name='t'><x:param name='v' "
        "select='c'/>" +
        body(1, Calls::kNone) + "</x:template>";
    text += "<x:template match='/'><r><x:for-each select='*'>" + scoped(2) +
            "</x:for-each></r></x:template>";
    for (std::size_t count = choices_.below(4); count > 0; --count) {
      text += "<x:template match=\"" + pattern() + '"' + mode() + " priority='" +
              std::to_string(count) + "'>";
      text += scoped(2) + "</x:template>";
    }
    return text;
  }

 private:
  enum class Calls : std::uint8_t { kNone, kAllowed };

  std::string among(std::initializer_list<const char*> options) { return choices_.pick(options); }
  std::string mode() { return among({"", "", " mode='m'"}); }
  std::string name() { return among({"a", "b", "c", "*", "node()", "text()"}); }

  std::string pattern() {
    std::string text = among({"", "", "r/", "a/", "a//", "*[@k]/", "*[c]//", "/*/", "*[1]/"});
    text += choices_.one_in(6) ? among({"@k", "@*", "@k[. = 'x']"}) : step(1);
    return text;
  }

  std::string step(int depth) {
    std::string text = name();
    while (depth > 0 && choices_.one_in(3)) text += '[' + test(depth - 1, "current()") + ']';
    // Patterns may not call current().
    return text.find("current()") == std::string::npos || is_in_body_ ? text : "a[1]";
  }

  std::string downward_path(int depth) {
    std::string first = step(depth);
    // libxml2 2.9 puts texts and elements out of order when it merges them from several levels.
    const std::string deep = first.starts_with("node()") ? "*" : first;
    switch (choices_.below(9)) {
      case 1: return first + '/' + step(depth);
      case 2: return first + " | " + step(depth);
      case 3: return ".//" + deep;
      case 4: return "(.//" + deep + ')' + among({"[1]", "[last()]", "[2]"});
      case 5: return "descendant::" + first;
      default: return first;
    }
  }

  std::string path(int depth, const char* outer) {
    if (!choices_.one_in(2)) return downward_path(depth);
    if (choices_.one_in(4)) return outer + among({"", "/c", "/@k"});
    return among({"@k", ".", "@n", "..", "../@k", "../c", "ancestor::a", "ancestor::*[1]/@k",
                  "/r/b", "//c", "following-sibling::*", "preceding-sibling::c",
                  "preceding-sibling::*[1]", "following::c[1]", "key('k', 'x')", "*/@k",
                  "ancestor-or-self::a/c"});
  }

  std::string test(int depth, const char* outer) {
    std::string subject = path(depth, outer);
    switch (choices_.below(10)) {
      case 1: return "not(" + subject + ')';
      case 2: return '(' + subject + ')' + among({" = 'x'", " != 'x'", " > 0", " = 1", " = ''"});
      case 3:
        return among({"1", "last()", "position() = 1", "position() != last()", "position() > 2"});
      case 4: return "count(" + subject + ')' + among({" = 1", " > 1", " &lt; 3", " mod 2"});
      case 5: return "normalize-space(" + subject + ')' + among({"", " = 'x'"});
      case 6: return "string-length(" + subject + ')' + among({" > 0", " = 1"});
      case 7: return subject + among({" and ", " or "}) + test(0, outer);
      case 8: return among({"self::a", "name() = 'b'", "contains(., 'x')", "last() = 1"});
      default: return subject;
    }
  }

  std::string value() {
    std::string subject = path(1, "$v");
    switch (choices_.below(8)) {
      case 1: return "normalize-space(" + subject + ')';
      case 2: return "count(" + subject + ')';
      case 3: return "concat('-', " + subject + ')';
      case 4:
        return among(
            {"position()", "local-name()", "'x'", "boolean(c)", "translate(@k, 'x', 'y')"});
      default: return subject;
    }
  }

  std::string scoped(int depth) {
    is_in_body_ = true;
    const std::string text = "<x:variable name='v' select=\"" + path(0, ".") + "\"/>";
    return text + body(depth, Calls::kAllowed);
  }

  std::string body(int depth, Calls calls) {
    const bool was_in_body = std::exchange(is_in_body_, true);
    std::string text;
    for (std::size_t count = choices_.between(1, 2); count > 0; --count)
      text += instruction(depth, calls);
    is_in_body_ = was_in_body && depth < 2;
    return text;
  }

  std::string attributes() {
    switch (choices_.below(6)) {
      case 1: return "<x:copy-of select='@*'/>";
      case 2: return "<x:attribute name='k'><x:value-of select=\"" + value() + "\"/></x:attribute>";
      case 3:
        return "<x:copy-of select='@k'/><x:if test='not(@k)'><x:attribute "
               "name='k'>y</x:attribute></x:if>";
      default: return "";
    }
  }

  std::string instruction(int depth, Calls calls) {
    const auto inside = [&](const std::string& start, const std::string& end) {
      return start + body(depth - 1, calls) + end;
    };
    switch (choices_.below(depth > 0 ? 11 : 5)) {
      case 0: return "<x:apply-templates select=\"" + downward_path(1) + '"' + mode() + "/>";
      case 1: return among({"<p/>", "<q/>", "<a/>", "x", "<x:text> </x:text>"});
      case 2: return "<x:value-of select=\"" + value() + "\"/>";
      case 3: return "<x:copy-of select=\"" + downward_path(1) + "\"/>";
      case 4:
        if (calls == Calls::kNone) return "<p/>";
        return "<x:call-template name='t'><x:with-param name='v' select=\"" + path(1, "$v") +
               "\"/></x:call-template>";
      case 5: return inside("<p>" + attributes(), "</p>");
      case 6: return inside("<x:copy>", "</x:copy>");
      case 7: return inside("<x:if test=\"" + test(1, "$v") + "\">", "</x:if>");
      case 8: return inside("<x:for-each select=\"" + downward_path(1) + "\">", "</x:for-each>");
      case 9:
        return "<x:for-each select=\"" + path(1, "$v") + "\"><q k='{local-name()}'/></x:for-each>";
      default:
        return inside(
            inside("<x:choose><x:when test=\"" + test(1, "$v") + "\">", "</x:when><x:otherwise>"),
            "</x:otherwise></x:choose>");
    }
  }

  Choices& choices_;
  bool is_in_body_ = false;
};

class Property : public XsltTest {
 protected:
  Property() {
    constexpr std::size_t kSamples = 12;
    for (const char* text : kInputSchemas) {
      Sampled& own = inputs.emplace_back(Sampled{load(folder.write("in.rnc", text))});
      own.documents = compare::random_documents(own.schema, kSamples, 1, budget);
      for (std::size_t index = 0; index < kSamples; ++index) {
        own.documents.push_back(without_indentation(own.documents[index]));
        own.with_comments.push_back(with_comments(own.documents[index], index));
      }
    }
  }

  static std::string without_indentation(const std::string& document) {
    std::string text;
    for (const std::string& line : testing::lines_of(document)) text += trim_space(line);
    return text;
  }

  // Before some end tags, or a character earlier.
  static std::string with_comments(std::string text, std::size_t seed) {
    for (std::size_t at = text.size(); (at = text.rfind("</", at - 1)) != std::string::npos;
         ++seed) {
      const bool can_cut = std::isalnum(static_cast<unsigned char>(text[at - 1])) != 0;
      if (seed % 3 != 0) text.insert(can_cut ? at - 1 : at, "<!--x-->");
    }
    return text;
  }

  struct Sampled {
    schema::Schema schema;
    std::vector<std::string> documents;
    std::vector<std::string> with_comments;
  };

  void expect_no_failure(const Stylesheet& sheet, const Sampled& input,
                         const schema::Schema& output, Regard comments) {
    Trial trial(sheet, input.schema, output, validate::Identity::kChecked, budget);
    ASSERT_TRUE(trial.is_ready());
    for (const std::string& document :
         comments == Regard::kCounted ? input.with_comments : input.documents) {
      const std::optional<Counterexample> found = trial.refute(document);
      ASSERT_FALSE(found) << found->failure.message << '\n'
                          << document << found->output.value_or("");
    }
  }

  std::vector<Sampled> inputs;
};

// This tests every stylesheet, and against the tightest schema that it could be proved safe for.
TEST_F(Property, EveryOutputIsAmongThoseThatWereForeseen) {
  std::size_t tested = 0;
  testing::check_property(20, [&](Choices& choices) {
    const Sampled& input = inputs[choices.below(inputs.size())];
    const Regard comments = choices.one_in(3) ? Regard::kCounted : Regard::kIgnored;
    const std::string text = stylesheet_of(StylesheetDice(choices).templates());
    SCOPED_TRACE(text);
    budget = Budget(kModest);
    Stylesheet sheet = read(text, first_error);
    InputSchema schema(input.schema, Regard::kCounted, Regard::kCounted, budget);
    Outputs outputs(sheet, schema, comments, budget);
    try {
      Machine(outputs).run();
      const Results results = describe_results(outputs, input.schema);
      if (!outputs.hazards.empty()) return;
      expect_no_failure(sheet, input, results.schema, comments);
      ++tested;
    } catch (const LimitReached&) {
      return;
    }
  });
  EXPECT_GT(tested, 12U);
}

TEST_F(Property, NoSampledInputBreaksASafeStylesheet) {
  std::map<Verdict, std::size_t> verdicts;
  testing::check_property(20, [&](Choices& choices) {
    const Sampled& input = inputs[choices.below(inputs.size())];
    const schema::Schema output = load(folder.write("out.rnc", choices.pick(kOutputSchemas)));
    const std::string text = stylesheet_of(StylesheetDice(choices).templates());
    SCOPED_TRACE(text);
    budget = Budget();
    Stylesheet sheet = read(text, first_error);
    Budget modest(kModest);
    const Result result = check(sheet, input.schema, output, {}, modest);
    ++verdicts[result.verdict];
    if (result.verdict == Verdict::kSafe) expect_no_failure(sheet, input, output, Regard::kIgnored);
  });
  EXPECT_GT(verdicts[Verdict::kSafe], 5U);
  EXPECT_GT(verdicts[Verdict::kUnsafe], 1U);
}

}  // namespace
}  // namespace hedge::xslt
