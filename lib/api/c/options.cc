#include "api/c/handles.h"

namespace hedge::api {
namespace {

// A failure is kept for whoever uses the options.
template <class Edit>
void edit(hedge_options* options, const Edit& change) noexcept {
  if (options == nullptr) return;
  try {
    change(*options);
  } catch (...) {
    options->failure = std::current_exception();
  }
}

const hedge_options& usable(const hedge_options* options) {
  static const hedge_options defaults;
  if (options != nullptr && options->failure) std::rethrow_exception(options->failure);
  return options == nullptr ? defaults : *options;
}

void enable(hedge_options& options, hedge_flag flag) {
  switch (flag) {
    case HEDGE_TRUST_DOCUMENTS: options.validation.trust_documents = true; return;
    case HEDGE_XINCLUDE: options.validation.xinclude = true; return;
    case HEDGE_WELL_FORMED_ONLY: options.validation.well_formed_only = true; return;
    case HEDGE_RELAXNG_IDS: options.validation.relaxng_ids = true; return;
    case HEDGE_IGNORE_XSI_TYPE: options.comparison.ignore_xsi_type = true; return;
    case HEDGE_IGNORE_IDENTITY: options.comparison.ignore_identity = true; return;
    case HEDGE_NO_SYSTEM_CATALOGS: options.resolver.system_catalogs = false; return;
  }
  refuse("unknown flag");
}

std::uint64_t& field_of(hedge_options& options, hedge_limit limit) {
  switch (limit) {
    case HEDGE_MAX_ERRORS: return options.validation.max_errors;
    case HEDGE_MAX_SECONDS: return options.limits.seconds;
    case HEDGE_MAX_MEMORY_MB: return options.limits.memory_mb;
    case HEDGE_MAX_STATES: return options.limits.states;
    case HEDGE_MAX_DEPTH: return options.limits.depth;
    case HEDGE_MAX_NESTING: return options.limits.nesting;
    case HEDGE_MAX_ENTITY_EXPANSION_MB: return options.limits.entity_expansion_mb;
    case HEDGE_MAX_SCHEMA_SIZE_MB: return options.limits.schema_size_mb;
    case HEDGE_MAX_WITNESS_NODES: return options.limits.witness_nodes;
  }
  refuse("unknown limit");
}

}  // namespace

v1::Limits limits_of(const hedge_options* options) { return usable(options).limits; }

v1::LoadOptions load_options_of(const hedge_options* options) {
  const hedge_options& given = usable(options);
  return {given.language, given.validation.root, given.validation.relaxng_ids,
          v1::Resolver(given.resolver), given.limits};
}

v1::ValidationOptions validation_options_of(const hedge_options* options) {
  const hedge_options& given = usable(options);
  v1::ValidationOptions validation = given.validation;
  validation.resolver = v1::Resolver(given.resolver);
  validation.limits = given.limits;
  return validation;
}

v1::CompareOptions compare_options_of(const hedge_options* options) {
  const hedge_options& given = usable(options);
  v1::CompareOptions comparison = given.comparison;
  comparison.root = given.validation.root;
  comparison.limits = given.limits;
  return comparison;
}

}  // namespace hedge::api

using hedge::api::edit;
using hedge::api::not_null;

hedge_options* hedge_options_new() {
  try {
    return new hedge_options;
  } catch (...) {
    return nullptr;
  }
}

void hedge_options_enable(hedge_options* options, hedge_flag flag) {
  edit(options, [&](hedge_options& edited) { hedge::api::enable(edited, flag); });
}

void hedge_options_set_limit(hedge_options* options, hedge_limit limit, uint64_t value) {
  edit(options, [&](hedge_options& edited) { hedge::api::field_of(edited, limit) = value; });
}

void hedge_options_set_language(hedge_options* options, hedge_language language) {
  edit(options, [&](hedge_options& edited) {
    edited.language = hedge::api::to_enum(language, hedge::v1::Language::kTimbuk);
  });
}

void hedge_options_set_root(hedge_options* options, const char* name) {
  edit(options, [&](hedge_options& edited) { edited.validation.root = not_null(name); });
}

void hedge_options_add_catalog(hedge_options* options, const char* path) {
  edit(options,
       [&](hedge_options& edited) { edited.resolver.catalogs.emplace_back(not_null(path)); });
}

void hedge_options_set_resolver(hedge_options* options, hedge_resolve_function resolve,
                                void* context) {
  const auto callback = [resolve, context](const hedge::v1::Reference& reference) {
    const std::unique_ptr<hedge_input> found(resolve(
        context, reference.location.c_str(), reference.base.c_str(), reference.public_id.c_str()));
    return found ? std::optional(found->input) : std::nullopt;
  };
  edit(options, [&](hedge_options& edited) {
    not_null(resolve);
    edited.resolver.callback = callback;
  });
}

void hedge_options_map_namespace(hedge_options* options, const char* old_uri, const char* new_uri) {
  edit(options, [&](hedge_options& edited) {
    edited.comparison.namespaces.push_back({not_null(old_uri), not_null(new_uri)});
  });
}

void hedge_options_cancel(hedge_options* options) {
  if (options != nullptr) *options->cancelled = true;
}

void hedge_options_free(hedge_options* options) { delete options; }
