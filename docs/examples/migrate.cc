#include <hedge/hedge.h>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  const hedge::Schema old_schema = hedge::Schema::load(hedge::Input::file(argv[1]));
  const hedge::Schema new_schema = hedge::Schema::load(hedge::Input::file(argv[2]));
  hedge::CompareOptions options;
  options.limits.seconds = 60;
  const hedge::Migration migration = hedge::report_migration(old_schema, new_schema, options);
  for (const hedge::Change& change : migration.backward.changes) {
    std::cout << change.path << ": " << change.sentence << '\n' << change.witness;
  }
  for (const hedge::Diagnostic& doubt : migration.backward.diagnostics) {
    std::cout << to_string(doubt) << '\n';
  }
  return static_cast<int>(migration.backward.verdict);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
