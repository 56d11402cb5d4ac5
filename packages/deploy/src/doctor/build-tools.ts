import { join } from "node:path";
import { checkToolchain, installHint, LIBRARY_HEADERS } from "@vkstrata/builder";
import { statOf } from "../files";
import { fromRefusal, listed, type Diagnosis } from "./diagnosis";
import { ask, hasProgram, type Machine } from "./machine";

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
  const chosen = env.CXX?.trim();
  const compilers = chosen ? [statOf(chosen) ? [chosen] : chosen.split(/\s+/)] : [["c++"], ["g++"], ["clang++"]];
  const headers = Object.keys(LIBRARY_HEADERS);
  const probe = [
    "#if __cplusplus < 202002L\n#error it does not know C++20\n#endif\nversion __VERSION__",
    ...headers.map((header) => `#if !__has_include(<${header}>)\nlacks "${header}"\n#endif`),
  ].join("\n");

  const compiler = compilers.find(([program = ""]) => hasProgram(program, env));
  if (compiler) {
    // The build's own commands split the flags as the shell does.
    const script = `exec "$@" ${env.CXXFLAGS?.trim() ?? ""} -std=c++20 -x c++ -E -P -`;
    const { status, text } = await ask(["/bin/sh", "-c", script, "sh", ...compiler], env, `${probe}\n`);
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
  const fix = installHint(headers.map((header) => LIBRARY_HEADERS[header] ?? header));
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
