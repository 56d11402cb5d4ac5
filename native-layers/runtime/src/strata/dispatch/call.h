#pragma once

#include <type_traits>

#include "strata/dispatch/call_context.h"

namespace strata {

template <typename Function>
class Call;

/// What a hook gets besides the command's parameters. The hooks of one command form a list; each passes the call
/// on with `next`, and the last `next` leaves the layer.
template <typename Result, typename... Parameters>
class Call<Result(VKAPI_PTR*)(Parameters...)> : public CallContext {
 public:
  using Function = Result(VKAPI_PTR*)(Parameters...);
  using Hook = Result (*)(Call&, Parameters...);

  /// `hooks` ends with a null pointer.
  Call(Command command, const Hook* hooks) : CallContext(command), hook_(hooks) {}

  /// Passes the call on, with these parameters. It never throws.
  Result next(Parameters... parameters) {
    if constexpr (std::is_void_v<Result>) {
      advance(parameters...);
      returned_ = hook_;
    } else {
      result_ = advance(parameters...);
      returned_ = hook_;
      return result_;
    }
  }

  /// False where nothing below implements the command, as for an extension that this layer emulates.
  bool existsBelow() const { return below_ != nullptr; }
  void setBelow(PFN_vkVoidFunction function) { below_ = reinterpret_cast<Function>(function); }

 private:
  struct Step {
    explicit Step(const Hook*& position) : cursor(++position) {}
    ~Step() { --cursor; }
    const Hook*& cursor;
  };

  Result advance(Parameters... parameters) {
    if (vetoed_) [[unlikely]] {
      return failure(VK_ERROR_VALIDATION_FAILED_EXT);
    }
    const Hook hook = *hook_;
    if (hook == nullptr) {
      if (below_ == nullptr) [[unlikely]] {
        return failure(VK_ERROR_EXTENSION_NOT_PRESENT);
      }
      wentDown_ = true;
      return below_(parameters...);
    }
    const Step step(hook_);
    try {
      return hook(*this, parameters...);
    } catch (...) {
      reportException();
    }
    // The call must go down exactly once, whether the hook threw before or after it passed it on.
    return returned_ == hook_ ? static_cast<Result>(result_) : next(parameters...);
  }

  static Result failure([[maybe_unused]] VkResult reason) {
    if constexpr (std::is_same_v<Result, VkResult>) {
      return reason;
    } else {
      return Result();
    }
  }

  const Hook* hook_;
  /// Where `hook_` stood when `next` last returned.
  const Hook* returned_ = nullptr;
  Function below_ = nullptr;
  std::conditional_t<std::is_void_v<Result>, char, Result> result_{};
};

}  // namespace strata
