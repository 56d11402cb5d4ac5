#include "dump/dump.h"

#include "capture/format.h"
#include "dump/abridge.h"
#include "dump/fault_report.h"
#include "dump/run_folder.h"
#include "dump/verdict.h"
#include "dump/wait_report.h"
#include "dump/yaml.h"
#include "platform/process.h"
#include "strata/capture/capture_file.h"
#include "strata/layer_description.h"
#include "strata/support/text.h"

namespace strata::recorder {
namespace {

std::atomic<uint32_t> dumpCount = 0;

records::CrashSystem describeSystem(Storage& storage, const Recorder& recorder) {
  const Device& device = recorder.device;
  const Application& program = device.instance.state<Application>();
  const std::string version =
      formatText("{}.{}", VK_VERSION_MAJOR(device.apiVersion), VK_VERSION_MINOR(device.apiVersion));
  const std::vector<std::string_view> extensions(recorder.extensions.begin(), recorder.extensions.end());
  return {.os = storage.text(platform::systemName()),
          .program = storage.text(platform::programName()),
          .pid = platform::processId(),
          .application = program.application,
          .engine = program.engine,
          .apiVersion = storage.text(version),
          .gpu = device.properties.deviceName,
          .vendorId = device.properties.vendorID,
          .deviceId = device.properties.deviceID,
          .driver = recorder.driver,
          .extensions = storage.list(extensions)};
}

records::Crash describeCrash(Storage& storage, Recorder& recorder, const Trigger& trigger, const std::string& stem) {
  records::Crash crash{.layer = kLayer.name,
                       .reason = trigger.reason,
                       .frame = capture::frame(),
                       .timeNs = capture::nowNs(),
                       .device = storage.object(recorder.device.handle),
                       .breadcrumbs = recorder.breadcrumbs.method,
                       .system = describeSystem(storage, recorder)};
  if (trigger.failedCall != nullptr) crash.failedCall = trigger.failedCall;
  {
    const std::lock_guard lock(recorder.ledger.mutex);
    recorder.ledger.refreshAll(recorder.isLost);
    WorkReport work(storage, recorder);
    work.describe(crash);
    describeWaits(storage, recorder, work.eventWaits, crash);
  }
  if (recorder.isLost) crash.fault = describeFault(storage, recorder, stem + "-vendor.bin");
  crash.verdict = storage.text(verdictOn(crash, recorder.settings.watchdogTimeoutMs));
  return crash;
}

void writeRecord(const records::Crash& crash) {
  if (capture::isOn()) {
    capture::write(crash);
    capture::flush();
  } else if (!crash.dumpFile.empty()) {
    // A program that ships with the layer writes no capture. One beside the dump lets the command line read it.
    CaptureFile file;
    const std::string folder(crash.dumpFile.substr(0, crash.dumpFile.rfind('/')));
    file.open(folder, {records::kFormatVersion, platform::programName(), platform::processId(),
                       platform::unixMs() - capture::nowNs() / 1'000'000});
    file.append(records::encode(crash));
    file.flush();
  }
}

}  // namespace

std::string dump(Recorder& recorder, const Trigger& trigger) {
  const std::lock_guard lock(recorder.dumpMutex);
  if (trigger.reason == records::CrashReason::device_lost && recorder.isLost.exchange(true)) return {};

  Storage storage(recorder.device);
  const std::string stem = formatText("dump-{}", ++dumpCount);
  records::Crash crash = describeCrash(storage, recorder, trigger, stem);
  const std::string yaml = toYaml(crash);
  std::string file = saveInRunFolder(recorder.outputRoot, stem + ".yaml", yaml, Durability::kStored);
  logLine(formatText("{} The dump {}.", crash.verdict, file.empty() ? "follows" : "is " + quote(file)));
  if (file.empty()) platform::writeToStderr("---\n" + yaml + "...\n");

  crash.dumpFile = file;
  writeRecord(abridge(storage, crash));
  return file;
}

}  // namespace strata::recorder
