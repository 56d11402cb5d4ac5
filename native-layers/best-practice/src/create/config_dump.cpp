// PerfDoc's way to get a config file to start from.
#include "hooks.h"
#include "platform/file.h"
#include "platform/process.h"
#include "strata/layer_description.h"
#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata {
namespace {

void dumpDefaults(const std::string& path) {
  std::string text = "# The defaults of VK_LAYER_STRATA_best_practice\n";
  for (const SettingSpec& spec : kLayer.settings.specs) {
    // The others that have an older name have it from Khronos' layer.
    if (!spec.replacedKey.empty() && spec.replacedKey != spec.key)
      text += formatText("{} {}\n", spec.replacedKey, spec.defaultText);
  }
  platform::OutputFile file;
  std::error_code error = file.openToAppend(path, true);
  if (!error) error = file.write(text);
  if (error) warnOnce(formatText("cannot write {}: {}; check MALI_PERFDOC_CONFIG_DUMP", quote(path), error.message()));
}

}  // namespace

VkResult hooks::vkCreateInstance(Call<PFN_vkCreateInstance>& call, const VkInstanceCreateInfo* pCreateInfo,
                                 const VkAllocationCallbacks* pAllocator, VkInstance* pInstance) {
  if (const std::string path = platform::environmentVariable("MALI_PERFDOC_CONFIG_DUMP"); !path.empty())
    dumpDefaults(path);
  return call.next(pCreateInfo, pAllocator, pInstance);
}

}  // namespace strata
