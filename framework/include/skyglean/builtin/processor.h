#ifndef SKYGLEAN_BUILTIN_PROCESSOR_H_
#define SKYGLEAN_BUILTIN_PROCESSOR_H_

namespace skyglean {

enum class Instructions { kBaseline, kSsse3, kAvx2 };

// The widest vector instructions that this processor has, capped by the environment variable
// SKYGLEAN_SIMD (baseline, ssse3 or avx2). Code that uses them must give the same results,
// to the bit, without them.
Instructions UsableInstructions();

}  // namespace skyglean

#endif  // SKYGLEAN_BUILTIN_PROCESSOR_H_
