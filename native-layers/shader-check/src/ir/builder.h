#pragma once

#include <functional>

#include "ir/module.h"  // IWYU pragma: export

namespace strata::ir {

/// Inserts code in front of one instruction. Numbers are 32-bit and unsigned.
class Builder {
 public:
  using Body = std::function<void(Builder&)>;

  Builder(Module& owner, Value* before) : module(owner), next_(before) {}

  Value* emit(Op op, Value* type, Arguments arguments) { return insert(module.make(op, type, std::move(arguments))); }
  Value* insert(Value* value);

  Value* number(uint32_t value) { return module.number(value); }
  /// The low bits of an integer of any type.
  Value* asNumber(Value* integer);
  Value* add(Value* first, Value* second) { return emit(Op::kIAdd, first->type, {first, second}); }
  Value* multiply(Value* first, Value* second) { return emit(Op::kIMul, first->type, {first, second}); }
  /// Of two scalars, or of two booleans.
  Value* test(Op op, Value* first, Value* second) { return emit(op, module.boolType(), {first, second}); }
  Value* select(Value* condition, Value* yes, Value* no) { return emit(Op::kSelect, yes->type, {condition, yes, no}); }
  /// A scalar is its own first component.
  Value* component(Value* vector, uint32_t index);

  Value* load(Value* pointer) { return emit(Op::kLoad, pointeeOf(pointer), {pointer}); }
  void store(Value* pointer, Value* value) { emit(Op::kStore, nullptr, {pointer, value}); }
  /// A pointer to a part, which has this type.
  Value* pointerInto(Value* pointer, Value* type, const std::vector<Value*>& indices);
  /// The greater of two numbers.
  Value* greatest(Value* first, Value* second);

  /// Either body may be null.
  void choose(Value* condition, const Body& yes, const Body& no);
  void when(Value* condition, const Body& body) { choose(condition, body, nullptr); }
  /// Makes the builder's instruction run only if the condition holds. Otherwise the body runs, and the instruction
  /// gives zero. That ends the builder.
  void guard(Value* condition, const Body& otherwise);

  Function& function() const { return *next_->block->function; }

  Module& module;

 private:
  /// Leaves the block without a terminator, and returns it. The builder goes on in a new block after it.
  Block& cut();

  Value* next_;
};

/// A sampled image must be made in the block that uses it, which new branches undo. Call this after the last of them.
void remakeSampledImages(Module& module);

}  // namespace strata::ir
