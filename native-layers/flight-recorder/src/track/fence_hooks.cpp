// The fences that something other than a submission may signal.
#include "track/recorder.h"
#include "vk/chain.h"

namespace strata::recorder {
namespace {

template <typename Function, typename Info>
VkResult importFence(Call<Function>& call, VkDevice device, const Info* info) {
  if (info != nullptr) changeLedger(call, [&](Ledger& ledger) { ledger.fences[info->fence].external = true; });
  return call.next(device, info);
}

}  // namespace

VkResult hooks::vkCreateFence(Call<PFN_vkCreateFence>& call, VkDevice device, const VkFenceCreateInfo* pCreateInfo,
                              const VkAllocationCallbacks* pAllocator, VkFence* pFence) {
  const VkResult result = call.next(device, pCreateInfo, pAllocator, pFence);
  if (result != VK_SUCCESS || pCreateInfo == nullptr || pFence == nullptr) return result;
  const auto* exported = findInChain<VkExportFenceCreateInfo>(pCreateInfo->pNext);
  if (exported == nullptr || exported->handleTypes == 0) return result;
  changeLedger(call, [&](Ledger& ledger) { ledger.fences[*pFence].external = true; });
  return result;
}

void hooks::vkDestroyFence(Call<PFN_vkDestroyFence>& call, VkDevice device, VkFence fence,
                           const VkAllocationCallbacks* pAllocator) {
  changeLedger(call, [&](Ledger& ledger) { ledger.fences.erase(fence); });
  call.next(device, fence, pAllocator);
}

VkResult hooks::vkResetFences(Call<PFN_vkResetFences>& call, VkDevice device, uint32_t count, const VkFence* pFences) {
  changeLedger(call, [&](Ledger& ledger) {
    for (VkFence fence : items(pFences, count)) {
      if (const auto found = ledger.fences.find(fence); found != ledger.fences.end()) found->second.givenTo = nullptr;
    }
  });
  return call.next(device, count, pFences);
}

VkResult hooks::vkImportFenceFdKHR(Call<PFN_vkImportFenceFdKHR>& call, VkDevice device,
                                   const VkImportFenceFdInfoKHR* info) {
  return importFence(call, device, info);
}

VkResult hooks::vkImportFenceWin32HandleKHR(Call<PFN_vkImportFenceWin32HandleKHR>& call, VkDevice device,
                                            const VkImportFenceWin32HandleInfoKHR* info) {
  return importFence(call, device, info);
}

}  // namespace strata::recorder
