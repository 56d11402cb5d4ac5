// Declares the cases of one area of rules. Each runs under our layer and, where it is installed, under Khronos'.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildPaths } from "@vkstrata/builder";
import { openGpu, testWith, type Gpu, type GpuOptions } from "@vkstrata/testkit";

export interface CaseOptions extends GpuOptions {
  /** Why Khronos' layer of the same release gives another verdict. The case then fails if it gives the same. */
  khronosDiffers?: string;
}

type Body = (gpu: Gpu) => void;
type Arguments = [Body] | [CaseOptions, Body];

const paths = buildPaths(process.env.VKSTRATA_LAYER_BUILD_DIR);
const { checked } = JSON.parse(readFileSync(join(paths.generated("validation"), "rules.json"), "utf8"));
const numberOf = (id: string) => id.slice(-5);

const takeErrors = (gpu: Gpu) => gpu.takeMessages().filter(({ severity }) => severity === "error");

/** The errors that a case draws. A maker whose call is refused ends the case, with its errors. */
function errorsOf(layer: string, options: GpuOptions, body: Body) {
  const gpu = openGpu({ ...options, layers: [layer] });
  try {
    body(gpu);
  } catch (error) {
    if (!String(error).includes("VK_ERROR_VALIDATION_FAILED")) throw error;
  }
  const errors = takeErrors(gpu);
  // What a broken call leaves behind is no part of the case, nor is what Khronos' layer makes of the teardown.
  if (errors.length > 0 || layer === "khronos") gpu.app.kill();
  return errors;
}

/** The same where Khronos' layer may let the call through. Null if that crashes, or the case cannot be set up. */
function errorsWhereItDiffers(options: GpuOptions, body: Body) {
  const gpu = openGpu({ ...options, layers: ["khronos"] });
  try {
    body(gpu);
    return takeErrors(gpu);
  } catch (error) {
    const errors = takeErrors(gpu);
    return String(error).includes("VK_ERROR_VALIDATION_FAILED") ? errors : null;
  } finally {
    gpu.app.kill();
  }
}

/**
 * `files` are those under rules/, without `.ts`, all of whose IDs these cases must provoke. Findings that only C++ makes
 * have no such file: give a name that starts with "src/".
 */
export function area(files: string[], defaults: CaseOptions = {}) {
  const isOwn = (id: string) => files.some((file) => checked[id]?.startsWith(`${file}.ts:`));
  const [declared, provoked] = [new Set<string>(), new Set<string>()];

  function declare(
    name: string,
    args: Arguments,
    ours: (errors) => void,
    agrees: (errors, wholly: boolean) => boolean,
  ) {
    const [{ khronosDiffers, ...options }, body] = [
      { ...defaults, ...(args.length === 2 && args[0]) },
      args.at(-1) as Body,
    ];
    const needs = options.driver === "swiftshader" ? ["swiftshader"] : [];
    if (options.loader === "chromium") needs.push("chromium-loader");
    testWith(...needs)(name, () => ours(errorsOf("validation", options, body)));
    if (process.env.VKSTRATA_SKIP_PEER) return;
    const title = khronosDiffers ? `not under Khronos' layer, as ${khronosDiffers}` : "under Khronos' layer";
    testWith("khronos", ...needs)(`${name}, ${title}`, () => {
      const errors = khronosDiffers ? errorsWhereItDiffers(options, body) : errorsOf("khronos", options, body);
      if (errors === null || (khronosDiffers ? !agrees(errors, true) : agrees(errors, false))) return;
      const found = errors.map(({ text }) => text).join("\n") || "no error";
      throw new Error(`Khronos' layer ${khronosDiffers ? "agrees after all" : "differs"}. It reports:\n${found}`);
    });
  }

  if (!files[0].startsWith("src/")) {
    test("every ID of these rules has a case", () => {
      const own = Object.keys(checked).filter(isOwn);
      expect(own.length).toBeGreaterThan(0);
      expect(own.filter((id) => !declared.has(id))).toEqual([]);
    });
  }

  afterAll(() => {
    // For `vkstrata coverage`.
    mkdirSync(join(paths.root, "coverage"), { recursive: true });
    const record = JSON.stringify({ provoked: [...provoked].sort() }, null, 1);
    writeFileSync(join(paths.root, "coverage", `${files[0].replaceAll("/", "-")}.json`), record);
  });

  return {
    /**
     * The case draws exactly these IDs of this area, and Khronos' layer at least one of their numbers. Other areas may
     * object to it too. The IDs may leave out "VUID-".
     */
    breaks(written: string | string[], ...args: Arguments) {
      const ids = [written].flat().map((id) => (/^(VUID|STRATA)-/.test(id) ? id : `VUID-${id}`));
      for (const id of ids) declared.add(id);
      declare(
        `breaks ${ids.join(", ")}`,
        args,
        (errors) => {
          const drawn = new Set<string>(
            errors.map(({ id }) => id).filter((id) => isOwn(id) || ids.includes(id) || !(id in checked)),
          );
          expect([...drawn].sort()).toEqual(ids.toSorted());
          for (const id of ids) provoked.add(id);
        },
        (errors, wholly) => {
          const isDrawn = (id: string) => errors.some((error) => numberOf(error.id) === numberOf(id));
          return wholly ? ids.every(isDrawn) : ids.some(isDrawn);
        },
      );
    },

    /** Neither layer finds an error. */
    allows(what: string, ...args: Arguments) {
      const none = (errors) => expect(errors.map(({ text }) => text)).toEqual([]);
      declare(`allows ${what}`, args, none, (errors) => errors.length === 0);
    },
  };
}
