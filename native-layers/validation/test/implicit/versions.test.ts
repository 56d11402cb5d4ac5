// What is off, and what is newer than the registry.
import { describeWith, openGpu, testWith, VK, type Gpu, type GpuOptions } from "@vkstrata/testkit";
import { vk as model } from "./routes";

const COMMAND_OFF = "STRATA-extensions-command-not-enabled";
const FUTURE_VALUE = 1_000_999_000;

const open = (options: GpuOptions = {}): Gpu => openGpu({ layers: ["validation"], ...options });
const texts = (gpu: Gpu): string =>
  gpu
    .takeMessages()
    .map(({ id, text }) => `${id} ${text}`)
    .join();

function useExtensions(gpu: Gpu): void {
  gpu.vk.vkCreateRenderPass({
    pCreateInfo: {
      pAttachments: [
        {
          format: VK.FORMAT_R8_UNORM,
          samples: 1,
          loadOp: VK.ATTACHMENT_LOAD_OP_DONT_CARE,
          finalLayout: VK.IMAGE_LAYOUT_PRESENT_SRC_KHR,
        },
      ],
      pSubpasses: [{}],
    },
  });
  gpu.vk.vkCreateSampler({ pCreateInfo: { pNext: [{ $type: "VkSamplerCustomBorderColorCreateInfoEXT" }] } });
  gpu.vk.vkCreateBuffer({ pCreateInfo: { size: 4, usage: VK.BUFFER_USAGE_CONDITIONAL_RENDERING_BIT_EXT } });
}

describe("values, bits and structs of an extension", () => {
  test("are errors while it is off", () => {
    const gpu = open();
    useExtensions(gpu);
    expect(gpu.takeMessages().map(({ id, text }) => [id, /needs (\w+), which is not enabled/.exec(text)?.[1]])).toEqual(
      [
        ["VUID-VkAttachmentDescription-finalLayout-parameter", "VK_KHR_swapchain"],
        ["VUID-VkSamplerCreateInfo-pNext-pNext", "VK_EXT_custom_border_color"],
        ["VUID-VkBufferCreateInfo-usage-parameter", "VK_EXT_conditional_rendering"],
      ],
    );
  });

  test("are valid while it is on", () => {
    const gpu = open({
      extensions: ["VK_KHR_surface", "VK_KHR_swapchain", "VK_EXT_custom_border_color", "VK_EXT_conditional_rendering"],
    });
    useExtensions(gpu);
    expect(gpu).toHaveReportedNothing();
  });

  test("come with the version that took it in", () => {
    const pCreateInfo = { pNext: [{ $type: "VkSemaphoreTypeCreateInfo" }] };
    const [old, current] = [open({ apiVersion: "1.1" }), open({ apiVersion: "1.2" })];
    for (const { vk } of [old, current]) vk.vkCreateSemaphore({ pCreateInfo });
    expect(texts(old)).toContain("needs Vulkan 1.2 or VK_KHR_timeline_semaphore");
    expect(current).toHaveReportedNothing();
  });

  test("that needs a second one accept the version that took that in", () => {
    const gpu = open({
      extensions: ["VK_EXT_conditional_rendering"],
      features: ["synchronization2", "conditionalRendering"],
    });
    const pMemoryBarriers = [{ dstStageMask: VK.PIPELINE_STAGE_2_CONDITIONAL_RENDERING_BIT_EXT }];
    gpu.vk.vkCmdPipelineBarrier2({ pDependencyInfo: { pMemoryBarriers } });
    expect(gpu).toHaveReportedNothing();
  });

  test("may be asked about wherever the physical device supports them", () => {
    const gpu = open({ apiVersion: "1.1" });
    gpu.vk.vkGetPhysicalDeviceFormatProperties({ format: VK.FORMAT_A4R4G4B4_UNORM_PACK16 });
    gpu.vk.vkGetPhysicalDeviceProperties2({
      pProperties: { pNext: [{ $type: "VkPhysicalDeviceMeshShaderPropertiesNV" }] },
    });
    expect(gpu).toHaveReportedNothing();
    gpu.vk.vkGetPhysicalDeviceFormatProperties({ format: VK.FORMAT_PVRTC1_2BPP_UNORM_BLOCK_IMG });
    expect(gpu).toHaveReported("VUID-vkGetPhysicalDeviceFormatProperties-format-parameter");
  });
});

for (const loader of ["system", "chromium"] as const) {
  describeWith(...(loader === "chromium" ? ["chromium-loader" as const] : []))(
    `commands, through the ${loader} loader`,
    () => {
      test.each(["export", "instance", "device"])("a core one above the version in use is reported via %s", (via) => {
        const gpu = open({ loader, apiVersion: "1.1" });
        gpu.vk.with({ via }).vkCmdSetCullMode({});
        expect(texts(gpu)).toMatch(new RegExp(`^${COMMAND_OFF} [^]*needs Vulkan 1.3`));
      });

      test("a core one stays absent where it works under its extension's name", () => {
        const gpu = open({ loader, apiVersion: "1.1", extensions: ["VK_EXT_extended_dynamic_state"] });
        expect(gpu.vk.procAddress("vkCmdSetCullMode")).toBe(0n);
        gpu.vk.vkCmdSetCullModeEXT({});
        expect(gpu).toHaveReportedNothing();
      });

      test("a query above the instance's version is reported", () => {
        const gpu = open({ loader, apiVersion: "1.0" });
        gpu.vk.with({ via: "export" }).vkGetPhysicalDeviceFeatures2();
        expect(gpu).toHaveReported(COMMAND_OFF);
      });

      test("one of an extension that is off is absent, and reported if another device's pointer is used", () => {
        const gpu = open({ loader });
        const other = openGpu({ app: gpu.app, instance: gpu.instance, extensions: ["VK_EXT_line_rasterization"] });
        expect(gpu.vk.procAddress("vkCmdSetLineStippleEXT")).toBe(0n);
        gpu.vk
          .with({ via: other.vk.procAddress("vkCmdSetLineStippleEXT") })
          .vkCmdSetLineStippleEXT({ lineStippleFactor: 1 });
        expect(texts(gpu)).toMatch(new RegExp(`^${COMMAND_OFF} [^]*VK_EXT_line_rasterization`));
      });
    },
  );
}

describe("what the registry lacks", () => {
  const unknownBit = (gpu: Gpu): unknown => gpu.vk.vkCreateFence({ pCreateInfo: { flags: 0x100 } });
  const reservedBit = (gpu: Gpu): unknown => gpu.vk.vkCreateSemaphore({ pCreateInfo: { flags: 0x100 } });

  test("a struct or a value in the range of extensions is no error, and what follows it is still checked", () => {
    const gpu = open({ driver: "test" });
    const future = { $type: "raw", sType: FUTURE_VALUE };
    gpu.vk.vkCreateSampler({ pCreateInfo: { pNext: [future], magFilter: FUTURE_VALUE } });
    expect(gpu).toHaveReportedNothing();
    gpu.vk.vkCreateSampler({ pCreateInfo: { pNext: [future, { $type: "VkFenceCreateInfo" }], magFilter: 0x7fffffff } });
    expect(gpu).toHaveReported("VUID-VkSamplerCreateInfo-pNext-pNext", "VUID-VkSamplerCreateInfo-magFilter-parameter");
  });

  test("an unknown bit is an error as long as the registry has all that is on", () => {
    const gpu = open();
    unknownBit(gpu);
    reservedBit(gpu);
    expect(gpu).toHaveReported(
      "VUID-VkFenceCreateInfo-flags-parameter",
      "VUID-VkSemaphoreCreateInfo-flags-zerobitmask",
    );
  });

  function expectLeniency(gpu: Gpu, options: GpuOptions, cause: string): void {
    openGpu({ ...options, app: gpu.app, instance: gpu.instance });
    const id = "STRATA-extensions-newer-than-registry";
    expect(gpu.takeMessages()).toMatchObject([{ id, severity: "info", text: expect.stringContaining(cause) }]);
    unknownBit(gpu);
    reservedBit(gpu);
    useExtensions(gpu);
    expect(gpu).toHaveReportedNothing();
    gpu.vk.vkCreateSampler({ pCreateInfo: { magFilter: 77 } });
    expect(gpu).toHaveReported("VUID-VkSamplerCreateInfo-magFilter-parameter");
  }
  const messenger = { severities: ["error", "info"] } as const;

  test("on a newer version, unknown bits and what seems off pass, and that is said once", () => {
    const options = { driver: { test: { apiVersion: "1.9" } }, apiVersion: "1.9", messenger };
    const gpu = open(options);
    expectLeniency(gpu, options, "Vulkan 1.9");
    // Its usage may be in the struct that the registry lacks.
    gpu.vk.vkCreateBuffer({ pCreateInfo: { size: 4, pNext: [{ $type: "raw", sType: FUTURE_VALUE }] } });
    expect(gpu).toHaveReportedNothing();
  });

  // SwiftShader's newer extensions are all in the releases that have Vulkan 1.4.
  (model.versions.VK_VERSION_1_4 ? test.skip : testWith("swiftshader"))("the same holds with a newer extension", () => {
    const gpu = open({ driver: "swiftshader", messenger });
    const names = gpu.vk.vkEnumerateDeviceExtensionProperties().map(({ extensionName }) => extensionName);
    const extensions = names.filter((name) => !model.extensions[name]);
    gpu.vk.vkGetPhysicalDeviceFormatProperties({ format: VK.FORMAT_PVRTC1_2BPP_UNORM_BLOCK_IMG });
    const options = { app: gpu.app, instance: gpu.instance, extensions };
    expectLeniency(openGpu(options), options, extensions[0]);
    unknownBit(gpu);
    expect(gpu).toHaveReported("VUID-VkFenceCreateInfo-flags-parameter");
  });
});
