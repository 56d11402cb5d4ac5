// What one entry point of a module declares and statically uses.
#pragma once

#include <array>

#include "strata/spirv/module.h"  // IWYU pragma: export
#include "vk/vulkan.h"

namespace strata::spirv {

enum class NumericType : uint8_t { kOther, kFloat, kSint, kUint };

/// What some instruction that the entry point can reach does with a variable.
enum Use : uint16_t {
  kRead = 1 << 0,
  kWritten = 1 << 1,
  /// It comes with kRead, kWritten or both.
  kAtomic = 1 << 2,
  /// OpImageSample… and OpImageSparseSample…, which the next five tell apart.
  kSampled = 1 << 3,
  kImplicitLod = 1 << 4,
  kDepthCompare = 1 << 5,
  kProjected = 1 << 6,
  kBias = 1 << 7,
  kOffset = 1 << 8,
  kGathered = 1 << 9,
  kFetched = 1 << 10,
  /// OpImageQuery….
  kQueried = 1 << 11,
  /// Its pointer goes where it is not followed, so it may have further uses.
  kEscapes = 1 << 12,
  /// The image operands SignExtend and ZeroExtend, which override the sign of the sampled type, and having neither.
  kSignExtended = 1 << 13,
  kZeroExtended = 1 << 14,
  kUnextended = 1 << 15,
};
using Uses = uint16_t;

/// In place of an array index that is no constant.
inline constexpr uint32_t kAnyElement = UINT32_MAX;

enum class ResourceKind : uint8_t {
  kOther,
  kUniformBuffer,
  kStorageBuffer,
  kSampler,
  kSampledImage,
  kCombinedImageSampler,
  kStorageImage,
  kUniformTexelBuffer,
  kStorageTexelBuffer,
  kInputAttachment,
};

/// A variable with a set and a binding. Several can share those.
struct Resource {
  Id variable = 0;
  uint32_t set = 0;
  uint32_t binding = 0;
  ResourceKind kind = ResourceKind::kOther;
  /// 1 if it is no array, and 0 if its length is not known before it runs.
  uint32_t count = 1;
  Uses uses = 0;
  /// Without code that constant conditions cut off, which `elements` and `writtenComponents` leave out too.
  Uses liveUses = 0;
  /// Those that are picked by a constant index, ascending: {0} if it is no array.
  std::vector<uint32_t> elements;
  /// Which others it touches is not known.
  bool isIndexedDynamically = false;

  // Of images and texel buffers.
  Dim dim = Dim::k1D;
  bool isDepth = false;
  bool isArrayed = false;
  bool isMultisampled = false;
  NumericType sampledType = NumericType::kOther;
  ImageFormat format = ImageFormat::kUnknown;
  /// The fewest that an OpImageWrite gives, or 0.
  uint8_t writtenComponents = 0;
  std::optional<uint32_t> inputAttachmentIndex;
};

/// An image and a sampler that one live instruction uses together. For a combined one, both are the same resource.
struct Sampling {
  /// Places in `resources`.
  uint32_t image;
  uint32_t sampler;
  /// Or kAnyElement.
  uint32_t imageElement;
  uint32_t samplerElement;
  Uses uses;
};

struct ByteRange {
  uint32_t offset;
  uint32_t size;
  /// Some of it may be padding, or never read: it is a struct, an array, a matrix, or a vector that is picked from.
  bool isPartial;
};

/// The part of a user-defined input or output that lies in one location.
struct Slot {
  Id variable;
  uint32_t location;
  /// A bit for each of the location's four 32-bit components.
  uint8_t components;
  NumericType type;
  uint8_t width;
  bool isPatch;
  /// Of a fragment output: 1 for the second source of blending.
  uint8_t index;
  bool isUsed;
};

/// A built-in variable, or such a member of a block, in the interface.
struct BuiltInVariable {
  BuiltIn builtIn;
  bool isOutput;
  /// 0 unless it is an array of known length. An array over vertices does not count.
  uint32_t length;
  Uses uses;
};

struct Mode {
  ExecutionMode mode;
  /// Its first operand, if that is a number.
  uint32_t value;
};

struct Reflection {
  const Mode* findMode(ExecutionMode mode) const;
  const BuiltInVariable* findBuiltIn(BuiltIn builtIn, bool isOutput) const;

  ExecutionModel model{};
  std::vector<Mode> modes;
  /// 0 where it has none, or it is not known.
  std::array<uint32_t, 3> workgroupSize{};
  /// Without padding, so the least that any driver needs.
  uint64_t workgroupBytes = 0;

  /// Only those that are statically used, by set and binding.
  std::vector<Resource> resources;
  std::vector<Sampling> samplings;
  /// The members that are statically used, by offset.
  std::vector<ByteRange> pushConstants;

  /// By location.
  std::vector<Slot> inputs;
  std::vector<Slot> outputs;
  std::vector<BuiltInVariable> builtIns;

  /// False if a limit on the work was reached, or a length is not known: what is listed is true, but more may be.
  bool isComplete = true;
};

/// `entry` must be one of the module's.
Reflection reflect(const Module& module, const EntryPoint& entry, const VkSpecializationInfo* specialization = nullptr);

/// Empty unless it is one of the six stages of core Vulkan.
std::optional<ExecutionModel> modelOf(VkShaderStageFlagBits stage);

}  // namespace strata::spirv
