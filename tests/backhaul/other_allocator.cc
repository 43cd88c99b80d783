// To be preloaded. Like tcmalloc, it takes memory from sbrk, answers mallinfo2, and keeps freed
// blocks in thread-local lists.
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstring>

namespace {

struct alignas(std::max_align_t) Header {
  Header* next_free;
  std::size_t bytes;  // a power of two
};

constexpr std::size_t kHeapBytes = 1 << 30;
std::atomic<std::size_t> used_bytes = 0;
char* heap = nullptr;
[[gnu::tls_model("initial-exec")]] thread_local Header* free_lists[64];

void* Allocate(std::size_t size) {
  const std::size_t bytes = std::bit_ceil(std::max(size, sizeof(Header)));
  Header*& list = free_lists[std::countr_zero(bytes)];
  Header* block = list;
  if (block != nullptr) {
    list = block->next_free;
    return block + 1;
  }
  if (heap == nullptr) heap = static_cast<char*>(sbrk(kHeapBytes));
  const std::size_t offset = used_bytes.fetch_add(sizeof(Header) + bytes);
  if (offset + sizeof(Header) + bytes > kHeapBytes) return nullptr;
  block = reinterpret_cast<Header*>(heap + offset);
  block->bytes = bytes;
  return block + 1;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" {

void* malloc(std::size_t size) noexcept { return Allocate(size); }

void free(void* memory) noexcept {
  if (memory < heap || memory >= heap + kHeapBytes) return;  // null, or from aligned_alloc
  Header* const block = static_cast<Header*>(memory) - 1;
  Header*& list = free_lists[std::countr_zero(block->bytes)];
  block->next_free = list;
  list = block;
}

void* calloc(std::size_t count, std::size_t size) noexcept {
  return std::memset(Allocate(count * size), 0, count * size);
}

void* realloc(void* memory, std::size_t size) noexcept {
  if (memory == nullptr) return Allocate(size);
  const std::size_t kept = std::min(size, (static_cast<Header*>(memory) - 1)->bytes);
  void* const moved = std::memcpy(Allocate(size), memory, kept);
  free(memory);
  return moved;
}

struct mallinfo2 mallinfo2() noexcept {
  return {.arena = kHeapBytes};
}
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
