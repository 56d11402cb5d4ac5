// Surfaces, messengers and callbacks are the loader's own objects, and it sends messages of its own.
import { createWorld, openGpu, testWith, VK } from "@vkstrata/testkit";
import { describeLoaders } from "../../runtime/test/conformance/support";
import { LAYER } from "./support";

const REPORT = ["VK_EXT_debug_report"];
const named = (gpu) => gpu.takeMessages().map(({ source, objects }) => [source, objects.map(({ handle }) => handle)]);

describeLoaders((loader) => {
  testWith("khronos")("a message from below names objects as the program knows them", () => {
    const gpu = openGpu({ loader, layers: [LAYER, "khronos"], extensions: REPORT });
    gpu.vk.vkCreateDebugReportCallbackEXT({ pCreateInfo: gpu.app.reportCallbackInfo({ tag: 7 }) });
    // Objects from before the first message and from after it are found in different ways.
    for (let round = 0; round < 2; round++) {
      const buffer = gpu.buffer({ memory: false });
      gpu.vk.vkBindBufferMemory({ buffer, memory: gpu.memoryOf(gpu.buffer()), memoryOffset: 2n ** 40n });
      const messages = gpu.takeMessages();
      expect(new Set(messages.map(({ source, tag }) => `${source} ${tag}`))).toEqual(new Set(["utils 0", "report 7"]));
      for (const { objects } of messages)
        expect(gpu.app.caller.objects.typeOf(objects[0].handle)).toMatch(/^Vk(Buffer|DeviceMemory)$/);
      gpu.vk.vkDestroyBuffer({ buffer });
    }
  });

  test("the program's own messages come back with their handles, even stale and shared ones", () => {
    const gpu = openGpu({ loader, layers: [LAYER], driver: "test", extensions: REPORT });
    const [stale, first] = [gpu.vk.vkCreateSampler(), gpu.vk.vkCreateSampler()];
    gpu.vk.vkDestroySampler({ sampler: stale });
    gpu.app.driver.repeatHandle("VkSampler", 1);
    const handles = [gpu.vk.vkCreateSampler(), first, stale];
    const objectType = VK.OBJECT_TYPE_SAMPLER;
    const pObjects = handles.map((objectHandle) => ({ objectType, objectHandle }));
    gpu.vk.vkSubmitDebugUtilsMessageEXT({
      messageSeverity: VK.DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
      messageTypes: VK.DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT,
      pCallbackData: { pMessageIdName: "own", pMessage: "text", pObjects },
    });
    expect(named(gpu)).toEqual([["utils", handles]]);

    gpu.vk.vkCreateDebugReportCallbackEXT({ pCreateInfo: gpu.app.reportCallbackInfo() });
    const flags = VK.DEBUG_REPORT_WARNING_BIT_EXT;
    gpu.vk.vkDebugReportMessageEXT({ flags, objectType, object: first, pLayerPrefix: "own", pMessage: "text" });
    expect(named(gpu)).toContainEqual(["report", [first]]);
  });

  test("a messenger that the program leaks still works while the loader winds up", () => {
    const gpu = openGpu({ loader, layers: [LAYER], messenger: { severities: ["verbose", "info"] } });
    gpu.vk.vkDestroyDevice();
    gpu.vk.vkDestroyInstance();
    expect(gpu.app.systemMessages().at(-1).text).toMatch(/Unloading/);
    gpu.app.kill();
  });

  testWith("khronos")("a window can be named, presented to and replaced", () => {
    const gpu = openGpu({ loader, layers: [LAYER, "khronos"], display: true, present: true });
    const surface = gpu.surface();
    const { swapchain, present } = gpu.swapchain({ surface });
    gpu.name(swapchain, "chain");
    present();
    gpu.vk.vkDeviceWaitIdle();
    gpu.swapchain({ surface, oldSwapchain: swapchain }).present();
    gpu.vk.vkDeviceWaitIdle();
    expect(gpu).toHaveReportedNothing();
  });

  test("the loader finds its own surface behind a name", () => {
    const gpu = openGpu({ loader, layers: [LAYER], present: true, driver: { test: { record: true } } });
    const surface = gpu.surface();
    gpu.swapchain({ surface });
    gpu.name(surface, "window");
    const last = (command) => gpu.app.driver.calls(command).at(-1).params;
    expect(last("vkSetDebugUtilsObjectNameEXT").pNameInfo.objectHandle).toBe(
      last("vkCreateHeadlessSurfaceEXT").pSurface,
    );
  });

  testWith("vkcube", "khronos")("vkcube runs, and Khronos' layer below finds no fault", () => {
    const world = createWorld({ loader, layers: [LAYER, "khronos"], enableBy: "VK_INSTANCE_LAYERS", display: true });
    const { status, stdout, stderr } = world.run("vkcube", ["--c", "5"]);
    expect({ status, faults: (stdout + stderr).match(/Validation (Error|Warning).*/g) }).toEqual({
      status: 0,
      faults: null,
    });
    expect(world.records("device")).toMatchObject([{ layer: LAYER }]);
  });
});
