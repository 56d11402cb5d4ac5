#include "dump/dump.h"
#include "modules/recorder.h"
#include "strata/remote/request.h"

namespace strata::recorder {

void hooks::onHostRequest(const remote::HostRequest& request, remote::Answer& answer) {
  if (request.action != remote::HostAction::dump) return;
  const std::vector<std::string> files = requestDump();
  answer = {!files.empty(), files.empty() ? "The program has no device to dump." : "Dumped to"};
  for (const std::string& file : files) answer.text += " " + (file.empty() ? "stderr" : file);
}

}  // namespace strata::recorder
