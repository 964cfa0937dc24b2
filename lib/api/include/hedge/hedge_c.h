/* The C interface of Hedge, for C and for bindings in other languages. <hedge/hedge.h> tells what
 * the functions and fields mean.
 *
 * Handles are opaque, and each `_free` accepts NULL. A function copies what it needs from its
 * arguments, so they may be freed as soon as it returns. Text is UTF-8 and is never NULL in what
 * Hedge returns. `options` may always be NULL for the defaults.
 *
 * A function that returns a handle returns NULL if memory runs out, and a question that is given a
 * NULL handle answers HEDGE_ERROR. So it is enough to check the verdict at the end.
 *
 * Threads may share everything but a hedge_validator, as long as none changes or frees it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "hedge/export.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(readability-identifier-naming): C has no namespaces, and its own conventions. */

typedef struct hedge_input hedge_input;
typedef struct hedge_options hedge_options;
typedef struct hedge_schema hedge_schema;
typedef struct hedge_validator hedge_validator;
typedef struct hedge_result hedge_result;

HEDGE_API const char* hedge_version(void);

/* ---- Results ---------------------------------------------------------------------------------
 * What the accessors return lasts as long as the result, and is NULL past the last index. Later
 * versions may add fields at the end of hedge_diagnostic and hedge_change. */

typedef enum { HEDGE_YES = 0, HEDGE_NO = 1, HEDGE_ERROR = 2, HEDGE_UNDECIDED = 3 } hedge_verdict;
typedef enum { HEDGE_SEVERITY_NOTE, HEDGE_SEVERITY_WARNING, HEDGE_SEVERITY_ERROR } hedge_severity;
typedef enum { HEDGE_ROUTE_DIRECT, HEDGE_ROUTE_WILDCARD, HEDGE_ROUTE_XSI_TYPE } hedge_route;

typedef struct {
  const char* file;
  uint64_t line;
  uint64_t column;
} hedge_location;

typedef struct {
  const char* text; /* All of it: "file:line:column: error: message". */
  hedge_severity severity;
  hedge_location location;
  const char* rule;
  const char* message;
  const char* path;
  hedge_location related;
} hedge_diagnostic;

typedef struct {
  const char* rule;
  const char* sentence;
  const char* allowance;
  const char* path;
  const char* witness;
  hedge_route route;
  hedge_location old_location;
  hedge_location new_location;
  const hedge_diagnostic* failure;
  const char* const* elements; /* Ends with NULL. */
  const char* const* keys;     /* Ends with NULL. */
} hedge_change;

/* HEDGE_UNDECIDED for NULL, since that means that memory ran out. */
HEDGE_API hedge_verdict hedge_result_verdict(const hedge_result* result);
HEDGE_API const hedge_diagnostic* hedge_result_diagnostic(const hedge_result* result, size_t index);
/* From the comparisons. */
HEDGE_API const hedge_change* hedge_result_change(const hedge_result* result, size_t index);
/* From hedge_check_emptiness, hedge_sample, hedge_convert and hedge_check_transform. */
HEDGE_API const char* hedge_result_document(const hedge_result* result, size_t index);
/* From hedge_report_migration: the comparison from new to old. Do not free it. */
HEDGE_API const hedge_result* hedge_result_forward(const hedge_result* result);
HEDGE_API void hedge_result_free(hedge_result* result);

/* ---- Inputs ---------------------------------------------------------------------------------- */

/* Returns the number of bytes that it put in `buffer`: 0 at the end, and -1 if it failed. */
typedef ptrdiff_t (*hedge_read_function)(void* context, char* buffer, size_t capacity);

HEDGE_API hedge_input* hedge_input_file(const char* path);
/* In these two `name` may be NULL. */
HEDGE_API hedge_input* hedge_input_memory(const char* bytes, size_t size, const char* name);
HEDGE_API hedge_input* hedge_input_reader(hedge_read_function read, void* context,
                                          const char* name);
HEDGE_API void hedge_input_free(hedge_input* input);

/* ---- Options ---------------------------------------------------------------------------------
 * One object holds the options of all functions; each uses those that concern it. If a setter
 * fails, as for an unknown constant, every use of the options answers HEDGE_ERROR and says why. */

typedef enum {
  HEDGE_DETECT,
  HEDGE_DTD,
  HEDGE_XSD,
  HEDGE_RELAXNG,
  HEDGE_RELAXNG_COMPACT,
  HEDGE_AUTOMATON,
  HEDGE_TIMBUK
} hedge_language;

typedef enum {
  HEDGE_TRUST_DOCUMENTS,
  HEDGE_XINCLUDE,
  HEDGE_WELL_FORMED_ONLY,
  HEDGE_RELAXNG_IDS,
  HEDGE_IGNORE_XSI_TYPE,
  HEDGE_IGNORE_IDENTITY,
  HEDGE_NO_SYSTEM_CATALOGS
} hedge_flag;

typedef enum {
  HEDGE_MAX_ERRORS,
  HEDGE_MAX_SECONDS,
  HEDGE_MAX_MEMORY_MB,
  HEDGE_MAX_STATES,
  HEDGE_MAX_DEPTH,
  HEDGE_MAX_NESTING,
  HEDGE_MAX_ENTITY_EXPANSION_MB,
  HEDGE_MAX_SCHEMA_SIZE_MB,
  HEDGE_MAX_WITNESS_NODES
} hedge_limit;

/* Returns a new input, which Hedge frees, or NULL to decline. */
typedef hedge_input* (*hedge_resolve_function)(void* context, const char* location,
                                               const char* base, const char* public_id);

HEDGE_API hedge_options* hedge_options_new(void);
HEDGE_API void hedge_options_enable(hedge_options* options, hedge_flag flag);
HEDGE_API void hedge_options_set_limit(hedge_options* options, hedge_limit limit, uint64_t value);
HEDGE_API void hedge_options_set_language(hedge_options* options, hedge_language language);
HEDGE_API void hedge_options_set_root(hedge_options* options, const char* name);
HEDGE_API void hedge_options_add_catalog(hedge_options* options, const char* path);
HEDGE_API void hedge_options_set_resolver(hedge_options* options, hedge_resolve_function resolve,
                                          void* context);
HEDGE_API void hedge_options_map_namespace(hedge_options* options, const char* old_uri,
                                           const char* new_uri);
/* Stops all work under these options, now and later. Any thread may call it at any time. */
HEDGE_API void hedge_options_cancel(hedge_options* options);
HEDGE_API void hedge_options_free(hedge_options* options);

/* ---- Schemas and validation ------------------------------------------------------------------ */

/* NULL if it fails. Unless `report` is NULL, `*report` gets the errors or warnings; free it. */
HEDGE_API hedge_schema* hedge_schema_load(const hedge_input* input, const hedge_options* options,
                                          hedge_result** report);
/* The same for several XML Schema documents. */
HEDGE_API hedge_schema* hedge_schema_load_set(const hedge_input* const* inputs, size_t count,
                                              const hedge_options* options, hedge_result** report);
HEDGE_API void hedge_schema_free(hedge_schema* schema);

HEDGE_API hedge_result* hedge_check(const hedge_input* const* inputs, size_t count,
                                    const hedge_options* options);

HEDGE_API hedge_result* hedge_validate(const hedge_schema* schema, const hedge_input* document,
                                       const hedge_options* options);

HEDGE_API hedge_validator* hedge_validator_new(const hedge_schema* schema,
                                               const hedge_options* options);
/* Each document names its own schema. */
HEDGE_API hedge_validator* hedge_validator_new_without_schema(const hedge_options* options);
HEDGE_API hedge_result* hedge_validator_validate(hedge_validator* validator,
                                                 const hedge_input* document);
HEDGE_API void hedge_validator_start(hedge_validator* validator, const char* name);
/* Returns 0 once further chunks cannot change the answer. */
HEDGE_API int hedge_validator_feed(hedge_validator* validator, const char* bytes, size_t size);
HEDGE_API hedge_result* hedge_validator_finish(hedge_validator* validator);
HEDGE_API void hedge_validator_free(hedge_validator* validator);

/* ---- Questions about schemas ----------------------------------------------------------------- */

typedef enum {
  HEDGE_TO_RELAXNG,
  HEDGE_TO_RELAXNG_COMPACT,
  HEDGE_TO_AUTOMATON,
  HEDGE_TO_TIMBUK,
  HEDGE_TO_GRAPHVIZ
} hedge_notation;

HEDGE_API hedge_result* hedge_check_emptiness(const hedge_schema* schema,
                                              const hedge_options* options);
HEDGE_API hedge_result* hedge_sample(const hedge_schema* schema, size_t count, uint64_t seed,
                                     const hedge_options* options);
/* `element` is for HEDGE_TO_GRAPHVIZ, and may be NULL. */
HEDGE_API hedge_result* hedge_convert(const hedge_schema* schema, hedge_notation to,
                                      const char* element, const hedge_options* options);

HEDGE_API hedge_result* hedge_check_inclusion(const hedge_schema* old_schema,
                                              const hedge_schema* new_schema,
                                              const hedge_options* options);
/* With HEDGE_NO comes one change, whose witness only one of the schemas accepts. */
HEDGE_API hedge_result* hedge_check_equivalence(const hedge_schema* first,
                                                const hedge_schema* second,
                                                const hedge_options* options);
/* The comparison from old to new; see also hedge_result_forward. */
HEDGE_API hedge_result* hedge_report_migration(const hedge_schema* old_schema,
                                               const hedge_schema* new_schema,
                                               const hedge_options* options);

/* With HEDGE_NO, the diagnostic says what fails; the documents are the witness and any output. */
HEDGE_API hedge_result* hedge_check_transform(const hedge_input* transform,
                                              const hedge_schema* input, const hedge_schema* output,
                                              const hedge_options* options);

/* NOLINTEND(readability-identifier-naming) */

#ifdef __cplusplus
}
#endif
