#include <gtest/gtest.h>

#include <set>

#include "base/budget.h"
#include "base/files.h"
#include "base/names.h"
#include "base/scanner.h"
#include "base/short_text.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "support/property.h"
#include "support/scratch_folder.h"

namespace hedge {
namespace {

TEST(Unicode, EncodingRoundTrips) {
  for (const char32_t character : {U'\x7F', U'\x80', U'\x7FF', U'\x800', U'\xFFFF', U'\x10FFFF'}) {
    std::string text;
    append_utf8(text, character);
    std::size_t offset = 0;
    EXPECT_EQ(decode_utf8(text, offset), character);
    EXPECT_EQ(offset, text.size());
  }
}

TEST(Unicode, RejectsOverlongTruncatedAndSurrogateForms) {
  for (const std::string_view text : {"\xC0\x80", "\xE2\x82", "\xED\xA0\x80", "\x80"}) {
    std::size_t offset = 0;
    EXPECT_EQ(decode_utf8(text, offset), kMalformedUtf8);
  }
}

TEST(ShortText, BehavesAsTheStringDoes) {
  testing::check_property(300, [](testing::Choices& choices) {
    // Nearly equal texts, so that each byte and the length get their turn to make the difference.
    const auto draw = [&] {
      std::string text(choices.between(0, ShortText::kLongest), 'a');
      if (!text.empty())
        text[choices.below(text.size())] = choices.pick(std::string_view("a !\xA0"));
      return text;
    };
    std::set<std::string> texts;
    for (std::size_t left = choices.below(40); left > 0; --left) texts.insert(draw());
    ShortTextSet table(texts.size());
    for (const std::string& text : texts) table.insert(ShortText(text));
    for (int round = 0; round < 40; ++round) {
      const std::string text = draw();
      EXPECT_EQ(table.contains(ShortText(text)), texts.contains(text)) << text;
      EXPECT_EQ(ShortText(text).contains(' '), text.find(' ') != std::string::npos) << text;
    }
  });
}

TEST(Names, SplitsOnlyWellFormedQNames) {
  EXPECT_EQ(split_qname("a:b")->prefix, "a");
  for (const std::string_view text : {"", ":a", "a:", "a:b:c", "a:1"}) {
    EXPECT_FALSE(split_qname(text)) << text;
  }
}

TEST(Wording, SuggestsOnlyNearMisses) {
  const std::vector<std::string> names{"title", "table", "para"};
  EXPECT_EQ(nearest_spelling("titel", names), "title");
  EXPECT_EQ(nearest_spelling("PARA", names), "para");
  EXPECT_EQ(nearest_spelling("chapter", names), std::nullopt);
  EXPECT_EQ(list_of(names, "or"), "title, table or para");
  EXPECT_EQ(list_of(names, "or", 1), "title or 2 more");
  EXPECT_EQ(quote("a\n\x1B"), "\"a\\n\\x1B\"");
}

TEST(Scanner, CountsLinesAndCharacters) {
  Scanner scanner("# note\r\n  \xC3\xA9x", SourceName("f"));
  scanner.skip_space("#");
  EXPECT_EQ(scanner.take_character(), U'\xE9');
  EXPECT_EQ(to_string(scanner.position()), "f:2:4");
  EXPECT_THROW(scanner.expect("y"), SyntaxError);
}

TEST(Files, ReplacesContentAndNamesFailures) {
  const testing::ScratchFolder folder;
  const std::string path = folder.write("a", "old");
  write_file_atomically(path, "new");
  EXPECT_EQ(read_file(path), "new");
  EXPECT_THROW(read_file(folder.path()), AccessError);
  EXPECT_THROW(write_file_atomically(folder.path_of("missing/a"), ""), AccessError);
}

TEST(Budget, NamesTheOptionThatRaisesALimit) {
  Budget budget({.states = 1});
  budget.add_states();
  try {
    budget.add_states();
    FAIL();
  } catch (const LimitReached& reached) {
    EXPECT_STREQ(reached.what(),
                 "the limit of 1 automaton states was reached; raise it with --max-states");
  }
}

}  // namespace
}  // namespace hedge
