#pragma once

#include <set>

#include "host/common.h"

namespace strata::shader_check {

/// State of a device: tells the user what runs unchanged.
class Unchecked {
 public:
  /// Says nothing the second time for a `site`. No callback can veto the call for it.
  void note(const CallContext& call, const std::string& site, const std::string& text,
            const messages::Object& object = {});
  /// For a command that makes shaders of a kind which is never rewritten.
  void noteCommand(const CallContext& call);

 private:
  std::mutex mutex_;
  std::set<std::string> noted_;
};

}  // namespace strata::shader_check
