#include "xml/resolver.h"

#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <thread>

#include "support/scratch_folder.h"
#include "xml/transcript.h"

namespace hedge::xml {
namespace {

std::string catalog_of(const std::string& entries) {
  return "<!DOCTYPE catalog SYSTEM 'http://example.org/catalog.dtd'>"
         "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>" +
         entries + "</catalog>";
}

class ResolverTest : public ::testing::Test {
 protected:
  Resolver with_catalog(const std::string& entries, Trust trust = Trust::kTrusted) {
    return Resolver(
        {{folder_.write("catalog.xml", catalog_of(entries))}, SystemCatalogs::kIgnore, trust});
  }

  // The path within the folder, or the rule of the failure.
  std::string find(const Resolver& resolver, std::string location, std::string public_id = {}) {
    try {
      const Source source = resolver.resolve(
          {std::move(location), folder_.path_of("docs/doc.xml"), {}, std::move(public_id)});
      return source.name().text().substr(folder_.path().size() + 1);
    } catch (const AccessError& error) {
      return error.diagnostic().rule;
    }
  }

  testing::ScratchFolder folder_;
};

TEST(ResolveAgainst, FollowsTheRulesForUris) {
  const std::vector<std::array<std::string_view, 3>> cases{
      {"a/b.xml", "c.dtd", "a/c.dtd"},
      {"a/b.xml", "../../c/./d", "../c/d"},
      {"a/b.xml", "", "a/b.xml"},
      {"b.xml", "sub/", "sub/"},
      {"/a/b.xml", "../../c%20d", "/c d"},
      {"100%25/b.xml", "c", "100%25/c"},
      {"a/b.xml", "file:///x/%C3%A9", "/x/é"},
      {"file://localhost/a/b", "c", "/a/c"},
      {"http://h/a/b", "../c%20d", "http://h/c%20d"},
      {"http://h", "c", "http://h/c"},
      {"http://h/a", "//g/c", "http://g/c"},
      {"a/b.xml", "urn:x:y", "urn:x:y"},
  };
  for (const auto& [base, reference, resolved] : cases) {
    EXPECT_EQ(resolve_against(base, reference), resolved);
  }
}

TEST_F(ResolverTest, FindsLocalFilesHoweverTheyAreWritten) {
  folder_.write("docs/é t/a%41#.dtd", "");
  folder_.write("docs/é t/b.dtd", "");
  const Resolver resolver = with_catalog("");
  for (const std::string& location : std::vector<std::string>{
           "é t/b.dtd", "%C3%A9%20t/b.dtd", "é t\\b.dtd", "../docs/é t/b.dtd#part",
           "file://" + folder_.path_of("docs/é%20t/b.dtd")}) {
    EXPECT_EQ(find(resolver, location), "docs/é t/b.dtd");
  }
  EXPECT_EQ(find(resolver, "é t/a%41#.dtd"), "docs/é t/a%41#.dtd");
  EXPECT_EQ(find(resolver, "é t"), "missing-file");
  EXPECT_EQ(find(resolver, "https://example.org/b.dtd"), "unresolved-url");
  EXPECT_EQ(Source::file(folder_.path_of("docs/é t/b.dtd")).identity(),
            Source::file(folder_.path_of("docs/../docs/é t/b.dtd")).identity());
}

TEST_F(ResolverTest, FollowsEveryKindOfCatalogEntry) {
  for (const char* name : {"a", "b", "sub/c", "sub/d"}) folder_.write(name, "");
  folder_.write("next.xml", catalog_of("<nextCatalog catalog='catalog.xml'/>"
                                       "<uri name='urn:next' uri='b'/>"
                                       "<public publicId='-//D//hidden' uri='b'/>"));
  folder_.write("delegate.xml", catalog_of("<public publicId='-//D//x' uri='b'/>"));
  const Resolver resolver = with_catalog(
      "<public publicId='-//P//x y' uri='a'/><system systemId='http://h/s' uri='b'/>"
      "<group prefer='system' xml:base='sub/'><public publicId='weak' uri='c'/></group>"
      "<rewriteSystem systemIdStartString='http://h/' rewritePrefix='./'/>"
      "<rewriteSystem systemIdStartString='http://h/long/' rewritePrefix='sub/'/>"
      "<uriSuffix uriSuffix='/end' uri='a'/>"
      "<delegatePublic publicIdStartString='-//D//' catalog='delegate.xml'/>"
      "<nextCatalog catalog='http://example.org/remote.xml'/><nextCatalog catalog='next.xml'/>");
  const std::vector<std::array<std::string, 3>> cases{
      {"none", " -//P//x \n y", "a"},
      {"urn:publicid:-:P:x+y", "", "a"},
      {"http://h/s", "-//P//x y", "b"},
      {"none", "weak", "missing-file"},
      {"urn:publicid:weak", "", "sub/c"},
      {"http://h/long/d", "", "sub/d"},
      {"http://h/long/../a", "", "unresolved-url"},
      {"http://h/gone", "", "missing-file"},
      {"http://g/end", "", "a"},
      {"none", "-//D//x", "b"},
      {"none", "-//D//hidden", "missing-file"},
      {"urn:next", "", "b"},
  };
  for (const auto& [location, public_id, found] : cases) {
    EXPECT_EQ(find(resolver, location, public_id), found) << location << " " << public_id;
  }
  EXPECT_TRUE(resolver.look_up("urn:next"));
  EXPECT_FALSE(resolver.look_up("urn:other"));
}

TEST_F(ResolverTest, AsksTheSystemsCatalogsAfterTheDisk) {
  folder_.write("docs/local", "");
  folder_.write("mapped", "");
  const std::string catalog =
      folder_.write("system.xml", catalog_of("<public publicId='p' uri='mapped'/>"));
  ::setenv("XML_CATALOG_FILES", ("gone.xml file://" + catalog).c_str(), 1);
  const Resolver resolver;
  ::unsetenv("XML_CATALOG_FILES");
  EXPECT_EQ(find(resolver, "local", "p"), "docs/local");
  EXPECT_EQ(find(resolver, "absent", "p"), "mapped");
}

TEST_F(ResolverTest, RefusesACatalogThatIsNotOne) {
  EXPECT_THROW(Resolver({{folder_.path_of("gone.xml")}}), AccessError);
  EXPECT_THROW(Resolver({{folder_.write("other.xml", "<catalog/>")}}), AccessError);
  EXPECT_THROW(Resolver({{folder_.write("broken.xml", "<")}}), AccessError);
}

TEST_F(ResolverTest, LetsAnUntrustedDocumentReadOnlyWhatIsCatalogued) {
  const std::string other = folder_.write("other.txt", "not for documents");
  folder_.write("module.ent", "<!ENTITY e 'from the module'>");
  folder_.write("main.dtd",
                "<!ENTITY % hook ''>%hook;<!ENTITY % file '\"module.ent\"'>"
                "<!ENTITY % module SYSTEM %file;>%module;");
  const Resolver resolver =
      with_catalog("<system systemId='urn:main' uri='main.dtd'/>", Trust::kUntrusted);
  const auto outcome = [&](const std::string& subset) {
    return outcome_of([&] {
      Transcript transcript;
      Budget budget;
      parse(Source::memory("<!DOCTYPE a SYSTEM 'urn:main' [" + subset + "]><a>&e;</a>", "doc"),
            transcript, resolver, budget);
      return transcript.str();
    });
  };
  EXPECT_EQ(outcome(""), "<a>&from the module</>");
  for (const std::string& subset :
       {"<!ENTITY e SYSTEM '" + other + "'>", "<!ENTITY % module SYSTEM '" + other + "'>",
        "<!ENTITY % hook '<!ENTITY e SYSTEM \"" + other + "\">'>",
        "<!ENTITY % file '\"" + other + "\"'>"}) {
    EXPECT_NE(outcome(subset).find("an untrusted document may not read"), std::string::npos)
        << subset;
  }
}

TEST_F(ResolverTest, IsSharedByThreadsAlongWithADtdCache) {
  folder_.write("main.dtd", "<!ATTLIST a b CDATA 'c'>");
  folder_.write("next.xml", catalog_of("<system systemId='urn:main' uri='main.dtd'/>"));
  const Resolver resolver = with_catalog("<nextCatalog catalog='next.xml'/>");
  DtdCache cache;
  std::array<Transcript, 4> transcripts;
  std::vector<std::thread> threads;
  threads.reserve(transcripts.size());
  for (Transcript& transcript : transcripts) {
    threads.emplace_back([&] {
      Budget budget;
      parse(Source::borrowed("<!DOCTYPE a SYSTEM 'urn:main'><a/>", "doc"), transcript, resolver,
            budget, {.dtd_cache = &cache});
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (const Transcript& transcript : transcripts) EXPECT_EQ(transcript.str(), "<a +b=c></>");
}

}  // namespace
}  // namespace hedge::xml
