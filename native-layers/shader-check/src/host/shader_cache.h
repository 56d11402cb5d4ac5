#pragma once

#include <deque>
#include <unordered_map>

#include "host/common.h"
#include "probes/shader.h"

namespace strata::shader_check {

/// A module's code, as the program gave it.
struct Source {
  explicit Source(const VkShaderModuleCreateInfo& info);

  std::vector<uint32_t> code;
  uint64_t hash;
};

struct Rewritten {
  /// Empty if the module stays as it is.
  std::vector<uint32_t> code;
  std::shared_ptr<const probes::Shader> shader;
};

/// State of a device. The oldest entries make room for new ones.
class ShaderCache {
 public:
  explicit ShaderCache(Device& device) : device_(device) {}

  std::shared_ptr<const Rewritten> get(const CallContext& call, const Source& source,
                                       const VkPipelineShaderStageCreateInfo& stage);

 private:
  /// Gives false if another thread was first.
  bool keep(uint64_t hash, const std::shared_ptr<const Rewritten>& entry, size_t bytes);

  Device& device_;
  std::mutex mutex_;
  std::unordered_map<uint64_t, std::shared_ptr<const Rewritten>> entries_;
  std::deque<std::pair<uint64_t, size_t>> bytesByAge_;
  size_t bytes_ = 0;
};

}  // namespace strata::shader_check
