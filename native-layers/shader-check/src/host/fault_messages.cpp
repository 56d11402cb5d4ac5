#include <bit>
#include <charconv>
#include <cmath>

#include "host/fault_log.h"
#include "strata/modules/messages/sites.h"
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

std::string describeInvocation(const probes::Shader& shader, const Entry& entry) {
  const uint32_t x = entry[probes::log::kX];
  const uint32_t y = entry[probes::log::kY];
  if (shader.stage == spirv::ExecutionModel::kVertex) return formatText("vertex {} of instance {}", x, y);
  if (shader.stage == spirv::ExecutionModel::kFragment) {
    return formatText("fragment ({}, {})", std::floor(std::bit_cast<float>(x)), std::floor(std::bit_cast<float>(y)));
  }
  return formatText("invocation ({}, {}, {})", x, y, entry[probes::log::kZ]);
}

/// The rows of the faults that no other invocation had logged, in the order of their checks.
std::vector<const uint32_t*> newFaultsOf(const probes::Shader& shader, const Entry& entry) {
  namespace log = probes::log;
  std::vector<const uint32_t*> faults;
  for (uint32_t index = 0; index < shader.keptFaults; ++index) {
    const uint32_t* fault = &entry[log::kFirstFault + index * log::kRowWords];
    const bool isNew = (fault[log::kMark] & ~entry[log::kLogged]) != 0;
    if (isNew && fault[log::kSite] - 1 < shader.sites.size()) faults.push_back(fault);
  }
  std::ranges::sort(faults, {}, [](const uint32_t* fault) { return fault[log::kSite]; });
  return faults;
}

}  // namespace

void reportFaults(const Entry& entry, const Recording& recording, const Action& action, const Pipeline& pipeline) {
  namespace log = probes::log;
  const probes::Shader* shader = pipeline.lanes[entry[log::kLane] & 1].get();
  if (shader == nullptr) return;

  labels::LabelStack stack = recording.outerLabels;
  recording.labelLog.replay(stack, 0, action.labelPosition);
  std::vector<std::string_view> open;
  stack.appendTo(open);

  // The call at hand has done nothing wrong, so a callback must not veto it.
  CallContext call(action.command);
  call.bind(recording.buffer.device);
  for (const uint32_t* fault : newFaultsOf(*shader, entry)) {
    const probes::Site& site = shader->sites[fault[log::kSite] - 1];
    const messages::Occurrence occurrence{
        .severity = site.isError ? messages::Severity::error : messages::Severity::warning,
        .id = site.id,
        .labels = open};
    const std::string place = formatText("check {} of {}", fault[log::kSite], shader->name());
    messages::reportAt(place, call, occurrence, [&](messages::Message& message) {
      const auto first = static_cast<int32_t>(fault[log::kFirst]);
      const auto second = static_cast<int32_t>(fault[log::kSecond]);
      message.text = formatText("the {} shader {}, in {} of {} {}{}", shader->stageName(),
                                formatArguments(site.pattern, fmt::make_format_args(site.subject, first, second)),
                                describeInvocation(*shader, entry),
                                shader->stage == spirv::ExecutionModel::kGLCompute ? "dispatch" : "draw",
                                action.ordinal, describeSource(*shader, site.line));
      message.objects = {{VK_OBJECT_TYPE_PIPELINE, handleValue(pipeline.handle), "pipeline"},
                         {VK_OBJECT_TYPE_COMMAND_BUFFER, handleValue(recording.buffer.handle), "commandBuffer"}};
    });
  }
}

void reportLostFaults(Device& device, uint32_t count) {
  CallContext call(Command::vkQueueSubmit);
  call.bind(device);
  messages::report(call, messages::Severity::warning, "STRATA-shader-faults-lost", [&](messages::Message& message) {
    message.text =
        formatText("the faults of {} invocations were overwritten before they could be read, as the log holds {}",
                   count, probes::log::kEntries);
    message.fix = "Fix those that are reported, and run again.";
  });
}

}  // namespace strata::shader_check
