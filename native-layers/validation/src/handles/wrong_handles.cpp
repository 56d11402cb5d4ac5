// Works out what is wrong with a handle, and says so.
#include "handles/wrong_handles.h"

#include <algorithm>

#include "modules/handles.h"
#include "report/finding.h"
#include "strata/modules/objects/all_stores.h"
#include "strata/modules/objects/store.h"
#include "strata/modules/objects/table.h"
#include "strata/support/format.h"

namespace strata::objects {
namespace {

constexpr std::string_view kInvalidHandle = "STRATA-objects-invalid-handle";

struct Diagnosis {
  enum class Cause { kUnknown, kForeign, kDestroyed, kWrongType };

  Cause cause = Cause::kUnknown;
  /// What it really is.
  Kind kind{};
  /// The foreign object's owner, or the pool with which it was freed.
  Kind otherKind = kNoKind;
  uint64_t other = 0;
  Command destroyer{};
  std::string name;
};

/// Drivers reuse addresses, so several causes can hold at once. The likeliest comes first.
Diagnosis diagnose(const Store* own, Kind kind, uint64_t handle) {
  const std::lock_guard lock(allStores->mutex);
  const std::vector<const Store*>& all = allStores->stores;
  const auto nameIn = [&](const Store& store, Kind as) {
    return store.instance.state<names::ObjectNames>().find(factsOf(as).type, handle);
  };
  for (const Store* store : all) {
    const Object* object = store != own ? store->find(kind, handle) : nullptr;
    if (object == nullptr) continue;
    if (object->pool != nullptr) object = object->pool;
    return {Diagnosis::Cause::kForeign, kind, object->parentKind, object->parent, {}, nameIn(*store, kind)};
  }
  for (const Store* store : own != nullptr ? std::span(&own, 1) : std::span<const Store* const>(all)) {
    if (const std::optional<Departed> gone = store->table(kind).findDeparted(handle)) {
      return {Diagnosis::Cause::kDestroyed, kind, gone->poolKind, gone->pool, gone->command, gone->name};
    }
  }
  for (const Store* store : all) {
    for (size_t index = 0; index < kKindCount; ++index) {
      const auto real = static_cast<Kind>(index);
      if (store->find(real, handle) == nullptr) continue;
      return {.cause = Diagnosis::Cause::kWrongType, .kind = real, .name = nameIn(*store, real)};
    }
  }
  return {.kind = kind};
}

std::string explain(const Diagnosis& found, Kind wanted) {
  const char* type = factsOf(wanted).name;
  switch (found.cause) {
    case Diagnosis::Cause::kForeign:
      return formatText("is a {} of another {}", type, factsOf(found.otherKind).name);
    case Diagnosis::Cause::kDestroyed:
      return found.otherKind == kNoKind
                 ? formatText("is a {} that has been destroyed by {}", type, infoOf(found.destroyer).name)
                 : formatText("is a {} that has been freed with its {} by {}", type, factsOf(found.otherKind).name,
                              infoOf(found.destroyer).name);
    case Diagnosis::Cause::kWrongType:
      return formatText("is a {}, not a {}", factsOf(found.kind).name, type);
    case Diagnosis::Cause::kUnknown:
      break;
  }
  return formatText("is not a {}: it was never created, or was destroyed some time ago", type);
}

bool mayHaveMissed(const Store& store, Kind kind) {
  return store.mayMissObjects || (factsOf(kind).ofInstance && store.instance.state<Store>().mayMissObjects);
}

/// `path()` gives the place of the handle.
template <typename Path>
void reportHandle(CallContext& call, Kind kind, uint64_t handle, std::string_view validId, std::string_view parentId,
                  Path path) {
  const Store* store = call.instanceIfAny() != nullptr ? &storeOf(call) : nullptr;
  const bool unsure = store != nullptr && mayHaveMissed(*store, kind);
  if (unsure && factsOf(kind).gainsSources) return;
  const Diagnosis found = diagnose(store, kind, handle);
  if (unsure && found.cause == Diagnosis::Cause::kUnknown) return;

  std::string_view id = found.cause == Diagnosis::Cause::kForeign && !parentId.empty() ? parentId : validId;
  if (id.empty()) id = kInvalidHandle;
  messages::report(call, unsure ? messages::Severity::warning : messages::Severity::error, id, [&](auto& message) {
    const std::string role = path();
    message.text = formatText("{} ({:#x}) {}", role, handle, explain(found, kind));
    if (unsure) message.text += ", unless a command newer than this layer made another with that handle";
    message.objects.push_back({factsOf(found.kind).type, handle, role, found.name});
    if (found.otherKind != kNoKind) message.objects.push_back({factsOf(found.otherKind).type, found.other, "from"});
    message.spec = report::specSentence(id);
  });
}

/// True also where it cannot be told.
bool descendsFrom(const Store& store, const Object& object, const Object& ancestor) {
  const auto fits = [&](const Object* each) {
    if (each->parentKind == ancestor.kind) return each->parent == ancestor.handle();
    const Object* parent = each->parentKind != each->kind ? store.find(each->parentKind, each->parent) : nullptr;
    return parent == nullptr || descendsFrom(store, *parent, ancestor);
  };
  return fits(&object) ||
         (object.ambiguous && std::ranges::any_of(store.table(object.kind).findAll(object.handle()), fits));
}

}  // namespace

void reportNotFound(CallContext& call, Kind kind, uint64_t handle, const HandleUse& use) {
  reportHandle(call, kind, handle, use.validId, use.parentId, [&] { return pathOf(use.place, use.member, use.index); });
}

void checkParent(CallContext& call, const Object& child, const Object& parent, const HandleUse& use) {
  if (descendsFrom(storeOf(call), child, parent)) return;
  report::error(call, use.parentId.empty() ? kInvalidHandle : use.parentId, [&](messages::Message& message) {
    const std::string role = pathOf(use.place, use.member, use.index);
    message.text = formatText("{} ({:#x}) is a {} of another {} than {:#x}", role, child.handle(),
                              factsOf(child.kind).name, factsOf(parent.kind).name, parent.handle());
    message.objects = {{factsOf(child.kind).type, child.handle(), role},
                       {factsOf(child.parentKind).type, child.parent, "from"},
                       {factsOf(parent.kind).type, parent.handle(), "not from"}};
  });
}

}  // namespace strata::objects

namespace strata::handles {

void hooks::onUnknownHandle(CallContext& call, VkObjectType type, uint64_t handle) {
  using namespace objects;
  const Kind kind = kindOf(type);
  std::string parameter = factsOf(kind).name + std::string_view("Vk").size();
  parameter[0] = static_cast<char>(parameter[0] - 'A' + 'a');
  const std::string id = formatText("VUID-{}-{}-parameter", infoOf(infoOf(call.command()).canonical).name, parameter);
  if (handle != 0) return reportHandle(call, kind, handle, id, {}, [&] { return parameter; });
  report::error(call, id, [&](messages::Message& message) { message.text = parameter + " is VK_NULL_HANDLE"; });
}

}  // namespace strata::handles
