// What calls through the loader cannot reach in reasonable time.
#include "unique_handles.h"

#include <gtest/gtest.h>

#include <thread>

namespace strata::wrapping {
namespace {

constexpr VkObjectType kBuffer = VK_OBJECT_TYPE_BUFFER;

TEST(UniqueHandles, NoValueRepeatsWhenSlotsWearOut) {
  const auto handles = std::make_unique<UniqueHandles>(UniqueHandles::kMaxUses - 3);
  std::set<uint64_t> seen;
  std::set<uint64_t> slots;
  for (int round = 0; round < 30; ++round) {
    const uint64_t handle = handles->add(kBuffer, 7, 0);
    for (const uint64_t earlier : seen) EXPECT_EQ(handles->unwrap(earlier), 0U);
    EXPECT_EQ(handles->unwrap(handle), 7U);
    seen.insert(handle);
    slots.insert(handle % (uint64_t{1} << UniqueHandles::kIndexBits));
    handles->release(kBuffer, handle);
  }
  EXPECT_EQ(seen.size(), 30U);
  EXPECT_EQ(slots.size(), 10U);
}

TEST(UniqueHandles, AReaderNeverGetsTheSlotsNextObject) {
  const auto handles = std::make_unique<UniqueHandles>();
  constexpr uint64_t kRounds = 200000;
  const uint64_t first = handles->add(kBuffer, 1, 0);
  std::atomic<uint64_t> latest = first;
  std::atomic<bool> done = false;
  std::thread writer([&] {
    for (uint64_t use = 2; use <= kRounds; ++use) {
      handles->release(kBuffer, latest);
      latest = handles->add(kBuffer, use, 0);
    }
    done = true;
  });
  uint64_t wrong = 0;
  while (!done) {
    const uint64_t handle = latest;
    const uint64_t value = handles->unwrap(handle);
    wrong += value != 0 && value != 1 + ((handle - first) >> UniqueHandles::kIndexBits) ? 1 : 0;
  }
  writer.join();
  EXPECT_EQ(wrong, 0U);
}

}  // namespace
}  // namespace strata::wrapping
