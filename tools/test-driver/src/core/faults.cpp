#include "core/faults.h"

#include <stdexcept>

#include "vk/reflection.h"

namespace strata::driver {
namespace {

Fault::Kind faultKind(const std::string& name) {
  if (name == "failCall") return Fault::Kind::kFailCall;
  if (name == "blockCall") return Fault::Kind::kBlockCall;
  if (name == "blockReturn") return Fault::Kind::kBlockReturn;
  if (name == "hang") return Fault::Kind::kHang;
  if (name == "loseDevice") return Fault::Kind::kLoseDevice;
  throw std::runtime_error("there is no fault of the kind \"" + name + "\"");
}

bool argumentsMatch(const Fault& fault, Arguments arguments) {
  bool all = true;
  for (const auto& [offset, bytes] : fault.where) all = all && arguments.substr(offset).starts_with(bytes);
  return all;
}

}  // namespace

void Faults::arm(const Value& json) {
  const CommandRow* command = findCommand(json["command"].text);
  if (command == nullptr) throw std::runtime_error("there is no command \"" + json["command"].text + "\"");
  Fault fault{.kind = faultKind(json["kind"].text),
              .command = command->canonicalIndex,
              .skip = json["skip"].bits,
              .times = json["times"].bits,
              .result = static_cast<VkResult>(json["result"].bits),
              .durationMs = json["durationMs"].bits,
              .thenLoseDevice = json["thenLoseDevice"].bits != 0};
  if (json["element"].exists()) fault.element = static_cast<uint32_t>(json["element"].bits);
  for (size_t index = 0; !json["where"].items.empty() && index < fields(command->parameters).size(); ++index) {
    const Field& field = fields(command->parameters)[index];
    const Value& wanted = json["where"][fieldName(command->parameters, index)];
    const auto* bytes = reinterpret_cast<const char*>(&wanted.bits);
    if (wanted.exists()) fault.where.emplace_back(field.offset, std::string(bytes, field.elementSize));
  }
  armed_.push_back(std::move(fault));
}

std::vector<Fault> Faults::fire(Fault::Kind kind, const CommandRow& command, Arguments arguments) {
  std::vector<Fault> fired;
  for (Fault& fault : armed_) {
    if (fault.kind != kind || fault.command != command.canonicalIndex || !argumentsMatch(fault, arguments)) continue;
    if (fault.skip > 0) {
      --fault.skip;
    } else {
      --fault.times;
      fired.push_back(fault);
    }
  }
  std::erase_if(armed_, [](const Fault& fault) { return fault.times == 0; });
  return fired;
}

}  // namespace strata::driver
