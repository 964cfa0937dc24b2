#include "common/heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

namespace hedge::cli {

void start_heap_on_huge_pages() {
#ifdef M_TOP_PAD
  constexpr int kHugePage = 2 << 20;
  constexpr int kStretch = 8 * kHugePage;
  // The heap grows by a whole stretch, keeps it, and takes the large blocks too.
  ::mallopt(M_TOP_PAD, kStretch);
  ::mallopt(M_MMAP_THRESHOLD, kStretch);
  char* const start = static_cast<char*>(::sbrk(0));
  // Never touched and never freed: it fills the gap before the first huge page.
  const std::size_t gap = kHugePage - reinterpret_cast<std::uintptr_t>(start) % kHugePage;
  [[maybe_unused]] static void* volatile filler = nullptr;
  filler = std::malloc(gap + kHugePage);
  char* const end = static_cast<char*>(::sbrk(0));
  if (end > start + gap)
    ::madvise(start + gap, static_cast<std::size_t>(end - start) - gap, MADV_HUGEPAGE);
#endif
}

}  // namespace hedge::cli
