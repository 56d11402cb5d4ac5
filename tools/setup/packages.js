/** @typedef {"demo" | "test" | "lint" | "ports"} Purpose */

/**
 * @typedef {object} SystemPackage
 * @property {string} apt Its name on Debian and Ubuntu.
 * @property {string} [dnf]
 * @property {string} [pacman]
 * @property {string} [program] A program on PATH that shows it to be there.
 * @property {string} [file] Or a file under an installation prefix that does. A `*` may end the name.
 * @property {boolean} [debianOnly] Tests that need it say that they are skipped on other systems.
 */

/**
 * Every purpose also needs what the demo does.
 * @type {Record<Purpose, SystemPackage[]>}
 */
// prettier-ignore
const SYSTEM_PACKAGES = {
  demo: [
    { apt: "g++", dnf: "gcc-c++", pacman: "gcc", program: "c++" },
    { apt: "cmake", dnf: "cmake", pacman: "cmake", program: "cmake" },
    { apt: "ninja-build", dnf: "ninja-build", pacman: "ninja", program: "ninja" },
    { apt: "pkg-config", dnf: "pkgconf-pkg-config", pacman: "pkgconf", program: "pkg-config" },
    { apt: "libfmt-dev", dnf: "fmt-devel", pacman: "fmt", file: "include/fmt/format.h" },
    { apt: "libprotozero-dev", dnf: "protozero-devel", pacman: "protozero", file: "include/protozero/varint.hpp" },
    { apt: "nlohmann-json3-dev", dnf: "json-devel", pacman: "nlohmann-json", file: "include/nlohmann/json.hpp" },
    { apt: "libxxhash-dev", dnf: "xxhash-devel", pacman: "xxhash", file: "include/xxhash.h" },
    { apt: "spirv-headers", dnf: "spirv-headers-devel", pacman: "spirv-headers", file: "include/spirv/unified1/spirv.core.grammar.json" },
    { apt: "spirv-tools", dnf: "spirv-tools spirv-tools-devel", pacman: "spirv-tools", file: "include/spirv-tools/libspirv.h" },
    { apt: "glslang-tools", dnf: "glslang", pacman: "glslang", program: "glslangValidator" },
    { apt: "libvulkan-dev", dnf: "vulkan-headers vulkan-loader-devel", pacman: "vulkan-headers vulkan-icd-loader", file: "share/vulkan/registry/vk.xml" },
    { apt: "mesa-vulkan-drivers", dnf: "mesa-vulkan-drivers", pacman: "vulkan-swrast", file: "share/vulkan/icd.d/lvp_icd*" },
  ],
  test: [
    { apt: "libgtest-dev", dnf: "gtest-devel", pacman: "gtest", file: "include/gtest/gtest.h" },
    // Only Fedora splits the sanitizers' runtimes from the compiler.
    { apt: "g++", dnf: "libasan libubsan libtsan", file: "lib64/libasan.so*" },
    { apt: "vulkan-validationlayers", dnf: "vulkan-validation-layers", pacman: "vulkan-validation-layers", file: "share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json" },
    { apt: "chromium-common", debianOnly: true },
    { apt: "chromium", dnf: "chromium", pacman: "chromium", program: "chromium", debianOnly: true },
    { apt: "vulkan-tools", dnf: "vulkan-tools", pacman: "vulkan-tools", program: "vkcube" },
    { apt: "vkd3d-demos", program: "vkd3d-gears" },
    { apt: "ffmpeg", dnf: "ffmpeg-free", pacman: "ffmpeg", program: "ffmpeg" },
    { apt: "glmark2-x11", dnf: "glmark2", pacman: "glmark2", program: "glmark2" },
    { apt: "libgl1-mesa-dri" },
    { apt: "xvfb", dnf: "xorg-x11-server-Xvfb", pacman: "xorg-server-xvfb", program: "xvfb-run" },
    { apt: "xauth", dnf: "xorg-x11-xauth", pacman: "xorg-xauth", program: "xauth" },
  ],
  ports: [
    { apt: "g++-mingw-w64-x86-64-posix", dnf: "mingw64-gcc-c++ mingw64-winpthreads-static", pacman: "mingw-w64-gcc" },
    { apt: "g++-aarch64-linux-gnu", dnf: "gcc-c++-aarch64-linux-gnu", pacman: "aarch64-linux-gnu-gcc", program: "aarch64-linux-gnu-g++" },
    { apt: "wine", dnf: "wine", pacman: "wine", program: "wine" },
    { apt: "wine64" },
    { apt: "qemu-user", dnf: "qemu-user", pacman: "qemu-user", program: "qemu-aarch64" },
    { apt: "xvfb", dnf: "xorg-x11-server-Xvfb", pacman: "xorg-server-xvfb", program: "xvfb-run" },
    { apt: "xauth", dnf: "xorg-x11-xauth", pacman: "xorg-xauth", program: "xauth" },
  ],
  lint: [
    { apt: "libgtest-dev", dnf: "gtest-devel", pacman: "gtest", file: "include/gtest/gtest.h" },
    { apt: "git", dnf: "git", pacman: "git", program: "git" },
    { apt: "clang-format", dnf: "clang-tools-extra", pacman: "clang", program: "clang-format" },
    { apt: "clang-tidy", dnf: "clang-tools-extra", pacman: "clang", program: "clang-tidy" },
    { apt: "clang", dnf: "clang", pacman: "clang", program: "clang++" },
  ],
};

module.exports = { SYSTEM_PACKAGES };
