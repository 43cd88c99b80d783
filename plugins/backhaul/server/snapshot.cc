#include "backhaul/server/snapshot.h"

#include <dlfcn.h>
#include <gnu/libc-version.h>
#include <link.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <span>
#include <vector>

namespace skyglean::server {
namespace {

// Each may split a mapping in three, and Linux allows a process 65,530 mappings.
constexpr std::size_t kMostPages = 16'384;
// The heap must not grow after the snapshot. Room that is never written to costs nothing.
constexpr std::size_t kHeapRoomBytes = 8 << 20;

const std::size_t kPageBytes = sysconf(_SC_PAGESIZE);

using Region = std::span<char>;  // of whole pages

// It has a mapping of its own, which is neither protected nor rewound.
struct Journal {
  bool complete;  // every page that has changed is in it
  std::size_t size;
  char* pages[kMostPages];

  char* Copy(std::size_t index) { return reinterpret_cast<char*>(this + 1) + index * kPageBytes; }
};

// These do not change after the snapshot.
Journal* journal = nullptr;
std::vector<Region> regions;
char* heap_end = nullptr;

char* PageOf(char* address) {
  return address - reinterpret_cast<std::uintptr_t>(address) % kPageBytes;
}

Region PagesOf(char* begin, char* end) { return {PageOf(begin), PageOf(end + kPageBytes - 1)}; }

int AddStaticData(dl_phdr_info* library, std::size_t /*size*/, void* /*unused*/) {
  const std::span segments(library->dlpi_phdr, library->dlpi_phnum);
  const auto at = [&](ElfW(Addr) offset) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers
    return reinterpret_cast<char*>(library->dlpi_addr + offset);
  };
  // The loader has made the start of the data read-only for good.
  ElfW(Addr) constants_end = 0;
  for (const auto& segment : segments) {
    if (segment.p_type == PT_GNU_RELRO) constants_end = segment.p_vaddr + segment.p_memsz;
  }
  for (const auto& segment : segments) {
    const ElfW(Addr) begin = std::max(segment.p_vaddr, constants_end);
    const ElfW(Addr) end = segment.p_vaddr + segment.p_memsz;
    if (segment.p_type == PT_LOAD && (segment.p_flags & PF_W) != 0 && begin < end) {
      regions.push_back(PagesOf(at(begin), at(end)));
    }
  }
  return 0;
}

// Another allocator may answer mallinfo2 too, and yet keep some of its state in thread-local data.
bool AllocatorIsTheCLibrarys() {
  Dl_info allocator{};
  Dl_info library{};
  return dladdr(reinterpret_cast<void*>(&malloc), &allocator) != 0 &&
         dladdr(reinterpret_cast<void*>(&gnu_get_libc_version), &library) != 0 &&
         allocator.dli_fbase == library.dli_fbase;
}

bool IsTracked(const void* address) {
  return std::ranges::any_of(regions, [address](Region region) {
    return address >= region.data() && address < region.data() + region.size();
  });
}

// Returns false unless all that has been allocated is in it.
bool AddHeap() {
  regions.reserve(regions.size() + 1);
  void* volatile room = std::malloc(kHeapRoomBytes);
  const char* const sample = static_cast<char*>(room);
  const struct mallinfo2 usage = mallinfo2();
  heap_end = static_cast<char*>(sbrk(0));
  char* const heap_begin = heap_end - usage.arena;
  // If some of `arena` is elsewhere, this reaches into the program or into a gap, which cannot be
  // protected.
  const bool whole = usage.hblks == 0 && sample >= heap_begin && sample < heap_end &&
                     heap_begin > reinterpret_cast<char*>(&heap_end);
  std::free(room);
  regions.push_back(PagesOf(heap_begin, heap_end));
  return whole;
}

bool Protect(Region region, int access) {
  return mprotect(region.data(), region.size(), access) == 0;
}

void Abandon() {
  journal->complete = false;
  for (const Region region : regions) Protect(region, PROT_READ | PROT_WRITE);
}

// The instruction that faulted runs again when this returns.
void OnFault(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  char* const page = PageOf(static_cast<char*>(fault->si_addr));
  if (!journal->complete || fault->si_code != SEGV_ACCERR || !IsTracked(page)) {
    std::signal(SIGSEGV, SIG_DFL);  // a real crash
    std::raise(SIGSEGV);
  } else if (journal->size < kMostPages && Protect({page, kPageBytes}, PROT_READ | PROT_WRITE)) {
    std::memcpy(journal->Copy(journal->size), page, kPageBytes);
    journal->pages[journal->size++] = page;
  } else {
    Abandon();
  }
}

}  // namespace

void PrepareForSnapshot() {
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
}

void TakeSnapshot() {
  if (!AllocatorIsTheCLibrarys()) return;
  void* const memory =
      mmap(nullptr, sizeof(Journal) + kMostPages * kPageBytes, PROT_READ | PROT_WRITE,
           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) return;
  journal = static_cast<Journal*>(memory);
  dl_iterate_phdr(&AddStaticData, nullptr);
  // Linux itself writes to thread-local data, which on large pages may share one with the loader's.
  if (!AddHeap() || IsTracked(&errno)) return;

  // The C library may block signals while it forks, and a fault would then be fatal.
  if (pthread_atfork(&Abandon, nullptr, nullptr) != 0) return;
  struct sigaction action {};
  action.sa_sigaction = &OnFault;
  action.sa_flags = SA_SIGINFO;
  if (sigaction(SIGSEGV, &action, nullptr) != 0) return;
  journal->complete = true;
  if (!std::ranges::all_of(regions, [](Region region) { return Protect(region, PROT_READ); })) {
    Abandon();
  }
}

bool RewindToSnapshot() {
  if (journal == nullptr || !journal->complete || sbrk(0) != heap_end) return false;
  for (std::size_t i = 0; i < journal->size; ++i) {
    std::memcpy(journal->pages[i], journal->Copy(i), kPageBytes);
  }
  return true;
}

}  // namespace skyglean::server
