// The other end of the testkit's TestDriverControl.
#include <stdexcept>

#include "core/devices.h"
#include "json/writer.h"
#include "queue/queue.h"

namespace strata::driver {
namespace {

void writeStatus(const Driver& driver, JsonWriter& out) {
  size_t pending = 0;
  out.open('{').key("hangs").open('[');
  for (const Queue* queue : driver.queues) {
    pending += queue->pending.size();
    if (queue->isHung()) out.raw(queue->stoppedAt);
  }
  out.close(']').key("losses").open('[');
  for (const Queue* queue : driver.queues) {
    if (!queue->isHung()) out.raw(queue->stoppedAt);
  }
  out.close(']').key("pendingSubmissions").number(static_cast<double>(pending)).key("waitingCalls").open('[');
  for (const char* name : driver.waitingCalls) out.text(name);
  out.close(']').key("liveObjects").open('{');
  for (const auto& [type, facts] : driver.objects.types) {
    out.key(std::to_string(type)).number(static_cast<double>(facts.liveCount));
  }
  out.close('}').close('}');
}

/// Returns the answer as JSON.
std::string serve(Driver& driver, const Value& request) {
  const std::string& name = request["request"].text;
  // Otherwise the first Vulkan call would read the file, and undo this request.
  if (name != "reset" && driver.config == nullptr) driver.reset(readConfigFile());
  JsonWriter out;
  if (name == "reset") {
    driver.reset(request["config"].text);
  } else if (name == "record") {
    driver.recorder.choose(request["record"]);
  } else if (name == "calls") {
    driver.recorder.writeCalls(request["commands"], out);
  } else if (name == "executed") {
    driver.recorder.writeExecuted(out);
  } else if (name == "clearCalls") {
    driver.recorder.clear();
  } else if (name == "status") {
    writeStatus(driver, out);
  } else if (name == "arm") {
    driver.arm(request["fault"]);
  } else if (name == "loseDevice") {
    for (Queue* queue : driver.queues) queue->ancestor<Device>()->lose();
  } else if (name == "pauseQueues") {
    driver.queuesPaused = true;
  } else if (name == "release") {
    driver.release();
  } else if (name == "setDeviceFault") {
    driver.deviceFault = request["deviceFault"];
  } else {
    throw std::runtime_error("there is no request \"" + name + "\"");
  }
  driver.settle();
  return out.take();
}

}  // namespace

extern "C" __attribute__((visibility("default"))) const char* vkstrataTestDriverControl(const char* json) {
  thread_local std::string reply;
  JsonWriter out;
  out.open('{');
  try {
    const Value request = parseJson(textOf(json));
    const std::lock_guard lock(state().mutex);
    const std::string value = serve(state(), request);
    if (!value.empty()) out.key("value").raw(value);
  } catch (const std::exception& error) {
    out.key("error").text(error.what());
  }
  reply = out.close('}').take();
  return reply.c_str();
}

}  // namespace strata::driver
