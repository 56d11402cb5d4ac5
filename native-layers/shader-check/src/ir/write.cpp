#include "ir/module.h"

namespace strata::ir {

std::vector<uint32_t> Module::write() const {
  std::vector<uint32_t> words{spirv::kMagicNumber, version, 0, nextId_, 0};
  const auto put = [&](const Value* value) {
    const size_t first = words.size();
    words.push_back(static_cast<uint32_t>(value->op));
    if (value->type != nullptr) words.push_back(value->type->id);
    if (value->id != 0) words.push_back(value->id);
    for (const Argument& each : value->arguments)
      words.push_back(each.value != nullptr ? each.value->id : each.literal);
    words[first] |= static_cast<uint32_t>(words.size() - first) << 16;
  };
  const auto putAll = [&](const auto&... lists) {
    const auto putList = [&](const auto& list) {
      for (const Value* value : list) put(value);
    };
    (putList(lists), ...);
  };

  putAll(capabilities, imports, std::vector{memoryModel}, entryPoints, modes, debug, annotations, globals);
  const Value end{.op = Op::kFunctionEnd};
  for (const Function& function : functions) {
    putAll(function.head);
    for (const Block& block : function.blocks) {
      put(block.label);
      putAll(block.code);
    }
    put(&end);
  }
  return words;
}

}  // namespace strata::ir
