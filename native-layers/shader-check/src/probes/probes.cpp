#include "probes/probes.h"

#include <algorithm>

#include "probes/buffers.h"

namespace strata::probes {

using ir::Decoration;
using ir::StorageClass;

Probes::Probes(ir::Module& code, Shader& result, const Options& given) : module(code), shader(result), options(given) {
  chooseEntryPoint();
  findReachable();
}

void Probes::chooseEntryPoint() {
  std::erase_if(module.entryPoints, [&](const Value* each) {
    return each->literal<spirv::ExecutionModel>(0) != shader.stage || each->text(2) != shader.entryPoint;
  });
  if (module.entryPoints.empty()) throw ir::Unsupported("it has no such entry point");
  entry_ = module.entryPoints.front();
  std::erase_if(module.modes, [&](const Value* mode) { return (*mode)[0] != (*entry_)[1]; });
}

void Probes::findReachable() {
  std::map<const Value*, ir::Function*> unreached;
  for (ir::Function& function : module.functions) unreached[function.definition] = &function;
  const auto reach = [&](const Value* definition) {
    if (const auto found = unreached.extract(definition)) reachable_.push_back(found.mapped());
  };
  reach((*entry_)[1]);
  for (size_t index = 0; index < reachable_.size(); ++index) {
    for (const ir::Block& block : reachable_[index]->blocks) {
      for (const Value* value : block.code) {
        if (value->op == Op::kFunctionCall) reach((*value)[0]);
      }
    }
  }
}

std::vector<ir::Block*> Probes::blocks() const {
  std::vector<ir::Block*> all;
  for (ir::Function* function : reachable_) {
    for (ir::Block& block : function->blocks) all.push_back(&block);
  }
  return all;
}

std::vector<Value*> Probes::instructions() const {
  std::vector<Value*> all;
  for (const ir::Block* block : blocks()) {
    std::ranges::copy_if(block->code, std::back_inserter(all), [](const Value* value) { return !value->isAdded; });
  }
  return all;
}

Value* Probes::addVariable(StorageClass storage, Value* type, Value* initial) {
  constexpr uint32_t kListsEveryVariable = 0x10400;
  Value* variable = module.addGlobal(Op::kVariable, module.pointerTo(storage, type), {storage});
  if (initial != nullptr) variable->arguments.emplace_back(initial);
  if (storage == StorageClass::kInput || module.version >= kListsEveryVariable)
    entry_->arguments.emplace_back(variable);
  return variable;
}

Value* Probes::builtIn(spirv::BuiltIn which, Value* type) {
  for (const ir::Argument& listed : entry_->arguments) {
    if (listed.value == nullptr) continue;
    if (module.decoration(listed.value, Decoration::kBuiltIn) == static_cast<uint32_t>(which)) return listed.value;
  }
  Value* variable = addVariable(StorageClass::kInput, type);
  module.annotate(Op::kDecorate, {variable, Decoration::kBuiltIn, which});
  return variable;
}

Value* Probes::buffer(uint32_t binding, Value* element, uint32_t words) {
  constexpr uint32_t kHasStorageBufferClass = 0x10300;
  Value*& variable = buffers_[binding];
  if (variable != nullptr) return variable;
  const bool isModern = module.version >= kHasStorageBufferClass;
  Value* array = module.addGlobal(Op::kTypeRuntimeArray, nullptr, {element});
  Value* block = module.addGlobal(Op::kTypeStruct, nullptr, {array});
  module.annotate(Op::kDecorate, {array, Decoration::kArrayStride, words * sizeof(uint32_t)});
  module.annotate(Op::kDecorate, {block, isModern ? Decoration::kBlock : Decoration::kBufferBlock});
  module.annotate(Op::kMemberDecorate, {block, 0, Decoration::kOffset, 0});
  variable = addVariable(isModern ? StorageClass::kStorageBuffer : StorageClass::kUniform, block);
  module.annotate(Op::kDecorate, {variable, Decoration::kDescriptorSet, options.set});
  module.annotate(Op::kDecorate, {variable, Decoration::kBinding, binding});
  return variable;
}

Value* Probes::readFacts(Builder& builder, Value* variable, uint32_t first, uint32_t count, Value* offset) {
  std::vector<Fact> wanted;
  for (uint32_t index = 0; index < count; ++index) {
    wanted.push_back({module.decoration(variable, Decoration::kDescriptorSet).value_or(0),
                      module.decoration(variable, Decoration::kBinding).value_or(0), first + index});
  }
  std::vector<Fact>& facts = shader.facts;
  const auto place =
      static_cast<uint32_t>(std::search(facts.begin(), facts.end(), wanted.begin(), wanted.end()) - facts.begin());
  if (place + count > slot::kMostFacts) return nullptr;
  if (place == facts.size()) facts.insert(facts.end(), wanted.begin(), wanted.end());
  const uint32_t word = slot::kFirstFact + 2 * place + shader.lane();
  if (offset != nullptr) {
    return builder.load(
        slotWord(builder, builder.add(builder.number(word), builder.multiply(offset, builder.number(2)))));
  }
  Value*& loaded = loadedFacts_[{&builder.function(), word}];
  if (loaded == nullptr) {
    Builder atStart(module, builder.function().blocks.front().start());
    loaded = atStart.load(slotWord(atStart, atStart.number(word)));
  }
  return loaded;
}

Value* Probes::descriptorCount(Builder& builder, Value* variable) {
  return readFacts(builder, variable, Fact::kCount, 1, nullptr);
}

Value* Probes::boundBytes(Builder& builder, Value* variable, Value* element) {
  constexpr uint32_t kLongestArray = 32;
  const std::optional<uint32_t> known = element != nullptr ? element->constant() : 0;
  if (known) return readFacts(builder, variable, *known, 1, nullptr);
  const Value* array = ir::pointeeOf(variable);
  const std::optional<uint32_t> length = array->op == Op::kTypeArray ? (*array)[1]->constant() : std::nullopt;
  if (!length || *length > kLongestArray) return nullptr;
  return readFacts(builder, variable, 0, *length, builder.asNumber(element));
}

bool Probes::finish() {
  shader.keptFaults = static_cast<uint32_t>(keepers_.size());
  if (!keepers_.empty()) {
    for (Value* value : instructions()) {
      const Op op = value->op;
      const bool leaves = op == Op::kReturn && value->block->function == reachable_.front();
      if (leaves || op == Op::kKill || op == Op::kTerminateInvocation || op == Op::kDemoteToHelperInvocation) {
        Builder builder(module, value);
        logFaults(builder);
      }
    }
  }
  ir::remakeSampledImages(module);
  return buffers_[log::kBinding] != nullptr;
}

}  // namespace strata::probes
