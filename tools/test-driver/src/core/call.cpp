#include "core/call.h"

#include <algorithm>
#include <cstring>

#include "core/devices.h"
#include "queue/command_buffer.h"
#include "vk/struct_ids.h"

namespace strata::driver {
namespace {

thread_local Call* currentCall = nullptr;

/// These say that the work was done. Any other result says that it was not.
bool followsTheEffect(const CommandRow& command, VkResult result) {
  // A present that is rejected in this way has still waited for its semaphores, and given its image back.
  if (result == VK_ERROR_OUT_OF_DATE_KHR) return command.parameters == kStructId<params::vkQueuePresentKHR>;
  return result == VK_SUCCESS || result == VK_SUBOPTIMAL_KHR || result == VK_INCOMPLETE;
}

void blockIfArmed(Fault::Kind kind, const CommandRow& command, Arguments arguments) {
  if (state().faults.fire(kind, command, arguments).empty()) return;
  waitUntil(UINT64_MAX, [before = state().releaseCount] { return state().releaseCount != before; });
}

}  // namespace

Call::Call(uint16_t commandIndex, const void* parameters, size_t size)
    : command_(commandRows()[commandIndex]), arguments_(static_cast<const char*>(parameters), size) {
  state().mutex.lock();
  currentCall = this;
  if (state().ensureConfigured()) record_ = state().recorder.arrive(command_, arguments_);
}

Call::~Call() {
  if (record_ != nullptr) state().recorder.leave(*record_, arguments_, result_, tookEffect_);
  if ((command_.traits & kRecorded) == 0) state().settle();
  if (!state().faults.empty()) blockIfArmed(Fault::Kind::kBlockReturn, command_, arguments_);
  currentCall = nullptr;
  state().mutex.unlock();
}

Call& Call::current() { return *currentCall; }

bool Call::proceeds(bool requiredPointersAreSet) {
  if (state().config == nullptr) return refuse(VK_ERROR_INCOMPATIBLE_DRIVER);
  if (!state().faults.empty() && !applyFaults()) return false;
  if (!requiredPointersAreSet) return refuse(VK_ERROR_UNKNOWN);
  if (command_.firstHandle != VK_OBJECT_TYPE_UNKNOWN) {
    Object* first = state().objects.find(firstArgument(arguments_));
    if (first == nullptr || first->type != command_.firstHandle) return refuse(VK_ERROR_UNKNOWN);
    const Device* device = (command_.traits & kReportsDeviceLoss) != 0 ? first->ancestor<Device>() : nullptr;
    if (device != nullptr && device->lost) return refuse(VK_ERROR_DEVICE_LOST);
    if ((command_.traits & kRecorded) != 0) static_cast<CommandBuffer*>(first)->append(command_, arguments_);
  }
  tookEffect_ = true;
  return true;
}

bool Call::applyFaults() {
  blockIfArmed(Fault::Kind::kBlockCall, command_, arguments_);
  bool takesEffect = true;
  for (const Fault& fault : state().faults.fire(Fault::Kind::kFailCall, command_, arguments_)) {
    setResult(fault.result);
    resultIsChosen_ = true;
    if (fault.element) failingElements_.push_back(*fault.element);
    takesEffect = takesEffect && (fault.element || followsTheEffect(command_, fault.result));
  }
  return takesEffect;
}

bool Call::refuse(VkResult result) {
  if ((command_.traits & kReturnsResult) != 0) setResult(result);
  return false;
}

void Call::setResult(uint64_t result) {
  if (!resultIsChosen_) result_ = result;
}

void Call::createObjects(VkObjectType type, uint32_t count, void* handles) {
  Object* parent = state().objects.find(firstArgument(arguments_));
  for (uint32_t index = 0; index < count; ++index) {
    if (std::find(failingElements_.begin(), failingElements_.end(), index) != failingElements_.end()) continue;
    const uint64_t handle = state().objects.add(std::make_unique<Object>(type), parent);
    std::memcpy(static_cast<uint64_t*>(handles) + index, &handle, sizeof handle);
  }
}

void Call::destroyObject(VkObjectType type, uint64_t handle) { state().objects.destroy(type, handle); }

const Value& Call::outputs() const {
  Object* first =
      command_.firstHandle != VK_OBJECT_TYPE_UNKNOWN ? state().objects.find(firstArgument(arguments_)) : nullptr;
  const PhysicalDevice* device = first != nullptr ? first->ancestor<PhysicalDevice>() : nullptr;
  return device != nullptr ? device->config.outputs : state().config->json["outputs"];
}

uint64_t Call::configuredNumber() const { return outputs()[commandRows()[command_.canonicalIndex].name].bits; }

void clearHandles(void* handles, uint32_t count) {
  if (handles != nullptr) std::memset(handles, 0, count * sizeof(uint64_t));
}

}  // namespace strata::driver
