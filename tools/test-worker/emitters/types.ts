import type { Emitter } from "@vkstrata/generator";
import {
  Project,
  StructureKind,
  type InterfaceDeclarationStructure,
  type StatementStructures,
  type TypeAliasDeclarationStructure,
} from "ts-morph";
import type { Bindings, CommandBinding, Field, ParamField } from "../../../packages/testkit/src/bindings/schema";
import { describeBindings } from "./bindings";

type Property = [name: string, type: string];

const RETURN_TYPES = { result: "number", void: "undefined", bool: "boolean", u32: "number", u64: "bigint" };

/** The types of the testkit's Vulkan calls. They follow the same tables as the marshalling does, and hold no code. */
export const typesEmitter: Emitter = {
  name: "test-types",
  emit({ vk }) {
    const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
    const file = project.createSourceFile("vulkan.ts", { statements: declarations(describeBindings(vk, "")) });
    return [
      {
        path: "vulkan.ts",
        text: `// Generated from vk.xml ${vk.headerVersionComplete}. Do not edit.\n${file.getFullText()}`,
      },
    ];
  },
};

function declarations({
  handles,
  structs,
  structAliases,
  commands,
  constants,
  features,
}: Bindings): StatementStructures[] {
  const names = Object.keys(structs);
  const spellings = [...names, ...Object.keys(structAliases)];
  return [
    {
      kind: StructureKind.ImportDeclaration,
      isTypeOnly: true,
      moduleSpecifier: "../bindings/values",
      namedImports: ["Chain", "Handle", "Int64", "Opaque", "OutputChain", "Pointer"],
    },
    ...Object.keys(handles).map((name) => alias(name, `Handle<"${name}">`)),
    ...Object.entries(structs).flatMap(([name, { members }]) => [
      shape(
        name,
        members.map((member) => [`${member.name}?`, inputType(member)]),
      ),
      shape(
        `${name}Output`,
        members.map((member) => [member.name, outputType(member)]),
      ),
    ]),
    ...Object.entries(structAliases).flatMap(([name, target]) => [
      alias(name, target),
      alias(`${name}Output`, `${target}Output`),
    ]),
    shape(
      "Structs",
      spellings.map((name) => [name, name]),
    ),
    shape(
      "StructOutputs",
      spellings.map((name) => [name, `${name}Output`]),
    ),
    shape(
      "Commands",
      Object.entries(commands).map(([name, command]) => [name, commandType(command)]),
    ),
    shape(
      "Constants",
      Object.entries(constants).map(([name, value]) => [name, typeof value === "string" ? "bigint" : "number"]),
    ),
    alias(
      "FeatureName",
      Object.keys(features)
        .map((name) => `"${name}"`)
        .join(" | "),
    ),
  ];
}

function commandType({ params, returns }: CommandBinding): string {
  const outputs = params.filter(({ output }) => output);
  const returned = outputs.filter(({ counter }) => !counter);
  const properties = (fields: ParamField[]): Property[] => fields.map((field) => [field.name, returnedType(field)]);
  const [only] = returned;
  return literal([
    [
      "params",
      literal(params.map((param) => [`${param.name}?`, param.counter ? "Pointer<number>" : inputType(param)])),
    ],
    [
      "returns",
      !only ? RETURN_TYPES[returns] : returned.length === 1 ? returnedType(only) : literal(properties(returned)),
    ],
    ["outcome", literal([["result", RETURN_TYPES[returns]], ...properties(outputs)])],
  ]);
}

function inputType(field: Field): string {
  const { name, kind, depth = 0, length, dimensions = [] } = field;
  if (name === "pNext") return "Chain";
  if (kind === "void") return depth > 1 && length ? "Pointer<readonly Opaque[]>" : "Opaque";
  const value = { char: "string", bool: "boolean | number", handle: `${field.type} | null`, struct: field.type };
  let type = value[kind as keyof typeof value] ?? (field.size === 8 && kind !== "f64" ? "Int64" : "number");
  const list = (element: string): string => `readonly (${element})[]`;
  if (depth > 1) type = `Pointer<${kind === "char" ? type : `${type} | ${list(type)}`}>`;
  if (depth > 0) type = `Pointer<${length ? list(type) : type}>`;
  return dimensions.slice(kind === "char" && depth === 0 ? 1 : 0).reduce(list, type);
}

function valueType({ kind, type }: Field): string {
  const types = {
    char: "string",
    bool: "boolean",
    handle: type,
    struct: `${type}Output`,
    u64: "bigint",
    i64: "bigint",
  };
  return types[kind as keyof typeof types] ?? "number";
}

function outputType(field: Field): string {
  if (field.name === "pNext") return "OutputChain";
  if (field.depth) return `${returnedType(field)} | bigint`;
  return valueType(field) + "[]".repeat(field.kind === "char" ? 0 : (field.dimensions?.length ?? 0));
}

/** Of what a pointer points to. */
function returnedType(field: Field): string {
  if ((field.depth ?? 0) > 1) return field.length ? "bigint[]" : "bigint";
  if (field.kind === "void") return "Buffer";
  return valueType(field) + (field.length && field.kind !== "char" ? "[]" : "");
}

function literal(properties: Property[]): string {
  return `{ ${properties.map(([name, type]) => `${name}: ${type};`).join(" ")} }`;
}

function alias(name: string, type: string): TypeAliasDeclarationStructure {
  return { kind: StructureKind.TypeAlias, isExported: true, name, type };
}

function shape(name: string, properties: Property[]): InterfaceDeclarationStructure {
  return {
    kind: StructureKind.Interface,
    isExported: true,
    name,
    properties: properties.map(([key, type]) => ({
      name: key.replace("?", ""),
      hasQuestionToken: key.endsWith("?"),
      type,
    })),
  };
}
