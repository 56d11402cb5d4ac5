#pragma once

#include "hooks.h"

namespace strata {

/// What the parameters of its command say about a workload.
struct Details {
  /// Its attachments are left empty, and are these of the `DetailLog`.
  std::optional<records::PassDetails> pass;
  size_t firstAttachment = 0;
  size_t attachmentCount = 0;
  std::optional<records::GridSize> size;
  std::optional<uint64_t> bytes;
  std::optional<uint64_t> pixels;
  std::optional<uint64_t> primitives;
};

/// State of a command buffer. It runs beside the `Recording`, and may be shorter.
struct DetailLog {
  std::span<const records::Attachment> attachmentsOf(const Details& details) const {
    return {attachments.data() + details.firstAttachment, details.attachmentCount};
  }

  std::vector<Details> workloads;
  std::vector<records::Attachment> attachments;
};

/// For the workload that the call has just recorded.
inline Details& newDetails(const CallContext& call) {
  auto& log = call.commandBuffer().state<DetailLog>();
  log.workloads.resize(std::max(call.commandBuffer().state<command_stream::Recording>().size(), 1U));
  return log.workloads.back();
}

/// The create info of an object, or null.
template <typename Handle>
const objects::Info<Handle>* findInfo(const CallContext& call, Handle handle) {
  const auto* object = objects::findSure(objects::storeOf(call), handle);
  return object != nullptr ? &object->info : nullptr;
}

}  // namespace strata
