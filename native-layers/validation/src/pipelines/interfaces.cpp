// Locations, from vertex attributes through the stages to the attachments.
#include "pipelines/interfaces.h"

#include <algorithm>
#include <bit>

#include "pipelines/drafts.h"
#include "report/detail.h"
#include "report/finding.h"
#include "report/scope.h"
#include "rules/pipelines/linking.h"
#include "strata/support/format.h"

namespace strata {
namespace {

using pipelines::PipelineSummary;
using spirv::NumericType;
using spirv::Slot;

const char* wordFor(NumericType type) {
  return type == NumericType::kFloat ? "floats" : type == NumericType::kSint ? "signed integers" : "unsigned integers";
}

bool suits(VkFormat format, NumericType type) {
  const rules::FormatFacts* facts = rules::findFormat(format);
  if (facts == nullptr || !facts->isColor || type == NumericType::kOther) return true;
  return type == (facts->isSint ? NumericType::kSint : facts->isUint ? NumericType::kUint : NumericType::kFloat);
}

/// What is wrong with one input, or nothing.
std::string faultOf(const Slot& input, std::span<const Slot> outputs) {
  uint32_t missing = input.components;
  for (auto at = std::ranges::lower_bound(outputs, input.location, {}, &Slot::location);
       at != outputs.end() && at->location == input.location; ++at) {
    if (at->isPatch != input.isPatch || (at->components & input.components) == 0) continue;
    if (at->width != input.width || (at->type == NumericType::kFloat) != (input.type == NumericType::kFloat)) {
      return formatText("as {}-bit {}, but gets {}-bit {} from", input.width, wordFor(input.type), at->width,
                        wordFor(at->type));
    }
    missing &= ~uint32_t{at->components};
  }
  if (missing == 0) return {};
  if (missing == input.components) return "which is no output of";
  return formatText("whose component {} is no output of", std::countr_zero(missing));
}

}  // namespace

bool pipelines::mayRelaxAttributes(Device& device) {
  constexpr std::string_view kRelaxing[] = {"VK_EXT_legacy_vertex_attributes", "VK_EXT_vertex_attribute_robustness",
                                            "VK_KHR_maintenance9"};
  return !device.state<rules::DeviceFacts>().unknownExtension.empty() ||
         std::ranges::any_of(kRelaxing, [&](std::string_view name) {
           const Extension extension = findExtension(name);
           return extension != Extension::none && device.has(extension);
         });
}

bool pipelines::attributesFeed(const CallContext& call, std::span<const Attribute> attributes,
                               const PipelineSummary& pipeline) {
  const shaders::Stage* code = pipeline.codeOf(VK_SHADER_STAGE_VERTEX_BIT);
  if (code == nullptr) return true;
  const auto attributeAt = [&](uint32_t location) {
    return std::ranges::find(attributes, location, [](const Attribute& each) { return each.description.location; });
  };
  for (const Slot& input : code->reflection.inputs) {
    if (!input.isUsed) continue;
    auto found = attributeAt(input.location);
    // One attribute of three or four doubles fills two locations.
    if (found == attributes.end() && input.width == 64) found = attributeAt(input.location - 1);
    if (found != attributes.end() && suits(found->description.format, input.type)) continue;
    if (mayRelaxAttributes(call.device())) return true;
    return report::explain(found == attributes.end()
                               ? formatText("it reads location {}, which no attribute has", input.location)
                               : formatText("it reads location {} as {}, but the attribute has {}", input.location,
                                            wordFor(input.type), enumText(found->description.format)));
  }
  return true;
}

bool rules::attributesFeedShader(Context& c) {
  const PipelineSummary* draft = pipelines::draftAt(c.call, c.place());
  if (draft == nullptr || (draft->staticStates & pipelines::kStates<VK_DYNAMIC_STATE_VERTEX_INPUT_EXT>) == 0)
    return true;
  return c.call.hasErrors() || pipelines::attributesFeed(c.call, draft->attributes, *draft);
}

bool rules::inputsAreProduced(Context& c, VkShaderStageFlagBits stage) {
  const PipelineSummary* draft = pipelines::draftAt(c.call, c.place());
  if (draft == nullptr) return true;
  // The bits of the stages are in their order.
  const auto before = static_cast<VkShaderStageFlagBits>(std::bit_floor(draft->stageMask & (stage - 1U)));
  const shaders::Stage* consumer = draft->codeOf(stage);
  const shaders::Stage* producer = draft->codeOf(before);
  if (consumer == nullptr || producer == nullptr || !producer->reflection.isComplete) return true;
  for (const Slot& input : consumer->reflection.inputs) {
    const std::string fault = input.isUsed ? faultOf(input, producer->reflection.outputs) : "";
    if (fault.empty()) continue;
    return report::explain(
        formatText("{} reads location {}, {} {}", enumText(stage), input.location, fault, enumText(before)));
  }
  return true;
}

void rules::warnOfMistypedOutputs(Context& c) {
  const PipelineSummary* draft = pipelines::draftAt(c.call, c.place());
  const shaders::Stage* code =
      draft != nullptr && draft->hasOutput ? draft->codeOf(VK_SHADER_STAGE_FRAGMENT_BIT) : nullptr;
  if (code == nullptr) return;
  for (const Slot& output : code->reflection.outputs) {
    if (!output.isUsed || output.location >= draft->targets.colorCount) continue;
    const VkFormat format = draft->targets.colorFormats[output.location];
    constexpr const char* kId = "STRATA-pipelines-fragment-output";
    // That extension can give an output another attachment than that of its location.
    if (suits(format, output.type) || !report::mayJudge(c.call, kId, "VK_KHR_dynamic_rendering_local_read")) continue;
    messages::report(c.call, messages::Severity::warning, kId, [&](auto& message) {
      message.text = formatText(
          "the fragment shader of {} writes {} to location {}, whose attachment has {}, so the values are undefined",
          pathOf(c.place()), wordFor(output.type), output.location, enumText(format));
    });
  }
}

}  // namespace strata
