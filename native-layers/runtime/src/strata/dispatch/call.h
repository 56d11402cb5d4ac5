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
  [[gnu::always_inline]] Call(Command command, const Hook* hooks) : CallContext(command), hook_(hooks) {}

  /// Passes the call on, with these parameters. It never throws.
  // It is a single function, since a layer compiles it for hundreds of signatures.
  Result next(Parameters... parameters) {
    const Hook* const from = hook_;
    for (const Hook* at = from;; ++at) {
      if (vetoed_ || (*at == nullptr && below_ == nullptr)) [[unlikely]] {
        result_ = {};
        if constexpr (std::is_same_v<Result, VkResult>) {
          result_ = vetoed_ ? VK_ERROR_VALIDATION_FAILED_EXT : VK_ERROR_EXTENSION_NOT_PRESENT;
        }
        break;
      }
      if (*at == nullptr) {
        wentDown_ = true;
        if constexpr (std::is_void_v<Result>) {
          reinterpret_cast<Function>(below_)(parameters...);
        } else {
          result_ = reinterpret_cast<Function>(below_)(parameters...);
        }
        break;
      }
      hook_ = at + 1;
      try {
        if constexpr (std::is_void_v<Result>) {
          (*at)(*this, parameters...);
        } else {
          result_ = (*at)(*this, parameters...);
        }
        break;
      } catch (...) {
        reportException();
      }
      // The call must go down exactly once, whether the hook threw before or after it passed it on.
      if (returned_ == at + 1) break;
    }
    hook_ = returned_ = from;
    return static_cast<Result>(result_);
  }

  [[gnu::always_inline]] void skipHooks() { hook_ = &kEnd; }

 private:
  static constexpr Hook kEnd = nullptr;

  const Hook* hook_;
  /// Where `hook_` stood when `next` last returned.
  const Hook* returned_ = nullptr;
  std::conditional_t<std::is_void_v<Result>, char, Result> result_{};
};

}  // namespace strata
