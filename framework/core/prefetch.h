#ifndef SKYGLEAN_CORE_PREFETCH_H_
#define SKYGLEAN_CORE_PREFETCH_H_

#include <any>
#include <array>
#include <cstddef>
#include <cstring>

namespace skyglean {

// Asks for the cache line at an address, which need not be valid.
inline void PrefetchAt(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");  // or GCC finds that the caller has no effect, and drops the calls to it
}

inline constexpr std::size_t kCacheLine = 64;

inline void PrefetchBytes(const void* first, std::size_t size, bool aligned = false) {
  const auto* bytes = static_cast<const char*>(first);
#pragma GCC unroll 8
  for (std::size_t at = 0; at < size; at += kCacheLine) PrefetchAt(bytes + at);
  if (!aligned) PrefetchAt(bytes + size - 1);
}

// Asks for all of an object.
template <typename T>
void PrefetchAll(const T& object) {
  PrefetchBytes(&object, sizeof(T), alignof(T) >= kCacheLine);
}

// Asks for the start of what it holds, if it has allocated that.
inline void PrefetchContents(const std::any& any) {
  if (!any.has_value()) return;
  std::array<const void*, sizeof(any) / sizeof(void*)> words;
  std::memcpy(words.data(), static_cast<const void*>(&any), sizeof(words));
  PrefetchAt(words[1]);  // in libstdc++ and libc++; elsewhere it does no harm
}

// Data that lies behind pointers is asked for in steps. A function that takes a `depth` asks for
// what is that many pointers away, and reads only what the depths before have asked for.
inline constexpr int kPrefetchDepths = 6;

}  // namespace skyglean

#endif  // SKYGLEAN_CORE_PREFETCH_H_
