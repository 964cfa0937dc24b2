#include "xml/parser.h"

#include <map>
#include <mutex>

#include "xml/detail/document_reader.h"
#include "xml/detail/dtd_reader.h"
#include "xml/detail/xinclude.h"

namespace hedge::xml {

struct ParserCache::State {
  Symbols symbols;
  OwnedContext spare_context;
};

ParserCache::ParserCache() = default;
ParserCache::~ParserCache() = default;

std::unique_ptr<ParserCache::State> ParserCache::take() {
  return state_ ? std::move(state_) : std::make_unique<State>();
}

void ParserCache::keep(std::unique_ptr<State> state) {
  // Room for the names of any real vocabulary. Look-ups slow down as the table fills.
  constexpr std::size_t kMostBytesOfNames = 100'000;
  if (state->symbols.bytes() <= kMostBytesOfNames) state_ = std::move(state);
}

namespace {

// A document's reader, and whatever stands between it and the user's handler.
class Parse {
 public:
  Parse(Supply supply, const SourceName& name, Handler& handler, const Resolver& resolver,
        Budget& budget, const ParseOptions& options, ParserCache::State& state)
      : settings_{resolver, budget, options, state.symbols, state.spare_context},
        filter_(options.xinclude == XInclude::kProcess ? make_xinclude_filter(handler, settings_)
                                                       : nullptr),
        reader_(std::move(supply), name, filter_ ? *filter_ : handler, settings_) {}

  DocumentReader& reader() { return reader_; }

 private:
  ParseSettings settings_;
  std::unique_ptr<Handler> filter_;
  DocumentReader reader_;
};

}  // namespace

struct DtdCache::State {
  struct Slot {
    std::mutex mutex;
    std::shared_ptr<const Dtd> dtd;
  };

  Slot& slot(const std::string& key) {
    const std::lock_guard lock(mutex);
    return slots[key];
  }

  std::mutex mutex;
  std::map<std::string, Slot> slots;
};

DtdCache::DtdCache() : state_(std::make_unique<State>()) {}
DtdCache::~DtdCache() = default;

std::shared_ptr<const Dtd> DtdCache::get(const std::string& key, const std::function<Dtd()>& read) {
  State::Slot& slot = state_->slot(key);
  const std::lock_guard lock(slot.mutex);
  if (!slot.dtd) slot.dtd = std::make_shared<const Dtd>(read());
  return slot.dtd;
}

void parse(const Source& source, Handler& handler, const Resolver& resolver, Budget& budget,
           const ParseOptions& options) {
  within_memory(source.name(), [&] {
    ParserCache own;
    ParserCache& cache = options.parser_cache != nullptr ? *options.parser_cache : own;
    std::unique_ptr<ParserCache::State> state = cache.take();
    Parse(source.open(), source.name(), handler, resolver, budget, options, *state).reader().pull();
    cache.keep(std::move(state));
  });
}

struct PushParser::State {
  SourceName name;
  std::string_view chunk;
  bool finished = false;
  std::exception_ptr failure;
  std::optional<Resolver> resolver;  // The caller's need not outlive the constructor.
  ParserCache::State parser_state;
  std::optional<Parse> parse;

  std::optional<std::size_t> supply(std::span<char> buffer) {
    if (chunk.empty() && !finished) return std::nullopt;
    const std::size_t count = chunk.copy(buffer.data(), buffer.size());
    chunk.remove_prefix(count);
    return count;
  }

  void advance() {
    if (failure) std::rethrow_exception(failure);
    try {
      within_memory(name, [&] { parse->reader().push(); });
    } catch (...) {
      failure = std::current_exception();
      throw;
    }
  }

  void check_not_finished() const {
    if (finished && !failure) throw AccessError({name}, "usage", "the document is finished");
  }
};

PushParser::PushParser(SourceName name, Handler& handler, const Resolver& resolver, Budget& budget,
                       const ParseOptions& options)
    : state_(std::make_unique<State>()) {
  state_->name = std::move(name);
  state_->parse.emplace(
      [state = state_.get()](std::span<char> buffer) { return state->supply(buffer); },
      state_->name, handler, state_->resolver.emplace(resolver), budget, options,
      state_->parser_state);
}

PushParser::~PushParser() = default;

void PushParser::feed(std::string_view bytes) {
  state_->check_not_finished();
  state_->chunk = bytes;
  state_->advance();
}

void PushParser::finish() {
  state_->check_not_finished();
  state_->finished = true;
  state_->advance();
}

Dtd read_dtd(const Source& source, const Resolver& resolver, Budget& budget) {
  return within_memory(source.name(), [&] {
    const DtdSettings settings{resolver, budget};
    DtdReader reader(settings);
    reader.read_external_subset({source, resolver.trust()});
    return reader.finish();
  });
}

}  // namespace hedge::xml
