// What a pass works with.
#pragma once

#include <array>

#include "ir/builder.h"     // IWYU pragma: export
#include "ir/pointers.h"    // IWYU pragma: export
#include "probes/shader.h"  // IWYU pragma: export

namespace strata::probes {

using ir::Builder;
using ir::Op;
using ir::Value;

struct Options {
  /// The descriptor set that holds the layer's buffers.
  uint32_t set = 0;
  bool checksBounds = true;
  bool checksOutputs = true;
  /// Gives the first of so many counters in the log. Unset without coverage.
  std::function<uint32_t(uint32_t count)> reserveCounters;

  // The program's features that make an access out of range valid.
  bool robustBuffers = false;
  bool robustImages = false;
  bool nullDescriptors = false;
};

/// One entry point of a module, while it is rewritten.
class Probes {
 public:
  /// The module loses its other entry points.
  Probes(ir::Module& code, Shader& result, const Options& given);

  /// The blocks that the entry point can reach, and the program's own instructions in them, as they are now.
  std::vector<ir::Block*> blocks() const;
  std::vector<Value*> instructions() const;

  /// What the layer knows of a variable's descriptors when it draws, or null if the slot has no room for that.
  /// Where it knows nothing, the number is the largest there is.
  Value* descriptorCount(Builder& builder, Value* variable);
  /// `element` is null unless it is an array of descriptors, and else in range.
  Value* boundBytes(Builder& builder, Value* variable, Value* element);

  void addToCounter(Builder& builder, uint32_t counter, Value* amount);
  /// Keeps a fault until the invocation ends.
  void noteFault(Builder& builder, Value* site, Value* first, Value* second);

  /// After the last pass. False if none has changed anything.
  bool finish();

  ir::Module& module;
  Shader& shader;
  const Options& options;

 private:
  void chooseEntryPoint();
  void findReachable();
  Value* readFacts(Builder& builder, Value* variable, uint32_t first, uint32_t count, Value* offset);
  Value* addVariable(ir::StorageClass storage, Value* type, Value* initial = nullptr);
  Value* builtIn(spirv::BuiltIn which, Value* type);
  /// An array of elements with so many words each.
  Value* buffer(uint32_t binding, Value* element, uint32_t words);
  Value* logWord(Builder& builder, Value* row, uint32_t column);
  Value* slotWord(Builder& builder, Value* index);
  Value* addKeeper();
  void logFaults(Builder& builder);
  void writeEntry(Builder& builder, std::span<Value* const> faults, Value* logged);
  Value* invocation(Builder& builder);

  Value* entry_ = nullptr;
  std::vector<ir::Function*> reachable_;
  Value* buffers_[2] = {};
  /// Each function loads a word of the slot once, at its start.
  std::map<std::pair<const ir::Function*, uint32_t>, Value*> loadedFacts_;
  /// The variables that hold an invocation's faults.
  std::vector<Value*> keepers_;
  uint32_t notes_ = 0;
};

/// The conditions of one instruction. Only the first that fails is reported.
class Checks {
 public:
  Checks(Probes& probes, Value* instruction)
      : builder(probes.module, instruction), probes_(probes), line_(instruction->line) {}

  void require(Site site, Value* condition, Value* first, Value* second);
  /// With null descriptors, a size of 0 is no fault.
  void requireBelow(Site site, Value* index, Value* size);
  void report();
  /// Reports, and keeps the instruction from running if that is an error.
  void enforce();

  Builder builder;

 private:
  struct Condition {
    Value* holds;
    /// The site and the two numbers.
    std::array<Value*, 3> fault;
  };

  Value* allHold();
  void noteFirstFailure(Builder& failed);

  Probes& probes_;
  const ir::SourceLine line_;
  bool isError_ = false;
  std::vector<Condition> conditions_;
};

}  // namespace strata::probes
