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

std::string costText(const Cost& cost) {
  if (cost.unit == CostUnit::verticesReshaded) return formatText("{} vertices shaded needlessly", cost.amount);
  constexpr double kStep = 1024;
  std::string size = formatText("{} bytes", cost.amount);
  auto amount = static_cast<double>(cost.amount);
  for (const char* unit : {"KiB", "MiB", "GiB"}) {
    amount /= kStep;
    if (amount >= 1) size = formatText("{:.1f} {}", amount, unit);
  }
  return size + (cost.unit == CostUnit::bytesMoved ? " moved" : " of memory held");
}

}  // namespace

std::string formatMessage(const Message& message, std::string_view site, bool isLastShown) {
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
  if (!site.empty()) rows.emplace_back("site", site);
  if (!message.spec.empty()) rows.emplace_back("spec", message.spec);
  if (message.cost) rows.emplace_back("cost", costText(*message.cost));
  if (!message.fix.empty()) rows.emplace_back("fix", message.fix);
  if (message.code) rows.emplace_back("PerfDoc", formatText("code {}", *message.code));
  if (isLastShown) {
    rows.emplace_back(
        "note", formatText("Further messages with this ID{} are counted, not shown.", site.empty() ? "" : " and site"));
  }

  size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row.first.size());
  std::string text =
      formatText("{} {}\n  {}", kSeverityNames[static_cast<size_t>(message.severity)], message.id, sentenceOf(message));
  for (const auto& [heading, value] : rows) text += formatText("\n  {:{}}  {}", heading, width, value);
  return text;
}

void captureMessage(const Message& message, std::string_view site, uint64_t count, uint64_t frame) {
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
  if (!message.fix.empty()) finding.fix = message.fix;
  if (!site.empty()) finding.site = site;
  if (message.cost) {
    finding.cost = message.cost->amount;
    finding.costUnit = message.cost->unit;
  }
  capture::write(finding);
}

}  // namespace strata::messages
