// What the generated tables say about where handles are.
#pragma once

#include <span>

#include "vk/reflection.h"

namespace strata::wrapping {

/// One field on the way from a struct, or from a command's parameters, to a handle.
struct Step {
  enum class Kind : uint8_t {
    /// A handle in the struct itself, in bytes that no other field shares.
    kHandle,
    /// Any other handle, or struct that leads to one, in any shape.
    kNested,
    kChain,
    /// A uint64_t whose type the sibling gives, as a VkObjectType or as a VkDebugReportObjectTypeEXT.
    kTyped,
    kReportTyped,
    /// Bytes that the sibling, an update template, lays out.
    kTemplateData,
  };

  Kind kind;
  // These count in fields().
  uint8_t field;
  uint8_t sibling;
};

extern const Step kSteps[];
/// By StructId, with one more for the end.
extern const uint16_t kFirstSteps[];

inline std::span<const Step> stepsOf(StructId type) {
  const auto index = static_cast<size_t>(type);
  return {kSteps + kFirstSteps[index], kSteps + kFirstSteps[index + 1]};
}

/// Whether the registry knows the type as a non-dispatchable one.
bool isWrapped(VkObjectType type);

/// What an update template's data holds for one descriptor.
enum class DescriptorData : uint8_t { kUnknown, kSampler, kImageInfo, kBufferInfo, kHandle, kAddress, kBytes };
DescriptorData descriptorData(VkDescriptorType type);

/// For memory that may not be aligned, and holds another type than it is read as.
template <typename T>
T load(const char* place) {
  T value;
  std::memcpy(&value, place, sizeof value);
  return value;
}

template <typename T>
void store(char* place, T value) {
  std::memcpy(place, &value, sizeof value);
}

}  // namespace strata::wrapping
