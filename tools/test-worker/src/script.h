#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "channel.h"

namespace strata {

/// Native calls with the memory that they point to, as packages/testkit/src/worker/script.ts writes them.
/// Each block is an allocation of its own, so that AddressSanitizer sees a read past it or after the call.
class Script {
 public:
  explicit Script(Request& request);
  Script(const Script&) = delete;
  Script& operator=(const Script&) = delete;
  /// Overwrites the blocks, so that a pointer that a layer kept reads garbage.
  ~Script();

  /// Makes the calls as often as the script says, or until one fails or `stop` is called.
  void run();
  void stop() { stopped_.store(true, std::memory_order_relaxed); }
  void report(Reply& reply) const;

 private:
  enum class BlockKind : uint8_t { kInput, kOutput, kScratch };
  struct Block {
    char* data;
    size_t size;
    BlockKind kind;
  };
  /// Hands a handle that an earlier call returned to a later one.
  struct Copy {
    char* to;
    const char* from;
  };
  struct Call {
    uint64_t function;
    const char* arguments;
    bool stopsOnError;
    std::vector<Copy> copies;
    uint64_t result;
  };

  void readBlocks(Request& request);
  void readCalls(Request& request);
  char* readPlace(Request& request);
  [[nodiscard]] bool isProtected(const Block& block) const;
  bool runOnce();

  bool readOnly_;
  bool kept_;
  uint64_t times_;
  uint64_t rounds_ = 0;
  std::atomic<bool> stopped_ = false;
  std::vector<Block> blocks_;
  std::vector<Call> calls_;
};

}  // namespace strata
