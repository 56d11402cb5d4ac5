import { join } from "node:path";
import { registryEmitters } from "@vkstrata/generator";
import { declarations } from "../src/emitters/declarations";
import {
  compile,
  generateInto,
  inputFor,
  NEWEST,
  RUNTIME_SOURCES,
  scratchFolder,
  testRelease,
} from "./support/releases";

const scratch = scratchFolder();

for (const release of ["installed", NEWEST]) {
  testRelease(release, "all output compiles", () => {
    const folder = join(scratch, release);
    const { written } = generateInto(folder, registryEmitters, inputFor(release));
    const sources = written.filter((path) => path.endsWith(".cpp")).map((path) => join(folder, path));
    expect(sources).toContain(join(folder, "vk/field_rules.cpp"));
    compile(["-fsyntax-only", `-I${folder}`, `-I${RUNTIME_SOURCES}`, ...sources]);
  });
}

for (const release of ["1.1.130", "1.2.198", "1.3.280"]) {
  testRelease(release, "the header compiles", () => {
    const folder = join(scratch, release);
    generateInto(folder, [declarations], inputFor(release));
    const source = `#include "vk/vulkan.h"\nstatic_assert(VK_HEADER_VERSION == ${release.split(".")[2]});`;
    compile(["-fsyntax-only", "-DVK_STRATA_PROTOTYPES", `-I${folder}`], source);
  });
}

test("a second run, from a model that was loaded anew, writes nothing", () => {
  const again = () => generateInto(join(scratch, "again"), registryEmitters, inputFor("installed"));
  const { written } = again();
  expect(again()).toEqual({ written: [], unchanged: written, removed: [] });
});
