#include "modules/handles.h"

#include <algorithm>

#include "report/finding.h"
#include "strata/modules/objects/store.h"
#include "strata/modules/objects/table.h"
#include "strata/support/format.h"

namespace strata::handles {
namespace {

using objects::Kind;
using objects::Object;

void reportLeaks(CallContext& call, Kind ownerKind, uint64_t owner, std::string_view id) {
  const objects::Store& store = objects::storeOf(call);
  for (size_t index = 0; index < objects::kKindCount; ++index) {
    const auto kind = static_cast<Kind>(index);
    const objects::KindFacts& facts = objects::factsOf(kind);
    if (!facts.destroyable || kind == Kind::VkInstance || facts.ofInstance != (ownerKind == Kind::VkInstance)) continue;
    std::vector<Object*> left = store.table(kind).all();
    std::ranges::sort(left, {}, &Object::handle);
    for (const Object* object : left) {
      // Its pool is reported in its place.
      if (object->retrieved || object->pool != nullptr) continue;
      report::error(call, id, [&](messages::Message& message) {
        message.text = formatText("{} {:#x} has not been destroyed", facts.name, object->handle());
        message.objects = {{facts.type, object->handle(), "leaked"},
                           {objects::factsOf(ownerKind).type, owner, facts.ofInstance ? "instance" : "device"}};
      });
    }
  }
}

}  // namespace

void hooks::vkDestroyDevice(Call<PFN_vkDestroyDevice>& call, VkDevice device, const VkAllocationCallbacks* pAllocator) {
  reportLeaks(call, Kind::VkDevice, handleValue(device), objects::kDeviceLeakId);
  call.next(device, pAllocator);
}

void hooks::vkDestroyInstance(Call<PFN_vkDestroyInstance>& call, VkInstance instance,
                              const VkAllocationCallbacks* pAllocator) {
  reportLeaks(call, Kind::VkInstance, handleValue(instance), "VUID-vkDestroyInstance-instance-00629");
  call.next(instance, pAllocator);
}

}  // namespace strata::handles
