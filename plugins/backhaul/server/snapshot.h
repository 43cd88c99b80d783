#ifndef SKYGLEAN_PLUGINS_BACKHAUL_SERVER_SNAPSHOT_H_
#define SKYGLEAN_PLUGINS_BACKHAUL_SERVER_SNAPSHOT_H_

// Takes a single-threaded process back to an earlier state, byte for byte. SimGrid cannot rewind
// its clock, its profiles or its energy counters, and a fork costs as much as a hundred rewinds.
//
// The heap and the static data of every library are made read-only. The first write to a page
// faults, and the handler keeps a copy of that page and allows the write. Rewinding copies those
// few pages back. It follows that:
// - the stack, thread-local data and open files are not rewound;
// - a system call must write its results to the stack, because elsewhere it would fail with EFAULT.
namespace skyglean::server {

// Keeps all that is allocated from now on in the one heap that can be rewound. Call it first.
void PrepareForSnapshot();

// At most once for each process.
void TakeSnapshot();

// Returns false if the process cannot go back: it has forked or used too much memory since the
// snapshot, or its allocator is not the C library's, as under a sanitizer.
[[nodiscard]] bool RewindToSnapshot();

}  // namespace skyglean::server

#endif  // SKYGLEAN_PLUGINS_BACKHAUL_SERVER_SNAPSHOT_H_
