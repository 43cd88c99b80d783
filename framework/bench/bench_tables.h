#ifndef SKYGLEAN_BENCH_BENCH_TABLES_H_
#define SKYGLEAN_BENCH_BENCH_TABLES_H_

#include <iosfwd>

#include "bench/bench.h"
#include "tables/table.h"

namespace skyglean {

// For people, every comparison and then a summary. CSV and JSON have a row for each case and
// policy.
void WriteBench(const BenchResult& result, Format format, std::ostream& out);

}  // namespace skyglean

#endif  // SKYGLEAN_BENCH_BENCH_TABLES_H_
