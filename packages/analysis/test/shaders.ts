import type { RecordInput } from "@vkstrata/protocol";

export const PREAMBLE = "// OpModuleProcessed client vulkan100\n// OpModuleProcessed entry-point main\n#line 1\n";
export const LIGHT = `#version 450
layout(location = 0) out vec4 color;
void main() {
  if (gl_FragCoord.x < 8.0) {
    color = vec4(1);
  } else {
    color = vec4(0);
  }
}
`;

export const at = (...lines) => lines.map((line) => ({ file: 0, line }));

/** The blocks of `LIGHT`: the test, its two arms, and the end. */
export function shader(hash, fields = {}): RecordInput {
  return {
    kind: "shader",
    hash,
    stage: "fragment",
    entryPoint: "main",
    files: [{ name: "light.frag", text: PREAMBLE + LIGHT }],
    blocks: [{ lines: at(3, 4), branch: at(4)[0] }, { lines: at(5) }, { lines: at(7) }, { lines: at(9) }],
    ...fields,
  };
}

export const stripped = (hash) =>
  shader(hash, { stage: "compute", files: [], blocks: [{ branch: { line: 0 } }, {}, {}, {}] });

/** It went the first way and the second so many times. */
export function ran(hash, first, second): RecordInput {
  return { kind: "coverage", hash, counts: [first + second, first, second, first + second], taken: [first, 0, 0, 0] };
}
