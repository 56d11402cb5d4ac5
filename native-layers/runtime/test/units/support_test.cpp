#include <gtest/gtest.h>

#include <array>
#include <map>
#include <random>
#include <thread>

#include "strata/modules/labels/label_log.h"
#include "strata/support/handle_map.h"
#include "strata/support/text.h"

namespace strata {
namespace {

TEST(HandleMap, AgreesWithAnOrderedMapUnderSeededChurn) {
  std::mt19937_64 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the seed is fixed on purpose
  std::array<int, 8> objects{};
  HandleMap<int> map;
  std::map<uint64_t, int*> expected;
  for (int step = 0; step < 50'000; ++step) {
    const uint64_t key = step % 97 == 0 ? ~uint64_t{0} : 1 + random() % 300;
    int* before = expected.contains(key) ? expected[key] : nullptr;
    ASSERT_EQ(map.find(key), before);
    if (random() % 2 == 0) {
      expected[key] = &objects[random() % objects.size()];
      ASSERT_EQ(map.insert(key, expected[key]), before);
    } else {
      expected.erase(key);
      ASSERT_EQ(map.erase(key), before);
    }
  }
  EXPECT_EQ(map.values().size(), expected.size());
  EXPECT_EQ(map.find(0), nullptr);
}

TEST(HandleMap, ReadersFindTheirEntriesWhileAWriterGrowsAndShiftsTheTable) {
  std::array<int, 64> kept{};
  int passing = 0;
  HandleMap<int> map;
  for (size_t index = 0; index < kept.size(); ++index) map.insert(1 + index, &kept[index]);

  std::atomic<bool> done = false;
  std::thread writer([&] {
    for (uint64_t key = 1000; key < 400'000; ++key) {
      map.insert(key * key, &passing);
      if (key >= 1500) map.erase((key - 500) * (key - 500));
    }
    done = true;
  });
  size_t wrong = 0;
  for (size_t turn = 0; !done; ++turn) {
    const size_t index = turn % kept.size();
    wrong += map.find(1 + index) == &kept[index] ? 0 : 1;
  }
  writer.join();
  EXPECT_EQ(wrong, 0U);
}

TEST(Text, DecodesWhatEditorsSave) {
  using namespace std::string_view_literals;
  EXPECT_EQ(decodeText("\xef\xbb\xbf"
                       "a\r\nb\rc"),
            "a\nb\nc");
  EXPECT_EQ(decodeText("\xff\xfe"
                       "a\0\xe9\0\x3d\xd8\x00\xde"sv),
            "aé😀");
  EXPECT_EQ(decodeText("\xfe\xff\0a\x20\xac"sv), "a€");
  EXPECT_EQ(decodeText("a\0b\0"sv), "ab");
}

TEST(Text, QuotesControlCharactersAndKeepsLetters) {
  EXPECT_EQ(quote("a\x1b[2J\n\"é\xc2\x9b"), R"("a\x1b[2J\x0a\"é\x9b")");
}

TEST(Text, FindsTheNearestSpelling) {
  const std::array<std::string_view, 3> words = {"capture_dir", "frame_list", "mode"};
  EXPECT_EQ(nearest("CAPTRUE_DIR", words), "capture_dir");
  EXPECT_EQ(editDistance("mdoe", "mode"), 1U);
}

TEST(LabelStack, ClosesProperlyPastItsDepthAndCutsLongLabels) {
  labels::LabelStack stack;
  stack.pop();
  stack.push(std::string(labels::kMaxLabelBytes + 1, 'x'));
  for (size_t depth = 0; depth < labels::kMaxDepth + 9; ++depth) stack.push("deep");
  std::vector<std::string_view> open;
  stack.appendTo(open);
  EXPECT_EQ(open.size(), labels::kMaxDepth);

  for (size_t depth = 0; depth < labels::kMaxDepth + 9; ++depth) stack.pop();
  open.clear();
  stack.appendTo(open);
  ASSERT_EQ(open.size(), 1U);
  EXPECT_EQ(open.front().size(), labels::kMaxLabelBytes);
}

}  // namespace
}  // namespace strata
