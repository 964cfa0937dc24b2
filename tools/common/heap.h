// Huge pages for the programs. Linking this also replaces operator new, to give them to large
// blocks.
#pragma once

namespace hedge::cli {

// Asks for huge pages at the start of the heap. Taking its pages one fault at a time is much of a
// short run, and of the part of a long one that threads cannot share. Only for programs, since it
// changes the allocator's settings.
void start_heap_on_huge_pages();

}  // namespace hedge::cli
