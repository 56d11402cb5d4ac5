// The shader's side of the log. What a check costs is mostly the driver's time to compile it, so a check only sets a
// variable, and the code that writes to memory stands where the invocation ends. It has no loop, no call and little
// logic on booleans, each of which costs a compiler more than all the stores.
#include "probes/buffers.h"
#include "probes/probes.h"

namespace strata::probes {
namespace {

Value* wholeDevice(ir::Module& module) {
  const bool isVulkanModel = module.memoryModel->literal<spirv::MemoryModel>(1) == spirv::MemoryModel::kVulkan;
  return module.number(static_cast<uint32_t>(isVulkanModel ? spirv::Scope::kQueueFamily : spirv::Scope::kDevice));
}

Value* atomic(Builder& builder, Op op, Value* pointer, Value* operand) {
  return builder.emit(op, operand->type, {pointer, wholeDevice(builder.module), builder.number(0), operand});
}

Value* rowType(ir::Module& module) { return module.vectorOf(module.uintType(), log::kRowWords); }

Value* row(Builder& builder, ir::Arguments parts) {
  return builder.emit(Op::kCompositeConstruct, rowType(builder.module), std::move(parts));
}

}  // namespace

Value* Probes::logWord(Builder& builder, Value* row, uint32_t column) {
  return builder.pointerInto(buffer(log::kBinding, rowType(module), log::kRowWords), module.uintType(),
                             {builder.number(0), row, builder.number(column)});
}

Value* Probes::slotWord(Builder& builder, Value* index) {
  return builder.pointerInto(buffer(slot::kBinding, module.uintType(), 1), module.uintType(),
                             {builder.number(0), index});
}

void Probes::addToCounter(Builder& builder, uint32_t counter, Value* amount) {
  const uint32_t word = log::kFirstCounter + counter;
  atomic(builder, Op::kAtomicIAdd, logWord(builder, builder.number(word / log::kRowWords), word % log::kRowWords),
         amount);
}

Value* Probes::addKeeper() {
  Value* type = rowType(module);
  if (reachable_.size() > 1) return addVariable(ir::StorageClass::kPrivate, type, module.zeroOf(type));
  // Compilers put these in registers at once, and private ones only after a round of optimizing.
  constexpr auto kLocal = ir::StorageClass::kFunction;
  Value* variable = module.make(Op::kVariable, module.pointerTo(kLocal, type), {kLocal, module.zeroOf(type)});
  return Builder(module, reachable_.front()->blocks.front().code.front()).insert(variable);
}

void Probes::noteFault(Builder& builder, Value* site, Value* first, Value* second) {
  const uint32_t ordinal = notes_++;
  if (keepers_.size() < log::kKeptFaults) keepers_.push_back(addKeeper());
  Value* keeper = keepers_[ordinal % keepers_.size()];
  Value* kept = builder.load(keeper);
  Value* isFree = builder.test(Op::kIEqual, builder.component(kept, log::kSite), builder.number(0));
  // A branch here would be two more blocks for each check, both for the validator and for the driver.
  Value* forEachWord = builder.emit(Op::kCompositeConstruct, module.vectorOf(isFree->type, log::kRowWords),
                                    ir::Arguments(log::kRowWords, isFree));
  Value* fault = row(builder, {site, first, second, builder.number(1U << ordinal % 32)});
  builder.store(keeper, builder.select(forEachWord, fault, kept));
}

void Probes::logFaults(Builder& builder) {
  std::vector<Value*> faults;
  Value* marks = nullptr;
  for (Value* keeper : keepers_) {
    Value* mark = builder.component(faults.emplace_back(builder.load(keeper)), log::kMark);
    marks = marks != nullptr ? builder.emit(Op::kBitwiseOr, mark->type, {marks, mark}) : mark;
  }
  builder.when(builder.test(Op::kINotEqual, marks, builder.number(0)), [&](Builder& faulty) {
    Value* logged =
        atomic(faulty, Op::kAtomicOr, slotWord(faulty, faulty.number(slot::kLogged + shader.lane())), marks);
    Value* isNews = faulty.test(Op::kINotEqual, faulty.emit(Op::kBitwiseOr, marks->type, {logged, marks}), logged);
    faulty.when(isNews, [&](Builder& inside) { writeEntry(inside, faults, logged); });
  });
}

void Probes::writeEntry(Builder& builder, std::span<Value* const> faults, Value* logged) {
  Value* count = atomic(builder, Op::kAtomicIAdd, logWord(builder, builder.number(0), log::kCount), builder.number(1));
  Value* place = builder.emit(Op::kBitwiseAnd, count->type, {count, builder.number(log::kEntries - 1)});
  Value* start = builder.multiply(place, builder.number(log::kEntryRows));
  const auto rowAt = [&](uint32_t word) {
    return builder.add(start, builder.number((log::kFirstEntry + word) / log::kRowWords));
  };
  const auto put = [&](uint32_t word, Value* value) {
    builder.store(builder.pointerInto(buffers_[log::kBinding], value->type, {builder.number(0), rowAt(word)}), value);
  };
  const auto fromSlot = [&](uint32_t word) { return builder.load(slotWord(builder, builder.number(word))); };
  put(log::kRecording,
      row(builder, {fromSlot(slot::kRecording), fromSlot(slot::kAction), builder.number(shader.lane()), logged}));
  put(log::kX, invocation(builder));
  for (uint32_t index = 0; index < faults.size(); ++index)
    put(log::kFirstFault + index * log::kRowWords, faults[index]);

  using spirv::MemorySemantics;
  const uint32_t releases =
      static_cast<uint32_t>(MemorySemantics::kAcquireRelease) | static_cast<uint32_t>(MemorySemantics::kUniformMemory);
  builder.emit(Op::kMemoryBarrier, nullptr, {wholeDevice(module), builder.number(releases)});
  builder.store(logWord(builder, rowAt(log::kNumber), log::kNumber % log::kRowWords),
                builder.add(count, builder.number(1)));
}

Value* Probes::invocation(Builder& builder) {
  using spirv::BuiltIn;
  Value* number = module.uintType();
  Value* zero = builder.number(0);
  const auto read = [&](BuiltIn which, Value* type) { return builder.load(builtIn(which, type)); };
  if (shader.stage == spirv::ExecutionModel::kVertex) {
    return row(builder, {builder.asNumber(read(BuiltIn::kVertexIndex, number)),
                         builder.asNumber(read(BuiltIn::kInstanceIndex, number)), zero, zero});
  }
  if (shader.stage == spirv::ExecutionModel::kFragment) {
    Value* place = read(BuiltIn::kFragCoord, module.vectorOf(module.global(Op::kTypeFloat, nullptr, {32}), 4));
    const auto axis = [&](uint32_t index) {
      return builder.emit(Op::kBitcast, number, {builder.component(place, index)});
    };
    return row(builder, {axis(0), axis(1), zero, zero});
  }
  Value* place = read(BuiltIn::kGlobalInvocationId, module.vectorOf(number, 3));
  const auto axis = [&](uint32_t index) { return builder.asNumber(builder.component(place, index)); };
  return row(builder, {axis(0), axis(1), axis(2), zero});
}

}  // namespace strata::probes
