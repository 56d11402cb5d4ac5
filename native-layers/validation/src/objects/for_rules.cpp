#include "objects/for_rules.h"

#include "hooks.h"
#include "report/finding.h"

namespace strata {

objects::Object* rules::findObject(Context& c, objects::Kind kind, uint64_t handle) {
  objects::Object* object = objects::storeOf(c.call).find(kind, handle);
  return object != nullptr && !object->ambiguous ? object : c.doubt<objects::Object*>();
}

void hooks::onRuleBroken(messages::Message& message) { message.spec = report::specSentence(message.id); }

}  // namespace strata
