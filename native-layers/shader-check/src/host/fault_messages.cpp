#include <charconv>

#include "host/fault_log.h"
#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata::shader_check {
namespace {

/// The text may have `#line` directives, whose numbers are the ones that the debug information uses.
std::string_view textOfLine(const ir::SourceFile& file, uint32_t wanted) {
  constexpr std::string_view kDirective = "#line ";
  std::string_view found;
  uint32_t number = 1;
  bool isInFile = true;
  for (const std::string_view line : split(file.text, "\n")) {
    if (line.starts_with(kDirective)) {
      const std::string_view rest = trim(line.substr(kDirective.size()));
      std::from_chars(rest.data(), rest.data() + rest.size(), number);
      if (rest.ends_with('"')) isInFile = rest.ends_with('"' + file.name + '"');
    } else if (number++ == wanted && isInFile) {
      found = line;
    }
  }
  return found;
}

std::string describeSource(const probes::Shader& shader, const ir::SourceLine& place) {
  if (place.line == 0 || place.file >= shader.files.size()) return "";
  const ir::SourceFile& file = shader.files[place.file];
  const std::string name = quote(file.name);
  const std::string_view text = textOfLine(file, place.line);
  constexpr size_t kLongestLine = 400;
  return formatText(", at {}:{}{}", name.substr(1, name.size() - 2), place.line,
                    text.empty() || text.size() > kLongestLine ? "" : ": " + quote(text));
}

std::string describeInvocation(const probes::Shader& shader, const Fault& fault) {
  const uint32_t x = fault[probes::log::kX];
  const uint32_t y = fault[probes::log::kY];
  if (shader.stage == spirv::ExecutionModel::kVertex) return formatText("vertex {} of instance {}", x, y);
  if (shader.stage == spirv::ExecutionModel::kFragment) return formatText("fragment ({}, {})", x, y);
  return formatText("invocation ({}, {}, {})", x, y, fault[probes::log::kZ]);
}

}  // namespace

void reportFault(const Fault& fault, const Recording& recording, const Action& action, const Pipeline& pipeline) {
  namespace log = probes::log;
  const probes::Shader* shader = pipeline.lanes[fault[log::kLane] & 1].get();
  if (shader == nullptr || fault[log::kSite] - 1 >= shader->sites.size()) return;
  const probes::Site& site = shader->sites[fault[log::kSite] - 1];

  labels::LabelStack stack = recording.outerLabels;
  recording.labelLog.replay(stack, 0, action.labelPosition);
  std::vector<std::string_view> open;
  stack.appendTo(open);

  // The call at hand has done nothing wrong, so a callback must not veto it.
  CallContext call(action.command);
  call.bind(recording.buffer.device);
  const messages::Occurrence occurrence{
      .severity = site.isError ? messages::Severity::error : messages::Severity::warning,
      .id = site.id,
      .labels = open};
  messages::report(call, occurrence, [&](messages::Message& message) {
    const auto first = static_cast<int32_t>(fault[log::kFirst]);
    const auto second = static_cast<int32_t>(fault[log::kSecond]);
    message.text = formatText("the {} shader {}, in {} of {} {}{}", shader->stageName(),
                              formatArguments(site.pattern, fmt::make_format_args(site.subject, first, second)),
                              describeInvocation(*shader, fault),
                              shader->stage == spirv::ExecutionModel::kGLCompute ? "dispatch" : "draw", action.ordinal,
                              describeSource(*shader, site.line));
    message.objects = {{VK_OBJECT_TYPE_PIPELINE, handleValue(pipeline.handle), "pipeline"},
                       {VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(recording.buffer.handle), "commandBuffer"}};
  });
}

void reportLostFaults(Device& device, uint32_t count) {
  CallContext call(Command::vkQueueSubmit);
  call.bind(device);
  messages::report(call, messages::Severity::warning, "STRATA-shader-faults-lost", [&](messages::Message& message) {
    message.text = formatText("{} faults were overwritten before they could be read, as the log holds {}", count,
                              probes::log::kFaults);
    message.fix = "Fix those that are reported, and run again.";
  });
}

}  // namespace strata::shader_check
