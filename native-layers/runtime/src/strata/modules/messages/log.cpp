#include "strata/modules/messages/log.h"

#include <algorithm>

#include "platform/process.h"
#include "strata/support/text.h"

namespace strata::messages {
namespace {

bool namesStream(const std::string& path, std::string_view stream) { return toLower(path) == stream; }

void warnOfFile(const std::string& path, std::error_code error) {
  warnOnceForAllLayers("cannot write the log to " + quote(path) + ": " + error.message() +
                       ". Messages go to stderr; set log_filename to a writable file.");
}

}  // namespace

Log::Log(Instance& instance) : settings_(settings(instance)) {
  const std::string& path = settings_.logFilename;
  // The last two are PerfDoc's, for other systems. They go to stderr.
  for (const std::string_view stream : {"", "stderr", "stdout", "logcat", "debug_output"}) {
    if (namesStream(path, stream)) return;
  }
  // Another instance, or another layer, may be writing to the same file already.
  const bool isFirst = processServices().claim(("log " + platform::absolutePath(path)).c_str());
  if (const std::error_code error = file_.openToAppend(path, isFirst)) warnOfFile(path, error);
}

bool Log::isAsked(Settings::DebugActionChoice action, Severity severity) const {
  const auto contains = [](const auto& list, auto item) {
    return std::find(list.begin(), list.end(), item) != list.end();
  };
  // `report_flags` lists the severities in their own order.
  return contains(settings_.debugAction, action) &&
         contains(settings_.reportFlags, static_cast<Settings::ReportFlagsChoice>(severity));
}

void Log::write(Severity severity, const std::string& text) const {
  if (!isAsked(Settings::DebugActionChoice::log, severity)) return;
  const std::string lines = text + "\n";
  if (file_.isOpen()) {
    const std::error_code error = file_.write(lines);
    if (!error) return;
    warnOfFile(settings_.logFilename, error);
  }
  (namesStream(settings_.logFilename, "stdout") ? platform::writeToStdout : platform::writeToStderr)(lines);
}

void Log::breakIfAsked(Severity severity) const {
  if (isAsked(Settings::DebugActionChoice::break_, severity)) platform::breakIntoDebugger();
}

}  // namespace strata::messages
