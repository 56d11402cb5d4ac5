import { openGpu, VK } from "@vkstrata/testkit";

export const KNOWS_1_4 = "STRUCTURE_TYPE_BIND_DESCRIPTOR_SETS_INFO" in VK;

/** Above Khronos' layer, any error of which fails the test. */
export const onLavapipe = (settings, options = {}) => openGpu({ layers: ["support", "khronos"], settings, ...options });

/** Records all that reaches the driver. */
export const onTestDriver = (settings, { device = {}, ...options } = {}) =>
  openGpu({ layers: ["support"], settings, driver: { test: { record: true, devices: [device] } }, ...options });

/** The parameters of each call. */
export const sent = (gpu, command) => gpu.app.driver.calls(command).map(({ params }) => params);

export const chained = (struct, type) => (struct.pNext ?? []).filter(({ $type }) => $type === type);

export const timesSaid = (gpu, text) => gpu.app.stderr.split(text).length - 1;
