#pragma once

#include <initializer_list>
#include <span>

#include "strata/dispatch/call_context.h"
#include "strata/modules/rules/arithmetic.h"
#include "strata/modules/rules/device_facts.h"
#include "strata/modules/rules/format_facts.h"
#include "strata/support/items.h"
#include "strata/support/place.h"
#include "vk/chain.h"
#include "vk/names.h"

namespace strata::rules {

/// What takes the place of one `{}` in a message.
struct Operand {
  enum class Kind : uint8_t { kInteger, kReal, kNamed, kHandle, kObject, kPath };

  static Operand integer(Wide value) { return {Kind::kInteger, 0, value}; }
  static Operand real(double value) { return {Kind::kReal, 0, std::bit_cast<uint64_t>(value)}; }
  static Operand named(const EnumInfo& type, Wide value) { return {Kind::kNamed, 0, value, &type}; }
  static Operand handle(uint64_t value) { return {Kind::kHandle, 0, value}; }
  /// Prints nothing, and lists the object under the message.
  static Operand object(VkObjectType type, uint64_t value, const char* role) {
    return {Kind::kObject, type, value, role};
  }
  /// The path to the struct that the rule is on, ready for a member's name to follow.
  static Operand path() { return {Kind::kPath}; }

  Kind kind;
  int32_t objectType;
  Wide value;
  const void* detail;
};

/// What the rules on one command or struct were written for.
struct Scope {
  uint32_t version;
  /// Extensions that might change their verdicts, and that they do not allow for.
  std::span<const Extension> unreviewed;
};

struct Advice;

/// The objects that a call has made, for the rules that run after it.
struct Created {
  VkObjectType type;
  /// The parameter that holds them.
  const char* role;
  const void* handles;
  uint64_t (*at)(const void* handles, size_t index);
};

/// One call's way through its rules.
///
/// A rule can ask for what is not known: an object that the layer does not track, a format newer than the registry, an
/// element past an array's end. It then gets zeroes, and is *in doubt*: it reports nothing more in this call.
class Context {
 public:
  explicit Context(CallContext& context) : call(context), device_(context.deviceIfAny()) {}

  void begin(const Place& at, const Scope* scope) {
    place_ = &at;
    scope_ = scope;
    inDoubt_ = false;
  }

  const Place& place() const { return *place_; }
  bool inDoubt() const { return inDoubt_; }

  template <typename T>
  const T& doubt() {
    static constinit const T kZeroes{};
    inDoubt_ = true;
    return kZeroes;
  }

  template <typename T>
  const T& at(const T* pointer) {
    return pointer != nullptr ? *pointer : doubt<T>();
  }

  template <typename T>
  const T& at(std::span<const T> array, Wide index) {
    return index >= 0 && index < array.size() ? array[static_cast<size_t>(index)] : doubt<T>();
  }

  template <typename T>
  T divisor(T value) {
    return value != 0 ? value : doubt<T>() + 1;
  }

  const FormatFacts& format(VkFormat value) { return at(findFormat(value)); }
  const FormatFeatures& formatFeatures(VkFormat value);

  bool has(Feature feature) { return device_ != nullptr ? facts().has(feature) : doubt<bool>(); }
  /// Counts promotion to the version in use.
  bool has(Extension extension) const {
    return device_ != nullptr ? device_->has(extension) : call.instance().has(extension);
  }
  uint32_t apiVersion() const { return device_ != nullptr ? device_->apiVersion : call.instance().apiVersion; }

  const VkPhysicalDeviceProperties* properties() const { return device_ != nullptr ? &device_->properties : nullptr; }
  /// Null unless `isAvailable`, since a driver would leave it unfilled.
  template <typename T>
  const T* properties(bool isAvailable) {
    return isAvailable && device_ != nullptr ? static_cast<const T*>(facts().properties(kStructureType<T>)) : nullptr;
  }
  const VkPhysicalDeviceMemoryProperties* memoryProperties() {
    return device_ != nullptr ? &facts().memoryProperties : nullptr;
  }
  std::span<const VkQueueFamilyProperties> queueFamilies();
  /// That of the call's command buffer or queue.
  const VkQueueFamilyProperties* queueFamily();

  /// Reports, unless the rule is in doubt or the program uses what the rule was not written for.
  [[gnu::cold]] void fail(const char* id, const char* text, std::initializer_list<Operand> operands = {});
  /// Gives advice, unless the rule is in doubt.
  [[gnu::cold]] void advise(const Advice& advice, Wide cost, const char* text, std::initializer_list<Operand> operands);

  CallContext& call;
  /// Null before the call has gone down.
  const Created* created = nullptr;

 private:
  DeviceFacts& facts() { return device_->state<DeviceFacts>(); }
  std::string outOfScope();

  Device* device_;
  const Place* place_ = nullptr;
  const Scope* scope_ = nullptr;
  bool inDoubt_ = false;
};

}  // namespace strata::rules
