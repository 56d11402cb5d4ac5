import { dependencyNames, entityNames, findEntity, type VulkanObject } from "@vkstrata/model";
import { describeWithReleases, loadRelease } from "./support/releases";

const models = new Map<string | undefined, VulkanObject>();

function modelOf(release: string | undefined) {
  if (!models.has(release)) models.set(release, loadRelease(release, true));
  return models.get(release) as VulkanObject;
}

function referencesOf(vk: VulkanObject) {
  const structs = Object.values({ ...vk.structs, ...vk.videoStd?.structs });
  const commands = Object.values(vk.commands);
  const values = [
    ...Object.values(vk.enums).flatMap(({ fields }) => fields),
    ...Object.values(vk.bitmasks).flatMap(({ flags }) => flags),
  ];
  const declarations = [...structs.flatMap(({ members }) => members), ...commands.flatMap(({ params }) => params)];
  const conditions = [...Object.values(vk.structs), ...commands, ...values].map(({ availability }) => availability);
  expect(conditions.filter((condition) => dependencyNames(condition).length === 0)).toEqual([]);
  return [
    ...[...conditions, ...Object.values(vk.extensions).map(({ dependency }) => dependency)].flatMap(dependencyNames),
    ...declarations.flatMap(({ type, fixedSizeArray }) => [type, ...fixedSizeArray]),
    ...structs.flatMap((struct) => [struct.sType, ...struct.extends, ...struct.extendedBy]),
    ...commands.flatMap((command) => [
      command.alias,
      ...command.queues,
      ...command.successCodes,
      ...command.errorCodes,
    ]),
    ...Object.values(vk.handles).flatMap(({ type, parent }) => [type, parent]),
    ...Object.values(vk.flags).map(({ bitmaskName }) => bitmaskName),
    ...entityNames(vk),
  ].filter((name): name is string => name !== null && !/^\d|::/.test(name));
}

function testRelease(release: string | undefined) {
  test("every name that it mentions can be found", () => {
    const vk = modelOf(release);
    const names = [...new Set(referencesOf(vk))];
    expect(names.length).toBeGreaterThan(2000);
    expect(names.filter((name) => !findEntity(vk, name))).toEqual([]);
  });

  test("what never changed in Vulkan reads the same", () => {
    const vk = modelOf(release);
    expect(vk.commands["vkCmdDraw"]).toMatchObject({
      queues: ["VK_QUEUE_GRAPHICS_BIT"],
      renderPass: "INSIDE",
      availability: "VK_VERSION_1_0",
    });
    expect(vk.commands["vkCmdDraw"]?.tasks).toEqual(vk.hasTasks ? ["action"] : []);
    expect(vk.commands["vkAllocateCommandBuffers"]?.params[2]?.length).toBe("pAllocateInfo->commandBufferCount");
    expect(vk.commands["vkTrimCommandPool"]).toMatchObject({
      version: "VK_VERSION_1_1",
      aliases: ["vkTrimCommandPoolKHR"],
    });
    expect(vk.handles["VkSwapchainKHR"]).toMatchObject({
      type: "VK_OBJECT_TYPE_SWAPCHAIN_KHR",
      parent: "VkDevice",
      device: true,
    });
    expect(vk.handles["VkDisplayModeKHR"]).toMatchObject({ parent: "VkDisplayKHR", instance: true });
    expect(vk.constants["VK_QUEUE_FAMILY_FOREIGN_EXT"]).toMatchObject({ type: "uint32_t", value: 2 ** 32 - 3 });
    expect(vk.funcPointers["PFN_vkFreeFunction"]?.params.map(({ cDeclaration }) => cDeclaration)).toEqual([
      "void* pUserData",
      "void* pMemory",
    ]);
    expect(vk.baseTypes["ANativeWindow"]?.cDeclaration).toBe("struct ANativeWindow;");
    expect(vk.foreignTypes["Display"]?.header).toBe("X11/Xlib.h");
    expect(vk.structs["VkXlibSurfaceCreateInfoKHR"]?.protect).toBe("VK_USE_PLATFORM_XLIB_KHR");
    expect(vk.defines["VK_MAKE_VERSION"]?.cDeclaration).toMatch(
      /#define VK_MAKE_VERSION\(major, minor, patch\) \\\n.*<< 22/,
    );
  });

  test("it has the extensions that the layers need", () => {
    const { extensions } = modelOf(release);
    expect(Object.keys(extensions)).toEqual(expect.arrayContaining([...SUPPLEMENTED, "VK_EXT_tooling_info"]));
  });
}

const SUPPLEMENTED = ["VK_EXT_frame_boundary", "VK_EXT_layer_settings"];

describe("the installed release", () => testRelease(undefined));

describeWithReleases("Khronos' releases", () => {
  describe.each([
    ["1.1.130", false],
    ["1.2.198", false],
    ["1.3.280", true],
    ["1.4.359", true],
  ])("%s", (release, isRecent) => {
    testRelease(release);

    test("it knows its number, and takes supplements only if it predates them", () => {
      const vk = modelOf(release);
      expect(vk).toMatchObject({ headerVersionComplete: release, hasTasks: isRecent });
      expect(vk.videoStd !== null).toBe(isRecent);
      const supplemented = Object.values(vk.extensions).filter(({ supplement }) => supplement);
      expect(supplemented.map(({ name }) => name)).toEqual(isRecent ? [] : SUPPLEMENTED);
    });
  });

  test.each(SUPPLEMENTED)("the supplement %s equals the real definition", (name) => {
    // Prose and bookkeeping are not supplemented, and 1.1.130 has no VkSubmitInfo2 to extend.
    const ignored = ["comment", "contact", "ratified", "supplement"];
    const facts = (vk: VulkanObject) => {
      const extension = vk.extensions[name];
      const { structs = [], enums = [], bitmasks = [], flags = [], enumFields = {} } = extension ?? {};
      const names = [...structs, ...enums, ...bitmasks, ...flags, ...Object.values(enumFields).flat()];
      return [extension, ...names.map((part) => findEntity(vk, part)?.entity)];
    };
    const plain = (entities: unknown) =>
      JSON.parse(
        JSON.stringify(entities, (key, value) => {
          if (key === "extends") return value.filter((base: string) => base !== "VkSubmitInfo2");
          return ignored.includes(key) ? undefined : typeof value === "bigint" ? String(value) : value;
        }),
      );
    const ours = facts(modelOf("1.1.130"));
    expect(ours.length).toBeGreaterThan(5);
    expect(ours).toMatchObject(ours.map(() => ({ supplement: true })));
    expect(plain(ours)).toEqual(plain(facts(modelOf("1.4.359"))));
  });

  test("a supplement extends whichever spelling of a struct the release has", () => {
    expect(modelOf("1.2.198").structs["VkSubmitInfo2KHR"]?.extendedBy).toContain("VkFrameBoundaryEXT");
  });

  test("supplements are off by default", () => {
    expect(loadRelease("1.1.130").extensions["VK_EXT_frame_boundary"]).toBeUndefined();
  });
});
