// What the generator knows of each kind of object, and of the registry as a whole.
#pragma once

#include "strata/modules/objects/object.h"

namespace strata::objects {

/// How to handle records of one type without knowing it.
struct RecordType {
  size_t size;
  Object* (*allocate)(size_t count);
  void (*free)(Object* first);
  /// Null if it has no state.
  void (*resetState)(Object& object);
};

struct KindFacts {
  const char* name;
  VkObjectType type;
  /// Its table is the instance's, not a device's.
  bool ofInstance;
  /// A command destroys it, so one that is left has leaked.
  bool destroyable;
  /// Several commands make it, or an extension brought it, so a newer registry may well have another such command.
  bool gainsSources;
  /// What is freed with it, or kNoKind.
  Kind pooled;
  RecordType record;
};

extern const KindFacts kKindFacts[kKindCount];

inline const KindFacts& factsOf(Kind kind) { return kKindFacts[static_cast<size_t>(kind)]; }

/// The ID of the rule that a device's objects are destroyed before it, which differs between releases.
extern const char kDeviceLeakId[];

}  // namespace strata::objects
