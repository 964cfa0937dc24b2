// The parser's lazy positions against those that a writer notes as it writes a document.
#include <gtest/gtest.h>

#include <array>
#include <vector>

#include "base/unicode.h"
#include "support/property.h"
#include "xml/transcript.h"

namespace hedge::xml {
namespace {

using testing::Choices;

// Notes a position for each tag, attribute and `@` in text, and at each end the element's start.
class PositionLog : public Transcript {
 public:
  // Skipped questions make the later ones count over more text.
  explicit PositionLog(std::size_t period = 1) : period_(period) {}

  std::vector<std::string> positions;

  void start_element(const StartTag& tag) override {
    note([&] { return context().position(); });
    for (std::size_t index = 0; index < tag.namespaces.size(); ++index) {
      note([&] { return context().namespace_position(index); });
    }
    for (std::size_t index = 0; index < tag.attributes.size(); ++index) {
      note([&] { return context().attribute_position(index); });
    }
  }
  void end_element() override {
    note([&] { return context().position(); });
    note([&] { return context().element_position(); });
  }
  void text(std::string_view piece, TextKind /*kind*/) override {
    for (std::size_t offset = 0; offset < piece.size(); ++offset) {
      if (piece[offset] == '@') note([&] { return context().text_position(offset); });
    }
  }

 private:
  template <class Ask>
  void note(Ask ask) {
    if (asked_++ % period_ == 0) positions.push_back(to_string(ask()));
  }

  std::size_t period_;
  std::size_t asked_ = 0;
};

class RandomDocument {
 public:
  explicit RandomDocument(Choices& choices) : choices_(choices) {
    if (choices.one_in(2)) write("<?xml version='1.0'\r\n?><!DOCTYPE é [\n<!--é-->]>");
    start_element();
    for (std::size_t steps = choices.below(40); steps > 0; --steps) step();
    while (!open_.empty()) end_element();
  }

  std::string text;
  std::vector<std::string> positions;

 private:
  void write(std::string_view piece) {
    for (std::size_t offset = 0; offset < piece.size();) {
      const char32_t character = decode_utf8(piece, offset);
      column_ = character == '\n' ? 1 : column_ + 1;
      line_ += character == '\n' ? 1 : 0;
    }
    text += piece;
  }
  [[nodiscard]] std::string here() const { return to_string({SourceName("doc"), line_, column_}); }
  void write_noted(std::string_view piece) {
    positions.push_back(here());
    write(piece);
  }
  void write_filler() {
    const std::array<std::string_view, 5> fillers{"x", "\n", "é東", " \r\n", "𝄞>"};
    write(repeat(choices_.pick(fillers), choices_.pick(std::array{0U, 1U, 3U, 200U, 9000U})));
  }

  void start_element() {
    open_.push_back(here());
    write_noted("<é");
    for (const std::string_view name : {"xmlns:p", "a", "ü"}) {
      if (!choices_.one_in(3)) continue;
      write(choices_.one_in(2) ? "\n  " : " ");
      write_noted(name);
      write(" = '\"x");
      write_filler();
      write("'");
    }
    write(">");
  }
  void end_element() {
    write_noted("</é\n>");
    positions.push_back(open_.back());
    open_.pop_back();
  }

  void step() {
    const std::size_t kind = choices_.below(6);
    if (kind == 0) return write_filler();
    if (kind == 1) return write_noted(choices_.one_in(3) ? "&#64;" : "@");
    if (kind == 2) return start_element();
    if (kind == 3 && open_.size() > 1) return end_element();
    write(kind == 4 ? "<![CDATA[<" : "<!--<");
    write_filler();
    if (kind == 4) write_noted("@");
    write(kind == 4 ? "]]>" : "-->");
  }

  Choices& choices_;
  std::vector<std::string> open_;
  std::uint64_t line_ = 1;
  std::uint64_t column_ = 1;
};

std::vector<std::string> positions_in(std::string_view document, const Files& files = {},
                                      std::size_t period = 1) {
  PositionLog log(period);
  Budget budget;
  parse(Source::borrowed(document, "doc"), log, resolver_of(files), budget);
  return log.positions;
}

TEST(Positions, AreThoseAtWhichTheDocumentWasWritten) {
  testing::check_property(100, [](Choices& choices) {
    const RandomDocument document(choices);
    const std::size_t period = choices.between(1, 7);
    std::vector<std::string> expected;
    for (std::size_t index = 0; index < document.positions.size(); index += period) {
      expected.push_back(document.positions[index]);
    }
    EXPECT_EQ(positions_in(document.text, {}, period), expected);
    PositionLog pushed(period);
    push_in_chunks(document.text, choices.pick(std::array{100000U, 4093U, 257U}), pushed);
    EXPECT_EQ(pushed.positions, expected);
  });
}

TEST(Positions, GoBeyondSixteenBits) {
  const std::string document = "<a>" + repeat("\n", 70000) + repeat("é", 70000) + "</a>";
  EXPECT_EQ(positions_in(document),
            (std::vector<std::string>{"doc:1:1", "doc:70001:70001", "doc:1:1"}));
}

TEST(Positions, AreInExternalEntitiesAndAtReferencesToInternalOnes) {
  EXPECT_EQ(positions_in("<!DOCTYPE a [<!ENTITY i '<c/>'><!ENTITY t '@'><!ENTITY e SYSTEM 'e'>]>\n"
                         "<a>&e; &t;</a>",
                         {{"e", "<?xml encoding='UTF-8'?><b\n x=''>&i;</b>"}}),
            (std::vector<std::string>{"doc:2:1", "e:1:25", "e:2:2", "e:2:7", "e:2:7", "e:2:7",
                                      "e:2:10", "e:1:25", "doc:2:8", "doc:2:11", "doc:2:1"}));
}

}  // namespace
}  // namespace hedge::xml
