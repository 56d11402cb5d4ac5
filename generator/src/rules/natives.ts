// `declare function` in a rule file: a function that the layer's C++ defines.
import { ts } from "ts-morph";
import { numeric } from "./arithmetic";
import { at } from "./expressions";
import { flag, truthy } from "./logic";
import { callable, expectKind, joinTexts, RuleError, type Text, type Value } from "./value";
import { contentOf, type VulkanValues } from "./vulkan-values";

export interface Native {
  /** Its C++ declaration, without the semicolon. */
  declaration: string;
  value: Value;
}

/** `T | null` is `T`: a handle can be null anyway, and a struct is returned by pointer. */
function typeName(node: ts.TypeNode | undefined): string {
  if (!node) throw new RuleError("a declared function needs a type on each parameter, and on its result");
  return node.getText().replace(/\s*\|\s*null$/, "");
}

export function nativeFunction(values: VulkanValues, node: ts.FunctionDeclaration): Native {
  const name = node.name?.text ?? "";
  const parameters = node.parameters.map((each) => ({
    name: each.name.getText(),
    element: at(each, () => values.elementOf(typeName(each.type))),
  }));
  const result = typeName(node.type) === "void" ? null : values.elementOf(typeName(node.type));
  const resultType = result?.kind === "struct" ? `const ${result.cType}*` : (result?.cType ?? "void");
  const declared = parameters.map(
    ({ name, element }) => `${element.kind === "struct" ? `const ${element.cType}&` : element.cType} ${name}`,
  );

  const call = (args: Value[]): Value => {
    const passed = parameters.map(({ element }, index): string => {
      const value = args[index];
      if (element.kind === "struct") return contentOf(expectKind(value, "struct"));
      if (element.kind === "handle")
        return value?.kind === "null" ? `${element.cType}()` : expectKind(value, "handle").cpp;
      return element.kind === "bool" && value
        ? truthy(value).cpp
        : `static_cast<${element.cType}>(${numeric(value).cpp})`;
    });
    const cpp = `${name}(${["c", ...passed].join(", ")})`;
    const text: Text = [
      `${name}(`,
      ...joinTexts(
        args.map((each) => each.name),
        ", ",
      ),
      ")",
    ];
    if (!result) return { kind: "effect", name: text, lines: [`${cpp};`] };
    if (result.kind === "bool") return flag(cpp, text);
    if (result.kind !== "struct") return values.fromElement(result, cpp, text);
    return {
      kind: "struct",
      type: result.cType,
      pointer: cpp,
      nullable: true,
      separator: ".",
      context: null,
      name: text,
    };
  };
  return {
    declaration: `${resultType} ${name}(${["Context& c", ...declared].join(", ")})`,
    value: callable(name, call),
  };
}
