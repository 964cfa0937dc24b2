#include <hedge/libxml2.h>
#include <libxml/parser.h>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  const std::unique_ptr<xmlDoc, void (*)(xmlDoc*)> document(
      xmlReadFile(argv[2], nullptr, XML_PARSE_NONET | XML_PARSE_BIG_LINES), xmlFreeDoc);
  if (!document) return 1;
  hedge::Validator validator(hedge::Schema::load(hedge::Input::file(argv[1])));
  const hedge::Result result = hedge::validate(validator, *document);
  for (const auto& diagnostic : result.diagnostics) std::cout << to_string(diagnostic) << '\n';
  if (result) std::cout << "valid\n";
  return static_cast<int>(result.verdict);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
