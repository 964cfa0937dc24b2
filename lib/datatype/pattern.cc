#include "datatype/pattern.h"

#include <algorithm>
#include <memory_resource>
#include <unordered_map>
#include <vector>

namespace hedge::datatype {
namespace {

using word::ExprId;

constexpr std::size_t kMostBytes = std::size_t{4} << 20U;
constexpr std::size_t kCacheLine = 64;

char32_t next_character(std::string_view text, std::size_t& offset) {
  return std::min(decode_utf8(text, offset), kLastCodePoint);
}

bool matches_without_table(const Regex& regex, std::unique_ptr<Deriver> deriver,
                           std::string_view text) {
  ExprId state = deriver->start();
  for (std::size_t offset = 0; offset < text.size() && state != word::kNothing;) {
    if (deriver->is_full()) {
      deriver = std::make_unique<Deriver>(deriver->store(), state);
      state = deriver->start();
    }
    state = deriver->derive(state, regex, next_character(text, offset));
  }
  return deriver->store().nullable(state);
}

}  // namespace

Deriver::Deriver(const word::Expressions& source, ExprId start)
    : start_(word::Substitution(
          source, store_, [&](word::LetterId letter) { return store_.letter(letter); })(start)) {}

bool Deriver::is_full() const {
  // The second test keeps a very large expression from being full at once.
  return store_.memory_used() > kMostBytes && store_.size() > 2 * std::size_t{start_.index()};
}

// One thread builds what all read. The table and its rows keep cache lines to themselves, or that
// thread's writes to their neighbours on its heap would take the lines from the others.
class alignas(kCacheLine) Pattern::Table {
 public:
  explicit Table(const Regex& regex)
      : regex_(regex),
        classes_(std::vector<CharSet>(regex.letters.begin(), regex.letters.end())),
        deriver_(regex.store, regex.root),
        start_(row_of(deriver_.start())) {
    for (char32_t byte = 0; byte < columns_.size(); ++byte) {
      columns_[byte] = byte < 0x80 ? classes_.class_of(byte).index() : final_column_ + 1;
    }
  }

  bool matches(std::string_view text) {
    Cell* row = start_;
    for (const char& byte : text) {
      Cell* next =
          row[columns_[static_cast<unsigned char>(byte)]].next.load(std::memory_order_acquire);
      if (next == nullptr) [[unlikely]] {
        return matches_from(row, {&byte, text.data() + text.size()});
      }
      row = next;
    }
    return is_final(row);
  }

 private:
  // A row has a cell for each class, one that is set if the state is final, and one that never is,
  // which takes bytes beyond ASCII out of the fast loop.
  struct Cell {
    std::atomic<Cell*> next = nullptr;
  };

  [[nodiscard]] bool is_final(const Cell* row) const {
    return row[final_column_].next.load(std::memory_order_relaxed) != nullptr;
  }

  [[gnu::noinline]] bool matches_from(Cell* row, std::string_view text) {
    for (std::size_t offset = 0; offset < text.size();) {
      const std::size_t before = offset;
      const ClassId column = classes_.class_of(next_character(text, offset));
      Cell* next = row[column.index()].next.load(std::memory_order_acquire);
      if (next == nullptr) next = extend(row, column);
      if (next == nullptr) return matches_without_table(regex_, leave(row), text.substr(before));
      row = next;
    }
    return is_final(row);
  }

  [[nodiscard]] std::size_t row_bytes() const {
    return ((final_column_ + 2) * sizeof(Cell) + kCacheLine - 1) / kCacheLine * kCacheLine;
  }

  Cell* row_of(ExprId state) {
    Cell*& row = rows_[state];
    if (row == nullptr) {
      auto* const cells = static_cast<Cell*>(arena_.allocate(row_bytes(), kCacheLine));
      std::uninitialized_default_construct_n(cells, final_column_ + 2);
      if (deriver_.store().nullable(state)) cells[final_column_].next = cells;
      states_[cells] = state;
      row = cells;
    }
    return row;
  }

  // Null if the table is full.
  Cell* extend(Cell* row, ClassId column) {
    const std::lock_guard lock(mutex_);
    if (deriver_.is_full() || rows_.size() * row_bytes() > kMostBytes) {
      return nullptr;
    }
    Cell* next = row_of(deriver_.derive(states_[row], regex_, classes_.first_member(column)));
    row[column.index()].next.store(next, std::memory_order_release);
    return next;
  }

  std::unique_ptr<Deriver> leave(const Cell* row) {
    const std::lock_guard lock(mutex_);
    return std::make_unique<Deriver>(deriver_.store(), states_[row]);
  }

  const Regex& regex_;
  const Partition classes_;
  const std::uint32_t final_column_ = static_cast<std::uint32_t>(classes_.size());
  std::array<std::uint32_t, 256> columns_{};  // By byte.
  std::mutex mutex_;                          // For the four members below.
  Deriver deriver_;
  std::pmr::monotonic_buffer_resource arena_;
  std::unordered_map<ExprId, Cell*> rows_;
  std::unordered_map<const Cell*, ExprId> states_;
  Cell* const start_;
};

Pattern::Pattern(std::string source) : source_(std::move(source)), regex_(parse_regex(source_)) {}

Pattern::~Pattern() = default;

bool Pattern::matches(std::string_view text) const {
  Table* table = table_.load(std::memory_order_acquire);
  return (table != nullptr ? *table : make_table()).matches(text);
}

[[gnu::noinline]] Pattern::Table& Pattern::make_table() const {
  std::call_once(made_, [&] {
    owned_table_ = std::make_unique<Table>(regex_);
    table_.store(owned_table_.get(), std::memory_order_release);
  });
  return *owned_table_;
}

}  // namespace hedge::datatype
