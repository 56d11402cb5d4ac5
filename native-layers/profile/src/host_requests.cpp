#include "hooks.h"
#include "schedule.h"
#include "strata/remote/request.h"
#include "strata/support/format.h"

namespace strata {

void hooks::onHostRequest(const remote::HostRequest& request, remote::Answer& answer) {
  if (request.action != remote::HostAction::profile) return;
  sampleNextFrames(request.frames);
  answer = {true, request.frames == 1 ? "The next frame is profiled."
                                      : formatText("The next {} frames are profiled.", request.frames)};
}

}  // namespace strata
