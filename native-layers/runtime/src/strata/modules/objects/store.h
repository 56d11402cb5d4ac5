#pragma once

#include <array>
#include <memory>

#include "strata/dispatch/call_context.h"
#include "strata/modules/objects/index.h"
#include "strata/support/items.h"
#include "vk/read_context.h"

namespace strata::objects {

class Table;

/// The objects of one instance, or of one device. A device's store also finds those of its instance.
/// It is the ObjectFacts of a ReadContext.
class Store final : public ObjectFacts {
 public:
  explicit Store(Instance& owner);
  explicit Store(Device& device);
  ~Store();

  /// Null unless it is alive, of this kind and of this owner. Finding it takes no lock and writes nothing.
  [[gnu::always_inline]] Object* find(Kind kind, uint64_t handle) const {
    if (handle == 0) return nullptr;
    Object* object = indexes_[static_cast<size_t>(kind)]->peek(handle);
    return object != nullptr ? object : findLocked(kind, handle);
  }

  /// `findTracked` of tracked.h gives the whole record.
  template <typename Handle>
  Object* find(Handle handle) const {
    return find(kKind<Handle>, handleValue(handle));
  }

  Table& table(Kind kind) const { return *tables_[static_cast<size_t>(kind)]; }

  bool subpassUsesColor(VkRenderPass renderPass, uint32_t subpass) const override;
  bool subpassUsesDepthStencil(VkRenderPass renderPass, uint32_t subpass) const override;
  bool setTakesSampler(VkDescriptorSet set, uint32_t binding) const override;
  bool pushTakesSampler(VkPipelineLayout layout, uint32_t set, uint32_t binding) const override;
  bool libraryAllowsVertexInput(VkPipeline library) const override;
  bool libraryAllowsFragments(VkPipeline library) const override;

  Instance& instance;
  /// The program uses a version or an extension that the registry lacks, whose commands may make objects unseen.
  bool mayMissObjects = false;

 private:
  Store(Instance& owner, const Store* outer);
  [[gnu::cold]] Object* findLocked(Kind kind, uint64_t handle) const;

  std::array<const Index*, kKindCount> indexes_{};
  std::array<Table*, kKindCount> tables_{};
  std::vector<std::unique_ptr<Table>> owned_;
};

/// The store of the call's device, or else of its instance. vkCreateDevice has a device already.
inline Store& storeOf(const CallContext& call) {
  Device* device = call.deviceIfAny();
  return device != nullptr ? device->state<Store>() : call.instance().state<Store>();
}

}  // namespace strata::objects
