import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildPaths } from "@vkstrata/builder";
import { validationPeer } from "@vkstrata/testkit";
import { generateCases, type Case } from "./cases";
import { vk } from "./routes";
import { EVERYTHING, Theatre } from "./stage";

// Of the 4,677 of 1.3.239. A struct that only ever lies in a chain is known by its sType alone, so a wrong one there
// can only be reported as its host's `-pNext-pNext`. That puts 447 IDs beyond any layer's own naming.
const MIN_UNDER_OWN_ID = 3_930;
const MIN_CAUGHT = 4_300;

const testIfPossible = vk.validUsage && !validationPeer() ? test : test.skip;

/** For `vkstrata coverage`. */
function record(caught: Case[], without: Map<string, string>): void {
  const folder = join(buildPaths().root, "coverage");
  const coverage = {
    release: vk.headerVersionComplete,
    provoked: caught.filter(({ id, expected }) => id === expected).map(({ id }) => id),
    reportedAs: Object.fromEntries(
      caught.filter((each) => each.id !== each.expected).map((each) => [each.id, each.expected]),
    ),
    missing: Object.fromEntries(without),
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "implicit.json"), JSON.stringify(coverage, null, 1));
}

testIfPossible(
  "each implicit fault draws its ID alone, and the same call without it draws nothing (needs validusage.json)",
  () => {
    const { cases, without } = generateCases();
    const theatre = new Theatre({ driver: EVERYTHING, layers: ["validation"] });
    const failures: string[] = [];
    const validCalls = new Map<string, string>();
    const caught = cases.filter((each) => {
      const key = JSON.stringify([each.route, each.fill]);
      const valid = validCalls.get(key) ?? String(theatre.idsOf(each, false));
      validCalls.set(key, valid);
      const faulty = String(theatre.idsOf(each, true));
      if (valid !== "") failures.push(`${each.id}: the valid call drew ${valid}`);
      if (faulty !== each.expected) failures.push(`${each.id}: the fault drew ${faulty || "nothing"}`);
      return valid === "" && faulty === each.expected;
    });
    theatre.close();
    record(caught, without);

    expect(failures).toEqual([]);
    expect(caught.filter(({ id, expected }) => id === expected).length).toBeGreaterThanOrEqual(MIN_UNDER_OWN_ID);
    expect(caught.length).toBeGreaterThanOrEqual(MIN_CAUGHT);
  },
  300_000,
);
