#pragma once

#include <map>

#include "host/common.h"
#include "probes/shader.h"

namespace strata::shader_check {

/// State of a device: whose the log's counters are. A shader keeps its own, also if it is rewritten again.
class Coverage {
 public:
  explicit Coverage(Device& device) : device_(device) {}

  /// Gives the first of them. Throws `ir::Unsupported` when none are left.
  uint32_t reserve(uint64_t hash, uint32_t count);
  /// Writes the shader's record, once.
  void describe(const probes::Shader& shader);
  /// Writes what has been counted since the last time.
  void write();

 private:
  struct Counters {
    uint32_t first;
    std::vector<uint32_t> written;
    bool isDescribed = false;
  };

  Device& device_;
  std::mutex mutex_;
  std::map<uint64_t, Counters> shaders_;
  uint32_t reserved_ = 0;
};

}  // namespace strata::shader_check
