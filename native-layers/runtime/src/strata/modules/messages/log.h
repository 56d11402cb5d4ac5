#pragma once

#include "modules/messages.h"
#include "platform/file.h"

namespace strata::messages {

/// State of an instance: does what `debug_action` asks for.
class Log {
 public:
  explicit Log(Instance& instance);

  void write(Severity severity, const std::string& text) const;
  void breakIfAsked(Severity severity) const;

 private:
  bool isAsked(Settings::DebugActionChoice action, Severity severity) const;

  const Settings& settings_;
  platform::OutputFile file_;
};

}  // namespace strata::messages
