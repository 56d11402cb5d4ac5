#include "host/unchecked.h"

#include "strata/modules/messages/sites.h"

namespace strata {

void shader_check::Unchecked::note(const CallContext& call, const std::string& site, const std::string& text,
                                   const messages::Object& object) {
  if (const std::lock_guard lock(mutex_); !noted_.insert(site).second) return;
  CallContext own(call.command());
  own.bind(call.device());
  messages::reportAt(site, own, {messages::Severity::info, "STRATA-shader-unchecked"}, [&](messages::Message& message) {
    message.text = text;
    if (object.handle != 0) message.objects.push_back(object);
  });
}

void shader_check::Unchecked::noteCommand(const CallContext& call) {
  note(call, infoOf(call.command()).name,
       "its shaders run unchecked: only those of compute and graphics pipelines are checked");
}

void hooks::onRayTracingPipelines(AnyCall& call) {
  call.device().state<shader_check::Unchecked>().noteCommand(call.context);
}

}  // namespace strata
