// Stands in for a layer that makes mistakes. Tests call these in place of Vulkan commands.
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

const char* keptText = nullptr;
int counter = 0;
bool staticsDestroyed = false;

const struct Sentinel {
  Sentinel() {
    if (std::getenv("OVERFLOW_ON_LOAD") != nullptr) counter = INT32_MAX + getpid();
  }
  ~Sentinel() { staticsDestroyed = true; }
} kSentinel;

void giveUp() {
  std::fputs("last words\n", stderr);
  std::raise(SIGABRT);
}

struct Label {
  int32_t sType;
  const void* pNext;
  const char* pLabelName;
};

}  // namespace

extern "C" {

void crash() { giveUp(); }

void hang() {
  for (;;) pause();
}

void writeToLabel(void* /*commandBuffer*/, Label* label) { label->sType = 0; }
void keepLabel(void* /*commandBuffer*/, const Label* label) { keptText = label->pLabelName; }
int keptLastCharacter(size_t length) { return keptText[length - 1]; }
int areStaticsDestroyed() { return staticsDestroyed ? 1 : 0; }

void count() { ++counter; }
int counted() { return counter; }
int addToMax(int amount) { return INT32_MAX + amount; }
void leak() { std::memset(std::malloc(1024), 1, 1024); }

/// Prints the arguments of vkCmdSetDepthBias, in which floats follow an integer.
void printDepthBias(uint64_t commandBuffer, float constant, float clamp, float slope) {
  std::printf("%d %g %g %g\n", static_cast<int>(commandBuffer), constant, clamp, slope);
}

/// Prints the last arguments of vkCmdTraceRaysNV, which has the most.
void printExtent(long, long, long, long, long, long, long, long, long, long, long, long, int x, int y, int z) {
  std::printf("%d %d %d\n", x, y, z);
}

}  // extern "C"
