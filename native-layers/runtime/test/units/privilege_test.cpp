#include <gtest/gtest.h>
#include <sys/auxv.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "platform/process.h"
#include "strata/layer_description.h"
#include "strata/settings/load_settings.h"

namespace {
bool isPrivileged = false;
}

// Only the kernel can make a program privileged. So the linker sends the runtime's two ways of asking here, where they
// answer as the C library then does.
extern "C" {
unsigned long __real_getauxval(unsigned long type);
char* __real_secure_getenv(const char* name);

unsigned long __wrap_getauxval(unsigned long type) {
  return isPrivileged && type == AT_SECURE ? 1 : __real_getauxval(type);
}
char* __wrap_secure_getenv(const char* name) { return isPrivileged ? nullptr : __real_secure_getenv(name); }
}

namespace strata {

constexpr std::array kSampleSpecs{SettingSpec{.key = "word", .type = SettingType::text, .defaultText = "usual"}};
const LayerDescription kLayer{.name = "sample",
                              .settings = {.layerName = "VK_LAYER_STRATA_sample", .specs = kSampleSpecs}};

namespace {

constexpr const char* kVariable = "VK_STRATA_SAMPLE_WORD";

class PrivilegedProgram : public testing::Test {
 protected:
  void SetUp() override { setenv(kVariable, "given", 1); }
  void TearDown() override {
    unsetenv(kVariable);
    isPrivileged = false;
  }

  static std::string loadWord() {
    UnusedSettings unused;
    return loadSettings(kLayer.settings, nullptr, unused)["word"].texts.at(0);
  }
};

TEST_F(PrivilegedProgram, TakesNoSettingFromTheEnvironment) {
  EXPECT_EQ(loadWord(), "given");
  isPrivileged = true;
  EXPECT_EQ(loadWord(), "usual");
}

TEST_F(PrivilegedProgram, TakesNoSettingFromItsWorkingFolder) {
  unsetenv(kVariable);
  std::string folder = testing::TempDir() + "vkstrata-XXXXXX";
  ASSERT_NE(mkdtemp(folder.data()), nullptr);
  const std::filesystem::path former = std::filesystem::current_path();
  std::filesystem::current_path(folder);
  std::ofstream("vk_layer_settings.txt") << "strata_sample.word = filed\n";
  EXPECT_EQ(loadWord(), "filed");
  isPrivileged = true;
  EXPECT_EQ(loadWord(), "usual");
  std::filesystem::current_path(former);
  std::filesystem::remove_all(folder);
}

// This is how the paths of settings files are read.
TEST_F(PrivilegedProgram, FindsNoVariableByName) {
  EXPECT_EQ(platform::environmentVariable(kVariable), "given");
  isPrivileged = true;
  EXPECT_EQ(platform::environmentVariable(kVariable), "");
}

}  // namespace
}  // namespace strata
