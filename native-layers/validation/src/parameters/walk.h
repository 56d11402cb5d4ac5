#pragma once

#include "handles/wrong_handles.h"
#include "lifecycle/in_use.h"
#include "parameters/api.h"
#include "parameters/pointers.h"
#include "parameters/recording.h"
#include "strata/support/place.h"
#include "vk/field.h"

namespace strata::parameters {

/// One call's pass over its parameters. It holds the threading claims, so it must live until the call returns.
///
/// The tables say what is checked, and `command` follows them. Frequent commands have straight-line code instead, which
/// only recognizes what is plainly valid and hands all else to `visit`, `check` and `checkElement`.
class Walk {
 public:
  Walk(CallContext& context, const Api& usable)
      : call(context), api(usable), store_(objects::storeOf(context)), claims_(context) {
    const CommandBuffer* buffer = context.commandBufferIfAny();
    facts_.secondaryCommandBuffer = buffer != nullptr && buffer->level == VK_COMMAND_BUFFER_LEVEL_SECONDARY;
    facts_.objects = &store_;
  }

  /// `parameters` is a struct of vk/parameters.h.
  void command(StructId type, const void* parameters);

  void visit(const Place& place) { visit(place, false); }
  /// A whole field, and one of its elements.
  void check(const Place& place, const Check& check);
  void checkElement(const Place& place, const Check& check, uint32_t index, const void* element);

  /// Finds and claims a handle. Null if it is not alive, which is left to report.
  template <typename Handle>
  [[gnu::always_inline]] objects::Object* use(Handle handle, threading::Access access) {
    objects::Object* object = find(handle);
    if (object == nullptr) return nullptr;
    objects::keepRecent(call, objects::kKind<Handle>, object);
    claims_.use(*object, access);
    if constexpr (lifecycle::isUsedByRecording(objects::kKind<Handle>)) noteUse(*object);
    if (access == threading::Access::kWrite) lifecycle::checkNotInUse(call, *object);
    return object;
  }

  void checkEnabled() {
    if (!api.has(call.command())) [[unlikely]] {
      reportCommandOff();
    }
  }
  void checkSetting(const Setting& setting);

  const ReadContext& facts() const { return facts_; }
  /// False once a struct has proved to be something else. The errata's conditions would read it without asking.
  bool trustsPointers() const { return trustsPointers_; }

  CallContext& call;
  const Api& api;

 private:
  /// No valid call nests its structs half as deep.
  static constexpr uint8_t kMaxDepth = 32;

  /// One member, or one element of it.
  struct Spot {
    const Place& place;
    const Check& check;
    const Field& field;
    uint32_t index;

    std::string path() const;
  };

  template <typename Handle>
  [[gnu::always_inline]] objects::Object* find(Handle handle) const {
    return store_.find(handle);
  }

  /// All else in a recorded command waits for this, so it takes the shortest way.
  [[gnu::always_inline]] objects::Object* find(VkCommandBuffer handle) const {
    CommandBuffer* buffer = call.commandBufferIfAny();
    objects::Object* own = buffer != nullptr && buffer->handle == handle ? buffer->state<Recording>().record : nullptr;
    return own != nullptr && own->handle() == handleValue(handle) ? own : store_.find(handle);
  }

  [[gnu::always_inline]] void noteUse(objects::Object& object) {
    if (CommandBuffer* buffer = call.commandBufferIfAny()) buffer->state<lifecycle::Uses>().add(call, object);
  }

  // walk.cpp
  void visit(const Place& place, bool isOutput);
  void visitMembers(const Place& place, bool isOutput, const void* chain);
  void checkPointer(const Spot& spot, const void* pointer);
  bool admit(const Spot& spot, const void* pointer, bool mayBeNull);
  void checkAt(const Spot& spot, const void* element);

  // chains.cpp
  bool checkLinks(const Place& host, const void* first);
  void visitChain(const Place& host, const void* first, bool isOutput);

  // values.cpp
  void checkNotZero(const Spot& spot);
  void checkEnum(const Spot& spot, uint64_t value);
  void checkFlags(const Spot& spot, uint64_t mask);
  void checkText(const Spot& spot, const char* text, size_t capacity);

  // handles.cpp
  void checkHandle(const Spot& spot, uint64_t handle);

  // faults.cpp
  using Describe = std::string (*)(const void* describer);
  [[gnu::cold]] void failWith(std::string_view id, const void* describer, Describe describe);
  [[gnu::cold]] void reportCommandOff();
  [[gnu::cold]] void reportWildPointer(Site site, const std::string& path, const void* pointer);
  /// For what would crash or hang whatever reads it next.
  void refuse();

  /// `text()` runs only if the message will be shown.
  template <typename Text>
  void fail(std::string_view id, const Text& text) {
    failWith(id, &text, [](const void* describer) -> std::string { return (*static_cast<const Text*>(describer))(); });
  }

  objects::Store& store_;
  threading::Claims claims_;
  ReadContext facts_;
  uint32_t faults_ = 0;
  uint8_t depth_ = 0;
  bool trustsPointers_ = true;
};

/// A whole walk by the tables. None of it is inline, since hundreds of hooks have one.
class TableWalk {
 public:
  TableWalk(CallContext& call, StructId type, const void* parameters, VkPhysicalDevice physicalDevice = VK_NULL_HANDLE);
  ~TableWalk();

 private:
  Walk walk_;
};

}  // namespace strata::parameters
