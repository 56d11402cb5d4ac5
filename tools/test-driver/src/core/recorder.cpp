#include "core/recorder.h"

#include <stdexcept>

#include "core/parameter_json.h"

namespace strata::driver {
namespace {

std::vector<bool> commandChoice(const Value& commands) {
  std::vector<bool> chosen(commandRows().size(), commands.bits != 0);
  for (const Value& name : commands.items) {
    if (const CommandRow* command = findCommand(name.text)) chosen[command->canonicalIndex] = true;
  }
  return chosen;
}

void writeCall(const RecordedCall& call, JsonWriter& out) {
  out.open('{').key("command").text(call.command->name).key("thread").number(call.thread);
  out.key("params").open('{').raw(call.parameters).close('}').raw(call.result).close('}');
}

uint32_t threadNumber() {
  static uint32_t count = 0;
  thread_local const uint32_t number = count++;
  return number;
}

}  // namespace

void Recorder::reset(const Value& commands, const Value& logPath) {
  FILE* log = logPath.exists() ? std::fopen(logPath.text.c_str(), "ae") : nullptr;
  if (logPath.exists() && log == nullptr) {
    throw std::runtime_error("cannot write the call log " + logPath.text + ". Choose a folder that exists.");
  }
  if (log_ != nullptr) std::fclose(log_);
  log_ = log;
  choose(commands);
  clear();
}

void Recorder::choose(const Value& commands) { chosen_ = commandChoice(commands); }

void Recorder::clear() {
  calls_.clear();
  executed_.clear();
}

std::shared_ptr<RecordedCall> Recorder::arrive(const CommandRow& command, Arguments arguments) {
  if (!wants(command)) return nullptr;
  auto call = std::make_shared<RecordedCall>();
  *call = {&command, threadNumber(), parameterJson(command, arguments, Parameters::kInputs), ""};
  if (log_ == nullptr) calls_.push_back(call);
  return call;
}

void Recorder::leave(RecordedCall& call, Arguments arguments, uint64_t result, bool tookEffect) {
  const CommandRow& command = *call.command;
  const bool failed = !tookEffect || ((command.traits & kReturnsResult) != 0 && static_cast<VkResult>(result) < 0);
  const Parameters outputs = failed ? Parameters::kOutputsOfFailure : Parameters::kOutputs;
  call.parameters = JsonWriter().raw(call.parameters).raw(parameterJson(command, arguments, outputs)).take();
  JsonWriter out;
  if ((command.traits & kReturnsResult) != 0) out.key("result").number(static_cast<VkResult>(result));
  if ((command.traits & kReturnsNumber) != 0) out.key("result").number(static_cast<uint32_t>(result));
  if ((command.traits & kReturnsBigint) != 0) out.key("result").bigint(result);
  call.result = out.take();
  if (log_ == nullptr) return;
  JsonWriter line;
  writeCall(call, line);
  std::fputs(line.close('\n').take().c_str(), log_);
  std::fflush(log_);
}

void Recorder::addExecuted(std::string json) {
  if (log_ == nullptr) executed_.push_back(std::move(json));
}

void Recorder::writeCalls(const Value& commands, JsonWriter& out) const {
  const std::vector<bool> wanted = commandChoice(commands);
  out.open('[');
  for (const auto& call : calls_) {
    if (wanted[call->command->canonicalIndex]) writeCall(*call, out);
  }
  out.close(']');
}

void Recorder::writeExecuted(JsonWriter& out) const {
  out.open('[');
  for (const std::string& json : executed_) out.raw(json);
  out.close(']');
}

}  // namespace strata::driver
