// The code of a shader module, or of one that is chained to a stage. Each function says why it gives false.
import { enabled, isMultiple, must, on } from "@vkstrata/rules";

declare function isCodeReadable(): boolean;
declare function declaresShaderCapability(): boolean;
declare function vulkanHasCapabilities(): boolean;
declare function deviceAllowsCapabilities(): boolean;
declare function vulkanHasSpirvExtensions(): boolean;
declare function deviceAllowsSpirvExtensions(): boolean;
/** These two run SPIRV-Tools' validator, once for each distinct code. */
declare function obeysSpirv(): boolean;
declare function obeysVulkanEnvironment(): boolean;
/** Whether the same code had no error in an earlier call. */
declare function codeHasPassed(): boolean;
declare function noteCodeChecked(): void;
declare function hasChain(info: VkShaderModuleCreateInfo): boolean;

on("vkCreateShaderModule", ({ pCreateInfo }) => {
  if (!enabled("VK_EXT_validation_cache"))
    must("pCreateInfo-06905", !hasChain(pCreateInfo), "pCreateInfo->pNext must be NULL");
});

on("VkShaderModuleCreateInfo", ({ codeSize }) => {
  must("codeSize-01085", codeSize > 0n);
  must("codeSize-01086", isMultiple(codeSize, 4));
  if (codeSize === 0n || !isMultiple(codeSize, 4) || codeHasPassed()) return;
  if (!isCodeReadable()) {
    must("pCode-01087", false, `the code of ${codeSize} bytes is not SPIR-V: `);
    return;
  }
  const isShader = declaresShaderCapability();
  must("pCode-01089", isShader, `the code of ${codeSize} bytes must declare the capability Shader`);
  const hasCapabilities = vulkanHasCapabilities();
  must("pCode-01090", hasCapabilities, `the code of ${codeSize} bytes has capabilities that Vulkan lacks: `);
  must("pCode-01091", deviceAllowsCapabilities(), `the code of ${codeSize} bytes needs more than is enabled: `);
  const hasExtensions = vulkanHasSpirvExtensions();
  must("pCode-04146", hasExtensions, `the code of ${codeSize} bytes has extensions that Vulkan lacks: `);
  must("pCode-04147", deviceAllowsSpirvExtensions(), `the code of ${codeSize} bytes needs more than is enabled: `);
  // The validator would only repeat those.
  if (!isShader || !hasCapabilities || !hasExtensions) return;
  must("pCode-01087", obeysSpirv(), `the code of ${codeSize} bytes is not valid SPIR-V: `);
  must("pCode-01088", obeysVulkanEnvironment(), `the code of ${codeSize} bytes is not valid for Vulkan: `);
  noteCodeChecked();
});
