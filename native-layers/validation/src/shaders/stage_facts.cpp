// The functions that rules/shaders/stage-facts.ts declares.
#include "rules/shaders/stage-facts.h"

#include <algorithm>

#include "pipelines/drafts.h"
#include "report/detail.h"
#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata::rules {
namespace {

using spirv::BuiltIn;
using spirv::ExecutionMode;
using spirv::Reflection;
using Stage = VkShaderStageFlagBits;

const pipelines::StageDraft* stageAtHand(Context& c) {
  pipelines::Drafts* drafts = pipelines::Drafts::of(c.call);
  const auto* info = c.place().enclosing<VkPipelineShaderStageCreateInfo>();
  return drafts != nullptr && info != nullptr ? &drafts->stage(*info) : nullptr;
}

bool knowsModule(Context& c) {
  const pipelines::StageDraft* draft = stageAtHand(c);
  return draft != nullptr && draft->shader != nullptr;
}

const shaders::Stage* codeOf(Context& c, Stage stage) {
  if (const auto* own = stageAtHand(c)) return own->code.get();
  const pipelines::PipelineSummary* pipeline = pipelines::draftAt(c.call, c.place());
  return pipeline != nullptr ? pipeline->codeOf(stage) : nullptr;
}

/// Zero where the code is not known.
template <typename Read>
auto fromReflection(Context& c, Stage stage, Read read) {
  const shaders::Stage* code = codeOf(c, stage);
  return code != nullptr ? read(code->reflection) : decltype(read(code->reflection))();
}

uint32_t modeValue(Context& c, Stage stage, ExecutionMode mode, uint32_t otherwise) {
  return fromReflection(c, stage, [&](const Reflection& reflection) {
    const spirv::Mode* found = reflection.findMode(mode);
    return found != nullptr ? found->value : otherwise;
  });
}

spirv::Uses usesOf(const Reflection& reflection, uint32_t builtIn, bool isOutput) {
  const auto* found = reflection.findBuiltIn(static_cast<BuiltIn>(builtIn), isOutput);
  return found != nullptr ? found->uses : 0;
}

uint32_t lengthOf(Context& c, Stage stage, BuiltIn builtIn) {
  return fromReflection(c, stage, [&](const Reflection& reflection) {
    uint32_t length = 0;
    for (const spirv::BuiltInVariable& each : reflection.builtIns) {
      if (each.builtIn == builtIn && each.uses != 0) length = std::max(length, each.length);
    }
    return length;
  });
}

uint64_t locationsOf(Context& c, Stage stage, std::vector<spirv::Slot> Reflection::*slots) {
  return fromReflection(c, stage, [&](const Reflection& reflection) {
    uint64_t end = 0;
    for (const spirv::Slot& slot : reflection.*slots) end = slot.isPatch ? end : uint64_t{slot.location} + 1;
    return end;
  });
}

}  // namespace

bool knowsCodeOf(Context& c, Stage stage) { return codeOf(c, stage) != nullptr; }

bool hasMode(Context& c, Stage stage, uint32_t mode) {
  return fromReflection(
      c, stage, [&](const Reflection& each) { return each.findMode(static_cast<ExecutionMode>(mode)) != nullptr; });
}

uint32_t outputVerticesOf(Context& c, Stage stage) { return modeValue(c, stage, ExecutionMode::kOutputVertices, 0); }

uint32_t invocationsOf(Context& c, Stage stage) { return modeValue(c, stage, ExecutionMode::kInvocations, 1); }

uint32_t workgroupSizeOf(Context& c, Stage stage, uint32_t axis) {
  return fromReflection(c, stage, [&](const Reflection& each) { return each.workgroupSize[axis % 3]; });
}

uint64_t workgroupBytesOf(Context& c, Stage stage) {
  return fromReflection(c, stage, [](const Reflection& each) { return each.workgroupBytes; });
}

bool hasBuiltIn(Context& c, Stage stage, uint32_t builtIn, bool isOutput) {
  return fromReflection(c, stage, [&](const Reflection& each) {
    return each.findBuiltIn(static_cast<BuiltIn>(builtIn), isOutput) != nullptr;
  });
}

bool readsBuiltIn(Context& c, Stage stage, uint32_t builtIn) {
  return fromReflection(c, stage,
                        [&](const Reflection& each) { return (usesOf(each, builtIn, false) & spirv::kRead) != 0; });
}

bool writesBuiltIn(Context& c, Stage stage, uint32_t builtIn) {
  return fromReflection(c, stage,
                        [&](const Reflection& each) { return (usesOf(each, builtIn, true) & spirv::kWritten) != 0; });
}

bool neverWritesBuiltIn(Context& c, Stage stage, uint32_t builtIn) {
  return fromReflection(c, stage, [&](const Reflection& each) {
    return each.isComplete && (usesOf(each, builtIn, true) & (spirv::kWritten | spirv::kEscapes)) == 0;
  });
}

uint32_t clipDistancesOf(Context& c, Stage stage) { return lengthOf(c, stage, BuiltIn::kClipDistance); }

uint32_t cullDistancesOf(Context& c, Stage stage) { return lengthOf(c, stage, BuiltIn::kCullDistance); }

uint32_t sampleMaskWordsOf(Context& c, Stage stage) { return lengthOf(c, stage, BuiltIn::kSampleMask); }

uint64_t inputLocationsOf(Context& c, Stage stage) { return locationsOf(c, stage, &Reflection::inputs); }

uint64_t outputLocationsOf(Context& c, Stage stage) { return locationsOf(c, stage, &Reflection::outputs); }

bool writesResources(Context& c, Stage stage) {
  return fromReflection(c, stage, [](const Reflection& reflection) {
    return std::ranges::any_of(reflection.resources,
                               [](const auto& each) { return (each.uses & spirv::kWritten) != 0; });
  });
}

bool declaresInputAttachments(Context& c, Stage stage) {
  const shaders::Stage* code = codeOf(c, stage);
  return code != nullptr && code->declaresInputAttachments;
}

uint64_t inputAttachmentsOf(Context& c, Stage stage, bool asFloats) {
  return fromReflection(c, stage, [&](const Reflection& each) { return shaders::inputAttachmentsOf(each, asFloats); });
}

bool isNewStage(Context& c) {
  const shaders::Stage* code = codeOf(c, {});
  return code != nullptr && !code->hasPassed.load(std::memory_order_relaxed);
}

void noteStageChecked(Context& c) {
  if (!c.call.hasErrors()) codeOf(c, {})->hasPassed.store(true, std::memory_order_relaxed);
}

bool hasEntryPoint(Context& c) {
  constexpr size_t kMaxListed = 8;
  if (!knowsModule(c) || stageAtHand(c)->code != nullptr) return true;
  const auto& entries = stageAtHand(c)->shader->module.entryPoints;
  std::string text = formatText("pName is {}, and the module has",
                                quote(textOf(c.place().enclosing<VkPipelineShaderStageCreateInfo>()->pName)));
  for (size_t index = 0; index < std::min(entries.size(), kMaxListed); ++index) {
    const auto* model =
        spirv::findEnumerant(spirv::OperandKind::kExecutionModel, static_cast<uint32_t>(entries[index].model));
    text += formatText("{} {} ({})", index == 0 ? "" : ",", quote(entries[index].name),
                       model != nullptr ? model->name() : "?");
  }
  return report::explain(entries.empty() ? text + " none" : text);
}

bool survivesSpecialization(Context& c) {
  const shaders::Stage* code = codeOf(c, {});
  return code == nullptr || code->specializationFault.empty() || report::explain(code->specializationFault);
}

uint32_t sizeOfConstant(Context& c, uint32_t constantID) {
  if (!knowsModule(c)) return 0;
  const auto& sizes = stageAtHand(c)->shader->specializationSizes;
  const auto found = sizes.find(constantID);
  return found != sizes.end() ? found->second : 0;
}

}  // namespace strata::rules
