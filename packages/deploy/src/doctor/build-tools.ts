import { checkToolchain, installHint } from "@vkstrata/builder";
import { findRegistry, readText, UserError } from "@vkstrata/registry";
import { join } from "node:path";
import { statOf } from "../files";
import { listed, type Diagnosis } from "./diagnosis";
import { ask, type Machine } from "./machine";

/** The header that shows each library to be there, and its package on Debian. */
const HEADERS: Record<string, string> = {
  "fmt/format.h": "libfmt-dev",
  "nlohmann/json.hpp": "nlohmann-json3-dev",
  "protozero/varint.hpp": "libprotozero-dev",
  "xxhash.h": "libxxhash-dev",
  "spirv-tools/libspirv.h": "spirv-tools",
};
const OLDEST_CMAKE = "3.20";

export async function checkBuildTools(machine: Machine): Promise<Diagnosis[]> {
  const diagnoses = await Promise.all([checkCompiler(machine), checkCmake(machine)]);
  try {
    checkToolchain();
    return diagnoses.flat();
  } catch (error) {
    return [fromRefusal("build.tools-missing", error), ...diagnoses.flat()];
  }
}

/** One run of the preprocessor tells the language version and which headers there are, wherever the flags lead. */
async function checkCompiler({ env, root }: Machine): Promise<Diagnosis[]> {
  const words = (text = ""): string[] => text.split(/\s+/).filter(Boolean);
  const chosen = env.CXX?.trim();
  const compilers = chosen ? [statOf(chosen) ? [chosen] : words(chosen)] : [["c++"], ["g++"], ["clang++"]];
  const headers = Object.keys(HEADERS);
  const probe = [
    "#if __cplusplus < 202002L\n#error it does not know C++20\n#endif\nversion __VERSION__",
    ...headers.map((header) => `#if !__has_include(<${header}>)\nlacks "${header}"\n#endif`),
  ].join("\n");

  for (const compiler of compilers) {
    const command = [...compiler, ...words(env.CXXFLAGS), "-std=c++20", "-x", "c++", "-E", "-P", "-"];
    const { status, text } = await ask(command, env, `${probe}\n`);
    if (status === "absent") continue;
    const name = compiler.join(" ");
    if (status !== "succeeded") {
      const message = `${name} cannot compile C++20: ${listed([/^.*error.*$/m.exec(text)?.[0] ?? `it ${status}`])}`;
      return [
        {
          id: "build.compiler-unfit",
          severity: "error",
          message,
          fix: "Set CXX to a newer GCC or Clang, and check CXXFLAGS.",
        },
      ];
    }
    const message = `Compiler: ${name} ${/version "(.*)"/.exec(text)?.[1] ?? ""}`.trim();
    return [
      { id: "build.compiler", severity: "ok", message },
      ...lacking(headers.filter((header) => text.includes(`lacks "${header}"`))),
    ];
  }
  // So that one visit to the package manager is enough.
  const isInstalled = (header: string): boolean =>
    ["usr", "usr/local"].some((prefix) => statOf(join(root, prefix, "include", header)));
  return lacking(headers.filter((header) => !isInstalled(header)));
}

function lacking(headers: string[]): Diagnosis[] {
  if (headers.length === 0) return [];
  const fix = installHint(headers.map((header) => HEADERS[header] ?? header));
  return [{ id: "build.libraries-missing", severity: "error", message: `Building needs ${listed(headers)}.`, fix }];
}

async function checkCmake({ env }: Machine): Promise<Diagnosis[]> {
  const { status, text } = await ask(["cmake", "--version"], env);
  if (status === "absent") return [];
  const version = /cmake version (\d[\d.]*)/.exec(text)?.[1];
  if (version && version.localeCompare(OLDEST_CMAKE, "en", { numeric: true }) >= 0) {
    return [{ id: "build.cmake", severity: "ok", message: `CMake ${version}` }];
  }
  const message = version ? `CMake ${version} is too old.` : "cmake does not run.";
  return [
    { id: "build.cmake-unfit", severity: "error", message, fix: `Put CMake ${OLDEST_CMAKE} or later first on PATH.` },
  ];
}

export function checkRegistry(given?: string): Diagnosis[] {
  let registry;
  try {
    registry = findRegistry(given);
  } catch (error) {
    return [fromRefusal("registry.missing", error)];
  }
  const path = registry.vkXml;
  const text = readRegistry(path);
  // Parsing it would take longer than all other checks together.
  if (!text.includes("</registry>")) {
    const message = "vk.xml is unreadable, cut short, or not a Vulkan registry.";
    return [
      {
        id: "registry.damaged",
        severity: "error",
        message,
        fix: "Get it again, or name another with --registry.",
        path,
      },
    ];
  }
  const patch = /<name>VK_HEADER_VERSION<\/name> (\d+)/.exec(text)?.[1];
  const version = /VK_HEADER_VERSION_COMPLETE<\/name>.*?(\d+), (\d+), VK_HEADER_VERSION\)/
    .exec(text)
    ?.slice(1)
    .join(".");
  const message = version && patch ? `Registry of Vulkan ${version}.${patch}` : "Registry";
  const diagnoses: Diagnosis[] = [{ id: "registry.found", severity: "ok", message, path }];
  if (!registry.validUsage) {
    const message = "There is no validusage.json beside vk.xml, so rules cannot be checked against the specification.";
    diagnoses.push({
      id: "registry.no-valid-usage",
      severity: "warning",
      message,
      fix: "Copy it from the same release of Vulkan-Headers.",
    });
  }
  if (!registry.spirvGrammar) {
    const message = "The layers that read shaders need spirv.core.grammar.json.";
    diagnoses.push({ id: "registry.no-grammar", severity: "error", message, fix: installHint(["spirv-headers"]) });
  }
  return diagnoses;
}

function readRegistry(path: string): string {
  try {
    return readText(path);
  } catch {
    return "";
  }
}

/** The builder's own refusal, whose first sentence is the cause, and the rest the fix. */
function fromRefusal(id: string, error: unknown): Diagnosis {
  if (!(error instanceof UserError)) throw error;
  const [, message = error.message, fix] = /^(.*?\.)\s+([A-Z].*)$/s.exec(error.message) ?? [];
  return { id, severity: "error", message, fix };
}
