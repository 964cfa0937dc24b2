#include "common/heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace hedge::cli {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;

std::size_t gap_to_huge_page(const void* address) {
  return kHugePage - reinterpret_cast<std::uintptr_t>(address) % kHugePage;
}

void ask_for_huge_pages(void* block, std::size_t size) {
  const std::size_t gap = gap_to_huge_page(block);
  if (size >= gap + kHugePage)
    ::madvise(static_cast<char*>(block) + gap, size - gap, MADV_HUGEPAGE);
}

}  // namespace

void start_heap_on_huge_pages() {
#ifdef M_TOP_PAD
  constexpr int kStretch = 8 * kHugePage;
  // The heap grows by a whole stretch, keeps it, and takes the large blocks too.
  ::mallopt(M_TOP_PAD, kStretch);
  ::mallopt(M_MMAP_THRESHOLD, kStretch);
  char* const start = static_cast<char*>(::sbrk(0));
  // Never touched and never freed: it fills the gap before the first huge page.
  [[maybe_unused]] static void* volatile filler = nullptr;
  filler = std::malloc(gap_to_huge_page(start) + kHugePage);
  ask_for_huge_pages(start, static_cast<std::size_t>(static_cast<char*>(::sbrk(0)) - start));
#endif
}

}  // namespace hedge::cli

// Large tables get huge pages wherever they lie, or else page faults are most of their cost.
// The operators are weak so that a sanitizer's own take their place.
[[gnu::weak]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  void* const block = std::malloc(size == 0 ? 1 : size);
  if (size >= hedge::cli::kHugePage && block != nullptr)
    hedge::cli::ask_for_huge_pages(block, size);
  return block;
}

[[gnu::weak]] void* operator new(std::size_t size) {
  void* const block = operator new(size, std::nothrow);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

[[gnu::weak]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::weak]] void operator delete(void* block, std::size_t /*size*/) noexcept { std::free(block); }
