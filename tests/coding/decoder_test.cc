#include "sim/coding/decoder.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include "sim/coding/field.h"
#include "sim/coding/independence.h"

namespace skyglean {
namespace {

using Bytes = std::vector<std::uint8_t>;

// Shift-and-add multiplication, independent of the tables.
std::uint8_t SchoolProduct(unsigned a, unsigned b, unsigned field) {
  const unsigned modulus = field == 256 ? 0x11d : field == 16 ? 0x13 : field == 4 ? 0x7 : 0x3;
  unsigned product = 0;
  for (; b != 0; b /= 2) {
    if (b % 2 == 1) product ^= a;
    a *= 2;
    if (a >= field) a ^= modulus;
  }
  return static_cast<std::uint8_t>(product);
}

Bytes RandomBytes(Random& random, int field, int count) {
  Bytes bytes(count);
  for (std::uint8_t& byte : bytes)
    byte = static_cast<std::uint8_t>(DrawCoefficients(random, field));
  return bytes;
}

class EachField : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Decoder, EachField, testing::Values(2, 4, 16, 256));

TEST_P(EachField, EmbeddingKeepsSumsAndProducts) {
  const int field = GetParam();
  const auto image = [&](int x) { return Embed(static_cast<std::uint8_t>(x), field); };
  for (int a = 0; a < field; ++a) {
    ASSERT_EQ(FieldProduct(image(a), kFieldTables.inverse[image(a)]), a == 0 ? 0 : 1);
    for (int b = 0; b < field; ++b) {
      ASSERT_EQ(image(a ^ b), image(a) ^ image(b));
      ASSERT_EQ(image(SchoolProduct(a, b, field)), FieldProduct(image(a), image(b)));
    }
  }
}

TEST_P(EachField, RecoversPayloadBytesDespiteErasures) {
  constexpr int kPayload = 21;
  Random random(GetParam());
  for (const int count : {1, 5, 17, 256}) {
    std::vector<Bytes> messages(count, Bytes(kPayload));
    for (Bytes& message : messages) message = RandomBytes(random, 256, kPayload);
    Decoder decoder;
    decoder.Reset(count, count != 17, kPayload);
    std::multiset<int> yielded;
    for (int sent = 0; !decoder.complete(); ++sent) {
      ASSERT_LT(sent, 2 * count + 60);
      if (random.Chance(0.3)) continue;
      const Bytes coefficients = RandomBytes(random, GetParam(), count);
      Bytes frame(kPayload);
      for (int m = 0; m < count; ++m) {
        for (int i = 0; i < kPayload; ++i)
          frame[i] ^= SchoolProduct(coefficients[m], messages[m][i], 256);
      }
      for (const int m : decoder.Add(coefficients, frame)) {
        yielded.insert(m);
        ASSERT_TRUE(std::ranges::equal(decoder.Payload(m), messages[m]));
      }
    }
    for (int m = 0; m < count; ++m) EXPECT_EQ(yielded.count(m), 1U);
  }
}

TEST_P(EachField, SucceedsAsOftenAsARandomMatrixHasFullRank) {
  constexpr int kTrials = 10'000;
  Random random(9);
  Decoder decoder;
  for (const int messages : {1, 5, 11, 20}) {
    std::vector<int> successes(messages + 4);
    for (int trial = 0; trial < kTrials; ++trial) {
      decoder.Reset(messages, false);
      std::size_t yielded = 0;
      for (int frames = 1; frames < messages + 4; ++frames) {
        const Random stream(random.Bits());
        yielded += decoder.AddRandom({&stream, 1}, GetParam()).size();
        ASSERT_EQ(static_cast<int>(yielded), decoder.complete() ? messages : 0);
        successes[frames] += static_cast<int>(decoder.complete());
      }
    }
    EXPECT_EQ(successes[messages - 1], 0);
    for (int frames = messages; frames < messages + 4; ++frames) {
      double p = 1;
      for (int v = 0; v < messages; ++v) p *= 1 - std::pow(GetParam(), v - frames);
      EXPECT_NEAR(successes[frames], kTrials * p, 4 * std::sqrt(kTrials * p * (1 - p)) + 1);
    }
  }
}

// No pivot is zero exactly if every top left square has full rank.
TEST_P(EachField, SmallMatricesAreSurelySolvedIfAllTheirCornersAre) {
  Random random(6);
  Decoder decoder;
  int sure = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const int size = 1 + trial % kSmallMatrix;
    const double zeros = random.Chance(0.5) ? 0.3 : 0;
    SmallMatrix matrix{};
    for (auto& row : matrix) {
      for (std::uint8_t& element : row) {
        if (!random.Chance(zeros)) element = RandomBytes(random, GetParam(), 1)[0];
      }
    }
    bool corners_are_independent = true;
    for (int corner = 1; corner <= size; ++corner) {
      decoder.Reset(corner, false);
      for (int row = 0; row < corner; ++row) decoder.Add(std::span(matrix[row]).first(corner));
      corners_are_independent &= decoder.complete();
    }
    decoder.Reset(size, true);
    bool early = false;
    for (int row = 0; row + 1 < size; ++row) {
      early |= !decoder.Add(std::span(matrix[row]).first(size)).empty();
    }
    // The function is given the columns in reverse.
    for (auto& row : matrix) std::ranges::reverse(row);
    const SmallMatrix::value_type columns = {7, 6, 5, 4, 3, 2, 1, 0};
    ASSERT_EQ(SurelySolvedByLastRow(matrix, columns, size, false), corners_are_independent)
        << trial;
    ASSERT_EQ(SurelySolvedByLastRow(matrix, columns, size, true), corners_are_independent && !early)
        << trial;
    sure += static_cast<int>(corners_are_independent);
  }
  EXPECT_GT(sure, 100);
  EXPECT_LT(sure, 3900);
}

// Over GF(2) a combination is a bit mask, and the span can be listed in full.
TEST(Decoder, YieldsExactlyTheMessagesInTheSpan) {
  constexpr int kMessages = 6;
  Random random(4);
  Decoder decoder;
  for (int trial = 0; trial < 500; ++trial) {
    decoder.Reset(kMessages, true);
    std::set<int> span = {0};
    int yielded = 0;
    for (int frame = 0; frame < 7; ++frame) {
      const int plain = random.Chance(0.4) ? random.Below(kMessages) : -1;
      const int mask = plain >= 0 ? 1 << plain : random.Below(1 << kMessages);
      Bytes coefficients;
      for (int m = 0; m < kMessages; ++m) coefficients.push_back(mask >> m & 1);
      for (const int m : plain >= 0 ? decoder.AddPlain(plain) : decoder.Add(coefficients))
        yielded += 1 << m;
      for (const int member : std::set(span)) span.insert(member ^ mask);
      int solvable = 0;
      for (int m = 0; m < kMessages; ++m) solvable += span.contains(1 << m) ? 1 << m : 0;
      ASSERT_EQ(yielded, solvable);
      ASSERT_EQ(std::size_t{1} << decoder.rank(), span.size());
    }
  }
}

TEST(Decoder, PlainFramesCountAtOnceEvenWithoutPartialRecovery) {
  Decoder decoder;
  decoder.Reset(3, false);
  EXPECT_TRUE(decoder.Add(Bytes{0, 7, 0}).empty());
  EXPECT_TRUE(std::ranges::equal(decoder.AddPlain(1), std::vector{1}));
  EXPECT_TRUE(decoder.Add(Bytes{3, 1, 9}).empty());
  EXPECT_TRUE(std::ranges::equal(decoder.AddPlain(2), std::vector{0, 2}));
}

}  // namespace
}  // namespace skyglean
