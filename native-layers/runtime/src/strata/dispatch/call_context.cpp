#include "strata/dispatch/call_context.h"

#include <stdexcept>
#include <string>

#include "platform/process.h"
#include "strata/capture/process_services.h"
#include "strata/support/text.h"
#include "strata/support/warning.h"

namespace strata {
namespace {

std::string describeCurrentException() {
  try {
    throw;
  } catch (const std::exception& error) {
    return quote(error.what());
  } catch (...) {
    return "an unknown exception";
  }
}

}  // namespace

void reportException(const char* place) {
  platform::rethrowIfThreadIsCancelled();
  try {
    warnOnce("its work in " + std::string(place) + " failed with " + describeCurrentException() +
             "; the program carries on");
  } catch (const std::bad_alloc&) {
    processServices().sayOnce("vkstrata: a layer ran out of memory; the program carries on\n");
  }
}

void CallContext::reportException() const { strata::reportException(commandName()); }

void CallContext::throwMissing(const char* kind) const {
  throw std::logic_error(std::string(commandName()) + " has no " + kind);
}

}  // namespace strata
