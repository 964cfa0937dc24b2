// Evaluation and verdicts against libxml2's XPath, on random schemas, documents and expressions.
#include <gtest/gtest.h>
#include <libxml/parser.h>
#include <libxml/xpathInternals.h>

#include "random_schemas/languages.h"
#include "validate/validator.h"
#include "xpath/evaluation.h"
#include "xpath/queries.h"

namespace hedge::xpath {
namespace {

using testing::Choices;

std::vector<schema::PrefixBinding> test_prefixes() { return {{"t", "urn:t"}, {"n", "urn:n"}}; }

class Libxml2Document {
 public:
  explicit Libxml2Document(const std::string& text)
      : document_(xmlReadMemory(text.data(), static_cast<int>(text.size()), nullptr, nullptr,
                                XML_PARSE_NONET | XML_PARSE_NOWARNING | XML_PARSE_NOERROR),
                  xmlFreeDoc) {}

  [[nodiscard]] std::string string_of(const std::string& expression) const {
    const auto bytes = [](const std::string& text) {
      return reinterpret_cast<const xmlChar*>(text.c_str());
    };
    const std::shared_ptr<xmlXPathContext> context(xmlXPathNewContext(document_.get()),
                                                   xmlXPathFreeContext);
    context->node = reinterpret_cast<xmlNode*>(document_.get());
    for (const auto& [prefix, uri] : test_prefixes())
      xmlXPathRegisterNs(context.get(), bytes(prefix), bytes(uri));
    const std::shared_ptr<xmlXPathObject> value(
        xmlXPathEval(bytes("string(" + expression + ')'), context.get()), xmlXPathFreeObject);
    return value ? reinterpret_cast<const char*>(value->stringval) : "an error";
  }

 private:
  std::shared_ptr<xmlDoc> document_;
};

enum class Fragment : std::uint8_t { kNavigation, kAll };

// No step but `..` follows an attribute, since libxml2 leaves the content of an element out of what
// follows its attributes.
class ExpressionMaker {
 public:
  ExpressionMaker(Choices& choices, const testing::Language& language, Fragment fragment)
      : choices_(choices), is_xsd_(language.extension == "xsd"), fragment_(fragment) {}

  std::string absolute() {
    std::string text = among({"//", "//", "/", "/*/"}) + path(2);
    if (choices_.one_in(8)) text += " | //" + path(1);
    if (fragment_ == Fragment::kAll && choices_.one_in(10)) {
      text = '(' + text + ")[" + among({"1", "2", "last()"}) + ']';
    }
    return text;
  }

 private:
  std::string among(std::initializer_list<const char*> options) { return choices_.pick(options); }

  std::string path(int depth) {
    std::string text = step(depth);
    if (choices_.one_in(3)) text += among({"/", "/", "//"}) + step(depth - 1);
    return choices_.one_in(5) ? text + '/' + attribute() + among({"", "", "/.."}) : text;
  }

  std::string attribute() { return among({"@x", "@y", "@*"}); }

  std::string step(int depth) {
    std::string text = among({"", "", "", "", "descendant::", "descendant-or-self::", "parent::",
                              "ancestor::", "ancestor-or-self::", "self::", "following-sibling::",
                              "preceding-sibling::", "following::", "preceding::"});
    if (choices_.one_in(6)) {
      text += among({"text()", "node()", "n:*", "comment()"});
    } else {
      text += choices_.one_in(3) ? "*" : (is_xsd_ ? "t:" : "") + among({"a", "b", "c"});
    }
    while (depth > 0 && choices_.one_in(3)) text += '[' + condition(--depth) + ']';
    return text;
  }

  std::string condition(int depth) {
    switch (choices_.below(fragment_ == Fragment::kAll ? 10 : 5)) {
      case 0: return attribute();
      case 1: return path(depth);
      case 2: return "not(" + path(depth) + ')';
      case 3: return "not(" + attribute() + among({" or ", " and "}) + path(depth) + ')';
      case 4: return path(0) + among({" or ", " and "}) + among({"", "/*/", "//"}) + path(0);
      case 5:
        return among({"1", "2", "3", "last()", "last() - 1", "position() > 1",
                      "position() != last()", "last() = 2"});
      case 6: return "count(" + path(0) + ')' + among({" > 1", " = 2", " < 3", " mod 2 = 1"});
      case 7:
        return among({"", "not"}) + '(' + subject() +
               among({" = 'one'", " != '1'", " = ''", " > 1", " = 7", " != 1", " = @y"}) + ')';
      case 8:
        return among({"contains(", "starts-with("}) + subject() + among({", '1')", ", 'on')"});
      default:
        return among({"string-length(", "normalize-space(", "local-name(", "name(", "number("}) +
               subject() + among({")", ") = 1", ") = 'a'", ") != 'one'", ") > 2"});
    }
  }

  std::string subject() {
    return choices_.one_in(3) ? path(0) : among({".", "@x", "@y", "text()"});
  }

  Choices& choices_;
  bool is_xsd_;
  Fragment fragment_;
};

// One schema, with valid documents on which its verdicts are tried.
class Trial {
 public:
  Trial(const schema::Schema& schema, const std::vector<std::string>& probes)
      : queries_(schema, {.identity = compare::Regard::kIgnored}, test_prefixes(), "", budget_) {
    validate::Validator validator(schema, {validate::Identity::kIgnored});
    for (const std::string& text : probes) {
      if (validator.validate_text(text, budget_).empty())
        documents_.emplace_back(text, Libxml2Document(text));
    }
  }

  // These give nothing for a question that is too hard for a quick test.
  std::optional<Verdict> check_selection(const std::string& text) {
    return check([&] { return queries_.can_select(queries_.read(text, {})); }, Verdict::kNo,
                 "count(" + text + ") > 0");
  }

  std::optional<Verdict> check_containment(const std::string& inner, const std::string& outer) {
    return check(
        [&] { return queries_.is_contained(queries_.read(inner, {}), queries_.read(outer, {})); },
        Verdict::kYes, "count(" + inner + " | " + outer + ") > count(" + outer + ')');
  }

 private:
  // `shows` is true in the documents that refute `proof`.
  std::optional<Verdict> check(const std::function<Answer()>& ask, Verdict proof,
                               const std::string& shows) {
    budget_ = Budget({.states = 10'000});
    Answer answer;
    try {
      answer = ask();
    } catch (const LimitReached&) {
      return std::nullopt;
    }
    // For libxml2 the root does not precede a comment that comes after it.
    const bool misleads =
        answer.witness.ends_with("-->\n") && shows.find("preceding::") != std::string::npos;
    if (!answer.witness.empty() && !misleads) {
      EXPECT_EQ(Libxml2Document(answer.witness).string_of(shows), "true") << shows << '\n'
                                                                          << answer.witness;
    }
    for (const auto& [text, document] : documents_) {
      EXPECT_TRUE(answer.verdict != proof || document.string_of(shows) == "false") << shows << '\n'
                                                                                   << text;
    }
    return answer.verdict;
  }

  Budget budget_;
  Queries queries_;
  std::vector<std::pair<std::string, Libxml2Document>> documents_;
};

void check_verdicts(const testing::Language& language, std::size_t runs) {
  std::map<Verdict, std::size_t> verdicts;
  testing::check_property(runs, [&](Choices& choices) {
    testing::Genome genome(choices);
    const std::string source = language.random_schema(genome);
    Diagnostics diagnostics;
    const auto schema = testing::read_schema(language.extension, source, diagnostics);
    if (!schema) return;
    SCOPED_TRACE(source);
    Trial trial(*schema, testing::probe_documents(*schema, language, choices));
    for (const Fragment fragment : {Fragment::kNavigation, Fragment::kAll}) {
      ExpressionMaker maker(choices, language, fragment);
      const std::string first = maker.absolute();
      const std::string second = maker.absolute();
      SCOPED_TRACE(first);
      SCOPED_TRACE(second);
      for (const std::optional<Verdict> verdict :
           {trial.check_selection(first), trial.check_selection(second),
            trial.check_containment(first, second)}) {
        ++verdicts[verdict.value_or(Verdict::kUndecided)];
        EXPECT_TRUE(fragment == Fragment::kAll || verdict != Verdict::kUndecided);
      }
    }
  });
  EXPECT_GT(std::min(verdicts[Verdict::kYes], verdicts[Verdict::kNo]),
            2 * verdicts[Verdict::kUndecided]);
}

TEST(Verdicts, AgreeWithLibxml2UnderDtds) { check_verdicts(testing::dtd_language(), 8); }
TEST(Verdicts, AgreeWithLibxml2UnderXmlSchemas) { check_verdicts(testing::xsd_language(), 4); }
TEST(Verdicts, AgreeWithLibxml2UnderRelaxNg) { check_verdicts(testing::relaxng_language(), 8); }

void expect_same_value(const std::string& text) {
  const std::string document =
      "<!--c--><a x='1' xml:lang='en-GB' xmlns:n='urn:n'>one<b y=' 7 '><c>1</c><c "
      "x='one'>2.5</c></b>"
      "<?p q?><n:a><b/><!--d-->été<a y='1' x='1'><c/> </a></n:a><b>1</b></a>";
  Budget budget;
  Prefixes prefixes;
  for (const auto& [prefix, uri] : test_prefixes()) prefixes.bind(prefix, uri);
  const TypedExpression expression = check_types(parse(text, prefixes, {}, budget));
  const Tree tree(document, NamespaceNodes::kIncluded, budget);
  EXPECT_EQ(to_string(evaluate(expression, expression.top, tree, Tree::kDocument, budget), tree),
            Libxml2Document(document).string_of(text))
      << text;
}

TEST(Evaluation, AgreesWithLibxml2) {
  for (const char* text : {"substring('12345', 1.5, 2.6)",
                           "substring(//n:a, 2)",
                           "substring('12345', 0 div 0, 3)",
                           "substring('12345', -42, 1 div 0)",
                           "translate(//n:a, 'ét', 'e')",
                           "round(-2.5) + round(2.5)",
                           "1 div round(-0.2)",
                           "concat(floor(-1.5), ceiling(1.2), 5 mod -2, true())",
                           "sum(//b/c)",
                           "substring-before('a/b/c', '/')",
                           "substring-after('a/b/c', '/')",
                           "count(//*[lang('EN')])",
                           "count(//namespace::*)",
                           "name(//n:*)",
                           "namespace-uri(//@xml:lang)",
                           "//processing-instruction('p')",
                           "//comment()",
                           "//c = //b",
                           "//c != //c",
                           "//z = false()",
                           "'2' < '10'",
                           "1 = true()",
                           "number('1.')",
                           "number('+1')",
                           "-//@y * 2",
                           "3 > 2 > 1",
                           "8 - 4 - 2"}) {
    expect_same_value(text);
  }
  testing::check_property(150, [](Choices& choices) {
    const std::string path =
        ExpressionMaker(choices, testing::dtd_language(), Fragment::kAll).absolute();
    expect_same_value("concat(count(" + path + "), name(" + path + "), " + path + ')');
  });
}

}  // namespace
}  // namespace hedge::xpath
