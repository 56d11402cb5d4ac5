#pragma once

#include <memory>
#include <vector>

#include "core/command_table.h"

namespace strata::driver {

struct RecordedCall;
struct Value;

/// One call into the driver. It holds the lock, keeps the record, applies faults and offers the default behaviours.
class Call {
 public:
  Call(uint16_t commandIndex, const void* parameters, size_t size);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call();

  /// The call that this thread is in.
  static Call& current();
  const CommandRow& command() const { return command_; }

  /// Whether the call should take effect. If not, it has its result already.
  bool proceeds(bool requiredPointersAreSet);
  /// What the command returns. A result that a fault chose stays.
  void setResult(uint64_t result);
  uint64_t result() const { return result_; }

  void createObjects(VkObjectType type, uint32_t count, void* handles);
  void destroyObject(VkObjectType type, uint64_t handle);
  /// What the configuration says that this device's queries return.
  const Value& outputs() const;
  /// The configured number for this command, or zero.
  uint64_t configuredNumber() const;

 private:
  /// Returns false if a fault keeps the call from taking effect.
  bool applyFaults();
  bool refuse(VkResult result);

  const CommandRow& command_;
  Arguments arguments_;
  std::shared_ptr<RecordedCall> record_;
  std::vector<uint32_t> failingElements_;
  uint64_t result_ = 0;
  bool resultIsChosen_ = false;
  bool tookEffect_ = false;
};

/// Stores null in each of `count` handles, unless the array is null.
void clearHandles(void* handles, uint32_t count);

}  // namespace strata::driver
