import { createWorld, describeWith, FUTURE_COMMANDS, readCallLog, testWith, VK } from "@vkstrata/testkit";
import { open, openDevice } from "./helpers";

// Not the driver's doing: vulkaninfo enables extensions that are newer than the installed layer, and the installed
// vkcube signals a semaphore again before it knows that a present has finished with it.
const EXPECTED = /Extension \w+ is not supported by this layer|VUID-vkQueueSubmit-pSignalSemaphores-00067/;
const complaints = (output) =>
  output.split("\n").filter((line) => /Validation (Error|Warning)|^ERROR/.test(line) && !EXPECTED.test(line));

for (const loader of ["system", "chromium"] as const) {
  describeWith(...(loader === "chromium" ? ["chromium-loader"] : []))(`on the ${loader} loader`, () => {
    test("commands of a device follow the version in use and the enabled extensions", () => {
      const names = ["vkTrimCommandPool", "vkTrimCommandPoolKHR", "vkQueueSubmit2", "vkCmdSetCheckpointNV"];
      const offered = (gpu) => names.filter((name) => gpu.vk.procAddress(name) !== 0n);
      expect(offered(open({}, { loader }))).toEqual(["vkTrimCommandPool", "vkQueueSubmit2"]);
      expect(offered(open({}, { loader, apiVersion: "1.1" }))).toEqual(["vkTrimCommandPool"]);
      const extensions = ["VK_KHR_maintenance1", "VK_NV_device_diagnostic_checkpoints"];
      const old = openDevice({ apiVersion: "1.0" }, { loader, extensions });
      expect(offered(old)).toEqual(["vkTrimCommandPoolKHR", "vkCmdSetCheckpointNV"]);
    });

    // Chromium's loader is built without the trampolines for physical-device commands that it does not know.
    test.each(loader === "system" ? ["device", "physicalDevice"] : ["device"])(
      "a %s command newer than the registry arrives",
      (level) => {
        const gpu = open({ record: [FUTURE_COMMANDS[level]] }, { loader });
        const address = gpu.vk
          .with({ via: level === "device" ? "device" : "instance" })
          .procAddress(FUTURE_COMMANDS[level]);
        const echo = new BigUint64Array(1);
        gpu.app.native.call(address, gpu[level], 2n ** 60n + 1n, echo);
        expect(echo[0]).toBe(2n ** 60n + 1n);
        expect(gpu.app.driver.calls()).toMatchObject([{ command: FUTURE_COMMANDS[level], params: { value: echo[0] } }]);
      },
    );

    for (const preset of ["minimal", "default", "everything"] as const) {
      testWith(
        "vulkaninfo",
        "khronos",
        "display",
      )(`vulkaninfo under Khronos' layer accepts the preset ${preset}`, () => {
        const world = createWorld({ loader, driver: { test: { preset } }, layers: ["khronos"], display: true });
        const { status, stdout, stderr } = world.run("vulkaninfo", ["--show-formats"]);
        expect(stdout).toContain("vkstrata test device 0");
        expect(complaints(stdout + stderr)).toEqual([]);
        expect(status).toBe(0);
      });
    }

    const layer = loader === "system" ? "khronos" : "khronos-current";
    testWith(
      "vkcube",
      layer,
      "display",
    )("vkcube runs under Khronos' layer, and its calls are logged", () => {
      const callLog = createWorld().path("calls.jsonl");
      const test = { callLog, record: ["vkQueuePresentKHR"] };
      const world = createWorld({ loader, driver: { test }, layers: [layer], display: true });
      const { status, stdout, stderr } = world.run("vkcube", ["--c", "7"]);
      expect(complaints(stdout + stderr)).toEqual([]);
      expect(status).toBe(0);
      expect(readCallLog(callLog).map(({ params }) => params.pPresentInfo.pImageIndices[0])).toEqual([
        0, 1, 2, 0, 1, 2, 0,
      ]);
    });
  });
}

test("an instance command newer than the registry is offered to whoever asks the driver", () => {
  const gpu = open({ record: ["vkCreateInstance", FUTURE_COMMANDS.instance] });
  const { native, driver } = gpu.app;
  const instance = driver.calls("vkCreateInstance")[0].params.pInstance;
  const library = native.libraryOf(gpu.vk.procAddress("vkCmdDraw"));
  const address = native.call(native.symbol("vk_icdGetInstanceProcAddr", library), instance, FUTURE_COMMANDS.instance);
  const echo = new BigUint64Array(1);
  native.call(address, instance, 7, echo);
  expect(echo[0]).toBe(7n);
  expect(driver.calls(FUTURE_COMMANDS.instance)).toMatchObject([
    { params: { instance, value: 7n, pEcho: 7n }, result: VK.SUCCESS },
  ]);
});
