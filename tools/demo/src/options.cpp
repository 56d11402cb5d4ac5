#include "options.h"

#include <charconv>
#include <stdexcept>
#include <string>
#include <string_view>

namespace strata::demo {
namespace {

uint32_t parseFrames(std::string_view text) {
  uint32_t frames = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), frames);
  if (error == std::errc() && end == text.data() + text.size() && frames > 0) return frames;
  throw std::invalid_argument("--frames takes a whole number from 1 to 4294967295, not \"" + std::string(text) + "\"");
}

}  // namespace

const char* const kUsage = R"(Usage: vkstrata-demo [--frames N] [--image FILE] [--sloppy]

Renders a small scene without a window, and prints a checksum of the last frame's pixels.
It uses a GPU if there is one, and otherwise a driver that runs on the CPU.

  --frames N    How many frames to render (default: 60)
  --image FILE  Also write the last frame, as a PPM image
  --sloppy      Make common mistakes, for the validation and best-practice layers to find
  -h, --help    Show this text
)";

Options parseOptions(int count, char** arguments) {
  Options options;
  for (int index = 1; index < count; ++index) {
    const std::string_view argument = arguments[index];
    const size_t equals = argument.find('=');
    const std::string name(argument.substr(0, equals));
    const auto value = [&]() -> const char* {
      if (equals != std::string_view::npos) return argument.data() + equals + 1;
      if (++index == count) throw std::invalid_argument(name + " needs a value");
      return arguments[index];
    };
    if (name == "--frames") {
      options.frames = parseFrames(value());
    } else if (name == "--image") {
      options.imagePath = value();
    } else if (argument == "--sloppy") {
      options.isSloppy = true;
    } else if (name == "--help" || name == "-h") {
      options.help = true;
    } else {
      throw std::invalid_argument("there is no option \"" + name + "\"");
    }
  }
  return options;
}

}  // namespace strata::demo
