#include "xml/transcript.h"

namespace hedge::xml {

Handler& Transcript::start_document(const Prolog& /*prolog*/, const StartTag& /*root*/,
                                    const Context& context) {
  context_ = &context;
  return *this;
}

void Transcript::start_element(const StartTag& tag) {
  text_ += "<" + to_string(tag.name.expanded());
  for (std::size_t index = 0; index < tag.namespaces.size(); ++index) {
    const auto [prefix, uri] = tag.namespaces[index];
    text_ += tag.namespaces.is_specified(index) ? " xmlns:" : " +xmlns:";
    text_.append(view(prefix)).append("=").append(view(uri));
  }
  for (std::size_t index = 0; index < tag.attributes.size(); ++index) {
    const auto [name, value] = tag.attributes[index];
    text_ += tag.attributes.is_specified(index) ? " " : " +";
    text_.append(to_string(name.expanded())).append("=").append(value);
  }
  text_ += ">";
}

void Transcript::text(std::string_view piece, TextKind kind) {
  if (kind == TextKind::kLiteral) {
    text_ += piece;
  } else if (kind == TextKind::kCharacterReference) {
    text_.append("(").append(piece).append(")");
  } else {
    // The pieces of a section are joined.
    if (text_.ends_with(']')) {
      text_.pop_back();
    } else {
      text_ += '[';
    }
    text_.append(piece).append("]");
  }
}

Resolver resolver_of(Files files) {
  const auto callback = [files = std::move(files)](const Reference& reference) {
    const auto found = files.find(resolve_against(reference.base, reference.location));
    return found == files.end() ? std::nullopt
                                : std::optional(Source::memory(found->second, found->first));
  };
  return Resolver({.system_catalogs = SystemCatalogs::kIgnore, .callback = callback});
}

std::string outcome_of(const std::function<std::string()>& work) {
  const auto describe = [](const std::string& kind, const Failure& failure) {
    return kind + " " + to_string(failure.diagnostic().position) + " " + failure.what();
  };
  try {
    return work();
  } catch (const SyntaxError& failure) {
    return describe("syntax", failure);
  } catch (const AccessError& failure) {
    return describe("access", failure);
  } catch (const LimitReached& failure) {
    return describe("limit", failure);
  }
}

std::string transcribe(std::string_view document, const Files& files, const ParseOptions& options,
                       const Limits& limits) {
  return outcome_of([&] {
    Transcript transcript;
    Budget budget(limits);
    parse(Source::borrowed(document, "doc"), transcript, resolver_of(files), budget, options);
    return transcript.str();
  });
}

void push_in_chunks(std::string_view document, std::size_t chunk_size, Handler& handler,
                    const Files& files) {
  Budget budget;
  PushParser parser(SourceName("doc"), handler, resolver_of(files), budget);
  for (std::size_t at = 0; at < document.size(); at += chunk_size) {
    parser.feed(document.substr(at, chunk_size));
  }
  parser.finish();
}

std::string repeat(std::string_view text, std::size_t times) {
  std::string repeated;
  for (std::size_t time = 0; time < times; ++time) repeated += text;
  return repeated;
}

}  // namespace hedge::xml
