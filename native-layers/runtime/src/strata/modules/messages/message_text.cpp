#include "strata/modules/messages/message_text.h"

#include "capture/finding.h"
#include "strata/capture/capture.h"
#include "strata/layer_description.h"
#include "strata/support/format.h"
#include "strata/support/text.h"
#include "vk/names.h"

namespace strata::messages {
namespace {

constexpr const char* kSeverityNames[] = {"error", "warning", "performance", "info"};

std::string_view typeNameOf(const Object& object) {
  const char* name = handleTypeName(object.type);
  return name != nullptr ? name : "handle";
}

std::string sentenceOf(const Message& message) { return infoOf(message.command).name + (": " + message.text); }

}  // namespace

std::string formatMessage(const Message& message, bool isLastShown) {
  std::vector<std::pair<std::string_view, std::string>> rows;
  for (const Object& object : message.objects) {
    const std::string name = object.name.empty() ? "" : " " + quote(object.name);
    rows.emplace_back(object.role.empty() ? "object" : std::string_view(object.role),
                      formatText("{} {:#x}{}", typeNameOf(object), object.handle, name));
  }
  std::string path;
  for (const std::string& label : message.labels.value_or(std::vector<std::string>())) {
    path += (path.empty() ? "" : " › ") + quote(label);
  }
  if (!path.empty()) rows.emplace_back("inside", path);
  if (!message.spec.empty()) rows.emplace_back("spec", message.spec);
  if (isLastShown) rows.emplace_back("note", "Further messages with this ID are counted, not shown.");

  size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row.first.size());
  std::string text =
      formatText("{} {}\n  {}", kSeverityNames[static_cast<size_t>(message.severity)], message.id, sentenceOf(message));
  for (const auto& [heading, value] : rows) text += formatText("\n  {:{}}  {}", heading, width, value);
  return text;
}

void captureMessage(const Message& message, uint64_t count, uint64_t frame) {
  if (!capture::isOn()) return;
  std::vector<records::ObjectReference> objects;
  for (const Object& object : message.objects) {
    objects.push_back({typeNameOf(object), object.handle, object.name, object.role});
  }
  std::vector<std::string_view> labels;
  if (message.labels) labels.assign(message.labels->begin(), message.labels->end());
  const std::string sentence = sentenceOf(message);
  records::Finding finding{.layer = kLayer.name,
                           .id = message.id,
                           .severity = message.severity,
                           .message = sentence,
                           .command = infoOf(message.command).name,
                           .objects = objects,
                           .labels = labels,
                           .frame = frame,
                           .count = count,
                           .code = message.code};
  if (!message.spec.empty()) finding.spec = message.spec;
  capture::write(finding);
  // The call that drew the message may well crash the driver.
  capture::flush();
}

}  // namespace strata::messages
