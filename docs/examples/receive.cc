#include <hedge/hedge.h>

#include <iostream>

int main() try {
  hedge::ResolverOptions lookup;
  lookup.callback = [](const hedge::Reference& reference) -> std::optional<hedge::Input> {
    if (reference.location != "line.rnc") return std::nullopt;
    return hedge::Input::view("element line { attribute sku { text }, xsd:int }", "line.rnc");
  };
  hedge::LoadOptions load;
  load.resolver = hedge::Resolver(lookup);
  const hedge::Schema schema = hedge::Schema::load(
      hedge::Input::view(R"(element order { external "line.rnc"+ })", "order.rnc"), load);

  hedge::ValidationOptions options;
  options.max_errors = 10;
  options.limits.seconds = 5;
  options.on_diagnostic = [](const hedge::Diagnostic& diagnostic) {
    std::cout << diagnostic.path << ": " << diagnostic.message << '\n';
  };
  hedge::Validator validator(schema, options);
  validator.start("request");
  for (std::string line; std::getline(std::cin, line) && validator.feed(line + '\n');) {
  }
  return static_cast<int>(validator.finish().verdict);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
