// Explicit statements that finish what the implicit ones begin: the recording state, and a pointer that vk.xml leaves
// to the specification's prose.
#include "parameters/recording.h"
#include "parameters/rules.h"
#include "report/finding.h"
#include "strata/support/format.h"
#include "strata/support/items.h"
#include "vk/names.h"

namespace strata::rules {

void check(CallContext& call, const report::Place& place, const params::vkEndCommandBuffer& s,
           objects::Object* const* handles) {
  if ((call.commandBuffer().state<parameters::Recording>().facts() & parameters::Recording::kRecording) != 0) return;
  report::error(call, "VUID-vkEndCommandBuffer-commandBuffer-00059",
                [](messages::Message& message) { message.text = "commandBuffer is not recording"; });
}

void check(CallContext& call, const report::Place& place, const VkWriteDescriptorSet& s,
           objects::Object* const* handles) {
  const bool writesBuffers = s.descriptorType >= VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER &&
                             s.descriptorType <= VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC;
  if (!writesBuffers || s.pBufferInfo != nullptr) return;
  report::error(call, "VUID-VkWriteDescriptorSet-descriptorType-00324", [&](messages::Message& message) {
    message.text = formatText("{} must not be NULL for {}", pathOf(place, "pBufferInfo"), enumText(s.descriptorType));
    constexpr size_t kDstSet = 2;
    if (const objects::Object* set = handles[kDstSet]) {
      message.objects.push_back({VK_OBJECT_TYPE_DESCRIPTOR_SET, set->handle(), "dstSet"});
    }
  });
}

}  // namespace strata::rules
