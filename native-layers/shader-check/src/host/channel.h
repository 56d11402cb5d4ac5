#pragma once

#include <atomic>
#include <deque>

#include "host/aliased_buffer.h"
#include "host/common.h"

namespace strata::shader_check {

/// A piece of a page, from which one command buffer carves its slots.
struct Chunk {
  static constexpr uint32_t kBytes = 4096;

  /// They are alike, and draws take them in turn.
  std::span<const VkDescriptorSet> sets;
  uint32_t offset = 0;
  uint32_t* words = nullptr;
};

/// State of a device: the layer's descriptor set, and the buffers behind it. All is made on first use.
class Channel {
 public:
  struct SetLayouts {
    VkDescriptorSetLayout own = VK_NULL_HANDLE;
    VkDescriptorSetLayout empty = VK_NULL_HANDLE;
  };

  explicit Channel(Device& device);

  /// Either is null if it could not be made.
  SetLayouts setLayouts();
  /// Makes the log, and gives whether shaders can use it.
  bool open();
  /// Null until it is open.
  uint32_t* log() const { return logWords_.load(std::memory_order_acquire); }

  /// Without words if there is no memory. That one still serves a draw: its facts are all unknown.
  Chunk takeChunk();
  void giveBack(std::span<const Chunk> chunks);
  void destroy();

  /// The place of the layer's set in every pipeline layout.
  const uint32_t setIndex;

 private:
  struct Page {
    AliasedBuffer memory;
    std::vector<VkDescriptorSet> sets;
    VkDescriptorPool pool = VK_NULL_HANDLE;
  };

  VkResult addPage();

  Device& device_;
  const uint32_t setsInPage_;
  std::mutex mutex_;
  SetLayouts setLayouts_;
  AliasedBuffer log_;
  std::atomic<uint32_t*> logWords_ = nullptr;
  std::deque<Page> pages_;
  std::vector<Chunk> free_;
  Chunk spare_;
  bool hasFailed_ = false;
};

}  // namespace strata::shader_check
