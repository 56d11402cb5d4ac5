// The functions that rules/shaders/code.ts declares.
#include <algorithm>

#include "pipelines/drafts.h"
#include "report/detail.h"
#include "rules/shaders/code.h"
#include "shaders/spirv_needs.h"
#include "strata/support/format.h"
#include "strata/support/text.h"
#include "vk/chain.h"

namespace strata::rules {
namespace {

using shaders::Need;
using spirv::Capability;

/// Null, and the rule is in doubt, in a command that makes no module or pipeline of ours.
const shaders::Shader* shaderAtHand(Context& c) {
  pipelines::Drafts* drafts = pipelines::Drafts::of(c.call);
  if (drafts == nullptr) return c.doubt<const shaders::Shader*>();
  return drafts->shader(*c.place().enclosing<VkShaderModuleCreateInfo>()).get();
}

const spirv::Entry* entryOf(Capability capability) {
  return spirv::findEnumerant(spirv::OperandKind::kCapability, static_cast<uint32_t>(capability));
}

std::string nameOf(Capability capability) {
  const spirv::Entry* entry = entryOf(capability);
  return entry != nullptr ? entry->name() : formatText("{}", static_cast<uint32_t>(capability));
}

std::string nameOf(std::string_view extension) { return quote(extension); }

bool impliesShader(Capability capability) {
  const spirv::Entry* entry = entryOf(capability);
  return capability == Capability::kShader ||
         (entry != nullptr && std::ranges::any_of(entry->capabilities(), impliesShader));
}

/// `complain(item, need)` gives what is wrong with one of the module's capabilities or extensions, or nothing.
template <typename Item, typename Complain>
bool noComplaints(Context& c, std::vector<Item> spirv::Module::*list, Complain complain) {
  constexpr size_t kEnough = 600;
  const shaders::Shader* shader = shaderAtHand(c);
  if (shader == nullptr) return true;
  std::string all;
  for (const Item& item : shader->module.*list) {
    const std::string complaint = complain(item, shaders::needOf(c, item));
    if (!complaint.empty()) all += (all.empty() ? "" : "; ") + complaint;
    if (all.size() > kEnough) break;
  }
  return all.empty() || report::explain(all);
}

constexpr auto kIfNotEnabled = [](const auto& item, const Need& need) {
  return need.text == nullptr || need.isMet ? std::string() : formatText("{} needs {}", nameOf(item), need.text);
};

bool isAccepted(Context& c, std::string shaders::Verdict::*part) {
  const shaders::Shader* shader = shaderAtHand(c);
  if (shader == nullptr) return true;
  const std::string& complaint = shader->verdict(c.call.device()).*part;
  return complaint.empty() || report::explain(complaint);
}

}  // namespace

bool hasChain(Context& c, const VkShaderModuleCreateInfo& info) {
  // Later releases allow this one struct.
  const auto* features = findInChain<VkValidationFeaturesEXT>(info.pNext);
  return info.pNext != nullptr && (features != info.pNext || features->pNext != nullptr);
}

bool codeHasPassed(Context& c) {
  const shaders::Shader* shader = shaderAtHand(c);
  return shader == nullptr || shader->hasPassed.load(std::memory_order_relaxed);
}

void noteCodeChecked(Context& c) {
  if (!c.call.hasErrors()) shaderAtHand(c)->hasPassed.store(true, std::memory_order_relaxed);
}

bool isCodeReadable(Context& c) {
  constexpr uint32_t kSwappedMagicNumber = 0x03022307;
  const shaders::Shader* shader = shaderAtHand(c);
  if (shader == nullptr || shader->module.isReadable()) return shader != nullptr;
  const uint32_t first = spirv::Instruction{shader->module.words()}[0];
  if (first == spirv::kMagicNumber) {
    return report::explain("it is cut short or damaged; codeSize counts bytes, and a file must be read as binary");
  }
  if (first == kSwappedMagicNumber) return report::explain("its words are not in the byte order of this machine");
  return report::explain(formatText("it starts with {:#010x} and not {:#010x}; source text must be compiled first",
                                    first, spirv::kMagicNumber));
}

bool declaresShaderCapability(Context& c) {
  const shaders::Shader* shader = shaderAtHand(c);
  return shader == nullptr || std::ranges::any_of(shader->module.capabilities, impliesShader);
}

bool vulkanHasCapabilities(Context& c) {
  return noComplaints(c, &spirv::Module::capabilities, [&](Capability capability, const Need& need) {
    // The validator is as old as the grammar, and cannot judge this code either.
    if (need.isGrammarOlder && entryOf(capability) == nullptr) c.doubt<bool>();
    return need.text == nullptr ? nameOf(capability) : std::string();
  });
}

bool vulkanHasSpirvExtensions(Context& c) {
  return noComplaints(c, &spirv::Module::extensions, [](std::string_view extension, const Need& need) {
    return need.text == nullptr ? nameOf(extension) : std::string();
  });
}

bool deviceAllowsCapabilities(Context& c) { return noComplaints(c, &spirv::Module::capabilities, kIfNotEnabled); }

bool deviceAllowsSpirvExtensions(Context& c) { return noComplaints(c, &spirv::Module::extensions, kIfNotEnabled); }

bool obeysSpirv(Context& c) { return isAccepted(c, &shaders::Verdict::againstSpirv); }

bool obeysVulkanEnvironment(Context& c) { return isAccepted(c, &shaders::Verdict::againstVulkan); }

}  // namespace strata::rules
