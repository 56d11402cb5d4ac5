// Where pointers and images come from.
#pragma once

#include "ir/module.h"

namespace strata::ir {

struct Origin {
  /// Null if the way leads through a parameter, a phi or a choice.
  Value* variable = nullptr;
  std::vector<Value*> indices;
  /// The access chain that holds the first index.
  Value* firstChain = nullptr;
};

/// For an image or a sampler, that of the pointer which it was loaded from. For a sampled image, that of its image.
Origin originOf(Value* value);

/// The pointers through which an instruction reads or writes memory. The one that it writes through comes first.
std::vector<Value*> accessedPointers(const Value& instruction);
bool writesMemory(const Value& instruction);

bool isArray(const Value* type);
/// Whether the variable is an array of descriptors.
bool isDescriptorArray(const Value* variable);

/// As in `"lights" (set 0, binding 2)`, or `"color" (location 0)`.
std::string describeVariable(const Module& module, Value* variable);

}  // namespace strata::ir
