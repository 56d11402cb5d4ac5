import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { findEntity, modelToJson, type VulkanObject } from "@vkstrata/model";
import { describeWithReleases, loadRelease, RELEASES } from "./support/releases";

interface Difference {
  path: string[];
  reference: unknown;
  ours: unknown;
}

/** What an extension brings is a set. Every other list must keep the reference's order too. */
const UNORDERED = /^extensions\.\w+\.(structs|enumFields\.\w+|flagBits\.\w+)$/;

/** Finds each value of `reference` that `ours` does not hold. We may have more fields, but not more list items. */
function compare(reference: unknown, ours: unknown, path: string[], found: Difference[]) {
  if (Array.isArray(reference) && Array.isArray(ours) && typeof (reference[0] ?? "") === "string") {
    const text = (list: unknown[]) => String(UNORDERED.test(path.join(".")) ? list.toSorted() : list);
    if (text(reference) !== text(ours)) found.push({ path, reference, ours });
  } else if (reference && ours && typeof reference === "object") {
    if (Array.isArray(reference)) compare(reference.length, (ours as unknown[]).length, [...path, "length"], found);
    for (const [key, value] of Object.entries(reference)) {
      const label = Array.isArray(reference) ? (value.name ?? key) : key;
      compare(value, (ours as Record<string, unknown>)[key], [...path, label], found);
    }
  } else if (reference !== ours) {
    found.push({ path, reference, ours });
  }
}

describeWithReleases("the JSON of 1.4.359 against Khronos' Python model", () => {
  const differences: Difference[] = [];
  let vk: VulkanObject;
  const MISTAKES = {
    const: /^structs\.\w+\.members\.\w+\.const$/,
    negative: /^enums\.\w+\.fields\.\w+\.negative$/,
    unionsOfExtension: /^extensions\.\w+\.structs$/,
    extensionsOfUnion: /^structs\.\w+\.extensions$/,
  };
  const at = (pattern: RegExp) => differences.filter(({ path }) => pattern.test(path.join(".")));

  beforeAll(() => {
    vk = loadRelease("1.4.359");
    const reference = gunzipSync(readFileSync(join(RELEASES, "1.4.359/reference-model.json.gz"))).toString();
    compare(JSON.parse(reference), JSON.parse(modelToJson(vk, 0)), [], differences);
  });

  test("it holds every value, but for the reference's mistakes below", () => {
    const explained = Object.values(MISTAKES).flatMap(at);
    expect(differences.filter((difference) => !explained.includes(difference))).toEqual([]);
  });

  test('the reference calls a member const if its name holds "const", as constantID does', () => {
    expect(at(MISTAKES.const)).toHaveLength(13);
    for (const { path, reference } of at(MISTAKES.const)) {
      const member = vk.structs[path[1] ?? ""]?.members.find(({ name }) => name === path[3]);
      expect(reference).toBe(true);
      expect(member?.name).toContain("const");
      expect(member?.fullType).not.toContain("const");
    }
  });

  test('the reference calls a value negative only if dir="-" made it so, which misses VK_ERROR_DEVICE_LOST', () => {
    expect(at(MISTAKES.negative)).toHaveLength(19);
    for (const { path, reference } of at(MISTAKES.negative)) {
      const found = findEntity(vk, path[3] ?? "");
      expect(reference).toBe(false);
      expect(found?.kind === "enumField" && found.entity.value).toBeLessThan(0);
    }
  });

  test("the reference forgets the unions that an extension names", () => {
    expect([at(MISTAKES.unionsOfExtension).length, at(MISTAKES.extensionsOfUnion).length]).toEqual([11, 2]);
    for (const { reference, ours } of at(MISTAKES.unionsOfExtension)) {
      const structs = (ours as string[]).filter((name) => !vk.structs[name]?.union);
      expect(structs.sort()).toEqual((reference as string[]).toSorted());
    }
    for (const { path, reference, ours } of at(MISTAKES.extensionsOfUnion)) {
      expect(vk.structs[path[1] ?? ""]?.union).toBe(true);
      expect(ours).toEqual(expect.arrayContaining(reference as string[]));
    }
  });
});
