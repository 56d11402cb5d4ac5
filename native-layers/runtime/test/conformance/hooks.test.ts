import { openGpu, VK } from "@vkstrata/testkit";
import { recorded } from "./support";

const open = (actions, more = {}) =>
  openGpu({ layers: ["test-layer"], settings: { "test-layer.actions": actions }, ...more });

test("a command that is not hooked is the driver's own function", () => {
  const { vk, app } = open("record");
  const libraryOf = (command) => app.native.libraryOf(vk.procAddress(command));
  expect(libraryOf("vkCmdSetViewport")).toMatch(/libvulkan_lvp/);
  expect(libraryOf("vkCmdSetStencilReference")).toMatch(/strata_test_layer/);
});

test("a hook covers each name of its command, and the call goes down under the name that it came by", () => {
  const names = ["vkTrimCommandPool", "vkTrimCommandPoolKHR"];
  const driver = { test: { preset: "everything", record: names } };
  const gpu = open("record", { driver, extensions: ["VK_KHR_maintenance1"] });
  for (const name of names) gpu.vk.call(name, { commandPool: gpu.commandPool });
  expect(gpu.app.driver.calls().map(({ command }) => command)).toEqual(names);
  gpu.app.close();
  expect(recorded(gpu.world, "trim").map(({ command }) => command)).toEqual(names);
});

test("a hook on a group sees each result, and passes it on", () => {
  const gpu = open("record");
  const event = gpu.vk.vkCreateEvent();
  gpu.vk.vkSetEvent({ event });
  expect(gpu.vk.vkGetEventStatus({ event })).toBe(VK.EVENT_SET);
  gpu.app.close();
  expect(recorded(gpu.world, "event")).toEqual([
    { command: "vkSetEvent", result: VK.SUCCESS },
    { command: "vkGetEventStatus", result: VK.EVENT_SET },
  ]);
});

test.each([
  ["throw_before", "too early"],
  ["throw_after", "vkCreateFence has no command buffer"],
])("%s: the exception is told once, and each call goes down once", (action, reason) => {
  const gpu = open(action, { driver: { test: { record: ["vkCreateFence"] } } });
  gpu.app.driver.failCall({ command: "vkCreateFence", nth: 2, result: "VK_ERROR_OUT_OF_HOST_MEMORY" });
  const results = [1, 2, 3].map(() => gpu.vk.try.vkCreateFence().result);
  expect(results).toEqual([VK.SUCCESS, VK.ERROR_OUT_OF_HOST_MEMORY, VK.SUCCESS]);
  expect(gpu.app.driver.calls()).toHaveLength(3);
  expect(gpu.app.stderr).toBe(
    `vkstrata test-layer: its work in vkCreateFence failed with "${reason}"; the program carries on\n`,
  );
});

test("a device that fails to be created leaves nothing behind", () => {
  const gpu = open("record", { driver: "test" });
  gpu.app.driver.failCall({ command: "vkCreateDevice", result: "VK_ERROR_TOO_MANY_OBJECTS" });
  const pCreateInfo = { pQueueCreateInfos: [{ pQueuePriorities: [1] }] };
  expect(gpu.vk.try.vkCreateDevice({ pCreateInfo }).result).toBe(VK.ERROR_TOO_MANY_OBJECTS);
  expect(gpu.vk.try.vkCreateDevice({ pCreateInfo }).result).toBe(VK.SUCCESS);
  expect(gpu.world.records("device")).toHaveLength(2);
});
