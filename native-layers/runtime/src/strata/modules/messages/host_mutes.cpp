#include "strata/modules/messages/host_mutes.h"

#include "modules/messages.h"
#include "strata/remote/request.h"
#include "strata/support/format.h"
#include "strata/support/immortal.h"
#include "strata/support/text.h"

namespace strata::messages {
namespace {

struct HostMutes {
  std::mutex mutex;
  std::vector<std::string> patterns;
  std::atomic<size_t> count = 0;
};

constinit Immortal<HostMutes> hostMutes;

}  // namespace

bool isMutedByHost(std::string_view id, size_t& seen) {
  if (seen == hostMutes->count.load(std::memory_order_relaxed)) return false;
  const std::lock_guard lock(hostMutes->mutex);
  while (seen < hostMutes->patterns.size()) {
    if (matchesPattern(hostMutes->patterns[seen++], id)) return true;
  }
  return false;
}

void hooks::onHostRequest(const remote::HostRequest& request, remote::Answer& answer) {
  constexpr size_t kMostPatterns = 1000;
  if (request.action != remote::HostAction::mute) return;
  const std::lock_guard lock(hostMutes->mutex);
  if (hostMutes->patterns.size() == kMostPatterns) {
    answer = {false, formatText("At most {} IDs can be muted. Use a pattern with *.", kMostPatterns)};
    return;
  }
  hostMutes->patterns.emplace_back(request.pattern);
  hostMutes->count = hostMutes->patterns.size();
  answer = {true, formatText("{} is muted.", quote(request.pattern))};
}

}  // namespace strata::messages
