#include "picture.h"

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

namespace strata::demo {
namespace {

std::string rgbBytes(const Picture& picture) {
  std::string bytes;
  for (size_t pixel = 0; pixel < size_t{picture.width} * picture.height; ++pixel) {
    bytes.append(reinterpret_cast<const char*>(picture.pixels) + 4 * pixel, 3);
  }
  return bytes;
}

}  // namespace

uint64_t checksum(const Picture& picture) {
  uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : rgbBytes(picture)) hash = (hash ^ static_cast<uint8_t>(byte)) * 0x100000001b3;
  return hash;
}

void writePpm(const Picture& picture, const char* path) {
  const std::string content =
      "P6\n" + std::to_string(picture.width) + " " + std::to_string(picture.height) + "\n255\n" + rgbBytes(picture);
  std::FILE* file = std::fopen(path, "wb");
  const bool isWritten = file != nullptr && std::fwrite(content.data(), content.size(), 1, file) == 1;
  const bool isClosed = file != nullptr && std::fclose(file) == 0;
  if (!isWritten || !isClosed) {
    throw std::system_error(errno, std::generic_category(), std::string("cannot write ") + path);
  }
}

}  // namespace strata::demo
