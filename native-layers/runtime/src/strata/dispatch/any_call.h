#pragma once

#include "strata/dispatch/call.h"

namespace strata {

/// What a hook on a group of commands gets: the call's objects, but not its parameters.
class AnyCall {
 public:
  template <typename PassOn>
  AnyCall(CallContext& call, PassOn& passOn)
      : context(call), passOn_(&passOn), invoke_([](void* target) { return (*static_cast<PassOn*>(target))(); }) {}

  /// Passes the call on, so that the hook can act after it. If the hook does not, that happens when it returns.
  /// Gives VK_SUCCESS for a command that has no VkResult.
  VkResult next() {
    if (!passedOn_) result_ = invoke_(passOn_);
    passedOn_ = true;
    return result_;
  }

  bool passedOn() const { return passedOn_; }

  Command command() const { return context.command(); }
  const char* commandName() const { return context.commandName(); }
  Instance& instance() const { return context.instance(); }
  Device& device() const { return context.device(); }
  Queue& queue() const { return context.queue(); }
  CommandBuffer& commandBuffer() const { return context.commandBuffer(); }

  CallContext& context;

 private:
  void* passOn_;
  VkResult (*invoke_)(void* passOn);
  VkResult result_ = VK_SUCCESS;
  bool passedOn_ = false;
};

/// Makes a group's hook into the hook of one command.
template <void (*GroupHook)(AnyCall&), typename Result, typename... Parameters>
Result viaGroup(Call<Result(VKAPI_PTR*)(Parameters...)>& call, Parameters... parameters) {
  std::conditional_t<std::is_void_v<Result>, char, Result> result{};
  auto passOn = [&] {
    if constexpr (std::is_void_v<Result>) {
      call.next(parameters...);
    } else {
      result = call.next(parameters...);
    }
    if constexpr (std::is_same_v<Result, VkResult>) {
      return result;
    } else {
      return VK_SUCCESS;
    }
  };
  AnyCall any(call, passOn);
  GroupHook(any);
  if (!any.passedOn()) passOn();
  return static_cast<Result>(result);
}

}  // namespace strata
