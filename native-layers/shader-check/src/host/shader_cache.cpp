#include "host/shader_cache.h"

#include "host/channel.h"
#include "host/coverage.h"
#include "host/unchecked.h"
#include "passes/passes.h"
#include "platform/file.h"
#include "strata/modules/rules/device_facts.h"
#include "strata/support/format.h"
#include "strata/support/text.h"
#include "vk/names.h"

namespace strata::shader_check {
namespace {

spirv::ExecutionModel modelOf(const Device& device, VkShaderStageFlagBits stage) {
  if (stage == VK_SHADER_STAGE_COMPUTE_BIT) return spirv::ExecutionModel::kGLCompute;
  const bool isVertex = stage == VK_SHADER_STAGE_VERTEX_BIT;
  if (!isVertex && stage != VK_SHADER_STAGE_FRAGMENT_BIT) {
    throw ir::Unsupported("only compute, vertex and fragment shaders are checked");
  }
  const std::string feature = isVertex ? "vertexPipelineStoresAndAtomics" : "fragmentStoresAndAtomics";
  if (!device.hasFeature(feature)) throw ir::Unsupported("the device lacks " + feature);
  return isVertex ? spirv::ExecutionModel::kVertex : spirv::ExecutionModel::kFragment;
}

probes::Options optionsOf(Device& device, uint64_t hash) {
  using rules::Feature;
  const auto& given = settings(device.instance);
  const auto& facts = device.state<rules::DeviceFacts>();
  const bool mayBeRobust = facts.has(Feature::pipelineRobustness);
  probes::Options options{
      .set = device.state<Channel>().setIndex,
      .checksBounds = given.bounds,
      .checksOutputs = given.outputs,
      .robustBuffers = mayBeRobust || facts.has(Feature::robustBufferAccess),
      .robustImages = mayBeRobust || facts.has(Feature::robustImageAccess) || facts.has(Feature::robustImageAccess2),
      .nullDescriptors = facts.has(Feature::nullDescriptor)};
  if (given.coverage) {
    options.reserveCounters = [&device, hash](uint32_t count) { return device.state<Coverage>().reserve(hash, count); };
  }
  return options;
}

void dumpModule(const std::string& folder, uint64_t hash, std::span<const uint32_t> code) {
  platform::OutputFile file;
  if (platform::makeDirectories(folder) || file.openToAppend(formatText("{}/{:016x}.spv", folder, hash), true) ||
      file.write({reinterpret_cast<const char*>(code.data()), code.size_bytes()})) {
    warnOnce("rewritten modules cannot be written to " + quote(folder) + "; give dump_dir a folder that is writable");
  }
}

}  // namespace

Source::Source(const VkShaderModuleCreateInfo& info) {
  const auto words = items(info.pCode, info.codeSize / sizeof(uint32_t));
  code.assign(words.begin(), words.end());
  hash = XXH64(words.data(), words.size_bytes(), 0);
}

std::shared_ptr<const Rewritten> ShaderCache::get(const CallContext& call, const Source& source,
                                                  const VkPipelineShaderStageCreateInfo& stage) {
  const std::string_view name = textOf(stage.pName);
  const uint64_t hash = XXH64(name.data(), name.size(), mix(source.hash, {static_cast<uint64_t>(stage.stage)}));
  {
    const std::lock_guard lock(mutex_);
    if (const auto found = entries_.find(hash); found != entries_.end()) return found->second;
  }

  auto shader = std::make_shared<probes::Shader>(probes::Shader{.hash = hash, .entryPoint = std::string(name)});
  std::string refusal;
  try {
    shader->stage = modelOf(device_, stage.stage);
    probes::rewrite(source.code, optionsOf(device_, hash), *shader);
  } catch (const std::exception& error) {
    refusal = error.what();
  }
  auto entry = std::make_shared<const Rewritten>(Rewritten{std::move(shader->code), shader});
  // Its sites, blocks and source text take about as much again.
  if (!keep(hash, entry, 256 + 2 * entry->code.size() * sizeof(uint32_t))) return entry;

  if (!refusal.empty()) {
    device_.state<Unchecked>().note(
        call, formatText("shader {:016x}", hash),
        formatText("the shader {} for {} runs unchecked: {}", quote(name), enumText(stage.stage), refusal),
        {VK_OBJECT_TYPE_SHADER_MODULE, handleValue(stage.module), "module"});
  }
  if (entry->code.empty()) return entry;
  if (!shader->blocks.empty()) device_.state<Coverage>().describe(*shader);
  if (const std::string& folder = settings(device_.instance).dumpDir; !folder.empty()) {
    dumpModule(folder, hash, entry->code);
  }
  return entry;
}

bool ShaderCache::keep(uint64_t hash, const std::shared_ptr<const Rewritten>& entry, size_t bytes) {
  const uint64_t mostBytes = static_cast<uint64_t>(settings(device_.instance).cacheMib) << 20;
  const std::lock_guard lock(mutex_);
  if (!entries_.try_emplace(hash, entry).second) return false;
  bytesByAge_.emplace_back(hash, bytes);
  for (bytes_ += bytes; bytes_ > mostBytes; bytesByAge_.pop_front()) {
    entries_.erase(bytesByAge_.front().first);
    bytes_ -= bytesByAge_.front().second;
  }
  return true;
}

}  // namespace strata::shader_check

namespace strata {

VkResult hooks::vkCreateShaderModule(Call<PFN_vkCreateShaderModule>& call, VkDevice device,
                                     const VkShaderModuleCreateInfo* pCreateInfo,
                                     const VkAllocationCallbacks* pAllocator, VkShaderModule* pShaderModule) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pShaderModule);
  if (result == VK_SUCCESS && pCreateInfo != nullptr && pShaderModule != nullptr) {
    shader_check::share(call, *pShaderModule, std::make_shared<const shader_check::Source>(*pCreateInfo));
  }
  return result;
}

}  // namespace strata
