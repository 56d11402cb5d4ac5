#include "shaders.h"

namespace strata::demo {
namespace {

constexpr uint32_t kBoxVertex[] = {
#include "box.vert.inc"
};
constexpr uint32_t kBoxFragment[] = {
#include "box.frag.inc"
};
constexpr uint32_t kShadowVertex[] = {
#include "shadow.vert.inc"
};
constexpr uint32_t kSparkVertex[] = {
#include "spark.vert.inc"
};
constexpr uint32_t kSparkFragment[] = {
#include "spark.frag.inc"
};
constexpr uint32_t kSparksCompute[] = {
#include "sparks.comp.inc"
};

template <size_t wordCount>
VkShaderModule createModule(Gpu& gpu, const char* name, const uint32_t (&words)[wordCount]) {
  const VkShaderModuleCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = sizeof words, .pCode = words};
  return gpu.create<vkDestroyShaderModule>(vkCreateShaderModule, name, info);
}

}  // namespace

Shaders::Shaders(Gpu& gpu)
    : boxVertex(createModule(gpu, "box.vert", kBoxVertex)),
      boxFragment(createModule(gpu, "box.frag", kBoxFragment)),
      shadowVertex(createModule(gpu, "shadow.vert", kShadowVertex)),
      sparkVertex(createModule(gpu, "spark.vert", kSparkVertex)),
      sparkFragment(createModule(gpu, "spark.frag", kSparkFragment)),
      sparksCompute(createModule(gpu, "sparks.comp", kSparksCompute)) {}

}  // namespace strata::demo
