#include "modules/arrival.h"

#include <memory>

#include "strata/layer_description.h"
#include "strata/settings/load_settings.h"
#include "strata/support/readable_text.h"

namespace strata::arrival {
namespace {

/// The loader's own structs are the only ones in a chain that a layer may write to.
template <typename Info>
Info* findLoaderInfo(const void* chain, loader::Purpose purpose) {
  for (size_t found = 0; found < kMaxChainLength; ++found) {
    const auto* info = static_cast<const Info*>(findInChain(chain, Info::kType));
    if (info == nullptr || info->purpose == purpose) return const_cast<Info*>(info);
    chain = info->pNext;
  }
  return nullptr;
}

/// Takes this layer's link off the loader's list, which leaves the next layer's at its head.
template <typename Info, typename Link>
bool takeLink(const void* chain, Link& link) {
  Info* info = findLoaderInfo<Info>(chain, loader::Purpose::link);
  if (info == nullptr || info->link == nullptr) return false;
  link = *info->link;
  info->link = link.below;
  return true;
}

void describe(Instance& instance, const VkInstanceCreateInfo& info) {
  if (const VkApplicationInfo* application = info.pApplicationInfo) {
    instance.apiVersion = std::max<uint32_t>(VK_API_VERSION_1_0, majorMinor(application->apiVersion));
    instance.applicationName = readableText(application->pApplicationName);
  }
  instance.programExtensions = ExtensionSet(items(info.ppEnabledExtensionNames, info.enabledExtensionCount));
  instance.settings = loadSettings(kLayer.settings, info.pNext, instance.state<UnusedSettings>());
}

void startCapture(const Settings& given) {
  ProcessServices& services = processServices();
  services.addRequestHandler(events::onHostRequest);
  if (!given.captureDir.empty()) services.startCapture(given.captureDir.c_str());
  if (given.remote.empty()) return;
  services.startRemote(
      {given.remote.c_str(), given.remoteToken.c_str(), static_cast<size_t>(given.remoteBufferKib) << 10});
}

/// The lifecycle module gives an object its handle once it is registered, and takes it away at destruction.
template <typename Object>
void deleteUnlessAlive(Object* object) {
  if (object->handle == VK_NULL_HANDLE) delete object;
}

}  // namespace

VkResult hooks::vkCreateInstance(Call<PFN_vkCreateInstance>& call, const VkInstanceCreateInfo* pCreateInfo,
                                 const VkAllocationCallbacks* pAllocator, VkInstance* pInstance) {
  auto instance = std::make_unique<Instance>();
  if (!takeLink<loader::InstanceCreateInfo>(pCreateInfo->pNext, instance->link)) return VK_ERROR_INITIALIZATION_FAILED;
  describe(*instance, *pCreateInfo);
  startCapture(settings(*instance));

  call.setBelow(instance->link.getInstanceProcAddr(VK_NULL_HANDLE, "vkCreateInstance"));
  call.bind(*instance);
  const VkResult result = call.next(pCreateInfo, pAllocator, pInstance);
  deleteUnlessAlive(instance.release());
  return result;
}

void hooks::vkDestroyInstance(Call<PFN_vkDestroyInstance>& call, VkInstance instance,
                              const VkAllocationCallbacks* pAllocator) {
  call.next(instance, pAllocator);
  deleteUnlessAlive(&call.instance());
  capture::flush();
}

VkResult hooks::vkCreateDevice(Call<PFN_vkCreateDevice>& call, VkPhysicalDevice physicalDevice,
                               const VkDeviceCreateInfo* pCreateInfo, const VkAllocationCallbacks* pAllocator,
                               VkDevice* pDevice) {
  auto device = std::make_unique<Device>(call.instance(), physicalDevice);
  if (!takeLink<loader::DeviceCreateInfo>(pCreateInfo->pNext, device->link)) return VK_ERROR_INITIALIZATION_FAILED;
  if (const auto* info = findLoaderInfo<loader::DeviceCreateInfo>(pCreateInfo->pNext, loader::Purpose::setLoaderData)) {
    device->setLoaderData = info->setLoaderData;
  }
  device->programExtensions =
      ExtensionSet(items(pCreateInfo->ppEnabledExtensionNames, pCreateInfo->enabledExtensionCount));

  call.setBelow(device->link.getInstanceProcAddr(device->instance.handle, "vkCreateDevice"));
  call.bind(*device);
  const VkResult result = call.next(physicalDevice, pCreateInfo, pAllocator, pDevice);
  deleteUnlessAlive(device.release());
  return result;
}

void hooks::vkDestroyDevice(Call<PFN_vkDestroyDevice>& call, VkDevice device, const VkAllocationCallbacks* pAllocator) {
  call.next(device, pAllocator);
  deleteUnlessAlive(&call.device());
  capture::flush();
}

}  // namespace strata::arrival
