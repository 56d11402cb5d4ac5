#pragma once

#include <cstdio>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/command_table.h"
#include "json/value.h"
#include "json/writer.h"

namespace strata::driver {

/// The texts are members of JSON objects, without the braces.
struct RecordedCall {
  const CommandRow* command;
  uint32_t thread;
  std::string parameters;
  std::string result;
};

/// Keeps the calls that reach the driver, and the commands that queues finish.
class Recorder {
 public:
  /// Throws std::runtime_error if the log cannot be opened, and then changes nothing.
  void reset(const Value& commands, const Value& logPath);
  /// True, false or a list of names.
  void choose(const Value& commands);
  bool wants(const CommandRow& command) const { return !chosen_.empty() && chosen_[command.canonicalIndex]; }
  void clear();

  /// Null unless the command is being recorded.
  std::shared_ptr<RecordedCall> arrive(const CommandRow& command, Arguments arguments);
  void leave(RecordedCall& call, Arguments arguments, uint64_t result, bool tookEffect);
  void addExecuted(std::string json);

  void writeCalls(const Value& commands, JsonWriter& out) const;
  void writeExecuted(JsonWriter& out) const;

 private:
  std::vector<bool> chosen_;
  std::vector<std::shared_ptr<RecordedCall>> calls_;
  std::vector<std::string> executed_;
  FILE* log_ = nullptr;
};

}  // namespace strata::driver
