#include "shaders.h"

#include <algorithm>

#include <map>
#include <set>

#include "advice.h"
#include "hooks.h"
#include "strata/spirv/accesses.h"
#include "strata/spirv/types.h"
#include "strata/support/format.h"
#include "strata/support/text.h"
#include "vk/chain.h"

namespace strata::practice {
namespace {

/// A note on a module. The store does not keep code.
struct ShaderCode {
  std::vector<uint32_t> words;
};

std::span<const uint32_t> wordsOf(const VkShaderModuleCreateInfo& info) {
  return items(info.pCode, info.codeSize / sizeof(uint32_t));
}

bool isPlanar(const spirv::Resource& resource) {
  using enum spirv::ResourceKind;
  const bool isImage =
      resource.kind == kSampledImage || resource.kind == kCombinedImageSampler || resource.kind == kStorageImage;
  return isImage && resource.dim != spirv::Dim::k1D;
}

class StageCheck {
 public:
  StageCheck(CallContext& call, VkPipeline pipeline, const VkPipelineShaderStageCreateInfo& stage,
             std::span<const uint32_t> code)
      : call_(call),
        pipeline_{VK_OBJECT_TYPE_PIPELINE, handleValue(pipeline), "pipeline"},
        stage_(stage),
        module_(code) {}

  void run(spirv::ExecutionModel model) {
    const spirv::EntryPoint* entry = module_.findEntryPoint(textOf(stage_.pName), model);
    if (entry == nullptr) {
      give(advice::kUnreadableShader, pipeline_, [&] {
        return module_.isReadable() ? "the module has no entry point " + quote(textOf(stage_.pName)) + " for this stage"
                                    : std::string("the module is not readable SPIR-V");
      });
      return;
    }
    const spirv::Reflection reflection = spirv::reflect(module_, *entry, stage_.pSpecializationInfo);
    if (stage_.stage == VK_SHADER_STAGE_COMPUTE_BIT) checkWorkgroup(reflection);
    const auto isUniform = [](const auto& each) { return each.kind == spirv::ResourceKind::kUniformBuffer; };
    if (reflection.pushConstants.empty() && std::ranges::any_of(reflection.resources, isUniform))
      checkUniforms(*entry, reflection);
  }

 private:
  template <typename Text>
  void give(const rules::Advice& given, const messages::Object& subject, Text text) {
    rules::advise(call_, given, {}, [&](messages::Message& message) {
      message.text = text();
      message.objects.push_back(subject);
      if (subject.type != pipeline_.type) message.objects.push_back(pipeline_);
    });
  }

  void checkWorkgroup(const spirv::Reflection& reflection) {
    const Settings& given = settings(call_);
    const auto& size = reflection.workgroupSize;
    if (std::ranges::count(size, 0U) > 0) return;
    const auto say = [&](const rules::Advice& advice, const std::string& fault) {
      give(advice, pipeline_,
           [&] { return formatText("the workgroup, {} × {} × {}, {}", size[0], size[1], size[2], fault); });
    };
    const auto dimensions = std::ranges::count_if(size, [](uint32_t each) { return each > 1; });
    if (dimensions == 0 ||
        std::ranges::any_of(size, [&](uint32_t each) { return each > 1 && each % given.threadGroupSize != 0; })) {
      say(advice::kWorkgroupAlignment, formatText("does not fill groups of {} threads", given.threadGroupSize));
    }
    if (static_cast<double>(size[0]) * size[1] * size[2] > static_cast<double>(given.maxEfficientWorkGroupThreads)) {
      say(advice::kLargeWorkgroup, formatText("has more than {} invocations", given.maxEfficientWorkGroupThreads));
    }
    if (dimensions <= 1 && std::ranges::any_of(reflection.resources, isPlanar)) {
      say(advice::kPoorLocality, "is a single row, and the shader uses an image of more dimensions");
    }
  }

  bool isArrayFree(spirv::Id id, int depth = 0) {
    constexpr int kDeepest = 255;
    const spirv::Instruction type = module_.definition(id);
    if (type.op() != spirv::Op::kTypeStruct) return !spirv::Types::isArray(type);
    const auto [known, isNew] = arrayFree_.try_emplace(id, false);
    if (isNew && depth < kDeepest) {
      known->second =
          std::ranges::all_of(type.from(2), [this, depth](spirv::Id member) { return isArrayFree(member, depth + 1); });
    }
    return known->second;
  }

  void checkUniforms(const spirv::EntryPoint& entry, const spirv::Reflection& reflection) {
    const spirv::Constants constants(module_, stage_.pSpecializationInfo);
    const spirv::Types types(module_, constants);
    const spirv::Accesses accesses = spirv::findAccesses(module_, constants, entry.function);
    const messages::Object shader{VK_OBJECT_TYPE_SHADER_MODULE, handleValue(stage_.module), "module"};
    const messages::Object& subject = stage_.module != VK_NULL_HANDLE ? shader : pipeline_;
    uint64_t total = 0;
    for (const spirv::Resource& resource : reflection.resources) {
      const spirv::Instruction block = types.contentOf(resource.variable);
      if (resource.kind != spirv::ResourceKind::kUniformBuffer || block.op() != spirv::Op::kTypeStruct) continue;
      const auto memberTypes = block.from(2);
      std::set<uint32_t> members;
      accesses.forEach(resource.variable,
                       [&](const spirv::Path& path, const spirv::Access&) { members.insert(path.first); });
      for (const uint32_t member : members) {
        if (member >= memberTypes.size() || !isArrayFree(memberTypes[member])) continue;
        const uint64_t bytes = types.sizeOfMember(block, member);
        total += bytes;
        give(advice::kPotentialPushConstant, subject, [&] {
          return formatText("member {} ({} bytes) of the uniform block at set {}, binding {} could be a push constant",
                            member, bytes, resource.set, resource.binding);
        });
      }
    }
    if (total == 0) return;
    give(advice::kPotentialPushConstant, subject,
         [&] { return formatText("in all, {} bytes of this stage's uniforms could be push constants", total); });
  }

  CallContext& call_;
  const messages::Object pipeline_;
  const VkPipelineShaderStageCreateInfo& stage_;
  const spirv::Module module_;
  /// By struct type.
  std::map<spirv::Id, bool> arrayFree_;
};

bool readsShaders(const CallContext& call) { return rules::applies(call, advice::kUnreadableShader); }

}  // namespace

void checkStage(CallContext& call, VkPipeline pipeline, const VkPipelineShaderStageCreateInfo& stage) {
  const auto model = spirv::modelOf(stage.stage);
  if (!model || !readsShaders(call)) return;
  if (const auto* code = objects::findNote<ShaderCode>(call, stage.module)) {
    StageCheck(call, pipeline, stage, code->words).run(*model);
  } else if (const auto* info = findInChain<VkShaderModuleCreateInfo>(stage.pNext);
             info != nullptr && stage.module == VK_NULL_HANDLE) {
    StageCheck(call, pipeline, stage, wordsOf(*info)).run(*model);
  }
}

}  // namespace strata::practice

namespace strata {

VkResult hooks::vkCreateShaderModule(Call<PFN_vkCreateShaderModule>& call, VkDevice device,
                                     const VkShaderModuleCreateInfo* pCreateInfo,
                                     const VkAllocationCallbacks* pAllocator, VkShaderModule* pShaderModule) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pShaderModule);
  if (result != VK_SUCCESS || pCreateInfo == nullptr || pShaderModule == nullptr || !practice::readsShaders(call))
    return result;
  const auto words = practice::wordsOf(*pCreateInfo);
  if (auto* code = objects::editNote<practice::ShaderCode>(call, *pShaderModule))
    code->words.assign(words.begin(), words.end());
  return result;
}

}  // namespace strata
