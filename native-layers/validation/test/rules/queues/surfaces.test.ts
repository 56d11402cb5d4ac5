// The surface of a query must be valid. The specification says so twice, and the implicit ID is the one that it has kept.
import { area } from "../area";
import { fake } from "../resources/support";

const { breaks, allows } = area(["src/parameters/surfaces"], { ...fake(), present: true });

const OF_LISTS = ["vkGetPhysicalDeviceSurfaceFormatsKHR", "vkGetPhysicalDeviceSurfacePresentModesKHR"];
const OTHERS = ["vkGetPhysicalDeviceSurfaceCapabilitiesKHR", "vkGetPhysicalDevicePresentRectanglesKHR"];
const SURFACELESS = { extensions: ["VK_GOOGLE_surfaceless_query"] };

const ask = (commands: string[], surfaceOf) => (gpu) => {
  const surface = surfaceOf(gpu);
  for (const command of commands) gpu.vk.call(command, { surface });
};
const none = () => 0n;
function destroyed(gpu) {
  const surface = gpu.surface();
  gpu.vk.vkDestroySurfaceKHR({ surface });
  return surface;
}
const invalid = (commands: string[]) => commands.map((command) => `${command}-surface-parameter`);

allows(
  "a live surface",
  ask([...OF_LISTS, ...OTHERS], (gpu) => gpu.surface()),
);
// The loader of release 1.3.239 crashes on this.
allows(
  "no surface for the lists, with the extension for that",
  { ...SURFACELESS, loader: "chromium" },
  ask(OF_LISTS, none),
);
breaks(invalid(OTHERS), SURFACELESS, ask(OTHERS, none));
breaks(invalid([...OF_LISTS, ...OTHERS]), ask([...OF_LISTS, ...OTHERS], destroyed));
