// Builds arguments with a handle in every place that can hold one. It works from the model alone, and not from the
// layer's tables, so that a place which those miss shows.
import { resolveAlias } from "@vkstrata/model";
import { VK } from "@vkstrata/testkit";
import { model } from "./support";

const ELEMENTS = 2;
const GARBAGE = 0xdead0000n;
const constant = (name) => VK[name.replace(/^VK_/, "")];
const typeOf = (member) => resolveAlias(model, member.type);
const membersOf = (name) => model.structs[name]?.members ?? model.commands[name]?.params ?? [];
const isWrapped = (type) => model.handles[resolveAlias(model, type)]?.dispatchable === false;
const holdsHandle = (member) => isWrapped(member.type) || member.objectType !== null;
const extensionsOf = (name) => model.structs[name]?.extendedBy ?? [];

/** Values without which the specification ignores a pointer to handles. Each round takes the next. */
const VARIANTS = {
  VkWriteDescriptorSet: [
    { descriptorType: VK.DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, pBufferInfo: GARBAGE, pTexelBufferView: GARBAGE },
    { descriptorType: VK.DESCRIPTOR_TYPE_UNIFORM_BUFFER, pImageInfo: GARBAGE, pTexelBufferView: GARBAGE },
    { descriptorType: VK.DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, pImageInfo: GARBAGE, pBufferInfo: GARBAGE },
  ],
  VkAccelerationStructureBuildGeometryInfoKHR: ["pGeometries", "ppGeometries"].map((unused) => ({
    type: VK.ACCELERATION_STRUCTURE_TYPE_BOTTOM_LEVEL_KHR,
    [unused]: null,
  })),
};

/** Every `Owner.member` that holds a handle and can be reached from the struct or command. */
export function placesIn(name, seen = new Set<string>()): string[] {
  if (seen.has(name)) return [];
  seen.add(name);
  return [
    ...membersOf(name).flatMap((member) =>
      holdsHandle(member) ? `${name}.${member.name}` : placesIn(typeOf(member), seen),
    ),
    ...extensionsOf(name).flatMap((extension) => placesIn(extension, seen)),
  ];
}

const leads = new Map<string, boolean>();
export function leadsToHandle(name) {
  if (!leads.has(name)) leads.set(name, placesIn(name).length > 0);
  return leads.get(name);
}

const isOutput = ({ pointerLevels, type }) =>
  pointerLevels.length > 0 && !pointerLevels[0].const && type !== "VkExportMetalObjectsInfoEXT";

export class Arguments {
  /** How many rounds it takes to pass through all variants and members of unions that were met. */
  rounds = 1;

  /** With `everywhere` off, only what is required is filled. */
  constructor(
    private readonly objectOf: (type: string) => bigint,
    private readonly round = 0,
    private readonly everywhere = true,
  ) {}

  of(name, path: string[] = []) {
    const members = membersOf(name);
    const values = {};
    for (const member of members) {
      if (member.name === "sType" || model.handles[typeOf(member)]?.dispatchable) continue;
      const value =
        member.name === "pNext" ? this.chain(name, path) : this.member(member, members, values, [...path, name]);
      if (value !== undefined) values[member.name] = value;
    }
    // Beside libraries, a pipeline's own stages count only if it says that it has all four parts.
    if (name === "VkGraphicsPipelineCreateInfo")
      values.pNext.push({ $type: "VkGraphicsPipelineLibraryCreateInfoEXT", flags: 0xf });
    return VARIANTS[name] ? { ...values, ...this.choose(VARIANTS[name]) } : values;
  }

  private choose(options) {
    this.rounds = Math.max(this.rounds, options.length);
    return options[this.round % options.length];
  }

  private chain(name, path) {
    const links = this.everywhere
      ? extensionsOf(name).filter((link) => leadsToHandle(link) && !path.includes(link))
      : [];
    return links.map(($type) => ({ $type, ...this.of($type, [...path, name]), pNext: undefined }));
  }

  private member(member, siblings, values, path) {
    const type = typeOf(member);
    const wanted = this.everywhere && (holdsHandle(member) || leadsToHandle(type));
    const counter = siblings.find(({ name, pointer }) => name === member.length && !pointer);
    if (isOutput(member)) return this.output(member, counter, values);
    if (member.objectType) {
      // The two enums of object types agree on this one.
      values[member.objectType] = VK.OBJECT_TYPE_SAMPLER;
      return this.objectOf("VkSampler");
    }
    if (member.selector) return this.union(member, values, path);
    if (model.structs[type]?.union && !member.pointer) return undefined;
    if (!wanted && (member.optional || (member.noAutoValidity && !counter))) return undefined;

    const one = () =>
      isWrapped(type)
        ? this.objectOf(type)
        : model.structs[type]?.union
          ? {}
          : model.structs[type] && this.of(type, path);
    if (member.pointerLevels.length === 0)
      return member.fixedSizeArray.length > 0 && !model.commands[path.at(-1)] ? undefined : one();
    if (member.nullTerminated && member.pointerLevels.length === 1) return "text";
    if (counter) values[counter.name] = ELEMENTS;
    if (!isWrapped(type) && !model.structs[type]) return new Uint8Array(256);
    const row = () => (member.pointerLevels.length > 1 ? [one(), one()] : one());
    if (member.length) return Array.from({ length: ELEMENTS }, row);
    // A bare bigint would be an address.
    return isWrapped(type) ? [row()] : row();
  }

  private output(member, counter, values) {
    if (counter) values[counter.name] ??= ELEMENTS;
    if (member.type === "VkPipelineBinaryHandlesInfoKHR") {
      return { pipelineBinaryCount: ELEMENTS, pPipelineBinaries: Array(ELEMENTS).fill(0n) };
    }
    return undefined;
  }

  private union(member, values, path) {
    const parts = membersOf(typeOf(member)).filter((part) => holdsHandle(part) || leadsToHandle(typeOf(part)));
    if (parts.length === 0) return undefined;
    const part = this.choose(parts);
    values[member.selector] = constant(part.selection[0]);
    return { [part.name]: this.member(part, [], {}, path) };
  }
}

/** Each handle in `ours`, with its place and with what `theirs` has there. */
export function* pairs(name, ours, theirs) {
  for (const member of membersOf(name)) {
    const [left, right] = [ours[member.name], theirs?.[member.name]].map((value) => [value ?? []].flat(2));
    const rows = Array.isArray(ours[member.name]?.[0]);
    for (const [index, value] of left.entries()) {
      if (value === GARBAGE) continue;
      // Of a row of pointers, the driver reads the first struct only.
      if (rows && index % 2 === 1) continue;
      const other = right[rows ? index / 2 : index];
      if (holdsHandle(member))
        yield { place: `${name}.${member.name}`, type: typeOf(member), ours: value, theirs: other };
      else if (typeof value === "object") yield* pairs(value.$type ?? typeOf(member), value, other);
    }
  }
}
