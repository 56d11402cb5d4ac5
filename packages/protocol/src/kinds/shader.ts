import type { MessageSchema } from "../schema-language";

const sourceFile = {
  name: "SourceFile",
  doc: "A file that a shader was compiled from.",
  fields: {
    name: { number: 1, type: "string", doc: "Its name, as the compiler was given it." },
    text: { number: 2, type: "string", doc: "Its text as the module holds it, `#line` directives included, or empty." },
  },
} as const satisfies MessageSchema;

const sourceLine = {
  name: "SourceLine",
  doc: "A place in a shader's source.",
  fields: {
    file: { number: 1, type: "uint32", doc: "An index into the shader's `files`." },
    line: { number: 2, type: "uint32", doc: "Counted from 1. It is 0 without debug information." },
  },
} as const satisfies MessageSchema;

const shaderBlock = {
  name: "ShaderBlock",
  doc: "A run of instructions that is entered at its top and left at its bottom.",
  fields: {
    lines: { number: 1, type: sourceLine, shape: "repeated", doc: "The lines that it has code of." },
    branch: {
      number: 2,
      type: sourceLine,
      shape: "optional",
      doc: "Present if it ends in a choice of two ways, even if the line is 0.",
    },
  },
} as const satisfies MessageSchema;

export const shaderRecord = {
  name: "Shader",
  doc: "A shader whose blocks are counted. It is written once, before its `coverage` records.",
  fields: {
    hash: { number: 1, type: "handle", doc: "Identifies its code and entry point, in every run." },
    stage: { number: 2, type: "string", doc: "Such as vertex, fragment or compute." },
    entryPoint: { number: 3, type: "string", doc: "The function's name." },
    files: { number: 4, type: sourceFile, shape: "repeated", doc: "What its debug information names." },
    blocks: { number: 5, type: shaderBlock, shape: "repeated", doc: "The counted blocks." },
  },
} as const satisfies MessageSchema;

export const coverageRecord = {
  name: "Coverage",
  doc: "What a shader ran since its last such record. The records with one hash add up.",
  fields: {
    hash: { number: 1, type: "handle", doc: "That of its `shader` record." },
    counts: { number: 2, type: "uint64", shape: "repeated", doc: "For each block, how often it ran." },
    taken: {
      number: 3,
      type: "uint64",
      shape: "repeated",
      doc: "For each block, how often its branch took the first way; 0 if it has none.",
    },
  },
} as const satisfies MessageSchema;
