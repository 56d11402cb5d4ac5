// The implicit valid usage of a release, as the generator writes it. It adds to the runtime's description of each
// field (vk/reflection.h), and like that holds no pointers.
#pragma once

#include <span>
#include <string_view>

#include "dispatch/commands.h"
#include "parameters/table_sizes.h"  // IWYU pragma: export
#include "threading/claims.h"
#include "vk/struct_ids.h"

namespace strata::parameters {

/// The number of an ID. 0 where the specification has none.
using Site = uint16_t;
/// The number of a condition on versions and extensions. 0 always holds.
using Requirement = uint16_t;

/// What is asked of each element of a field.
enum class Test : uint8_t {
  /// Only the pointer to it is judged.
  kNothing,
  /// A length, a function pointer, or a pointer that is never followed.
  kNotZero,
  kEnum,
  /// One flag bit.
  kBit,
  kFlags,
  kHandle,
  kAnyHandle,
  kStruct,
  kString,
  /// A string that lies in its struct.
  kText,
};

struct Check {
  enum Trait : uint8_t {
    /// Of the field's pointer.
    kMayBeNull = 1,
    /// Of each element.
    kMayBeZero = 2,
    kOutput = 4,
    /// Its length, which lies in another parameter, must not be 0.
    kNeedsElements = 8,
    /// A length that may be 0 as long as the optional arrays that it counts are null.
    kCountsOptionalArrays = 16,
    /// A chained struct with wider flags may take its place. Newer releases give many masks such a struct.
    kReplaceable = 32,
  };

  /// Counts in `fields(type)`.
  uint8_t field;
  Test test;
  uint8_t traits;
  threading::Access access;
  /// The number of its ValueSet. For a handle, 0 or one more than the field that holds its parent.
  uint16_t operand;
  Site site;
  /// For a mask or a length that is 0, or for a handle of another parent.
  Site otherSite;

  bool has(Trait trait) const { return (traits & trait) != 0; }
};

/// A struct, or a command's parameters.
struct Owner {
  enum Trait : uint8_t { kHasHead = 1, kMayRepeat = 2 };

  VkStructureType sType;
  Site typeSite;
  Site chainSite;
  Site uniqueSite;
  /// To be in a chain.
  Requirement requirement;
  uint16_t firstCheck;
  /// In kHosts, the structs whose chain may hold this one.
  uint16_t firstHost;
  uint8_t checkCount;
  uint8_t hostCount;
  uint8_t traits;
  /// For a command, the number of its Setting, or 0.
  uint16_t setting;

  bool has(Trait trait) const { return (traits & trait) != 0; }
};

/// What a command needs of its command buffer or queue.
struct Setting {
  /// All of these, which are Recording::Fact.
  uint8_t facts;
  /// Any of these.
  VkQueueFlags queues;
  Site recordingSite;
  Site levelSite;
  Site passSite;
  Site videoSite;
  Site queueSite;
};

struct Value {
  uint64_t bits;
  Requirement requirement;
};

/// The values of an enum, or a set of flag bits, in ascending order in kValues.
struct ValueSet {
  uint16_t first;
  uint16_t count;
  /// The values from 0 up to this are there for every program.
  uint16_t denseCount;
};

/// A version or an extension. A requirement holds if all its terms do, from any one that closes to the next.
struct Term {
  Requirement requirement;
  Extension extension;
  uint32_t version;
  bool closes;
};

extern const Owner kOwners[kStructCount];
extern const Check kChecks[];
extern const StructId kHosts[];
extern const Setting kSettings[];
extern const ValueSet kValueSets[kValueSetCount];
extern const Value kValues[];
extern const Term kTerms[kTermCount];
extern const Requirement kCommandRequirements[kCommandCount];
extern const char kIds[];
extern const uint32_t kIdStarts[];

inline const Owner& ownerOf(StructId type) { return kOwners[static_cast<size_t>(type)]; }
inline std::span<const Value> valuesOf(size_t set) { return {kValues + kValueSets[set].first, kValueSets[set].count}; }
inline std::string_view idOf(Site site) { return kIds + kIdStarts[site]; }

}  // namespace strata::parameters
