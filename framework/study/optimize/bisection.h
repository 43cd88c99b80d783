#ifndef SKYGLEAN_STUDY_OPTIMIZE_BISECTION_H_
#define SKYGLEAN_STUDY_OPTIMIZE_BISECTION_H_

namespace skyglean {

// The least value in (fails, holds] that satisfies `predicate`, if it changes only once in between.
template <typename Predicate>
int FirstThatHolds(int fails, int holds, const Predicate& predicate) {
  while (holds - fails > 1) {
    const int middle = fails + (holds - fails) / 2;
    (predicate(middle) ? holds : fails) = middle;
  }
  return holds;
}

}  // namespace skyglean

#endif  // SKYGLEAN_STUDY_OPTIMIZE_BISECTION_H_
