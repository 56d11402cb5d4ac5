#include "counters.h"
#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata {
namespace {

/// Builds up one queue family's kind of performance query.
class CounterChooser {
 public:
  CounterChooser(Device& device, uint32_t family)
      : device_(device),
        kind_{.type = VK_QUERY_TYPE_PERFORMANCE_QUERY_KHR,
              .reset = QueryKind::Reset::elsewhere,
              .copied = false,
              .family = family} {
    const auto ask = device.instance.next.vkEnumeratePhysicalDeviceQueueFamilyPerformanceQueryCountersKHR;
    uint32_t count = 0;
    if (ask == nullptr || ask(device.physicalDevice, family, &count, nullptr, nullptr) < 0) return;
    offered_.resize(count, makeStruct<VkPerformanceCounterKHR>());
    descriptions_.resize(count, makeStruct<VkPerformanceCounterDescriptionKHR>());
    if (ask(device.physicalDevice, family, &count, offered_.data(), descriptions_.data()) < 0) return;
    for (uint32_t index = 0; index < count; ++index) names_.emplace_back(descriptions_[index].name);
  }

  void choose(std::string_view pattern) {
    bool found = false;
    for (uint32_t index = 0; index < names_.size(); ++index) {
      if (!matchesPattern(pattern, names_[index])) continue;
      found = true;
      add(index);
    }
    if (found) return;
    const std::string hint = names_.empty() ? "" : formatText("; did you mean {}?", quote(nearest(pattern, names_)));
    gpu_queries::giveNote("counter-missing",
                          formatText("queue family {} has no counter {}{}", kind_.family, quote(pattern), hint));
  }

  const QueryKind* finish() {
    report("counter-needs-pass", "they would need another pass; ask for them in a run of their own", needPass_);
    report("counter-scope", "they count only whole command buffers", wholeBuffer_);
    if (kind_.counters.empty()) return nullptr;
    return &device_.state<gpu_queries::QueryPools>().add(std::move(kind_));
  }

 private:
  void add(uint32_t index) {
    if (std::ranges::find(considered_, names_[index]) != considered_.end()) return;
    considered_.push_back(names_[index]);
    if (offered_[index].scope == VK_PERFORMANCE_COUNTER_SCOPE_COMMAND_BUFFER_KHR) {
      return wholeBuffer_.push_back(names_[index]);
    }
    kind_.counterIndices.push_back(index);
    if (passesNeeded() == 1) {
      kind_.counters.push_back({std::string(names_[index]), kHardwareCounters, offered_[index].storage});
    } else {
      kind_.counterIndices.pop_back();
      needPass_.push_back(names_[index]);
    }
  }

  uint32_t passesNeeded() const {
    auto info = makeStruct<VkQueryPoolPerformanceCreateInfoKHR>();
    info.queueFamilyIndex = kind_.family;
    info.counterIndexCount = static_cast<uint32_t>(kind_.counterIndices.size());
    info.pCounterIndices = kind_.counterIndices.data();
    uint32_t passes = 0;
    device_.instance.next.vkGetPhysicalDeviceQueueFamilyPerformanceQueryPassesKHR(device_.physicalDevice, &info,
                                                                                  &passes);
    return passes;
  }

  static void report(std::string_view id, std::string_view reason, const std::vector<std::string_view>& names) {
    std::string list;
    for (const std::string_view name : names) list += (list.empty() ? "" : ", ") + quote(name);
    if (!names.empty()) gpu_queries::giveNote(id, formatText("skipping the counters {}: {}", list, reason));
  }

  Device& device_;
  QueryKind kind_;
  std::vector<VkPerformanceCounterKHR> offered_;
  std::vector<VkPerformanceCounterDescriptionKHR> descriptions_;
  std::vector<std::string_view> names_;
  std::vector<std::string_view> considered_;
  std::vector<std::string_view> needPass_;
  std::vector<std::string_view> wholeBuffer_;
};

}  // namespace

const QueryKind* chooseHardwareCounters(Device& device, uint32_t family) {
  CounterChooser chooser(device, family);
  for (const std::string& pattern : settings(device.instance).counters) chooser.choose(pattern);
  return chooser.finish();
}

}  // namespace strata
