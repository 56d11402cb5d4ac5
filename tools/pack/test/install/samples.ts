// What a user of the installed packages might write. `@ts-expect-error` fails where a type has decayed to `any`.

export const HOUSE_RULE = `import { must, on } from "@vkstrata/rules";

on("VkBufferCreateInfo", ({ size }) => {
  must("HOUSE-small-buffers", size <= 16n);
});
`;

export const MISTAKES = `import { defineLayer } from "@vkstrata/generator";
import { must, on } from "@vkstrata/rules";

// @ts-expect-error
defineLayer({ name: 1, description: "" });
// @ts-expect-error
on("VkBufferCreateInfo", ({ sise }) => must("HOUSE-typo", sise > 0n));
`;

export const USES_MODEL = `import { loadModel, UserError, type VulkanObject } from "@vkstrata/model";

const vk: VulkanObject = loadModel();
console.log(vk.structs["VkExtent2D"]?.members.map(({ name }) => name).join());
try {
  loadModel({ registry: "nowhere" });
  // @ts-expect-error
  loadModel({ registry: 1 });
} catch (error) {
  console.log(error instanceof UserError);
}
`;

export const usesAnalysis = (captures: string) => `import {
  findCaptures, formatSummary, summarize, type Summary, type CaptureRecord,
} from "@vkstrata/analysis";
import { formatCount } from "@vkstrata/analysis/wording";

// @ts-expect-error
const wrong: CaptureRecord = { kind: 1 };
void summarize(findCaptures(${JSON.stringify(captures)})).then((summary: Summary) => {
  console.log(formatCount(12345), formatSummary(summary));
});
`;

/** No skipLibCheck, and no `types`: the package must bring what its declarations need. */
export const STRICT_PROJECT = JSON.stringify({
  compilerOptions: { strict: true, module: "nodenext", target: "es2022", skipDefaultLibCheck: true },
});
