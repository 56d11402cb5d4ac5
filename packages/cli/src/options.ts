import { Argument, Option } from "commander";

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

export function projectsArgument(): Argument {
  return new Argument(
    "[projects...]",
    "names of our layers and tools, or folders of your layers (default: all of ours)",
  );
}

export function capturesArgument(): Argument {
  return new Argument("<captures...>", "capture files, or folders to search for them");
}

export function registryOption(byDefault = "$VKSTRATA_REGISTRY, else the Vulkan SDK's, else the system's"): Option {
  return new Option("--registry <dir>", `the folder of vk.xml (default: ${byDefault})`);
}

export function buildDirOption(): Option {
  return new Option(
    "--build-dir <dir>",
    "the build folder (default: $VKSTRATA_BUILD_DIR, else build/release in a checkout, else in ~/.cache/vkstrata)",
  );
}

export function layersOption(): Option {
  return new Option("--layers <a,b>", "names of our layers or folders of yours, from the program down to the driver")
    .argParser((list, earlier: string[] = []) => [...earlier, ...list.split(",").flatMap((name) => name.trim() || [])])
    .makeOptionMandatory();
}

export function setOption(): Option {
  return new Option(
    "--set <layer.key=value>",
    "a setting of one layer, or with strata.key of all; repeatable",
  ).argParser((assignment, earlier: string[] = []) => [...earlier, assignment]);
}

export function captureFolderOption(): Option {
  return new Option("--out <dir>", "the folder for captures (default: a new one under ./vkstrata-out)");
}
