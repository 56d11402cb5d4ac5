import { formatDependency } from "./dependency";
import type { FoundEntity } from "./lookup";
import type { Command, Declaration, Definition, Entity, Extension, Format, Provider, VulkanObject } from "./types";

type Fact = [label: string, value: string | number | readonly string[] | null | undefined];

/** What an entity is, how C declares it, and what else the registry knows of it. */
interface Description {
  what: string;
  declaration?: string;
  facts: Fact[];
}

const WIDTH = 100;

/** An entity as text for people to read. Programs should use the model itself, or its JSON. */
export function describeEntity(found: FoundEntity): string {
  const name = found.kind === "validUsage" ? found.entity.vuid : found.entity.name;
  const { what, declaration, facts } = describe(found);
  const all = "availability" in found.entity ? [...facts, ...commonFacts(found.entity)] : facts;
  return `${[`${name}: ${what}`, declaration, table(all)].filter(Boolean).join("\n\n")}\n`;
}

/** How much of everything a release has. */
export function describeModel(vk: VulkanObject): string {
  const count = (collection: object | null | undefined): number | string =>
    collection ? Object.keys(collection).length : "not in this registry";
  const commands = Object.values(vk.commands);
  const aliases = commands.filter((command) => command.alias !== null).length;
  const facts: Fact[] = [
    ["versions", Object.keys(vk.versions)],
    ["extensions", count(vk.extensions)],
    ["commands", `${commands.length - aliases}, and ${aliases} aliases`],
    ["handles", count(vk.handles)],
    ["structs", count(vk.structs)],
    ["enums", count(vk.enums)],
    ["bitmasks", count(vk.bitmasks)],
    ["constants", count(vk.constants)],
    ["formats", count(vk.formats)],
    ["platforms", count(vk.platforms)],
    ["video structs", count(vk.videoStd?.structs)],
    ["valid-usage IDs", count(vk.validUsage)],
  ];
  return `Vulkan ${vk.headerVersionComplete}\n\n${table(facts)}\n`;
}

function describe({ kind, entity }: FoundEntity): Description {
  switch (kind) {
    case "version":
      return { what: `Vulkan ${entity.major}.${entity.minor}`, facts: providedFacts(entity) };
    case "extension":
      return describeExtension(entity);
    case "command":
      return describeCommand(entity);
    case "struct": {
      const keyword = entity.union ? "union" : "struct";
      return {
        what: entity.returnedOnly ? `${keyword}, filled by the implementation` : keyword,
        declaration: `${keyword} ${entity.name} {\n${declarations(entity.members, ";", ";")}\n};`,
        facts: [
          ["sType", entity.sType],
          ["extends", entity.extends],
          ["extended by", entity.extendedBy],
        ],
      };
    }
    case "handle":
      return {
        what: `${entity.dispatchable ? "dispatchable" : "non-dispatchable"} handle`,
        facts: [
          ["object type", entity.type],
          ["parent", entity.parent],
        ],
      };
    case "enum":
      return { what: "enum", declaration: values(entity.fields, String), facts: [] };
    case "bitmask":
      return {
        what: `the bits of a ${entity.bitWidth}-bit mask`,
        declaration: values(entity.flags, hexadecimal),
        facts: [["mask type", entity.flagName]],
      };
    case "flags":
      return { what: `${entity.bitWidth}-bit mask`, facts: [["bits", entity.bitmaskName ?? "none yet"]] };
    case "enumField":
      return { what: `value of ${entity.parent}`, facts: [["value", entity.value]] };
    case "flag":
      return { what: `flag of ${entity.parent}`, facts: [["value", hexadecimal(entity.value)]] };
    case "constant":
      return { what: `${entity.type} constant`, facts: [["value", `${entity.value}, written ${entity.valueStr}`]] };
    case "funcPointer":
      return { what: "function pointer", declaration: signature(`(*${entity.name})`, entity), facts: [] };
    case "baseType":
    case "define":
      return { what: kind === "define" ? "macro" : "base type", declaration: entity.cDeclaration.trim(), facts: [] };
    case "foreignType":
      return { what: "type from outside Vulkan", facts: [["header", entity.header]] };
    case "format":
      return describeFormat(entity);
    case "validUsage":
      return {
        what: `${entity.implicit ? "implicit" : "explicit"} valid usage of ${entity.entity}`,
        facts: [entity, ...entity.variants].flatMap(({ text, condition }): Fact[] => [
          ["when", condition],
          ["rule", text],
        ]),
      };
  }
}

function describeCommand(command: Command): Description {
  const levels = [command.primary ? "primary" : [], command.secondary ? "secondary" : []].flat();
  return {
    what: `${command.device ? "device" : "instance"} command`,
    declaration: signature(command.name, command),
    facts: [
      ["alias of", command.alias],
      ["tasks", command.tasks],
      ["queues", command.queues],
      ["command buffers", levels],
      ["render pass", command.renderPass === "NONE" ? null : command.renderPass.toLowerCase()],
      ["success", command.successCodes],
      ["errors", command.errorCodes],
      ["caller also locks", command.implicitExternSyncParams],
    ],
  };
}

function describeExtension(extension: Extension): Description {
  return {
    what: `${extension.provisional ? "provisional " : ""}${extension.device ? "device" : "instance"} extension`,
    facts: [
      ["number", extension.number],
      ["revision", extension.specVersionValue],
      ["depends on", extension.depends && formatDependency(extension.dependency)],
      ["platform", extension.platform],
      ["promoted to", extension.promotedTo],
      ["deprecated by", extension.deprecatedBy === "" ? "nothing that replaces it" : extension.deprecatedBy],
      ["obsoleted by", extension.obsoletedBy],
      ...providedFacts(extension),
    ],
  };
}

function describeFormat(format: Format): Description {
  return {
    what: "format",
    facts: [
      ["class", format.className],
      ["block size", `${format.blockSize} bytes`],
      ["block extent", format.blockExtent.join(" x ")],
      ["components", format.components.map(({ type, bits, numericFormat }) => `${type} ${bits} ${numericFormat}`)],
      ["planes", format.planes.map((plane) => plane.compatible)],
      ["compression", format.compressed],
      ["chroma", format.chroma],
      ["SPIR-V format", format.spirvImageFormat],
    ],
  };
}

function providedFacts(provider: Provider): Fact[] {
  return [
    ["commands", provider.commands],
    ["handles", provider.handles],
    ["structs", provider.structs],
    ["enums", [...provider.enums, ...provider.bitmasks]],
    ["values", [...Object.values(provider.enumFields), ...Object.values(provider.flagBits)].flat()],
  ];
}

function commonFacts(entity: Entity & Partial<Definition>): Fact[] {
  return [
    ["aliases", entity.aliases],
    ["provided by", formatDependency(entity.availability)],
    ["guarded by", entity.protect],
    ["superseded by", entity.legacy?.supersededBy],
    ["comment", entity.comment],
  ];
}

function signature(name: string, { returnType, params }: { returnType: string; params: Declaration[] }): string {
  return params.length === 0
    ? `${returnType} ${name}(void);`
    : `${returnType} ${name}(\n${declarations(params, ",", ");")}`;
}

function declarations(all: Declaration[], separator: string, end: string): string {
  return annotated(
    all.map((one, index) => [
      one.cDeclaration.trim().replace(/\s+/g, " ") + (index === all.length - 1 ? end : separator),
      [
        one.optional && "optional",
        one.pointer && one.length && `length ${one.length}`,
        one.externSync !== "NONE" && "externally synchronized",
      ]
        .filter(Boolean)
        .join(", "),
    ]),
  );
}

function values<Value>(all: (Entity & { value: Value })[], print: (value: Value) => string): string {
  return annotated(all.map(({ name, value, extensions }) => [`${name} = ${print(value)}`, extensions.join(", ")]));
}

/** Indented lines of C, with their comments in one column. */
function annotated(lines: [code: string, note: string][]): string {
  const width = Math.max(0, ...lines.map(([code, note]) => (note ? code.length : 0)));
  return lines.map(([code, note]) => (note ? `    ${code.padEnd(width)}  // ${note}` : `    ${code}`)).join("\n");
}

function hexadecimal(value: bigint): string {
  return `0x${value.toString(16)}`;
}

function table(facts: Fact[]): string {
  const rows = facts
    .map(
      ([label, value]) => [label, typeof value === "object" ? (value?.join(", ") ?? "") : String(value ?? "")] as const,
    )
    .filter(([, text]) => text !== "");
  const indent = Math.max(0, ...rows.map(([label]) => label.length)) + 2;
  const line = new RegExp(`\\S.{0,${WIDTH - indent - 1}}(?=\\s|$)|\\S+`, "g");
  return rows
    .map(([label, text]) => label.padEnd(indent) + (text.match(line) ?? []).join(`\n${" ".repeat(indent)}`))
    .join("\n");
}
