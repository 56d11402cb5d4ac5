// The shader's side of the log. Drivers inline every call, so a check only keeps its fault in registers, and the long
// code that writes to memory runs once, where the invocation ends.
#include "probes/buffers.h"
#include "probes/probes.h"

namespace strata::probes {
namespace {

constexpr uint32_t kKeptFaults = 4;

Value* wholeDevice(ir::Module& module) {
  const bool isVulkanModel = module.memoryModel->literal<spirv::MemoryModel>(1) == spirv::MemoryModel::kVulkan;
  return module.number(static_cast<uint32_t>(isVulkanModel ? spirv::Scope::kQueueFamily : spirv::Scope::kDevice));
}

Builder builderOf(ir::Module& module, const ir::Function& function) {
  return {module, function.blocks.front().code.back()};
}

}  // namespace

Value* Probes::atomic(Builder& builder, Op op, Value* pointer, Value* operand) {
  return builder.emit(op, module.uintType(), {pointer, wholeDevice(module), builder.number(0), operand});
}

void Probes::addToCounter(Builder& builder, uint32_t counter, Value* amount) {
  atomic(builder, Op::kAtomicIAdd, word(builder, 0, builder.number(log::kFirstCounter + counter)), amount);
}

void Probes::noteFault(Builder& builder, Value* site, Value* first, Value* second) {
  if (note_ == nullptr) note_ = &defineNote();
  builder.call(*note_, {site, first, second});
}

const ir::Function& Probes::defineNote() {
  Value* number = module.uintType();
  Value* list = module.vectorOf(number, kKeptFaults);
  for (Value*& kept : kept_) kept = addVariable(ir::StorageClass::kPrivate, list, module.zeroOf(list));

  const ir::Function& function = module.addFunction({number, number, number});
  Builder builder = builderOf(module, function);
  Value* sites = builder.load(kept_[0]);
  Value* isWanted = builder.test(Op::kIEqual, builder.component(sites, kKeptFaults - 1), builder.number(0));
  for (uint32_t index = 0; index < kKeptFaults - 1; ++index) {
    Value* differs = builder.test(Op::kINotEqual, builder.component(sites, index), function.head[1]);
    isWanted = builder.test(Op::kLogicalAnd, isWanted, differs);
  }
  builder.when(isWanted, [&](Builder& inside) {
    for (size_t part = 0; part < std::size(kept_); ++part) {
      Value* before = inside.load(kept_[part]);
      Value* shifted = inside.emit(Op::kVectorShuffle, list, {before, before, 0, 0, 1, 2});
      inside.store(kept_[part], inside.emit(Op::kCompositeInsert, list, {function.head[1 + part], shifted, 0}));
    }
  });
  return function;
}

const ir::Function& Probes::defineFlush() {
  const ir::Function& function = module.addFunction({});
  const auto anyIsLeft = [&](Builder& builder) {
    return builder.test(Op::kINotEqual, builder.component(builder.load(kept_[0]), 0), builder.number(0));
  };
  builderOf(module, function).repeatWhile(anyIsLeft, [&](Builder& builder) {
    std::vector<Value*> fault;
    for (Value* kept : kept_) {
      Value* list = builder.load(kept);
      fault.push_back(builder.component(list, 0));
      builder.store(kept, builder.emit(Op::kVectorShuffle, list->type, {list, module.zeroOf(list->type), 1, 2, 3, 4}));
    }
    Value* place = builder.emit(Op::kBitwiseAnd, module.uintType(), {fault[0], builder.number(31)});
    Value* bit = builder.emit(Op::kShiftLeftLogical, module.uintType(), {builder.number(1), place});
    Value* logged =
        atomic(builder, Op::kAtomicOr, word(builder, 1, builder.number(slot::kLogged + shader.lane())), bit);
    Value* isFirst =
        builder.test(Op::kIEqual, builder.emit(Op::kBitwiseAnd, bit->type, {logged, bit}), builder.number(0));
    builder.when(isFirst, [&](Builder& inside) { logFault(inside, fault[0], fault[1], fault[2]); });
  });
  return function;
}

void Probes::logFault(Builder& builder, Value* site, Value* first, Value* second) {
  Value* count = atomic(builder, Op::kAtomicIAdd, word(builder, 0, builder.number(log::kCount)), builder.number(1));
  Value* place = builder.emit(Op::kUMod, count->type, {count, builder.number(log::kFaults)});
  Value* start = builder.multiply(place, builder.number(log::kFaultWords));
  const auto put = [&](uint32_t index, Value* value) {
    builder.store(word(builder, 0, builder.add(start, builder.number(log::kFirstFault + index))), value);
  };
  put(log::kRecording, builder.load(word(builder, 1, builder.number(slot::kRecording))));
  put(log::kAction, builder.load(word(builder, 1, builder.number(slot::kAction))));
  put(log::kLane, builder.number(shader.lane()));
  put(log::kSite, site);
  put(log::kFirst, first);
  put(log::kSecond, second);
  uint32_t axis = log::kX;
  for (Value* coordinate : invocation(builder)) put(axis++, coordinate);

  using spirv::MemorySemantics;
  const uint32_t releases =
      static_cast<uint32_t>(MemorySemantics::kAcquireRelease) | static_cast<uint32_t>(MemorySemantics::kUniformMemory);
  builder.emit(Op::kMemoryBarrier, nullptr, {wholeDevice(module), builder.number(releases)});
  put(log::kNumber, builder.add(count, builder.number(1)));
}

std::vector<Value*> Probes::invocation(Builder& builder) {
  using spirv::BuiltIn;
  Value* number = module.uintType();
  const auto read = [&](BuiltIn which, Value* type) { return builder.load(builtIn(which, type)); };
  if (shader.stage == spirv::ExecutionModel::kVertex) {
    return {builder.asNumber(read(BuiltIn::kVertexIndex, number)),
            builder.asNumber(read(BuiltIn::kInstanceIndex, number))};
  }
  std::vector<Value*> coordinates;
  if (shader.stage == spirv::ExecutionModel::kFragment) {
    Value* place = read(BuiltIn::kFragCoord, module.vectorOf(module.global(Op::kTypeFloat, nullptr, {32}), 4));
    for (const uint32_t axis : {0, 1}) {
      coordinates.push_back(builder.emit(Op::kConvertFToU, number, {builder.component(place, axis)}));
    }
  } else {
    Value* place = read(BuiltIn::kGlobalInvocationId, module.vectorOf(number, 3));
    for (const uint32_t axis : {0, 1, 2}) coordinates.push_back(builder.asNumber(builder.component(place, axis)));
  }
  return coordinates;
}

}  // namespace strata::probes
