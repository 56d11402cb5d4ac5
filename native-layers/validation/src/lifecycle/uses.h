// Which objects a command buffer uses, whether pending work uses an object, and invalidation.
#pragma once

#include <span>
#include <vector>

#include "lifecycle/site.h"
#include "lifecycle/usage.h"
#include "strata/modules/objects/object.h"

namespace strata::lifecycle {

/// Only these three kinds can change under the command buffers that use them.
inline uint32_t revisionOf(const objects::Object& object) {
  using objects::Kind;
  const bool canChange = object.kind == Kind::VkDescriptorSet || object.kind == Kind::VkCommandBuffer ||
                         object.kind == Kind::VkCommandPool;
  const Usage* usage = canChange ? object.notes.find<Usage>() : nullptr;
  return usage != nullptr ? usage->revision() : 0;
}

struct Use {
  objects::Object* object;
  uint64_t handle;
  uint32_t generation;
  uint32_t revision;
  /// The first command that used it.
  Site site;
  bool isOfSecondary = false;
  /// Found at the first submission.
  Usage* usage = nullptr;

  bool wasDestroyed() const { return object->generation.load(std::memory_order_relaxed) != generation; }
  bool isStale() const {
    return wasDestroyed() || (revisionOf(*object) != revision && !object->ambiguous.load(std::memory_order_relaxed));
  }
};

/// The objects of a command buffer's present recording: `commandBuffer.state<Uses>()`.
///
/// The parameter walk adds every handle of a recorded command. Add what is reached through a descriptor set yourself,
/// once in each recording, unless the descriptor may be replaced or left dangling while the set is bound. Destroying an
/// added object makes the command buffer invalid, and is an error while that is pending.
class Uses {
 public:
  Uses() { clear(); }

  /// Also adds what the object rests on: a view's image or buffer, a framebuffer's views, bound memory, and a pool or
  /// swapchain. It writes nothing to the object. For one that is here already it takes a few instructions.
  [[gnu::always_inline]] void add(const CallContext& call, objects::Object& object) {
    if (slots_[slotOf(object)] != &object) addUnseen(call, object);
  }

  bool contains(const objects::Object& object) const { return slots_[probe(object)] != nullptr; }
  /// Takes in those of a secondary. `offset` is as for `Site::shifted`.
  void merge(const Uses& secondary, uint32_t offset);
  void clear();

  std::span<Use> all() { return uses_; }
  /// The first that has been destroyed or changed since, or null.
  const Use* findStale() const;
  /// Concurrently shared resources that do not list the command buffer's queue family.
  std::span<const Use> unshared() const { return unshared_; }

 private:
  size_t slotOf(const objects::Object& object) const {
    return reinterpret_cast<uintptr_t>(&object) * uint64_t{0x9e3779b97f4a7c15} >> shift_;
  }

  size_t probe(const objects::Object& object) const;
  bool insert(const objects::Object& object);
  void resize(size_t count);
  void grow();
  void addUnseen(const CallContext& call, objects::Object& first);
  void addFoundation(const CallContext& call, const objects::Object& object, Site site);

  /// An open-addressed set of the objects.
  std::vector<const objects::Object*> slots_;
  unsigned shift_ = 0;
  size_t size_ = 0;
  /// The size past which it grows.
  size_t limit_ = 0;
  std::vector<Use> uses_;
  std::vector<Use> unshared_;
};

/// Whether a handle of this kind in a recorded command is added to its Uses. Secondaries have a hook of their own,
/// and templates and layouts may be destroyed at once.
constexpr bool isUsedByRecording(objects::Kind kind) {
  return kind != objects::Kind::VkCommandBuffer && kind != objects::Kind::VkDescriptorUpdateTemplate &&
         kind != objects::Kind::VkPipelineLayout;
}

/// Submitted work that the program cannot know to be complete.
struct PendingUse {
  VkQueue queue = VK_NULL_HANDLE;
  /// Null for a fence or semaphore.
  VkCommandBuffer commandBuffer = VK_NULL_HANDLE;

  explicit operator bool() const { return queue != VK_NULL_HANDLE; }
};

/// These take no lock.
PendingUse findPendingUse(Device& device, const Usage& usage);

inline PendingUse findPendingUse(Device& device, const objects::Object& object) {
  const Usage* usage = object.notes.find<Usage>();
  if (usage == nullptr || usage->stamps()[0].point.load(std::memory_order_relaxed) == 0) return {};
  return object.ambiguous.load(std::memory_order_relaxed) ? PendingUse{} : findPendingUse(device, *usage);
}

/// Makes every command buffer that has used the set or command pool so far invalid. The message will name the call's
/// command.
inline void invalidateUsers(const CallContext& call, objects::Object& object) {
  object.notes.edit<Usage>().change(call.command());
}

}  // namespace strata::lifecycle
