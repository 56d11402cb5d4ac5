// The descriptors that a draw could not vouch for: those that may be updated after binding, and those of large
// bindings.
#include "descriptors/bound_sets.h"
#include "lifecycle/submitted.h"
#include "modules/descriptors.h"
#include "strata/support/format.h"

namespace strata::descriptors {
namespace {

std::string idFor(const lifecycle::Submitted& submitted, const Deferred& check) {
  if ((check.binding->flags & VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT) != 0) {
    return formatText("VUID-{}-None-02699", infoOf(infoOf(check.site.command).canonical).name);
  }
  // It was valid when it was recorded, so the command buffer has become invalid since.
  return submitted.isSubmit2() ? "VUID-vkQueueSubmit2-commandBuffer-03874" : "VUID-vkQueueSubmit-pCommandBuffers-00070";
}

}  // namespace

void hooks::onCommandBufferSubmitted(const lifecycle::Submitted& submitted) {
  const Bindings& bindings = submitted.buffer.state<Bindings>();
  for (const Deferred& check : bindings.deferred) {
    const objects::Object* set = check.set.get();
    if (set == nullptr || !check.content->isKnown()) continue;
    const uint32_t element = check.content->firstInvalid(*check.binding, check.count, bindings.losses);
    if (element == check.count) continue;
    const bool isUnwritten = (check.content->at(*check.binding, element).traits & kUnwritten) != 0;
    submitted.error(idFor(submitted, check), check.site, [&](messages::Message& message) {
      message.text =
          formatText("the descriptor at set ({}), binding ({}), element ({}) {}", check.setIndex, check.binding->number,
                     element, isUnwritten ? "has not been written" : "refers to something that has been destroyed");
      message.objects.push_back({VK_OBJECT_TYPE_DESCRIPTOR_SET, set->handle(), "descriptorSet"});
    });
  }
}

}  // namespace strata::descriptors
