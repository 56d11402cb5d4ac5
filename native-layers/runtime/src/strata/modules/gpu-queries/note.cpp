#include "strata/modules/gpu-queries/note.h"

#include "capture/finding.h"
#include "strata/capture/capture.h"
#include "strata/layer_description.h"
#include "strata/support/warning.h"

namespace strata::gpu_queries {

void giveNote(std::string_view id, std::string_view text) {
  if (!processServices().claim(std::string(kLayer.name).append(text).c_str())) return;
  warnOnce(text);
  capture::write(records::Finding{.layer = kLayer.name,
                                  .id = id,
                                  .severity = records::Severity::info,
                                  .message = text,
                                  .frame = capture::frame(),
                                  .count = 1});
}

}  // namespace strata::gpu_queries
