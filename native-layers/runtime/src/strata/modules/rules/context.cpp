#include "strata/modules/rules/context.h"

#include <algorithm>

#include "modules/rules.h"
#include "strata/modules/rules/advice.h"
#include "strata/modules/rules/unchecked.h"
#include "strata/support/format.h"
#include "strata/support/text.h"

namespace strata::rules {
namespace {

std::string decimal(Wide value) {
  if (value < 0) return "-" + decimal(-value);
  return (value < 10 ? "" : decimal(value / 10)) + static_cast<char>('0' + value % 10);
}

void append(messages::Message& message, const Operand& operand, const Place& place) {
  const auto bits = static_cast<uint64_t>(operand.value);
  switch (operand.kind) {
    case Operand::Kind::kInteger:
      message.text += decimal(operand.value);
      return;
    case Operand::Kind::kReal:
      // Vulkan's are all single precision, and would show noise as doubles.
      message.text += formatText("{}", static_cast<float>(std::bit_cast<double>(bits)));
      return;
    case Operand::Kind::kNamed:
      message.text += valueText(*static_cast<const EnumInfo*>(operand.detail), bits);
      return;
    case Operand::Kind::kHandle:
      message.text += formatText("{:#x}", bits);
      return;
    case Operand::Kind::kPath:
      message.text += pathOf(place, "");
      return;
    case Operand::Kind::kObject: {
      const auto type = static_cast<VkObjectType>(operand.objectType);
      const auto same = [&](const messages::Object& other) { return other.type == type && other.handle == bits; };
      if (bits == 0 || std::any_of(message.objects.begin(), message.objects.end(), same)) return;
      message.objects.push_back({type, bits, static_cast<const char*>(operand.detail)});
    }
  }
}

/// Braces come doubled, unless they are a `{}`.
void describe(messages::Message& message, std::string_view text, const Operand* operand, const Place& place) {
  for (size_t index = 0; index < text.size(); ++index) {
    if (text.substr(index, 2) == "{}") {
      append(message, *operand++, place);
    } else {
      message.text += text[index];
    }
    if (text[index] == '{' || text[index] == '}') ++index;
  }
}

/// In a batch, it is the object whose create info holds the place.
void addCreated(messages::Message& message, const Created* created, const Place& place) {
  if (created == nullptr) return;
  uint32_t index = Place::kNoIndex;
  for (const Place* at = &place; at->holder() != nullptr; at = at->holder()) index = at->index;
  const uint64_t handle = created->at(created->handles, index == Place::kNoIndex ? 0 : index);
  if (handle != 0) message.objects.push_back({created->type, handle, created->role});
}

}  // namespace

const FormatFeatures& Context::formatFeatures(VkFormat value) {
  return device_ != nullptr && findFormat(value) != nullptr ? facts().formatFeatures(value) : doubt<FormatFeatures>();
}

std::span<const VkQueueFamilyProperties> Context::queueFamilies() {
  if (device_ != nullptr) return facts().queueFamilies;
  inDoubt_ = true;
  return {};
}

const VkQueueFamilyProperties* Context::queueFamily() {
  const CommandBuffer* buffer = call.commandBufferIfAny();
  const Queue* queue = call.queueIfAny();
  if (buffer == nullptr && queue == nullptr) return nullptr;
  const std::vector<VkQueueFamilyProperties>& families = facts().queueFamilies;
  const uint32_t index = buffer != nullptr ? buffer->queueFamily : queue->family;
  return index < families.size() ? &families[index] : &doubt<VkQueueFamilyProperties>();
}

/// What the program uses that the rule was not written for, or nothing.
std::string Context::outOfScope() {
  if (scope_ == nullptr) return {};
  std::string newer = newerUse(apiVersion(), scope_->version, device_);
  if (!newer.empty() || device_ == nullptr) return newer;
  for (const Extension extension : scope_->unreviewed) {
    if (device_->programExtensions.contains(extension)) return infoOf(extension).name;
  }
  return {};
}

void Context::fail(const char* id, const char* text, std::initializer_list<Operand> operands) {
  if (inDoubt_) return;
  if (const std::string cause = textOf(id).starts_with("VUID-") ? outOfScope() : ""; !cause.empty()) {
    return noteUnchecked(call, cause, id);
  }
  messages::report(call, messages::Severity::error, id, [&](messages::Message& message) {
    addCreated(message, created, *place_);
    describe(message, text, operands.begin(), *place_);
    events::onRuleBroken(message);
  });
}

void Context::advise(const Advice& advice, Wide cost, const char* text, std::initializer_list<Operand> operands) {
  if (inDoubt_) return;
  const auto amount = static_cast<uint64_t>(std::clamp<Wide>(cost, 0, UINT64_MAX));
  rules::advise(call, advice, {.cost = amount}, [&](messages::Message& message) {
    addCreated(message, created, *place_);
    describe(message, text, operands.begin(), *place_);
  });
  events::onAdvised(call, advice, amount);
}

}  // namespace strata::rules
