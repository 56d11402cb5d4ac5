#include <cinttypes>
#include <cstdio>
#include <stdexcept>

#include "options.h"
#include "renderer.h"

namespace strata::demo {
namespace {

void run(const Options& options) {
  Gpu gpu;
  Renderer renderer(gpu, options.isSloppy);
  for (uint32_t frame = 0; frame < options.frames; ++frame) renderer.render(frame);
  const Picture picture = renderer.waitForPicture(options.frames - 1);
  if (options.imagePath != nullptr) writePpm(picture, options.imagePath);
  std::printf("checksum %016" PRIx64 "\n", checksum(picture));
}

}  // namespace
}  // namespace strata::demo

int main(int count, char** arguments) {
  using namespace strata::demo;
  try {
    const Options options = parseOptions(count, arguments);
    if (options.help) {
      std::fputs(kUsage, stdout);
    } else {
      run(options);
    }
    return 0;
  } catch (const std::invalid_argument& error) {
    std::fprintf(stderr, "vkstrata-demo: %s. See --help.\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "vkstrata-demo: %s.\n", error.what());
    return 1;
  }
}
