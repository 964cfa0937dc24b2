#include <hedge/hedge.h>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  const hedge::Schema schema = hedge::Schema::load(hedge::Input::file(argv[1]));
  const hedge::Result result = schema.validate(hedge::Input::file(argv[2]));
  for (const hedge::Diagnostic& diagnostic : result.diagnostics) {
    std::cout << to_string(diagnostic) << '\n';
  }
  if (result) std::cout << "valid\n";
  return static_cast<int>(result.verdict);
} catch (const std::exception& error) {  // A hedge::Error: the schema cannot be used.
  std::cerr << error.what() << '\n';
  return 2;
}
