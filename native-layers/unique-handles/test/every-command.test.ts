import { Arguments, leadsToHandle, pairs, placesIn } from "./arguments";
import { model, openRecorded } from "./support";

const commands = Object.values(model.commands).filter(
  ({ alias, name, params }) =>
    !alias && model.handles[params[0].type]?.dispatchable && !/ProcAddr|DeviceLayer/.test(name),
);
const withHandles = commands.filter(({ name }) => leadsToHandle(name));

/** Other tests have these. */
const SPECIAL = ["vkSubmitDebugUtilsMessageEXT", "vkBeginCommandBuffer", "vkGetDrmDisplayEXT"];
/** A loader that is not built for Windows does not know them, and hands the driver its own surface. */
const UNROUTED = /SurfacePresentModes2/;

const MAKERS = {
  VkSurfaceKHR: "vkCreateHeadlessSurfaceEXT",
  VkDisplayKHR: "vkGetPhysicalDeviceDisplayPropertiesKHR",
  VkPipelineBinaryKHR: "vkCreatePipelineBinariesKHR",
};

function openEverything() {
  const { vk } = openRecorded();
  const offered = [...vk.vkEnumerateInstanceExtensionProperties(), ...vk.vkEnumerateDeviceExtensionProperties()];
  const extensions = offered.map(({ extensionName }) => extensionName);
  return openRecorded(extensions.filter((name) => !/portability|direct_driver_loading/.test(name)));
}

test("the driver gets its own value in every place of every command, and returns none to the program", () => {
  const { gpu, vk, driver } = openEverything();
  // A loader cannot route the surfaces of a window system that it was built without.
  const isOffered = (name) =>
    vk.with(/^vkCreate\w*Surface/.test(name) ? { via: "export" } : {}).procAddress(name) !== 0n;
  const driversValue = new Map<bigint, bigint>();
  const covered = new Set<string>();
  const wrong: string[] = [];

  /** Returns the handles that the command gave. */
  function call(name, given) {
    if (/Callback|Messenger/.test(name) && given.pCreateInfo) {
      given.pCreateInfo = name.includes("Report") ? gpu.app.reportCallbackInfo() : gpu.app.messengerInfo();
    }
    driver.clearCalls();
    const outcome = vk.with({ readOnly: true }).call(name, given);
    const { params } = driver.calls(name).at(-1) ?? {};
    if (!params) wrong.push(`${name} did not arrive`);
    for (const { place, ours, theirs } of pairs(name, given, params)) {
      if (ours === 0n) continue;
      if (theirs === driversValue.get(ours)) covered.add(place);
      else wrong.push(`${name}: ${place} went down as ${theirs?.toString(16)}`);
    }
    const returned = [...pairs(name, outcome, params)].filter(({ ours }) => ours !== 0n && outcome.result >= 0);
    for (const { place, ours, theirs } of returned) {
      const isNew = !driversValue.has(ours) || (name.startsWith("vkGet") && driversValue.get(ours) === theirs);
      if (ours !== theirs && isNew) covered.add(place);
      else wrong.push(`${name}: ${place} came back as ${ours.toString(16)}`);
      driversValue.set(ours, theirs);
    }
    return returned;
  }

  function objectOf(type) {
    const makes = ({ name }) => /^vk(Create|Allocate|Acquire|Get)/.test(name) && isOffered(name);
    const maker =
      MAKERS[type] ??
      withHandles.find(
        (command) => command.params.at(-1).type === type && command.params.at(-1).pointer && makes(command),
      )?.name;
    const made = call(maker, new Arguments(objectOf, 0, false).of(maker)).find((each) => each.type === type);
    if (!made) throw new Error(`${maker} gave no ${type}`);
    return made.ours;
  }

  const tested = withHandles.filter(({ name }) => isOffered(name) && !SPECIAL.includes(name) && !UNROUTED.test(name));
  for (const { name } of tested) {
    for (let round = 0, rounds = 1; round < rounds; round++) {
      const builder = new Arguments(objectOf, round);
      const given = builder.of(name);
      // Some loaders put the first surface in the place of all.
      if (name === "vkCreateSharedSwapchainsKHR") given.pCreateInfos[1].surface = given.pCreateInfos[0].surface;
      call(name, given);
      rounds = Math.max(rounds, builder.rounds);
    }
  }
  gpu.app.kill();

  expect(wrong).toEqual([]);
  const places = new Set(tested.flatMap(({ name }) => placesIn(name)));
  expect([...places].filter((place) => !covered.has(place))).toEqual([]);
  // Only the surfaces of other platforms, and the few above, may go untested.
  expect(tested.length).toBeGreaterThan(0.9 * withHandles.length);
}, 120_000);

test("a command without handles is not hooked", () => {
  const { gpu, vk } = openEverything();
  const recording = commands.filter(({ name }) => name.startsWith("vkCmd") && vk.procAddress(name) !== 0n);
  const hooked = recording.filter(({ name }) =>
    gpu.app.native.libraryOf(vk.procAddress(name)).includes("unique_handles"),
  );
  expect(hooked.map(({ name }) => name)).toEqual(recording.map(({ name }) => name).filter(leadsToHandle));
  expect(hooked.length).toBeLessThan(recording.length);
});
