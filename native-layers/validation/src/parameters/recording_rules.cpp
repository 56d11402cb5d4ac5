#include "parameters/recording.h"
#include "rules/recording.h"

bool strata::rules::isRecording(Context& c) {
  using parameters::Recording;
  return (c.call.commandBuffer().state<Recording>().facts() & Recording::kRecording) != 0;
}
