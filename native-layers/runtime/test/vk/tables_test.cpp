// Chains, names, field tables and the SPIR-V grammar.
#include <gtest/gtest.h>

#include <set>
#include <string_view>

#include "vk/chain.h"
#include "vk/names.h"
#include "vk/reflection.h"
#include "vk/spirv_grammar.h"

namespace strata {
namespace {

constexpr auto kUnknownType = static_cast<VkStructureType>(1999999000);

TEST(Chain, MakesAZeroedStructWithItsType) {
  constexpr auto info = makeStruct<VkBufferCreateInfo>();
  EXPECT_EQ(info.sType, VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO);
  EXPECT_EQ(info.pNext, nullptr);
  EXPECT_EQ(info.size, 0U);
  EXPECT_EQ(kStructureType<const VkSubmitInfo2KHR>, VK_STRUCTURE_TYPE_SUBMIT_INFO_2);
}

TEST(Chain, FindsAStructBehindAnUnknownOne) {
  auto features = makeStruct<VkPhysicalDeviceVulkan12Features>();
  VkBaseOutStructure unknown{kUnknownType, reinterpret_cast<VkBaseOutStructure*>(&features)};
  const void* readOnly = &unknown;
  EXPECT_EQ(findInChain<VkPhysicalDeviceVulkan12Features>(readOnly), &features);
  EXPECT_EQ(findInChain<VkPhysicalDeviceVulkan11Features>(readOnly), nullptr);
  EXPECT_EQ(findInChain<VkPhysicalDeviceVulkan11Features>(features.pNext), nullptr);

  findInChain<VkPhysicalDeviceVulkan12Features>(&unknown)->timelineSemaphore = VK_TRUE;
  EXPECT_EQ(features.timelineSemaphore, VK_TRUE);
}

TEST(Chain, EndsOnCyclesAndOnOverlongChains) {
  std::vector<VkBaseInStructure> links(kMaxChainLength + 5, {kUnknownType, nullptr});
  for (size_t i = 1; i < links.size(); ++i) links[i - 1].pNext = &links[i];
  EXPECT_EQ(chainLength(nullptr), 0U);
  EXPECT_EQ(chainLength(&links[6]), kMaxChainLength - 1);
  EXPECT_EQ(chainLength(links.data()), kMaxChainLength);

  for (size_t target = 0; target < 4; ++target) {
    links[3].pNext = &links[target];
    EXPECT_EQ(chainLength(links.data()), 4U);
    EXPECT_EQ(findInChain<VkBufferCreateInfo>(links.data()), nullptr);
  }
}

TEST(Chain, KnowsSizesAndNames) {
  EXPECT_EQ(structSize(VK_STRUCTURE_TYPE_APPLICATION_INFO), sizeof(VkApplicationInfo));
  EXPECT_EQ(structSize(VK_STRUCTURE_TYPE_PRESENT_INFO_KHR), sizeof(VkPresentInfoKHR));
  EXPECT_STREQ(structName(VK_STRUCTURE_TYPE_WIN32_SURFACE_CREATE_INFO_KHR), "VkWin32SurfaceCreateInfoKHR");
  for (const int32_t value : {47, 999, 1000, 999999999, 1000001999, 1999999000, INT32_MAX, -1, INT32_MIN}) {
    EXPECT_EQ(structSize(static_cast<VkStructureType>(value)), 0U) << value;
    EXPECT_EQ(structName(static_cast<VkStructureType>(value)), nullptr) << value;
  }
}

TEST(Chain, AgreesWithTheFieldTablesOnEveryType) {
  const EnumInfo types = enumInfo<EnumId::VkStructureType>();
  std::set<StructId> seen;
  for (const Enumerant& type : std::span(types.values, types.count)) {
    const VkBaseInStructure link{static_cast<VkStructureType>(type.value), nullptr};
    forEachInChain(&link, [&](StructId id, const void*) {
      EXPECT_TRUE(seen.insert(id).second);
      EXPECT_STREQ(structName(id), structName(link.sType));
      EXPECT_EQ(structSize(id), structSize(link.sType));
      EXPECT_EQ(pointerFields(id)[0].offset, offsetof(VkBaseInStructure, pNext)) << structName(id);
    });
  }
  EXPECT_GT(seen.size(), 500U);
}

TEST(Names, OfEnums) {
  EXPECT_STREQ(enumName(VK_FORMAT_R8_UNORM), "VK_FORMAT_R8_UNORM");
  EXPECT_STREQ(enumName(VK_ERROR_DEVICE_LOST), "VK_ERROR_DEVICE_LOST");
  EXPECT_STREQ(enumName(VK_FORMAT_G8B8G8R8_422_UNORM_KHR), "VK_FORMAT_G8B8G8R8_422_UNORM");
  EXPECT_STREQ(enumName(VK_SAMPLE_COUNT_4_BIT), "VK_SAMPLE_COUNT_4_BIT");
  EXPECT_EQ(enumName(static_cast<VkFormat>(5000)), nullptr);
  EXPECT_EQ(enumText(static_cast<VkResult>(-77)), "-77");
  EXPECT_EQ(enumText(VK_SUBOPTIMAL_KHR), "VK_SUBOPTIMAL_KHR");
}

TEST(Names, OfMasks) {
  EXPECT_EQ(flagsText<EnumId::VkQueueFlagBits>(0), "0");
  EXPECT_EQ(flagsText<EnumId::VkQueueFlagBits>(0x40000005),
            "VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_TRANSFER_BIT | 0x40000000");
  EXPECT_EQ(flagsText<EnumId::VkCullModeFlagBits>(0), "VK_CULL_MODE_NONE");
  EXPECT_EQ(flagsText<EnumId::VkCullModeFlagBits>(uint64_t{1} << 63), "0x8000000000000000");
  EXPECT_EQ(flagsText<EnumId::VkShaderStageFlagBits>(VK_SHADER_STAGE_ALL), "VK_SHADER_STAGE_ALL");
  EXPECT_EQ(flagsText<EnumId::VkAccessFlagBits2KHR>(VK_ACCESS_2_SHADER_STORAGE_READ_BIT | VK_ACCESS_2_INDEX_READ_BIT),
            "VK_ACCESS_2_INDEX_READ_BIT | VK_ACCESS_2_SHADER_STORAGE_READ_BIT");
  EXPECT_EQ(enumInfo<EnumId::VkShaderStageFlagBits>().knownBits & 0x4000001F, 0x1FU);
}

TEST(Names, OfEveryValueByRunTimeType) {
  EXPECT_STREQ(enumInfo(EnumId::VkImageLayout).typeName(), "VkImageLayout");
  for (size_t id = 0; id < kEnumCount; ++id) {
    const EnumInfo type = enumInfo(static_cast<EnumId>(id));
    for (const Enumerant& value : std::span(type.values, type.count)) {
      const char* name = type.nameOf(value.value);
      ASSERT_NE(name, nullptr) << type.typeName() << " " << value.value;
      EXPECT_TRUE(name[-1] == '\0' && name[0] != '\0') << name;
    }
  }
}

TEST(Names, OfHandles) {
  EXPECT_STREQ(handleTypeName(kObjectType<VkBuffer>), "VkBuffer");
  EXPECT_EQ(kObjectType<VkCommandBuffer>, VK_OBJECT_TYPE_COMMAND_BUFFER);
  EXPECT_EQ(handleTypeName(VK_OBJECT_TYPE_UNKNOWN), nullptr);
}

template <typename T>
const Field& fieldOf(std::string_view name) {
  for (size_t i = 0; i < fields(kStructId<T>).size(); ++i) {
    if (fieldName(kStructId<T>, i) == name) return fields(kStructId<T>)[i];
  }
  throw std::invalid_argument("no such field");
}

TEST(Fields, DescribeValues) {
  const VkBufferCreateInfo info{.size = uint64_t{1} << 40, .usage = VK_BUFFER_USAGE_INDEX_BUFFER_BIT};
  const Field& usage = fieldOf<VkBufferCreateInfo>("usage");
  EXPECT_EQ(valueText(enumInfo(usage.type.enumeration), loadBits(usage, &info)), "VK_BUFFER_USAGE_INDEX_BUFFER_BIT");
  EXPECT_EQ(loadBits(fieldOf<VkBufferCreateInfo>("size"), &info), info.size);
  EXPECT_FALSE(fieldOf<VkBufferCreateInfo>("size").has(Field::kOptional));
  EXPECT_TRUE(fieldOf<VkBufferCreateInfo>("pNext").has(Field::kOptional));

  const Field& object = fieldOf<VkDebugUtilsObjectNameInfoEXT>("objectHandle");
  EXPECT_EQ(object.element, Element::kAnyHandle);
  EXPECT_STREQ(fieldName(kStructId<VkDebugUtilsObjectNameInfoEXT>, object.type.typeField), "objectType");
}

TEST(Fields, DescribeBitFields) {
  using Instance = VkAccelerationStructureInstanceKHR;
  const Instance instance{.instanceCustomIndex = 0xABCDEF, .mask = 0x12, .flags = 0x83};
  EXPECT_EQ(loadBits(fieldOf<Instance>("instanceCustomIndex"), &instance), 0xABCDEFU);
  EXPECT_EQ(loadBits(fieldOf<Instance>("mask"), &instance), 0x12U);
  EXPECT_EQ(loadBits(fieldOf<Instance>("instanceShaderBindingTableRecordOffset"), &instance), 0U);
  EXPECT_EQ(loadBits(fieldOf<Instance>("flags"), &instance), 0x83U);
}

TEST(Fields, DescribeOutputsAndTheirLengths) {
  uint32_t count = 3;
  params::vkEnumeratePhysicalDevices call{.pPhysicalDeviceCount = &count};
  const Field& devices = fieldOf<params::vkEnumeratePhysicalDevices>("pPhysicalDevices");
  EXPECT_TRUE(devices.has(Field::kOutput));
  EXPECT_EQ(devices.type.handle, VK_OBJECT_TYPE_PHYSICAL_DEVICE);
  EXPECT_EQ(elementCount(devices, &call), 3U);
  call.pPhysicalDeviceCount = nullptr;
  EXPECT_EQ(elementCount(devices, &call), 0U);
}

#if STRATA_HAS_SPIRV_GRAMMAR
using namespace spirv;

TEST(SpirvGrammar, DescribesInstructions) {
  const Entry* load = findInstruction(static_cast<Op>(61));
  ASSERT_EQ(load, findInstruction(Op::kLoad));
  EXPECT_STREQ(load->name(), "OpLoad");
  EXPECT_EQ(load->version, 0x10000U);
  ASSERT_EQ(load->operands().size(), 4U);
  EXPECT_EQ(load->operands()[0].kind, OperandKind::kIdResultType);
  EXPECT_EQ(load->operands()[3].kind, OperandKind::kMemoryAccess);
  EXPECT_EQ(load->operands()[3].quantifier, Quantifier::kOptional);
  EXPECT_EQ(findInstruction(Op::kTypeStruct)->operands()[1].quantifier, Quantifier::kAny);
  EXPECT_EQ(findInstruction(Op::kKill)->capabilities()[0], Capability::kShader);
  EXPECT_EQ(findInstruction(static_cast<Op>(9)), nullptr);
  EXPECT_EQ(findInstruction(static_cast<Op>(0xFFFF)), nullptr);
}

TEST(SpirvGrammar, DescribesEnumerants) {
  EXPECT_EQ(findEnumerant(OperandKind::kImageOperands, 4)->operands().size(), 2U);
  EXPECT_STREQ(findEnumerant(OperandKind::kDim, static_cast<uint32_t>(Dim::k2D))->name(), "2D");
  EXPECT_EQ(findEnumerant(OperandKind::kDim, 100), nullptr);
  EXPECT_EQ(findEnumerant(OperandKind::kIdRef, 0), nullptr);
  EXPECT_EQ(operandKindInfo(OperandKind::kImageOperands).category, Category::kBitEnum);
  EXPECT_EQ(operandKindInfo(OperandKind::kPairLiteralIntegerIdRef).parts[1].kind, OperandKind::kIdRef);

  const Entry* query = findEnumerant(OperandKind::kCapability, static_cast<uint32_t>(Capability::kRayQueryKHR));
  EXPECT_EQ(query->version, kNoVersion);
  ASSERT_EQ(query->extensionCount(), 1U);
  EXPECT_STREQ(query->extension(0), "SPV_KHR_ray_query");
  EXPECT_EQ(query->capabilities()[0], Capability::kShader);
}
#endif

}  // namespace
}  // namespace strata
