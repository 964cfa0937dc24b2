#include "options.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include "base/wording.h"

namespace hedge::cli {
namespace {

NamespaceMapping parse_mapping(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) {
    throw UsageError(fmt::format("--map-namespace takes OLD_URI=NEW_URI, not {}", quote(text)));
  }
  return {text.substr(0, equals), text.substr(equals + 1)};
}

bool is_folder(const std::string& path) {
  struct stat status {};
  return ::stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode);
}

}  // namespace

std::vector<Option> with_schema_options(std::vector<Option> own) {
  own.push_back({"root", "NAME", "the document element: a local name or {uri}local"});
  own.push_back({"catalog", "FILE", "an OASIS XML catalog", '\0', Repeat::kMany});
  own.push_back({"relaxng-ids", "", "check ID and IDREF in RELAX NG, as DTD Compatibility does"});
  return own;
}

std::vector<Option> with_compare_options(std::vector<Option> own) {
  own.push_back({"map-namespace", "OLD=NEW", "compare as if the old namespace were the new one",
                 '\0', Repeat::kMany});
  own.insert(own.end(), {kIgnoreXsiTypeOption, kIgnoreIdentityOption});
  return with_schema_options(std::move(own));
}

LoadOptions load_options(const Arguments& arguments) {
  return {.root = arguments.value("root").value_or(""),
          .relaxng_ids = arguments.has("relaxng-ids"),
          .resolver = Resolver({.catalogs = arguments.values("catalog")}),
          .limits = read_limits<Limits>(arguments)};
}

CompareOptions compare_options(const Arguments& arguments) {
  CompareOptions options{.root = arguments.value("root").value_or(""),
                         .ignore_xsi_type = arguments.has("ignore-xsi-type"),
                         .ignore_identity = arguments.has("ignore-identity"),
                         .limits = read_limits<Limits>(arguments)};
  for (const std::string& text : arguments.values("map-namespace")) {
    options.namespaces.push_back(parse_mapping(text));
  }
  return options;
}

ValidationOptions validation_options(const LoadOptions& load) {
  return {.trust_documents = true,
          .root = load.root,
          .relaxng_ids = load.relaxng_ids,
          .resolver = load.resolver,
          .limits = load.limits};
}

Input input_called(const std::string& name) {
  return name == "-" ? Input::standard_input() : Input::file(name);
}

std::vector<Input> inputs_called(const std::vector<std::string>& names) {
  std::vector<Input> inputs;
  inputs.reserve(names.size());
  for (const std::string& name : names) inputs.push_back(input_called(name));
  return inputs;
}

std::vector<std::string> with_folders_listed(const std::vector<std::string>& names,
                                             const Arguments& arguments) {
  const std::vector<std::string> patterns = arguments.values("include");
  std::vector<std::string> documents;
  for (const std::string& name : names) {
    if (name == "-" || !is_folder(name)) {
      documents.push_back(name);
      continue;
    }
    auto paths = patterns.empty() ? find_documents(name) : find_documents(name, patterns);
    if (paths.empty()) {
      throw UsageError(fmt::format("the folder {} has no file called {}; see --include",
                                   quote(name),
                                   patterns.empty() ? "*.xml" : list_of(patterns, "or")));
    }
    documents.insert(documents.end(), std::make_move_iterator(paths.begin()),
                     std::make_move_iterator(paths.end()));
  }
  return documents;
}

SchemaPair load_pair(const std::vector<std::string>& names, LoadOptions options) {
  options.root.clear();
  return {Schema::load(input_called(names[0]), options),
          Schema::load(input_called(names[1]), options)};
}

}  // namespace hedge::cli
