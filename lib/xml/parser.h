// Parses documents into events, in memory bounded by their depth.
//
// Everything here throws SyntaxError at the first thing that is not well-formed (namespaces
// included), AccessError for what cannot be read, and LimitReached, also when memory runs out.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "xml/declarations.h"
#include "xml/events.h"
#include "xml/resolver.h"
#include "xml/source.h"

namespace hedge::xml {

// Lets documents that name the same external subset share one reading of it. Threads may share it.
class DtdCache {
 public:
  DtdCache();
  ~DtdCache();

  // The DTD stored under `key`, which `read` makes if there is none yet.
  std::shared_ptr<const Dtd> get(const std::string& key, const std::function<Dtd()>& read);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Keeps libxml2's parser and its table of names from one document to the next, since making them
// takes a lock that all threads share. It stays small, and belongs to one thread at a time.
class ParserCache {
 public:
  struct State;

  ParserCache();
  ~ParserCache();

  // What the last parse left, or else a new one.
  std::unique_ptr<State> take();
  void keep(std::unique_ptr<State> state);

 private:
  std::unique_ptr<State> state_;
};

// What to do when the external subset or an external parameter entity cannot be found.
enum class MissingDtd : std::uint8_t {
  kFail,
  kTolerate,  // Fail only at a reference to an entity that it might have declared.
};

enum class XInclude : std::uint8_t { kIgnore, kProcess };

struct ParseOptions {
  MissingDtd missing_dtd = MissingDtd::kFail;
  // Read in place of an external subset that cannot be found: the DTD that the user named.
  std::optional<Source> stand_in_dtd;
  DtdCache* dtd_cache = nullptr;
  ParserCache* parser_cache = nullptr;  // A PushParser does not use it.
  // With external markup and no standalone="yes", a reference to an undeclared entity is
  // well-formed but invalid. It is reported here and skipped; if this is null, it is a SyntaxError.
  Diagnostics* undeclared_entities = nullptr;
  XInclude xinclude = XInclude::kIgnore;
};

void parse(const Source& source, Handler& handler, const Resolver& resolver, Budget& budget,
           const ParseOptions& options = {});

// Parses a document that arrives in chunks, which may be cut anywhere. `handler` and `budget` must
// outlive the parser. After an exception, further calls throw it again.
class PushParser {
 public:
  PushParser(SourceName name, Handler& handler, const Resolver& resolver, Budget& budget,
             const ParseOptions& options = {});
  ~PushParser();

  void feed(std::string_view bytes);
  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Reads a file of declarations, as the external subset of no document.
Dtd read_dtd(const Source& source, const Resolver& resolver, Budget& budget);

}  // namespace hedge::xml
