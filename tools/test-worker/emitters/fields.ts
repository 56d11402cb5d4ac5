import { resolveAlias, type Declaration, type Struct, type VulkanObject } from "@vkstrata/model";
import type { Field, FieldKind, MemberField, StructBinding } from "../../../packages/testkit/src/bindings/schema";

const POINTER_SIZE = 8;

const NAMED_KINDS: Readonly<Record<string, FieldKind>> = {
  void: "void",
  char: "char",
  float: "f32",
  double: "f64",
  int: "i32",
  size_t: "size",
  VkBool32: "bool",
  ...Object.fromEntries([8, 16, 32, 64].map((bits) => [`int${bits}_t`, `i${bits}`])),
  ...Object.fromEntries([8, 16, 32, 64].map((bits) => [`uint${bits}_t`, `u${bits}`])),
  // The other types that window systems pass by value are as wide as a pointer.
  ...Object.fromEntries(
    ["DWORD", "xcb_window_t", "xcb_visualid_t", "zx_handle_t", "GgpStreamDescriptor"].map((name) => [name, "u32"]),
  ),
};

/** Foreign types that commands return through a pointer. A pointer to any other is opaque. */
const RETURNED_FOREIGN_TYPES = new Set(["HANDLE", "VkRemoteAddressNV"]);

const SIZES: Readonly<Partial<Record<FieldKind, number>>> = { void: 1, char: 1, bool: 4, size: 8, handle: 8 };

interface Layout extends StructBinding {
  alignment: number;
}

/** Works out what C would: kinds, sizes and offsets. */
export class FieldResolver {
  readonly structs: Readonly<Record<string, Struct>>;
  private readonly layouts = new Map<string, Layout>();

  constructor(private readonly vk: VulkanObject) {
    this.structs = { ...vk.videoStd?.structs, ...vk.structs };
  }

  field(declaration: Declaration): Field {
    const type = resolveAlias(this.vk, declaration.type);
    const [level] = declaration.pointerLevels;
    const kind = this.kindOf(type, level !== undefined);
    const field: Field = { name: declaration.name, kind, size: 0 };
    if (kind === "struct" || kind === "handle") field.type = type;
    field.size = kind === "struct" ? this.layout(type).size : (SIZES[kind] ?? Number(kind.slice(1)) / 8);
    if (declaration.optional) field.optional = true;
    if (declaration.stride) field.stride = declaration.stride;
    if (declaration.fixedSizeArray.length > 0)
      field.dimensions = declaration.fixedSizeArray.map((size) => this.number(size));
    if (level) {
      field.depth = declaration.pointerLevels.length;
      if (!level.const) field.writable = true;
      if (level.length) field.length = level.length;
    }
    return field;
  }

  layout(name: string): Layout {
    const known = this.layouts.get(name);
    if (known) return known;
    const struct = this.structs[name];
    if (!struct) throw new Error(`${name} is no struct.`);
    const layout: Layout = { size: 0, alignment: 1, members: [] };
    this.layouts.set(name, layout);
    let end = 0;
    for (const member of struct.members) {
      const field = this.field(member);
      const alignment = field.depth
        ? POINTER_SIZE
        : field.kind === "struct"
          ? this.layout(field.type ?? "").alignment
          : field.size;
      const offset = struct.union ? 0 : alignUp(end, alignment);
      const placed = placeBits({ ...field, offset }, member.bitFieldWidth, layout.members.at(-1));
      const count = (field.dimensions ?? []).reduce((product, size) => product * size, 1);
      end = Math.max(end, placed.offset + (field.depth ? POINTER_SIZE : field.size) * count);
      layout.alignment = Math.max(layout.alignment, alignment);
      layout.members.push(placed);
    }
    layout.size = alignUp(end, layout.alignment);
    // A struct that points to its own type did not know its size until now.
    for (const member of layout.members) if (member.type === name) member.size = layout.size;
    return layout;
  }

  private kindOf(type: string, behindPointer: boolean): FieldKind {
    const { vk } = this;
    const named = NAMED_KINDS[type];
    if (named) return named;
    if (this.structs[type]) return "struct";
    if (vk.handles[type]) return "handle";
    if (vk.enums[type] ?? vk.videoStd?.enums[type]) return "i32";
    const mask = vk.flags[type] ?? vk.bitmasks[type];
    if (mask) return mask.bitWidth === 64 ? "u64" : "u32";
    const base = vk.baseTypes[type]?.type;
    if (base && base !== "void") return this.kindOf(base, behindPointer);
    if (behindPointer) return RETURNED_FOREIGN_TYPES.has(type) ? "u64" : "void";
    // Without video.xml, what Vulkan takes by value from the codec headers is an enum.
    return type.startsWith("StdVideo") ? "i32" : "u64";
  }

  private number(text: string): number {
    const constant = this.vk.constants[resolveAlias(this.vk, text)] ?? this.vk.videoStd?.constants[text];
    return Number(constant?.value ?? text);
  }
}

/** A bit-field shares the word of the one before it, if it fits. */
function placeBits(field: MemberField, width: number | null, previous: MemberField | undefined): MemberField {
  if (width === null) return field;
  const shift = previous?.bits ? previous.bits.shift + previous.bits.width : 0;
  if (previous?.bits && shift + width <= 32) return { ...field, offset: previous.offset, bits: { shift, width } };
  return { ...field, bits: { shift: 0, width } };
}

function alignUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}
