import { spawnSync } from "node:child_process";
import { buildPaths } from "@vkstrata/builder";
import { bindings } from "../src/bindings/tables";

test("the compiler agrees with every size, offset and parameter", () => {
  const { structs, commands } = bindings();
  const checks = Object.entries(structs).flatMap(([name, { size, members }]) => [
    `sizeof(${name}) == ${size}`,
    ...members.flatMap((member) => (member.bits ? [] : `offsetof(${name}, ${member.name}) == ${member.offset}`)),
  ]);
  for (const [name, { params }] of Object.entries(commands)) {
    const sizes = params.map(({ depth, dimensions, size }) => (depth || dimensions ? 8 : size));
    checks.push(`fits(PFN_${name}(), Sizes<${sizes.join(", ")}>())`);
  }
  const input = `
    #include <cstddef>
    #include "vk/vulkan.h"
    template <size_t...> struct Sizes {};
    template <typename R, typename... P, size_t... S>
    constexpr bool fits(R (*)(P...), Sizes<S...>) { return ((sizeof(P) == S && !__is_class(P)) && ...); }
    ${checks.map((check) => `static_assert(${check}, "${check}");`).join("\n")}`;
  const flags = ["-std=c++20", "-fsyntax-only", `-I${buildPaths().generated("runtime")}`, "-xc++", "-"];
  const { status, stderr } = spawnSync(process.env.CXX || "c++", flags, { input, encoding: "utf8" });
  expect({ status, errors: stderr.match(/error.*/g)?.slice(0, 20) }).toEqual({ status: 0 });
  expect(checks.length).toBeGreaterThan(4000);
});
