#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/command_table.h"
#include "json/value.h"

namespace strata::driver {

struct Fault {
  enum class Kind { kFailCall, kBlockCall, kBlockReturn, kHang, kLoseDevice };

  Kind kind;
  uint16_t command;
  /// Offsets among the arguments, with the bytes that must be there.
  std::vector<std::pair<size_t, std::string>> where;
  uint64_t skip;
  uint64_t times;
  VkResult result;
  std::optional<uint32_t> element;
  /// 0 for a hang that lasts until it is released.
  uint64_t durationMs;
  bool thenLoseDevice;
};

/// The armed faults that wait for a command.
class Faults {
 public:
  /// Throws std::runtime_error.
  void arm(const Value& fault);
  /// Counts this call or execution against every fault of the kind, and returns those that fire.
  std::vector<Fault> fire(Fault::Kind kind, const CommandRow& command, Arguments arguments);

  bool empty() const { return armed_.empty(); }

 private:
  std::vector<Fault> armed_;
};

}  // namespace strata::driver
