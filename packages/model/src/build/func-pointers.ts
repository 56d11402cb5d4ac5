import { C_DECLARATION, expandParam } from "../compact/declarations";
import type { FuncPointer } from "../types";
import type { TypeElement } from "../xml/registry-grammar";
import { fail } from "../xml/source";
import { readDeclaration, readReturnType } from "./declarations";

type Signature = Pick<FuncPointer, "returnType" | "params">;

const TYPEDEF = /^\s*typedef\s([^()]+)\(\s*VKAPI_PTR\s*\*\s*\w+\s*\)\s*\(([^()]*)\)\s*;\s*$/;

export function readSignature(type: TypeElement): Signature {
  const [proto] = type.children.proto;
  if (!proto) return readTypedef(type);
  return { returnType: readReturnType(proto), params: type.children.param.map(readDeclaration).map(expandParam) };
}

/** Older releases write the C typedef out, and mark only the types in it. */
function readTypedef(type: TypeElement): Signature {
  const [, result = "", params = ""] = TYPEDEF.exec(type.text) ?? fail(type, "this is not a function pointer typedef");
  const declarations = params.trim() === "void" ? [] : params.split(",");
  return {
    returnType: result.trim(),
    params: declarations.map((text) => {
      const bareType = /\b(?!const\b|struct\b)\w+/.exec(text)?.[0] ?? "";
      if (!C_DECLARATION.test(text)) fail(type, `"${text.trim()}" is not a C parameter`);
      return expandParam({ c: text, type: bareType, attributes: {}, comment: undefined, nameAlias: undefined });
    }),
  };
}
