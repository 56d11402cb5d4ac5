// What ties a command buffer's render pass instances to those of others: inheritance and suspension.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lifecycle/site.h"
#include "passes/pass_summary.h"

namespace strata::lifecycle {

/// The formats of a dynamic render pass instance, or those that a secondary expects of one.
class RenderingFormats {
 public:
  RenderingFormats() = default;
  RenderingFormats(const RenderingFormats&) = delete;
  RenderingFormats& operator=(const RenderingFormats&) = delete;

  /// Null if there are none, or they are not known.
  const VkCommandBufferInheritanceRenderingInfo* info() const { return isKnown_ ? &info_ : nullptr; }

  void forget() { isKnown_ = false; }
  void set(const VkCommandBufferInheritanceRenderingInfo& inherited);
  void set(const CallContext& call, const VkRenderingInfo& begun);

 private:
  bool isKnown_ = false;
  VkCommandBufferInheritanceRenderingInfo info_{};
  std::vector<VkFormat> colors_;
};

/// What a secondary was begun with.
struct Inheritance {
  void set(const CallContext& call, const VkCommandBufferBeginInfo* begin);

  /// Without its chain, and without the members that were ignored.
  std::optional<VkCommandBufferInheritanceInfo> info;
  /// Of its render pass.
  std::optional<passes::Signature> signature;
  RenderingFormats formats;
};

/// What passes::PassInstance does not say of the open instance.
struct OpenPass {
  enum class Contents : uint8_t { kEither, kInline, kSecondaries };

  Contents contents = Contents::kEither;
  VkFramebuffer framebuffer = VK_NULL_HANDLE;
  /// Only where it takes secondaries.
  RenderingFormats formats;
};

/// The few commands of a recording on which it depends whether instances are suspended and resumed properly.
class Suspensions {
 public:
  struct Step {
    enum class Kind : uint8_t { kAction, kPass, kResume, kSuspend };

    Kind kind;
    Site site;
  };

  void clear();
  /// An action or pass is kept only if it comes first, or is the first to come while an instance is suspended.
  void add(Step step);

  std::span<const Step> steps() const { return steps_; }
  bool suspendsOrResumes() const { return suspendsOrResumes_; }
  bool endsSuspended() const { return endsSuspended_; }

 private:
  std::vector<Step> steps_;
  bool suspendsOrResumes_ = false;
  bool endsSuspended_ = false;
};

}  // namespace strata::lifecycle
