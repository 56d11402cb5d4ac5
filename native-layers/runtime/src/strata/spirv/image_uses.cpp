#include "strata/spirv/image_uses.h"

namespace strata::spirv {
namespace {

Uses nameUses(std::string_view name) {
  static constexpr std::pair<std::string_view, Uses> kWords[] = {
      {"Sample", kSampled | kRead},  {"ImplicitLod", kImplicitLod}, {"Dref", kDepthCompare}, {"Proj", kProjected},
      {"Gather", kGathered | kRead}, {"Fetch", kFetched | kRead},   {"Read", kRead},         {"Write", kWritten}};
  if (name.starts_with("OpImageQuery")) return kQueried;
  Uses uses = 0;
  for (const auto& [word, meaning] : kWords) uses |= name.find(word) != std::string_view::npos ? meaning : 0;
  return uses;
}

Uses operandUses(Instruction instruction, const Entry& entry) {
  const auto operands = entry.operands();
  if (operands.empty() || operands.back().kind != OperandKind::kImageOperands) return 0;
  const auto has = [&](ImageOperands bit) { return (instruction[operands.size()] & static_cast<uint32_t>(bit)) != 0; };
  const bool hasOffset =
      has(ImageOperands::kOffset) || has(ImageOperands::kConstOffset) || has(ImageOperands::kConstOffsets);
  const Uses sign = has(ImageOperands::kSignExtend)   ? kSignExtended
                    : has(ImageOperands::kZeroExtend) ? kZeroExtended
                                                      : kUnextended;
  return (has(ImageOperands::kBias) ? kBias : 0) | (hasOffset ? kOffset : 0) | sign;
}

}  // namespace

Uses imageUses(Instruction instruction, const Entry& entry) {
  return nameUses(entry.name()) | operandUses(instruction, entry);
}

}  // namespace strata::spirv
