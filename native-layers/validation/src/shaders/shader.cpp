#include "shaders/shader.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "strata/spirv/constants.h"
#include "strata/support/items.h"

namespace strata::shaders {
namespace {

constexpr size_t kMaxStagesOfShader = 256;
/// Code that no module has any more is kept up to this much, since programs make the same module again and again.
constexpr size_t kSpareBytes = size_t{8} << 20;

Hash hashOf(const void* bytes, size_t size, Hash seed = {}) {
  const XXH128_hash_t hash = XXH3_128bits_withSeed(bytes, size, seed.first ^ seed.second);
  return {hash.low64, hash.high64};
}

Hash hashOf(const VkSpecializationInfo* info) {
  if (info == nullptr || info->pData == nullptr) return {};
  return hashOf(info->pData, info->dataSize,
                hashOf(info->pMapEntries, items(info->pMapEntries, info->mapEntryCount).size_bytes()));
}

/// State of a device.
class ShaderCache {
 public:
  SharedShader get(std::span<const uint32_t> code) {
    const Hash hash = hashOf(code.data(), code.size_bytes());
    {
      const std::lock_guard lock(mutex_);
      if (const auto found = shaders_.find(hash); found != shaders_.end()) return found->second;
    }
    auto shader = std::make_shared<const Shader>(code);
    const std::lock_guard lock(mutex_);
    addedBytes_ += code.size_bytes() + sizeof(Shader);
    if (addedBytes_ > kSpareBytes) {
      std::erase_if(shaders_, [](const auto& each) { return each.second.use_count() == 1; });
      addedBytes_ = 0;
    }
    return shaders_.emplace(hash, std::move(shader)).first->second;
  }

 private:
  std::mutex mutex_;
  std::map<Hash, SharedShader> shaders_;
  size_t addedBytes_ = 0;
};

}  // namespace

Shader::Shader(std::span<const uint32_t> code) : module(code) {
  for (const spirv::Instruction each : module.globals()) {
    if (each.op() == spirv::Op::kTypeArray && module.definition(each[3]).op() != spirv::Op::kConstant) {
      hasSpecializedLengths_ = true;
    }
    const uint32_t size = spirv::specializationSize(module, each);
    if (size == 0) continue;
    if (const auto id = module.decoration(each[2], spirv::Decoration::kSpecId)) specializationSizes[*id] = size;
  }
}

const Verdict& Shader::verdict(Device& device) const {
  const std::lock_guard lock(mutex_);
  if (!verdict_) verdict_ = validate(device, module.words());
  return *verdict_;
}

std::shared_ptr<const Stage> Shader::stage(Device& device, const spirv::EntryPoint& entry,
                                           const VkSpecializationInfo* specialization) const {
  const std::pair key(&entry, specializationSizes.empty() ? Hash() : hashOf(specialization));
  {
    const std::lock_guard lock(mutex_);
    if (const auto found = stages_.find(key); found != stages_.end()) return found->second;
  }
  auto made = std::make_shared<Stage>();
  made->reflection = spirv::reflect(module, entry, specialization);
  made->declaresInputAttachments = module.declares(spirv::Capability::kInputAttachment);
  if (hasSpecializedLengths_ && verdict(device).againstSpirv.empty() && verdict(device).againstVulkan.empty()) {
    const Verdict frozen = validate(device, spirv::Constants(module, specialization).frozenCode());
    made->specializationFault = frozen.againstSpirv + frozen.againstVulkan;
  }
  const std::lock_guard lock(mutex_);
  if (stages_.size() >= kMaxStagesOfShader) stages_.clear();
  return stages_[key] = std::move(made);
}

uint64_t inputAttachmentsOf(const spirv::Reflection& reflection, bool asFloats) {
  uint64_t indices = 0;
  for (const spirv::Resource& each : reflection.resources) {
    if (!each.inputAttachmentIndex || (each.sampledType == spirv::NumericType::kFloat) != asFloats) continue;
    for (const uint64_t element : each.elements) {
      const uint64_t index = *each.inputAttachmentIndex + element;
      if (index < 64) indices |= uint64_t{1} << index;
    }
  }
  return indices;
}

SharedShader shaderOf(Device& device, const VkShaderModuleCreateInfo& info) {
  return device.state<ShaderCache>().get(items(info.pCode, info.codeSize / sizeof(uint32_t)));
}

}  // namespace strata::shaders
