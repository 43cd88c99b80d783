#include "skyglean/schedule.h"

#include <algorithm>
#include <stdexcept>

namespace skyglean {

void Schedule::SendRandomCombinations(int count, int field) {
  SendRun(count, Content::Kind::kRandom, field);
}

void Schedule::SendPlainMessages(int count) { SendRun(count, Content::Kind::kPlain, 256); }

void Schedule::SendRun(int count, Content::Kind kind, int field) {
  if (count_ == 0 && count > 0 && run_ == static_cast<std::size_t>(count) &&
      proposals_[0].kind == kind && proposals_[0].field == field) {
    count_ = count;  // the buffer still holds the same run, from the last device
    return;
  }
  WriteRun(count, kind, field);
}

[[gnu::noinline]] void Schedule::WriteRun(int count, Content::Kind kind, int field) {
  const bool first = count_ == 0;
  for (int i = 0; i < count; ++i) {
    SendAnywhere(kind == Content::Kind::kPlain ? Plain(i) : RandomCombination(field));
  }
  if (first && count > 0) run_ = count;
}

void Schedule::Grow() {
  constexpr std::size_t kMaxProposals = std::size_t{1} << 20;
  if (proposals_.size() >= kMaxProposals) {
    throw std::length_error("more than a million frames were proposed at once");
  }
  capacity_ = std::max<std::size_t>(16, 2 * capacity_);
  proposals_.resize(capacity_);
}

void Schedule::Keep(std::span<const std::uint8_t> coefficients, Proposal& proposal) {
  extras_ = true;
  proposal.index = static_cast<int>(coefficients_.size());
  proposal.coefficient_count = static_cast<int>(coefficients.size());
  coefficients_.insert(coefficients_.end(), coefficients.begin(), coefficients.end());
}

}  // namespace skyglean
