#include "shader_editor.h"

#include <algorithm>

#include "strata/spirv/module.h"
#include "strata/support/format.h"
#include "vk/conditions.h"

namespace strata {
namespace {

using spirv::Op;

bool relaxesPrecision(spirv::Instruction instruction) {
  const size_t at = instruction.op() == Op::kDecorate ? 2 : instruction.op() == Op::kMemberDecorate ? 3 : 0;
  return at != 0 && instruction.as<spirv::Decoration>(at) == spirv::Decoration::kRelaxedPrecision;
}

bool precedesDebugSection(Op op) {
  return op == Op::kCapability || op == Op::kExtension || op == Op::kExtInstImport || op == Op::kMemoryModel ||
         op == Op::kSamplerImageAddressingModeNV || op == Op::kEntryPoint || op == Op::kExecutionMode ||
         op == Op::kExecutionModeId;
}

/// An OpSourceExtension, which means nothing to a compiler.
std::vector<uint32_t> saltInstruction(int64_t salt) {
  const std::string text = formatText("vkstrata_salt_{}", salt);
  std::vector<uint32_t> words(2 + text.size() / sizeof(uint32_t));
  words[0] = static_cast<uint32_t>(words.size()) << 16 | static_cast<uint32_t>(Op::kSourceExtension);
  std::ranges::copy(text, reinterpret_cast<char*>(&words[1]));
  return words;
}

}  // namespace

const uint32_t* ShaderEditor::rewrite(const uint32_t* code, size_t& bytes) {
  const spirv::Module module(items(code, bytes / sizeof(uint32_t)));
  if (!module.isReadable() || bytes % sizeof(uint32_t) != 0) {
    warnOnce("a shader is not readable SPIR-V, and goes to the driver unchanged");
    return code;
  }
  std::vector<uint32_t> salt;
  if (chosen_.shaderSalt != 0) salt = saltInstruction(chosen_.shaderSalt);
  auto* const start =
      std::pmr::polymorphic_allocator<>(&scratch_).allocate_object<uint32_t>(module.words().size() + salt.size());
  uint32_t* end = std::copy(module.words().data(), module.instructions().front().words.data(), start);
  for (const spirv::Instruction instruction : module.instructions()) {
    if (!salt.empty() && !precedesDebugSection(instruction.op())) {
      end = std::ranges::copy(salt, end).out;
      salt.clear();
    }
    if (chosen_.stripRelaxedPrecision && relaxesPrecision(instruction)) continue;
    end = std::ranges::copy(instruction.words, end).out;
  }
  bytes = static_cast<size_t>(end - start) * sizeof(uint32_t);
  return start;
}

void ShaderEditor::edit(VkShaderModuleCreateInfo& info) { info.pCode = rewrite(info.pCode, info.codeSize); }

void ShaderEditor::edit(VkPipelineShaderStageCreateInfo& stage) {
  if (stage.module != VK_NULL_HANDLE) return;
  VkBaseOutStructure* chained = ChainEditor(scratch_, stage.pNext).edit(kStructureType<VkShaderModuleCreateInfo>);
  if (chained != nullptr) edit(*reinterpret_cast<VkShaderModuleCreateInfo*>(chained));
}

void ShaderEditor::edit(VkGraphicsPipelineCreateInfo& info) {
  // A library without shaders may have garbage there.
  if (conditions::listsPreRasterization(info, {}) || conditions::listsFragmentShader(info, {})) {
    info.pStages = edited(info.pStages, info.stageCount);
  }
}

#ifdef VK_EXT_shader_object
void ShaderEditor::edit(VkShaderCreateInfoEXT& info) {
  if (info.codeType != VK_SHADER_CODE_TYPE_SPIRV_EXT) return;
  info.pCode = rewrite(static_cast<const uint32_t*>(info.pCode), info.codeSize);
}
#endif

}  // namespace strata
