#include "lifecycle/in_use.h"

#include <algorithm>

#include "report/finding.h"
#include "strata/modules/objects/kind_facts.h"
#include "strata/support/format.h"

namespace strata::lifecycle {
namespace {

struct InUseRule {
  Command command;
  objects::Kind kind;
  const char* parameter;
  const char* number;
};

constexpr InUseRule kInUseRules[] = {
    {Command::vkDestroyBuffer, objects::Kind::VkBuffer, "buffer", "00922"},
    {Command::vkDestroyBufferView, objects::Kind::VkBufferView, "bufferView", "00936"},
    {Command::vkDestroyImage, objects::Kind::VkImage, "image", "01000"},
    {Command::vkDestroyImageView, objects::Kind::VkImageView, "imageView", "01026"},
    {Command::vkDestroySampler, objects::Kind::VkSampler, "sampler", "01082"},
    {Command::vkFreeMemory, objects::Kind::VkDeviceMemory, "memory", "00677"},
    {Command::vkDestroyPipeline, objects::Kind::VkPipeline, "pipeline", "00765"},
    {Command::vkDestroyRenderPass, objects::Kind::VkRenderPass, "renderPass", "00873"},
    {Command::vkDestroyFramebuffer, objects::Kind::VkFramebuffer, "framebuffer", "00892"},
    {Command::vkDestroyQueryPool, objects::Kind::VkQueryPool, "queryPool", "00793"},
    {Command::vkDestroyDescriptorPool, objects::Kind::VkDescriptorPool, "descriptorPool", "00303"},
    {Command::vkResetDescriptorPool, objects::Kind::VkDescriptorPool, "descriptorPool", "00313"},
    {Command::vkFreeDescriptorSets, objects::Kind::VkDescriptorSet, "pDescriptorSets", "00309"},
    {Command::vkDestroyCommandPool, objects::Kind::VkCommandPool, "commandPool", "00041"},
    {Command::vkResetCommandPool, objects::Kind::VkCommandPool, "commandPool", "00040"},
    {Command::vkFreeCommandBuffers, objects::Kind::VkCommandBuffer, "pCommandBuffers", "00047"},
    {Command::vkDestroyEvent, objects::Kind::VkEvent, "event", "01145"},
    {Command::vkDestroySemaphore, objects::Kind::VkSemaphore, "semaphore", "01137"},
    {Command::vkDestroyFence, objects::Kind::VkFence, "fence", "01120"},
    {Command::vkResetFences, objects::Kind::VkFence, "pFences", "01123"},
    {Command::vkDestroySwapchainKHR, objects::Kind::VkSwapchainKHR, "swapchain", "01282"},
};

}  // namespace

void reportInUse(CallContext& call, const objects::Object& object, PendingUse use) {
  const auto* rule = std::ranges::find_if(
      kInUseRules, [&](const InUseRule& each) { return each.command == call.command() && each.kind == object.kind; });
  if (rule == std::end(kInUseRules)) return;
  const std::string id = formatText("VUID-{}-{}-{}", call.commandName(), rule->parameter, rule->number);
  report::error(call, id, [&](messages::Message& message) {
    const objects::KindFacts& facts = objects::factsOf(object.kind);
    message.text = formatText(
        "{} {:#x} is in use by submitted work that is not known to be complete. Wait for a fence or timeline value "
        "that follows it, or for the queue to be idle",
        facts.name, object.handle());
    message.objects.push_back({facts.type, object.handle(), rule->parameter});
    if (use.commandBuffer != VK_NULL_HANDLE && handleValue(use.commandBuffer) != object.handle()) {
      message.objects.push_back({VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(use.commandBuffer), "used by"});
    }
    message.objects.push_back({VK_OBJECT_TYPE_QUEUE, handleValue(use.queue), "pending on"});
  });
}

}  // namespace strata::lifecycle
