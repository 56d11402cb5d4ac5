#include "script.h"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "vk/vulkan.h"

namespace strata {
namespace {

constexpr size_t kIntegerArguments = 16;
constexpr size_t kFloatArguments = 8;
constexpr int kScribble = 0xdb;

struct Arguments {
  std::array<uint64_t, kIntegerArguments> integers;
  /// A `float` is the low half of its register.
  std::array<double, kFloatArguments> floats;
};

// On x86-64 and AArch64 Linux, integers and floats fill separate registers, and the caller clears the stack. One
// signature therefore fits every function that takes no struct by value.
template <size_t... Integer, size_t... Float>
uint64_t invoke(uint64_t function, const Arguments& arguments, std::index_sequence<Integer...> /*integers*/,
                std::index_sequence<Float...> /*floats*/) {
  using Function = uint64_t (*)(decltype(void(Integer), uint64_t{})..., decltype(void(Float), double{})...);
  return reinterpret_cast<Function>(function)(arguments.integers[Integer]..., arguments.floats[Float]...);
}

/// A call that a messenger kept from the driver is what many tests are after, so it does not count.
bool isError(uint64_t result) {
  const auto code = static_cast<int32_t>(result);
  return code < 0 && code != VK_ERROR_VALIDATION_FAILED_EXT;
}

size_t roomFor(size_t size) { return std::max<size_t>(size, 1); }

}  // namespace

Script::Script(Request& request) : readOnly_(request.word() != 0), kept_(request.word() != 0), times_(request.word()) {
  readBlocks(request);
  for (uint64_t links = request.word(); links > 0; --links) {
    char* pointer = readPlace(request);
    const char* target = readPlace(request);
    std::memcpy(pointer, static_cast<const void*>(&target), sizeof target);
  }
  readCalls(request);
  for (const Block& block : blocks_) {
    if (isProtected(block) && mprotect(block.data, roomFor(block.size), PROT_READ) != 0) fail("mprotect");
  }
}

Script::~Script() {
  if (kept_) {
    // Only the test has their addresses, so LeakSanitizer would otherwise report them.
    static auto* const keptBlocks = new std::vector<Block>();
    keptBlocks->insert(keptBlocks->end(), blocks_.begin(), blocks_.end());
    return;
  }
  for (const Block& block : blocks_) {
    if (isProtected(block)) {
      munmap(block.data, roomFor(block.size));
      continue;
    }
    std::memset(block.data, kScribble, block.size);
    // Without this, the compiler drops a write to memory that is about to be freed.
    asm volatile("" : : "r"(block.data) : "memory");
    std::free(block.data);
  }
}

void Script::readBlocks(Request& request) {
  blocks_.resize(request.word());
  for (Block& block : blocks_) {
    block.kind = static_cast<BlockKind>(request.word());
    const auto content = request.bytes();
    block.size = content.size();
    void* data = isProtected(block)
                     ? mmap(nullptr, roomFor(block.size), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                     : std::malloc(roomFor(block.size));
    if (data == nullptr || data == MAP_FAILED) fail("cannot allocate a block");
    block.data = static_cast<char*>(std::memcpy(data, content.data(), block.size));
  }
}

void Script::readCalls(Request& request) {
  calls_.resize(request.word());
  for (Call& call : calls_) {
    call.function = request.word();
    call.arguments = readPlace(request);
    call.stopsOnError = request.word() != 0;
    call.copies.resize(request.word());
    for (Copy& copy : call.copies) copy = {readPlace(request), readPlace(request)};
  }
}

char* Script::readPlace(Request& request) {
  char* block = blocks_.at(request.word()).data;
  return block + request.word();
}

bool Script::isProtected(const Block& block) const { return readOnly_ && block.kind == BlockKind::kInput; }

void Script::run() {
  while (rounds_ < times_ && runOnce()) {
    ++rounds_;
    if (stopped_.load(std::memory_order_relaxed)) return;
  }
}

bool Script::runOnce() {
  for (Call& call : calls_) {
    for (const Copy& copy : call.copies) std::memcpy(copy.to, copy.from, sizeof(uint64_t));
    call.result = invoke(call.function, *reinterpret_cast<const Arguments*>(call.arguments),
                         std::make_index_sequence<kIntegerArguments>(), std::make_index_sequence<kFloatArguments>());
    if (call.stopsOnError && isError(call.result)) return false;
  }
  return true;
}

void Script::report(Reply& reply) const {
  reply.word(rounds_);
  for (const Call& call : calls_) reply.word(call.result);
  for (const Block& block : blocks_) {
    reply.word(reinterpret_cast<uintptr_t>(block.data));
    if (block.kind == BlockKind::kOutput) reply.bytes({block.data, block.size});
  }
}

}  // namespace strata
