import type { App } from "../app/app";
import type { VkSurfaceKHR } from "../generated/vulkan";
import type { GpuBase } from "./base";
import { DEFAULT_EXTENT } from "./resources";

const XCB = "libxcb.so.1";
const INPUT_OUTPUT_WINDOW = 1;

const connections = new WeakMap<App, bigint>();

/** A world with a display presents to a window, and any other to a headless surface. */
export function presentExtensions(hasDisplay: boolean): string[] {
  return ["VK_KHR_surface", hasDisplay ? "VK_KHR_xcb_surface" : "VK_EXT_headless_surface", "VK_KHR_swapchain"];
}

export function makeSurface({ app, strict: vk }: GpuBase): VkSurfaceKHR {
  if (!app.world.options.display) return vk.vkCreateHeadlessSurfaceEXT();
  const { native } = app;
  const xcb = (name: string, ...args: (number | bigint)[]): bigint =>
    native.call(native.symbol(`xcb_${name}`, XCB), ...args);
  const connection = connections.get(app) ?? xcb("connect", 0, 0);
  connections.set(app, connection);
  if (BigInt.asUintN(32, xcb("connection_has_error", connection)) !== 0n)
    throw new Error("The worker cannot reach the display.");
  // The iterator comes back in two registers. The first points to the screen, which starts with its root window.
  const root = native.read(xcb("setup_roots_iterator", xcb("get_setup", connection)), 4).readUInt32LE();
  const window = Number(BigInt.asUintN(32, xcb("generate_id", connection)));
  const { width, height } = DEFAULT_EXTENT;
  xcb("create_window", connection, 0, window, root, 0, 0, width, height, 0, INPUT_OUTPUT_WINDOW, 0, 0, 0);
  xcb("map_window", connection, window);
  xcb("flush", connection);
  return vk.vkCreateXcbSurfaceKHR({ pCreateInfo: { connection, window } });
}
