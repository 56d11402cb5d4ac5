// A seeded sample of the generated cases, under Khronos' layer of the same release and under ours.
import { describeWith, validationPeer, type Message } from "@vkstrata/testkit";
import fc from "fast-check";
import { generateCases, type Case } from "./cases";
import { causeOf, implicitOf } from "./khronos-differences";
import { isOnLavapipe, LAVAPIPE_MAKERS } from "./lavapipe";
import { vk } from "./routes";
import { EVERYTHING, Theatre, type StageOptions } from "./stage";

const SAMPLE_SIZE = 600;

const isTheirs = ({ text }: Message): boolean => text.startsWith("Validation Error");

/** Ours lies below theirs, and keeps from the driver whatever they let through. */
function underKhronos(options: StageOptions, ...disabled: string[]): Theatre {
  const VK_LAYER_DISABLES = disabled.map((part) => `VK_VALIDATION_FEATURE_DISABLE_${part}_EXT`).join(":");
  const env = { VK_LAYER_DISABLES, VK_LAYER_DUPLICATE_MESSAGE_LIMIT: "0" };
  return new Theatre({ ...options, layers: ["khronos", "validation"], env, timeoutMs: 5000 });
}

function sample(): Case[] {
  const size = { minLength: SAMPLE_SIZE, maxLength: SAMPLE_SIZE };
  return fc.sample(fc.subarray(generateCases().cases, size), { seed: 4, numRuns: 1, unbiased: true })[0];
}

describeWith("khronos")("beside Khronos' layer", () => {
  const isComparable =
    vk.headerVersionComplete === "1.3.239" && vk.validUsage && !validationPeer() && !process.env.VKSTRATA_SKIP_PEER;

  (isComparable ? test : test.skip).each([
    ["lavapipe", { makers: LAVAPIPE_MAKERS }, 130],
    ["the test driver", { driver: EVERYTHING }, 220],
  ])(
    "on %s, every difference has a known cause (needs 1.3.239)",
    (driver, options, minAgreed) => {
      const cases = sample().filter((each) => isOnLavapipe(each) === (driver === "lavapipe"));
      const ours = new Theatre({ ...options, layers: ["validation"] });
      // The cases heed no explicit statement. Their core checks, which stumble over that, are on only where they are
      // needed, and alone, since an error of one part keeps the call from the next.
      const stateless = underKhronos(options, "UNIQUE_HANDLES", "CORE_CHECKS");
      const stateful = underKhronos(options, "UNIQUE_HANDLES", "API_PARAMETERS");
      const outcomes = cases.map((each) => {
        const theirs = each.setting ? stateful : stateless;
        const outcome = {
          each,
          ours: String(ours.idsOf(each, true)),
          theirs: theirs.idsOf(each, true, isTheirs),
          // Lavapipe would carry out a call that is valid only by the implicit statements.
          theirsIfValid: driver === "lavapipe" ? [] : theirs.idsOf(each, false, isTheirs),
        };
        const agree =
          outcome.ours === String(implicitOf(outcome.theirs)) && implicitOf(outcome.theirsIfValid).length === 0;
        return { ...outcome, cause: agree ? "none" : causeOf(outcome) };
      });
      for (const theatre of [ours, stateless, stateful]) theatre.close();

      expect(outcomes.filter((outcome) => outcome.ours !== outcome.each.expected)).toEqual([]);
      expect(outcomes.filter(({ cause }) => cause === undefined)).toEqual([]);
      expect(outcomes.filter(({ cause }) => cause === "none").length).toBeGreaterThanOrEqual(minAgreed);
    },
    300_000,
  );
});
