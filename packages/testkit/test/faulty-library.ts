import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { createWorld, type App } from "@vkstrata/testkit";

/** Builds faulty_library.cpp before the tests of the file, and gives a way to its functions. */
export function useFaultyLibrary(...flags: string[]) {
  let path = "";
  beforeAll(() => {
    path = createWorld().path("libfaulty.so");
    const source = join(__dirname, "faulty_library.cpp");
    const { CXX, LDFLAGS = "" } = process.env;
    const linking = LDFLAGS.split(" ").filter(Boolean);
    execFileSync(CXX || "c++", ["-shared", "-fPIC", "-g1", ...flags, ...linking, "-o", path, source]);
  });
  return Object.assign((app: App, name: string) => app.native.symbol(name, path), { path: () => path });
}
