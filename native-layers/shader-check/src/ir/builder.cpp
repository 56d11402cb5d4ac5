#include "ir/builder.h"

namespace strata::ir {
namespace {

Block& addBlockAfter(Module& module, Block& block) {
  return block.function->insertBlock(std::next(block.place), module.make(Op::kLabel, nullptr, {}));
}

Value* jump(Module& module, Block& from, const Block& to) {
  from.append(module.make(Op::kBranch, nullptr, {to.label}));
  return from.code.back();
}

/// Moves an instruction, and all after it, to a new block.
Block& splitBefore(Module& module, Value* first) {
  Block& head = *first->block;
  Block& tail = addBlockAfter(module, head);
  tail.code.splice(tail.code.end(), head.code, first->place, head.code.end());
  for (Value* moved : tail.code) moved->block = &tail;
  for (const Argument& target : tail.code.back()->arguments) {
    if (target.value == nullptr || target.value->op != Op::kLabel) continue;
    for (Value* phi : target.value->block->code) {
      if (phi->op != Op::kPhi) continue;
      for (Argument& source : phi->arguments) {
        if (source.value == head.label) source.value = tail.label;
      }
    }
  }
  return tail;
}

/// The block that a loop returns to must keep its merge instruction, and so can hold no branch of ours.
void emptyLoopHeader(Module& module, Block& header) {
  Value* merge = header.exit();
  Block& body = splitBefore(module, header.start());
  body.code.erase(merge->place);
  header.append(merge);
  jump(module, header, body);
  if ((*merge)[1] != header.label) return;
  const Block& latch = splitBefore(module, body.code.back());
  jump(module, body, latch);
  merge->arguments[1] = latch.label;
}

}  // namespace

Value* Builder::insert(Value* value) {
  next_->block->insert(next_->place, value);
  return value;
}

Value* Builder::asNumber(Value* integer) {
  Value* type = module.uintType();
  if (integer->type == type) return integer;
  if (integer->type->literal(0) != 32) return emit(Op::kUConvert, type, {integer});
  const std::optional<uint32_t> constant = integer->constant();
  return constant ? number(*constant) : emit(Op::kBitcast, type, {integer});
}

Value* Builder::component(Value* vector, uint32_t index) {
  if (vector->type->op != Op::kTypeVector) return vector;
  return emit(Op::kCompositeExtract, scalarOf(vector->type), {vector, index});
}

Value* Builder::pointerInto(Value* pointer, Value* type, const std::vector<Value*>& indices) {
  Arguments arguments{pointer};
  arguments.insert(arguments.end(), indices.begin(), indices.end());
  return emit(Op::kAccessChain, module.pointerTo(storageOf(pointer), type), std::move(arguments));
}

Value* Builder::greatest(Value* first, Value* second) {
  constexpr uint32_t kUMax = 41;
  return emit(Op::kExtInst, first->type, {module.import("GLSL.std.450"), kUMax, first, second});
}

Block& Builder::cut() {
  if (next_->block->exit()->op == Op::kLoopMerge) emptyLoopHeader(module, *next_->block);
  Block& head = *next_->block;
  splitBefore(module, next_);
  return head;
}

void Builder::choose(Value* condition, const Body& yes, const Body& no) {
  Block& head = cut();
  const Block& after = *next_->block;
  const auto addWay = [&](const Body& body) {
    if (!body) return after.label;
    Block& way = addBlockAfter(module, *std::prev(after.place));
    Builder inside(module, jump(module, way, after));
    body(inside);
    return way.label;
  };
  // A fault is rare, and flattening its way would cost time both in the compiler and in the shader.
  head.append(module.make(Op::kSelectionMerge, nullptr, {after.label, spirv::SelectionControl::kDontFlatten}));
  head.append(module.make(Op::kBranchConditional, nullptr, {condition, addWay(yes), addWay(no)}));
}

void Builder::guard(Value* condition, const Body& otherwise) {
  Value* guarded = nullptr;
  choose(
      condition, [&](Builder& inside) { guarded = inside.insert(module.clone(next_)); }, otherwise);
  if (next_->id == 0) {
    next_->block->code.erase(next_->place);
    return;
  }
  // The original becomes the phi, so that its uses stay as they are.
  Value* skipper = std::prev(next_->block->place)->label;
  next_->op = Op::kPhi;
  next_->arguments = {guarded, guarded->block->label, module.zeroOf(next_->type), skipper};
  next_->isAdded = true;
}

void remakeSampledImages(Module& module) {
  for (Function& function : module.functions) {
    for (Block& block : function.blocks) {
      for (Value* user : block.code) {
        for (Argument& used : user->arguments) {
          if (used.value == nullptr || used.value->op != Op::kSampledImage || used.value->block == &block) continue;
          used.value = Builder(module, user).insert(module.clone(used.value));
        }
      }
    }
  }
}

}  // namespace strata::ir
