#pragma once

#include <unordered_set>

#include "host/sets.h"

namespace strata::shader_check {

/// The layer's own pipeline layouts. Notes outlive the device's handle, so they share this.
class Twins {
 public:
  explicit Twins(Device& device) : device_(device) {}

  /// Null if it fails.
  VkPipelineLayout create(const VkPipelineLayoutCreateInfo& info);
  void destroy(VkPipelineLayout twin);
  void destroyAll();

 private:
  Device& device_;
  std::mutex mutex_;
  std::unordered_multiset<VkPipelineLayout> live_;
};

const std::shared_ptr<Twins>& twinsOf(Device& device);

/// A pipeline layout, as the program described it.
struct Layout {
  struct Set {
    /// Null where the program left a gap.
    std::shared_ptr<const SetShape> shape;
    /// Equal for layouts that are compatible for this set.
    uint64_t compatibility;
  };

  Layout() = default;
  Layout(const Layout&) = delete;
  Layout& operator=(const Layout&) = delete;
  ~Layout() {
    if (twins) twins->destroy(twin);
  }

  std::vector<Set> sets;
  /// The sets between the program's and the layer's are null, not empty.
  bool hasGaps = false;
  /// Then the same with empty sets, for compute pipelines, in which lavapipe 22.3 crashes on any gap.
  std::shared_ptr<const Layout> withoutGaps;
  /// Why it lacks the layer's set, or null.
  const char* obstacle = nullptr;
  /// Just like the one that went down, which the program may destroy while its pipelines live.
  VkPipelineLayout twin = VK_NULL_HANDLE;
  std::shared_ptr<Twins> twins;
};

void addTwin(Device& device, Layout& layout, const VkPipelineLayoutCreateInfo& info);
std::vector<Layout::Set> describeSets(const CallContext& call, const VkPipelineLayoutCreateInfo& info);

/// Why the layer's set cannot be added to these, or null.
const char* findObstacle(Device& device, std::span<const Layout::Set> sets);

}  // namespace strata::shader_check
