#include <hedge/hedge_c.h>
#include <stdio.h>

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  hedge_input* source = hedge_input_file(argv[1]);
  hedge_input* document = hedge_input_file(argv[2]);
  hedge_result* result = NULL;
  hedge_schema* schema = hedge_schema_load(source, NULL, &result);
  if (schema != NULL) {
    hedge_result_free(result);
    result = hedge_validate(schema, document, NULL);
  }
  for (size_t index = 0; hedge_result_diagnostic(result, index) != NULL; ++index) {
    puts(hedge_result_diagnostic(result, index)->text);
  }
  const hedge_verdict verdict = hedge_result_verdict(result);
  if (verdict == HEDGE_YES) puts("valid");

  hedge_result_free(result);
  hedge_schema_free(schema);
  hedge_input_free(document);
  hedge_input_free(source);
  return (int)verdict;
}
