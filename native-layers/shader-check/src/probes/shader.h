// A rewritten shader, and what it takes to read what it logs.
#pragma once

#include "ir/module.h"
#include "strata/support/format.h"

namespace strata::probes {

/// One check in the code.
struct Site {
  const char* id;
  /// What happened, as a format string for the fault's two numbers, which are signed.
  const char* pattern;
  /// The pattern's first argument: what was accessed.
  std::string subject;
  bool isError = true;
  ir::SourceLine line;
};

/// What a shader reads in its slot.
struct Fact {
  static constexpr uint32_t kCount = UINT32_MAX;

  bool operator==(const Fact&) const = default;

  uint32_t set;
  uint32_t binding;
  /// The fact is the bytes that are bound to this element or, for `kCount`, how many elements there are.
  uint32_t element;
};

struct CountedBlock {
  std::vector<ir::SourceLine> lines;
  /// Set if it ends in a choice of two ways. A second counter then holds how often it took the first.
  std::optional<ir::SourceLine> branch;
};

struct Shader {
  uint64_t hash = 0;
  spirv::ExecutionModel stage{};
  std::string entryPoint;
  /// Empty if it has nothing to check.
  std::vector<uint32_t> code;
  std::vector<ir::SourceFile> files;
  /// A fault's site counts from 1.
  std::vector<Site> sites;
  /// The rows of faults that each of its entries in the log has.
  uint32_t keptFaults = 0;
  std::vector<Fact> facts;
  /// Each has two counters.
  std::vector<CountedBlock> blocks;

  /// As in its record and in the name of its dump.
  std::string name() const { return formatText("{} shader {:016x}", stageName(), hash); }
  uint32_t lane() const { return stage == spirv::ExecutionModel::kFragment ? 1 : 0; }
  const char* stageName() const {
    return lane() == 1 ? "fragment" : stage == spirv::ExecutionModel::kVertex ? "vertex" : "compute";
  }
};

}  // namespace strata::probes
