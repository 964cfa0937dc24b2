#include "api/bridge.h"

#include <sys/stat.h>

#include <array>
#include <istream>
#include <new>
#include <tuple>

namespace hedge::api {
namespace {

// The public header repeats the defaults, so that its readers see them.
template <class AnyLimits>
constexpr std::array<Count, 8> values_of(const AnyLimits& limits) {
  return {limits.seconds, limits.memory_mb,           limits.states,         limits.depth,
          limits.nesting, limits.entity_expansion_mb, limits.schema_size_mb, limits.witness_nodes};
}
static_assert(values_of(v1::Limits()) == values_of(Limits()));

std::string lines_of(const std::vector<v1::Diagnostic>& diagnostics) {
  std::string text;
  for (const v1::Diagnostic& diagnostic : diagnostics) {
    if (!text.empty()) text += '\n';
    text += to_string(diagnostic);
  }
  return text;
}

}  // namespace

v1::Location to_public(const SourcePosition& position) {
  return {position.file.text(), position.line, position.column};
}

v1::Diagnostic to_public(const Diagnostic& diagnostic) {
  static_assert(static_cast<v1::Severity>(Severity::kWarning) == v1::Severity::kWarning &&
                static_cast<v1::Severity>(Severity::kError) == v1::Severity::kError);
  return {static_cast<v1::Severity>(diagnostic.severity),
          to_public(diagnostic.position),
          diagnostic.rule,
          diagnostic.message,
          diagnostic.path,
          to_public(diagnostic.related)};
}

std::vector<v1::Diagnostic> to_public(const std::vector<Diagnostic>& diagnostics) {
  std::vector<v1::Diagnostic> converted;
  converted.reserve(diagnostics.size());
  for (const Diagnostic& diagnostic : diagnostics) converted.push_back(to_public(diagnostic));
  return converted;
}

SourcePosition to_internal(const v1::Location& location) {
  return {SourceName(location.file), location.line, location.column};
}

Diagnostic to_internal(const v1::Diagnostic& diagnostic) {
  return {static_cast<Severity>(diagnostic.severity),
          to_internal(diagnostic.location),
          diagnostic.rule,
          diagnostic.message,
          diagnostic.path,
          to_internal(diagnostic.related)};
}

Limits to_internal(const v1::Limits& limits) {
  return std::apply([](auto... values) { return Limits{values...}; }, values_of(limits));
}

Budget budget_of(const v1::Limits& limits) { return Budget(to_internal(limits), limits.cancelled); }

void stop_if_cancelled(const v1::Limits& limits) {
  if (limits.cancelled != nullptr && limits.cancelled->load(std::memory_order_relaxed)) {
    throw LimitReached({}, "cancelled", "the work was cancelled");
  }
}

v1::Result attempt(const std::function<void()>& work, v1::Verdict on_syntax_error) {
  try {
    work();
    return {v1::Verdict::kYes};
  } catch (const LimitReached& failure) {
    return {v1::Verdict::kUndecided, {to_public(failure.diagnostic())}};
  } catch (const SyntaxError& failure) {
    return {on_syntax_error, {to_public(failure.diagnostic())}};
  } catch (const Failure& failure) {
    return {v1::Verdict::kError, {to_public(failure.diagnostic())}};
  } catch (const v1::Error& error) {
    return error.result();
  } catch (const std::bad_alloc&) {
    return {v1::Verdict::kUndecided,
            {{.rule = "out-of-memory",
              .message = "out of memory; allow the process more (ulimit -v)"}}};
  }
}

void attempt_or_throw(const std::function<void()>& work) {
  v1::Result result = attempt(work);
  if (!result) throw v1::Error(std::move(result));
}

xml::Source locate(const v1::Input& input, const xml::Resolver& resolver) {
  const std::string& name = input.name();
  const std::size_t colon = name.find("://");
  const bool is_url = colon != std::string::npos && colon < name.find('/');
  if (!is_url || v1::Access::state(input).medium != Medium::kFile) return v1::Access::source(input);
  return resolver.resolve({name});
}

bool can_reread(const v1::Input& input) {
  const Medium medium = v1::Access::state(input).medium;
  if (medium != Medium::kFile) return medium == Medium::kMemory;
  struct stat status {};
  return ::stat(input.name().c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

}  // namespace hedge::api

namespace hedge::v1 {

const char* version() noexcept { return HEDGE_VERSION; }

Verdict combine(Verdict first, Verdict second) noexcept {
  for (const Verdict verdict : {Verdict::kError, Verdict::kNo, Verdict::kUndecided}) {
    if (first == verdict || second == verdict) return verdict;
  }
  return Verdict::kYes;
}

std::string_view to_string(Severity severity) noexcept {
  return hedge::to_string(static_cast<hedge::Severity>(severity));
}

std::string to_string(const Location& location) {
  return hedge::to_string(api::to_internal(location));
}

std::string to_string(const Diagnostic& diagnostic) {
  return hedge::to_string(api::to_internal(diagnostic));
}

Error::Error(Result result)
    : std::runtime_error(api::lines_of(result.diagnostics)),
      result_(std::make_shared<const Result>(std::move(result))) {}

Input Input::file(std::string path) {
  return Access::make<Input>(xml::Source::file(std::move(path)), api::Medium::kFile);
}

Input Input::memory(std::string bytes, std::string name) {
  return Access::make<Input>(xml::Source::memory(std::move(bytes), std::move(name)),
                             api::Medium::kMemory);
}

Input Input::view(std::string_view bytes, std::string name) {
  return Access::make<Input>(xml::Source::borrowed(bytes, std::move(name)), api::Medium::kMemory);
}

Input Input::reader(Reader read, std::string name) {
  const auto fill = [read = std::move(read)](std::span<char> buffer) {
    return read(buffer.data(), buffer.size());
  };
  return Access::make<Input>(xml::Source::stream(fill, std::move(name)), api::Medium::kStream);
}

Input Input::stream(std::istream& stream, std::string name) {
  const auto read = [&stream, name](char* buffer, std::size_t capacity) {
    stream.read(buffer, static_cast<std::streamsize>(capacity));
    if (stream.fail() && !stream.eof()) {
      throw AccessError({SourceName(name)}, "cannot-read", "cannot read the stream");
    }
    return static_cast<std::size_t>(stream.gcount());
  };
  return reader(read, std::move(name));
}

Input Input::standard_input() {
  return Access::make<Input>(xml::Source::standard_input(), api::Medium::kStream);
}

const std::string& Input::name() const { return state_->source.name().text(); }

Resolver::Resolver(ResolverOptions options) {
  xml::ResolverOptions internal{std::move(options.catalogs), options.system_catalogs
                                                                 ? xml::SystemCatalogs::kConsult
                                                                 : xml::SystemCatalogs::kIgnore};
  if (options.callback) {
    internal.callback = [ask = std::move(options.callback)](const xml::Reference& reference) {
      const std::optional<Input> found =
          ask({reference.location, reference.base, reference.public_id});
      return found ? std::optional(Access::source(*found)) : std::nullopt;
    };
  }
  api::attempt_or_throw(
      [&] { state_ = std::make_shared<State>(State{xml::Resolver(std::move(internal))}); });
}

}  // namespace hedge::v1
