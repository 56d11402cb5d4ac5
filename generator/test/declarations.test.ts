import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { renderTemplate } from "@vkstrata/generator";
import { standIns } from "../src/c/stand-ins";
import { declarations } from "../src/emitters/declarations";
import { compile, generateInto, inputFor, run, scratchFolder } from "./support/releases";

const folder = scratchFolder();
const input = inputFor("installed", false);
const { vk } = input;
const khronosInclude = resolve(input.registry.directory, "../../../include");
const OURS = '#define VK_STRATA_PROTOTYPES\n#include "vk/vulkan.h"\n';

beforeAll(() => generateInto(folder, [declarations], input));

/** Khronos' headers of every platform. Only the types that they borrow from the systems are ours. */
function khronosHeaders() {
  const platforms = readdirSync(join(khronosInclude, "vulkan")).filter((name) =>
    /^vulkan_(?!core|sci)\w+\.h$/.test(name),
  );
  return [
    "#define VK_ENABLE_BETA_EXTENSIONS",
    "#include <vulkan/vulkan_core.h>",
    ...standIns(vk)
      .filter(({ name }) => !name.startsWith("StdVideo"))
      .map(({ name, definition }) => `typedef ${definition} ${name};`),
    ...platforms.map((name) => `#include <vulkan/${name}>`),
    "",
  ].join("\n");
}

/** Every name of the API that a header declares or defines, found without the model. */
function namesIn(header: string) {
  const text = compile(["-E", "-dD", "-P", `-I${folder}`, `-I${khronosInclude}`], header).replace(/".*"/g, "");
  return new Set(text.match(/\b(Vk|VK_|vk[A-Z]|PFN_vk|StdVideo|STD_VIDEO_)\w+/g));
}

function probe(header: string, name: string) {
  const structs = Object.values({ ...vk.structs, ...vk.videoStd?.structs });
  const members = structs.flatMap((struct) => struct.members.map((member) => ({ ...member, struct: struct.name })));
  const enums = Object.values({ ...vk.enums, ...vk.videoStd?.enums });
  const spellings = (entities: { name: string; aliases: string[] }[]) =>
    entities.flatMap((e) => [e.name, ...e.aliases]);
  const others = Object.values({ ...vk.bitmasks, ...vk.flags, ...vk.handles, ...vk.funcPointers });
  const source = renderTemplate(join(__dirname, "support/probe.cpp.hbs"), {
    types: [...spellings([...structs, ...enums, ...others]), ...Object.keys(vk.commands).map((c) => `PFN_${c}`)],
    members: members.filter(({ bitFieldWidth }) => !bitFieldWidth),
    bitFields: members.filter(({ bitFieldWidth }) => bitFieldWidth),
    values: [
      ...spellings(enums.flatMap(({ fields }) => fields)),
      ...spellings(Object.values(vk.bitmasks).flatMap(({ flags }) => flags)),
      ...spellings(Object.values({ ...vk.constants, ...vk.videoStd?.constants })),
      ...Object.values(vk.extensions).map(({ specVersion }) => specVersion),
      "VK_HEADER_VERSION_COMPLETE",
    ],
    texts: Object.values(vk.extensions).map(({ nameString }) => nameString),
  });
  compile([`-I${folder}`, `-I${khronosInclude}`, "-o", join(folder, name)], header + source);
  return run(join(folder, name), []).split("\n");
}

const describeBesideKhronos = existsSync(join(khronosInclude, "vulkan/vulkan_core.h")) ? describe : describe.skip;

describeBesideKhronos("beside Khronos' header (skipped if the registry was not installed with one)", () => {
  test("sizes, alignments, offsets, bit-fields, types, signatures and values are equal", () => {
    const theirs = probe(khronosHeaders(), "theirs");
    const ours = probe(OURS, "ours");
    expect(theirs.length).toBeGreaterThan(10_000);
    expect(theirs.filter((line, index) => line !== ours[index]).slice(0, 20)).toEqual([]);
    expect(ours).toHaveLength(theirs.length);
  });

  test("every name of theirs is declared", () => {
    const ours = namesIn(OURS);
    const theirs = [...namesIn(khronosHeaders())].filter((name) => !/_H_$|^VK_ENABLE_BETA_EXTENSIONS$/.test(name));
    expect(theirs.length).toBeGreaterThan(5000);
    expect(theirs.filter((name) => !ours.has(name))).toEqual([]);
  });
});

test("an enum holds any 32 bits, and prototypes come only on request", () => {
  // Only an enum with a fixed underlying type can be list-initialized from a number.
  const source = `#include "vk/vulkan.h"
    static_assert(VkFormat{-5} == -5 && VkQueueFlagBits{0xFFFFFFFFU} == 0xFFFFFFFFU);
    int vkCreateInstance;`;
  expect(() => compile(["-fsyntax-only", `-I${folder}`], source)).not.toThrow();
  expect(() => compile(["-fsyntax-only", `-I${folder}`, "-DVK_STRATA_PROTOTYPES"], source)).toThrow(/vkCreateInstance/);
});

const windowSystems = ["X11/Xlib.h", "xcb/xcb.h"].filter((header) => existsSync(join("/usr/include", header)));

(windowSystems.length > 0 ? test : test.skip)("stand-ins agree with the X headers (skipped without them)", () => {
  const includes = windowSystems.map((header) => `#include <${header}>\n`).join("");
  expect(() => compile(["-fsyntax-only", `-I${folder}`], includes + OURS)).not.toThrow();
});
