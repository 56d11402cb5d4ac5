#include "vk/deep_copy.h"

#include <gtest/gtest.h>

#include <array>

#include "vk/reflection.h"

namespace strata {
namespace {

TEST(ArenaTest, AlignsAndKeepsAllocationsApart) {
  Arena arena;
  std::vector<char*> blocks;
  for (size_t size = 1; size < 200; ++size) {
    blocks.push_back(static_cast<char*>(std::memset(arena.allocate(size), static_cast<int>(size), size)));
    EXPECT_EQ(reinterpret_cast<uintptr_t>(blocks.back()) % Arena::kAlignment, 0U);
  }
  const Arena moved = std::move(arena);
  for (size_t size = 1; size < 200; ++size) {
    EXPECT_EQ(std::string(blocks[size - 1], size), std::string(size, static_cast<char>(size)));
  }
  EXPECT_THROW(Arena().allocate(SIZE_MAX), std::bad_alloc);
}

TEST(ArenaTest, ReusesItsMemoryAfterReset) {
  Arena arena;
  const auto work = [&arena] { return std::array{arena.allocate(24), arena.allocate(70000), arena.allocate(300)}; };
  const auto cold = work();
  const size_t capacity = arena.capacity();
  arena.reset();
  EXPECT_EQ(work(), cold);
  EXPECT_EQ(arena.capacity(), capacity);

  for (size_t size = 70000; size < 200000; size += 1000) {
    arena.reset();
    arena.allocate(size);
  }
  EXPECT_LT(arena.capacity(), 4 * 200000U);
}

class DeepCopy : public testing::Test {
 protected:
  Arena arena;
};

TEST_F(DeepCopy, OutlivesItsSource) {
  char name[] = "game";
  char extension[] = "VK_KHR_surface";
  const char* extensions[] = {extension, nullptr, ""};
  VkApplicationInfo application{.pApplicationName = name, .apiVersion = VK_API_VERSION_1_3};
  const VkInstanceCreateInfo info{
      .pApplicationInfo = &application, .enabledExtensionCount = 3, .ppEnabledExtensionNames = extensions};
  const VkInstanceCreateInfo* copy = deepCopy(arena, &info);
  name[0] = extension[0] = '?';
  extensions[2] = nullptr;
  application = {};

  EXPECT_STREQ(copy->pApplicationInfo->pApplicationName, "game");
  EXPECT_EQ(copy->pApplicationInfo->pEngineName, nullptr);
  EXPECT_EQ(copy->pApplicationInfo->apiVersion, VK_API_VERSION_1_3);
  EXPECT_STREQ(copy->ppEnabledExtensionNames[0], "VK_KHR_surface");
  EXPECT_EQ(copy->ppEnabledExtensionNames[1], nullptr);
  EXPECT_STREQ(copy->ppEnabledExtensionNames[2], "");
}

TEST_F(DeepCopy, GivesNullForNothingAndForAbsurdLengths) {
  const uint32_t word = 0;
  VkShaderModuleCreateInfo info{.codeSize = 0, .pCode = &word};
  EXPECT_EQ(deepCopy<VkShaderModuleCreateInfo>(arena, nullptr), nullptr);
  EXPECT_EQ(deepCopy(arena, &info, 0), nullptr);
  for (const size_t size : {size_t{0}, kMaxCopyBytes + 4, SIZE_MAX}) {
    info.codeSize = size;
    EXPECT_EQ(deepCopy(arena, &info)->pCode, nullptr);
  }
}

TEST_F(DeepCopy, FollowsChainsInsideInlineStructsAndSkipsUnknownLinks) {
  std::vector<uint32_t> code{1, 2, 3};
  const VkBaseInStructure last{static_cast<VkStructureType>(1999999001), nullptr};
  const VkShaderModuleCreateInfo shader{kStructureType<VkShaderModuleCreateInfo>, &last, 0, 12, code.data()};
  const VkBaseInStructure first{last.sType, reinterpret_cast<const VkBaseInStructure*>(&shader)};
  const VkComputePipelineCreateInfo infos[2] = {{}, {.stage = {.pNext = &first, .pName = "main"}}};
  const VkComputePipelineCreateInfo* copy = deepCopy(arena, infos, 2);
  code.assign(3, 0);

  const auto* link = static_cast<const VkShaderModuleCreateInfo*>(copy[1].stage.pNext);
  ASSERT_EQ(link->sType, shader.sType);
  EXPECT_EQ(link->pNext, nullptr);
  EXPECT_EQ(link->pCode[2], 3U);
  EXPECT_EQ(shader.pNext, &last);
}

TEST_F(DeepCopy, CutsACycleWhereItRepeats) {
  auto first = makeStruct<VkPhysicalDeviceVulkan11Features>();
  auto second = makeStruct<VkPhysicalDeviceVulkan12Features>();
  first.pNext = &second;
  second.pNext = &first;
  const VkDeviceCreateInfo info{.pNext = &first};
  const void* chain = deepCopy(arena, &info)->pNext;
  EXPECT_EQ(chainLength(chain), 2U);
  EXPECT_EQ(findInChain<VkPhysicalDeviceVulkan12Features>(chain)->pNext, nullptr);
}

TEST_F(DeepCopy, EndsOnACycleThatBranchesThroughArrays) {
  auto groups = makeStruct<VkGraphicsPipelineShaderGroupsCreateInfoNV>();
  const std::vector<VkGraphicsShaderGroupCreateInfoNV> members(8, {.pNext = &groups});
  groups.groupCount = 8;
  groups.pGroups = members.data();
  const VkGraphicsPipelineCreateInfo info{.pNext = &groups};
  EXPECT_NE(deepCopy(arena, &info)->pNext, nullptr);
  EXPECT_LT(arena.capacity(), size_t{128} << 20);
}

TEST_F(DeepCopy, GivesEachOfManyChainsItsOwnBudget) {
  const auto flags = makeStruct<VkProtectedSubmitInfo>();
  const std::vector<VkSubmitInfo> submits(kMaxCopyLinks + 2, {.pNext = &flags});
  EXPECT_NE(deepCopy(arena, submits.data(), submits.size())[kMaxCopyLinks + 1].pNext, nullptr);
}

TEST_F(DeepCopy, LeavesOutputsAndOpaquePointersAlone) {
  VkResult result{};
  const VkPresentInfoKHR present{.swapchainCount = 1, .pResults = &result};
  EXPECT_EQ(deepCopy(arena, &present)->pResults, &result);
  const VkAllocationCallbacks callbacks{.pUserData = &result};
  EXPECT_EQ(deepCopy(arena, &callbacks)->pUserData, &result);
}

TEST_F(DeepCopy, CopiesParameters) {
  float constants[4] = {1, 2, 3, 4};
  const params::vkCmdSetBlendConstants blend{nullptr, constants};
  const float* copied = deepCopy(arena, &blend)->blendConstants;
  constants[3] = 0;
  EXPECT_EQ(copied[3], 4.0F);

  // The last element ends the allocation, so a copy of two whole strides would trip the address sanitizer.
  std::vector<uint32_t> draws{10, 11, 0, 0, 20, 21};
  const params::vkCmdDrawMultiEXT multi{
      .drawCount = 2, .pVertexInfo = reinterpret_cast<const VkMultiDrawInfoEXT*>(draws.data()), .stride = 16};
  const VkMultiDrawInfoEXT* strided = deepCopy(arena, &multi)->pVertexInfo;
  draws.assign(6, 0);
  EXPECT_EQ(strided[2].vertexCount, 21U);
}

TEST_F(DeepCopy, CopiesRowsOfDifferentLengths) {
  VkAccelerationStructureGeometryKHR geometry{.flags = VK_GEOMETRY_OPAQUE_BIT_KHR};
  const VkAccelerationStructureGeometryKHR* geometries[] = {&geometry, &geometry, &geometry};
  const VkAccelerationStructureBuildGeometryInfoKHR infos[] = {{.geometryCount = 1, .pGeometries = &geometry},
                                                               {.geometryCount = 3, .ppGeometries = geometries}};
  std::vector<VkAccelerationStructureBuildRangeInfoKHR> one{{7}};
  std::vector<VkAccelerationStructureBuildRangeInfoKHR> three{{1}, {2}, {3}};
  const VkAccelerationStructureBuildRangeInfoKHR* rows[] = {one.data(), three.data()};
  params::vkCmdBuildAccelerationStructuresKHR call{nullptr, 2, infos, rows};
  const auto* copy = deepCopy(arena, &call);
  one[0] = three[2] = {};
  geometry = {};

  EXPECT_EQ(copy->ppBuildRangeInfos[0][0].primitiveCount, 7U);
  EXPECT_EQ(copy->ppBuildRangeInfos[1][2].primitiveCount, 3U);
  EXPECT_EQ(copy->pInfos[1].ppGeometries[2]->flags, VK_GEOMETRY_OPAQUE_BIT_KHR);
  call.pInfos = nullptr;
  EXPECT_EQ(deepCopy(arena, &call)->ppBuildRangeInfos[1], nullptr);
}

TEST_F(DeepCopy, CopiesLayerSettingsByTheirType) {
  char text[] = "on";
  const char* texts[] = {"first", text};
  double numbers[] = {0.5, 1.5};
  const VkLayerSettingEXT settings[] = {{"l", "a", VK_LAYER_SETTING_TYPE_STRING_EXT, 2, texts},
                                        {"l", "b", VK_LAYER_SETTING_TYPE_FLOAT64_EXT, 2, numbers},
                                        {"l", "c", static_cast<VkLayerSettingTypeEXT>(99), 2, numbers}};
  const VkLayerSettingEXT* copy = deepCopy(arena, settings, 3);
  text[0] = '?';
  numbers[1] = 0;
  EXPECT_STREQ(static_cast<const char* const*>(copy[0].pValues)[1], "on");
  EXPECT_EQ(static_cast<const double*>(copy[1].pValues)[1], 1.5);
  EXPECT_EQ(copy[2].pValues, nullptr);
}

// Zeros make a valid target for any pointer: an empty string, a null pointer, or a struct that leads nowhere.
TEST_F(DeepCopy, DetachesEveryInputPointerOfEveryStruct) {
  const std::vector<char> zeros(1 << 16);
  const char* target = zeros.data();
  size_t copied = 0;
  for (size_t index = 0; index < kStructCount; ++index) {
    const auto type = static_cast<StructId>(index);
    for (const Field& field : fields(type)) {
      const bool isPointer = field.shape >= Shape::kPointer || field.element == Element::kString;
      if (!isPointer || field.has(Field::kOutput) || field.has(Field::kOverlaps)) continue;
      std::vector<char> source(structSize(type));
      std::memcpy(&source[field.offset], &target, sizeof target);
      if (field.length.kind == Length::Kind::kCounter) source[field.length.value] = 2;

      const char* pointer = nullptr;
      std::memcpy(&pointer, static_cast<char*>(deepCopy(arena, type, source.data(), 1, {})) + field.offset,
                  sizeof pointer);
      EXPECT_NE(pointer, target) << structName(type);
      EXPECT_EQ(pointer != nullptr, isRead(field, source.data(), {}) && elementCount(field, source.data()) > 0);
      copied += pointer != nullptr ? 1 : 0;
    }
  }
  EXPECT_GT(copied, 1000U);
}

}  // namespace
}  // namespace strata
