import { errata } from "@vkstrata/registry";
import { reflect } from "../src/reflection";
import { allOf, anyOf, negate } from "../src/reflection/expressions";
import { inputFor, NEWEST, testRelease } from "./support/releases";

type Model = ReturnType<typeof inputFor>["vk"];

function fieldOf(vk: Model, target: string) {
  const [owner, name] = target.split(".");
  return reflect(vk)
    .structs.get(owner!)!
    .fields.find((field) => field.name === name)!;
}

/** The pointers and handles for which vk.xml disclaims validity and no erratum speaks. */
function uncovered(vk: Model) {
  return [...reflect(vk).structs.values()].flatMap(({ name: owner, fields }) =>
    fields
      .filter(({ declaration: { name, noAutoValidity, pointer, type }, erratum }) => {
        return noAutoValidity && name !== "pNext" && (pointer || vk.handles[vk.aliases[type] ?? type]) && !erratum;
      })
      .map(({ name }) => `${owner}.${name}`),
  );
}

test("no member has two errata", () => {
  const targets = errata.map(({ target }) => target);
  expect(targets.filter((target, index) => targets.indexOf(target) !== index)).toEqual([]);
});

testRelease(NEWEST, "every noautovalidity pointer and handle has an erratum, and all that errata name exists", () => {
  const { vk } = inputFor(NEWEST);
  expect({ uncovered: uncovered(vk), missing: reflect(vk).missing }).toEqual({ uncovered: [], missing: [] });
});

testRelease(NEWEST, "what it reads through is no output in the installed release, which may lack a const", () => {
  const newest = reflect(inputFor(NEWEST).vk).structs;
  const outputs = [...reflect(inputFor("installed").vk).structs.values()].flatMap(({ name: owner, fields }) =>
    fields.filter(({ output }) => output).map(({ name }) => ({ owner, name })),
  );
  expect(outputs).toContainEqual({ owner: "VkPresentInfoKHR", name: "pResults" });
  const inputs = outputs.filter(({ owner, name }) =>
    newest.get(owner)?.fields.some((field) => field.name === name && field.declaration.const),
  );
  expect(inputs).toEqual([]);
});

test("a noautovalidity pointer that is newer than the errata is never read", () => {
  const { vk } = inputFor("installed");
  const struct = vk.structs.VkSubmitInfo!;
  const members = struct.members.map((member) => ({ ...member, noAutoValidity: member.name === "pCommandBuffers" }));
  const future = { ...vk, structs: { ...vk.structs, VkSubmitInfo: { ...struct, members } } };
  expect(uncovered(future)).toContain("VkSubmitInfo.pCommandBuffers");
  expect(fieldOf(future, "VkSubmitInfo.pCommandBuffers").isRead).toBe(false);
  expect(fieldOf(future, "VkSubmitInfo.pWaitSemaphores").isRead).toBe(true);
});

testRelease("1.2.198", "an erratum finds a name from before its promotion", () => {
  const { vk } = inputFor("1.2.198");
  expect(fieldOf(vk, "VkPipelineViewportStateCreateInfo.pViewports").isRead).toContain("VIEWPORT_WITH_COUNT_EXT");
  expect(fieldOf(vk, "VkPipelineRenderingCreateInfoKHR.pColorAttachmentFormats").isRead).toContain("needsFormats");
});

testRelease("1.1.130", "what the release lacks drops out of a condition", () => {
  const { vk } = inputFor("1.1.130");
  expect(reflect(vk).missing).toContain("VK_DYNAMIC_STATE_VIEWPORT_WITH_COUNT");
  expect(fieldOf(vk, "VkPipelineViewportStateCreateInfo.pViewports").isRead).toMatch(/== VK_DYNAMIC_STATE_VIEWPORT;/);
  expect(fieldOf(vk, "VkGraphicsPipelineCreateInfo.pStages").isRead).toBe(true);
  expect(fieldOf(vk, "VkPerformanceValueDataINTEL.valueString").element.kind).toBe("opaque");
});

describe("the installed release", () => {
  const { vk } = inputFor("installed");

  test.each([
    ["VkBufferCreateInfo.pNext", "chain", "opaque", undefined],
    ["VkBufferCreateInfo.usage", "value", "flags", undefined],
    ["VkImageViewCreateInfo.image", "value", "handle", undefined],
    ["VkApplicationInfo.pEngineName", "value", "string", undefined],
    ["VkAllocationCallbacks.pUserData", "value", "opaque", undefined],
    ["VkInstanceCreateInfo.pApplicationInfo", "pointer", "struct", undefined],
    ["VkInstanceCreateInfo.ppEnabledLayerNames", "array", "string", "s.enabledLayerCount"],
    ["VkShaderModuleCreateInfo.pCode", "array", "unsigned", "s.codeSize / 4"],
    ["VkSpecializationInfo.pData", "array", "byte", "s.dataSize"],
    ["VkTransformMatrixKHR.matrix", "inlineArray", "float", "3 * 4"],
    ["VkAccelerationStructureBuildGeometryInfoKHR.ppGeometries", "arrayOfPointers", "struct", "s.geometryCount"],
    ["vkCmdSetBlendConstants.blendConstants", "array", "float", "4"],
    ["vkCmdDrawMultiEXT.pVertexInfo", "stridedArray", "struct", "s.drawCount"],
    ["vkMapMemory.ppData", "pointer", "opaque", undefined],
    [
      "vkAllocateCommandBuffers.pCommandBuffers",
      "array",
      "handle",
      "s.pAllocateInfo ? s.pAllocateInfo->commandBufferCount : 0",
    ],
  ])("%s has the shape %s of %s", (target, ...expected) => {
    const { shape, element, length } = fieldOf(vk, target);
    expect([shape, element.kind, length?.expression]).toEqual(expected);
  });

  test("a condition is one C++ expression", () => {
    expect(fieldOf(vk, "VkBufferCreateInfo.pQueueFamilyIndices").isRead).toBe(
      "s.sharingMode == VK_SHARING_MODE_CONCURRENT",
    );
  });
});

test("expressions keep their meaning when they are combined", () => {
  expect(allOf([anyOf(["a", "b"]), true, negate("c == d")])).toBe("(a || b) && !(c == d)");
  expect(negate(allOf(["f(a || b)", "g(c)"]))).toBe("!(f(a || b) && g(c))");
  expect([allOf(["a", false]), anyOf(["a", true]), allOf([]), anyOf([])]).toEqual([false, true, true, false]);
});
