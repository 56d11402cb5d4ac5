// Visits every value of a struct, or of a command's parameters, by name and at any depth. It is for code that prints.
#pragma once

#include <string_view>

#include "vk/reflection.h"

namespace strata {

// Gets name() before each member of a struct, and then one value. Structs and lists are values.
class ValueVisitor {
 public:
  virtual void name(const char* member) = 0;
  // A chained struct comes without its pNext: the chain is one flat list.
  virtual void beginStruct(StructId type, bool isChained) = 0;
  virtual void endStruct() = 0;
  virtual void beginList() = 0;
  virtual void endList() = 0;

  // A number, enum, mask, handle or opaque pointer, zero-extended.
  virtual void scalar(const Field& field, uint64_t bits) = 0;
  virtual void text(std::string_view value) = 0;
  virtual void bytes(const void* data, size_t size) = 0;
  // A chained struct that the registry does not know.
  virtual void unknownStruct(VkStructureType type, const void* address) = 0;
  // A pointer that is not followed: null, ignored, unreadable, past a limit, or the link that closes a cycle.
  virtual void address(const void* pointer) = 0;

  // Asked before each read through a pointer. The errata's conditions and lengths read without asking.
  virtual bool mayRead(const void* data, size_t size) { return true; }

 protected:
  ~ValueVisitor() = default;
};

class ValueWalker {
 public:
  // Pointers are not followed past these, so that no input makes a walk endless.
  static constexpr size_t kMaxDepth = 32;
  static constexpr uint64_t kMaxElements = uint64_t{1} << 24;

  // Outputs hold nothing before the call.
  ValueWalker(ValueVisitor& visitor, bool followOutputs) : visitor_(visitor), followOutputs_(followOutputs) {}

  void walkStruct(StructId type, const void* value, const ReadContext& context = {}) {
    walkMembers(type, value, context, true, false);
  }

  // One member, with its name. `index` counts in fields(type). Of a member's variants, only one gives anything.
  void walkField(StructId type, size_t index, const void* owner, const ReadContext& context = {}) {
    walkMember(type, index, owner, context, true);
  }

 private:
  // Without `isLive`, as in a union's member that is not in use, no pointer is followed.
  void walkMembers(StructId type, const void* value, const ReadContext& context, bool isLive, bool isChained);
  void walkMember(StructId type, size_t index, const void* owner, const ReadContext& context, bool isLive);
  void walkPointee(const Field& field, const void* owner, const void* pointer, const ReadContext& context);
  void walkElements(const Field& field, const void* first, uint64_t count, uint64_t stride, const ReadContext& context,
                    bool isLive);
  void walkElement(const Field& field, const void* element, const ReadContext& context, bool isLive);
  void walkChain(const void* head, const ReadContext& context);
  void walkString(const char* text);
  // Returns whether so many elements may be read. If not, it has given the visitor their address.
  bool admit(const void* first, uint64_t count, uint64_t stride, size_t elementSize);

  ValueVisitor& visitor_;
  bool followOutputs_;
  size_t depth_ = 0;
  uint64_t elementsLeft_ = kMaxElements;
};

}  // namespace strata
