#include "parameters/recording.h"
#include "rules/barriers/recording.h"

namespace strata::rules {
namespace {

using parameters::Recording;

int passFactsOf(Context& c) {
  CommandBuffer* buffer = c.call.commandBufferIfAny();
  return buffer != nullptr ? buffer->state<Recording>().facts() & (Recording::kInsidePass | Recording::kOutsidePass)
                           : 0;
}

}  // namespace

uint32_t recordingFamily(Context& c) {
  const CommandBuffer* buffer = c.call.commandBufferIfAny();
  return buffer != nullptr ? buffer->queueFamily : c.doubt<uint32_t>();
}

bool isSurelyInsidePass(Context& c) { return passFactsOf(c) == Recording::kInsidePass; }

bool isSurelyOutsidePass(Context& c) { return passFactsOf(c) == Recording::kOutsidePass; }

}  // namespace strata::rules
