// A vulkan-1.dll that chains layers down to Wine's driver, since Wine's own loads none. It serves one instance and one
// device at a time. STAND_IN_LAYERS lists the libraries from the program down, with semicolons between them.
#include <windows.h>

#include <cstdio>
#include <string>
#include <vector>

#include "strata/dispatch/loader_interface.h"

#define EXPORT extern "C" __declspec(dllexport)

// Each export jumps to where the top of the chain says. commands.inc has a line for every command but those below.
#define FORWARD(name)           \
  extern "C" {                  \
  PFN_vkVoidFunction to_##name; \
  }                             \
  EXPORT __attribute__((naked)) void name() { asm("jmp *to_" #name "(%rip)"); }
#include "commands.inc"
#undef FORWARD

namespace {

using namespace strata::loader;

struct Export {
  const char* name;
  PFN_vkVoidFunction* target;
};

#define FORWARD(name) {#name, &to_##name},
const Export kExports[] = {
#include "commands.inc"
};

std::vector<HMODULE> layers;
/// The layers' entry points, and last the driver's.
std::vector<Negotiation> chain;
VkInstance current = VK_NULL_HANDLE;

template <typename Function>
Function find(HMODULE library, const char* name) {
  return reinterpret_cast<Function>(reinterpret_cast<void*>(GetProcAddress(library, name)));
}

template <typename Function>
Function top(const char* name) {
  return reinterpret_cast<Function>(chain.front().getInstanceProcAddr(current, name));
}

bool loadChain() {
  const wchar_t* listed = _wgetenv(L"STAND_IN_LAYERS");
  for (std::wstring rest = listed != nullptr ? listed : L""; !rest.empty();) {
    const std::wstring path = rest.substr(0, rest.find(L';'));
    rest.erase(0, path.size() + 1);
    const HMODULE library = layers.emplace_back(LoadLibraryW(path.c_str()));
    const auto negotiate = find<Negotiate>(library, "vkNegotiateLoaderLayerInterfaceVersion");
    chain.push_back({kNegotiationStructure, nullptr, kInterfaceVersion});
    if (negotiate != nullptr && negotiate(&chain.back()) == VK_SUCCESS) continue;
    std::fprintf(stderr, "cannot load %ls: error %lu\n", path.c_str(), GetLastError());
    return false;
  }
  const HMODULE driver = LoadLibraryW(L"winevulkan.dll");
  chain.push_back({.getInstanceProcAddr = find<PFN_vkGetInstanceProcAddr>(driver, "vkGetInstanceProcAddr"),
                   .getDeviceProcAddr = find<PFN_vkGetDeviceProcAddr>(driver, "vkGetDeviceProcAddr")});
  return driver != nullptr;
}

}  // namespace

EXPORT PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance, const char* name) { return top<PFN_vkVoidFunction>(name); }

// Wine starts all of its objects with the same word, which will do as the dispatch key.
EXPORT VkResult vkCreateInstance(const VkInstanceCreateInfo* given, const VkAllocationCallbacks* allocator,
                                 VkInstance* instance) {
  if (!loadChain()) return VK_ERROR_LAYER_NOT_PRESENT;
  std::vector<InstanceLink> links(chain.size());
  for (size_t index = 1; index < chain.size(); ++index) {
    links[index - 1] = {&links[index], chain[index].getInstanceProcAddr, chain[index].getPhysicalDeviceProcAddr};
  }
  InstanceCreateInfo linked{InstanceCreateInfo::kType, given->pNext, Purpose::link, {links.data()}};
  VkInstanceCreateInfo info = *given;
  info.pNext = &linked;
  const VkResult result = top<PFN_vkCreateInstance>("vkCreateInstance")(&info, allocator, instance);
  if (result != VK_SUCCESS) return result;
  current = *instance;
  for (const Export& each : kExports) *each.target = top<PFN_vkVoidFunction>(each.name);
  return result;
}

EXPORT void vkDestroyInstance(VkInstance instance, const VkAllocationCallbacks* allocator) {
  top<PFN_vkDestroyInstance>("vkDestroyInstance")(instance, allocator);
  for (const HMODULE library : layers) FreeLibrary(library);
  layers.clear();
  chain.clear();
  current = VK_NULL_HANDLE;
}

EXPORT VkResult vkCreateDevice(VkPhysicalDevice physicalDevice, const VkDeviceCreateInfo* given,
                               const VkAllocationCallbacks* allocator, VkDevice* device) {
  std::vector<DeviceLink> links(chain.size());
  for (size_t index = 1; index < chain.size(); ++index) {
    links[index - 1] = {&links[index], chain[index].getInstanceProcAddr, chain[index].getDeviceProcAddr};
  }
  DeviceCreateInfo callback{DeviceCreateInfo::kType, given->pNext, Purpose::setLoaderData};
  callback.setLoaderData = [](VkDevice, void*) { return VK_SUCCESS; };
  DeviceCreateInfo linked{DeviceCreateInfo::kType, &callback, Purpose::link, {links.data()}};
  VkDeviceCreateInfo info = *given;
  info.pNext = &linked;
  const VkResult result = top<PFN_vkCreateDevice>("vkCreateDevice")(physicalDevice, &info, allocator, device);
  if (result != VK_SUCCESS) return result;
  for (const Export& each : kExports) {
    if (const PFN_vkVoidFunction direct = chain.front().getDeviceProcAddr(*device, each.name)) *each.target = direct;
  }
  return result;
}
