import type { StructOutputs, Structs } from "../generated/vulkan";

/** Any bigint will do for a handle, but one of another type needs `BigInt(handle)`. */
export type Handle<Type extends string> = bigint & { readonly handleType?: Type };

export type Int64 = number | bigint;

/** Besides a value, any pointer takes null, an address, or the bytes to point to. */
export type Pointer<Value> = Value | null | bigint | ArrayBufferView;

/** A struct that says what it is. */
export type TypedStruct = { [Name in keyof Structs]: { $type: Name } & Structs[Name] }[keyof Structs];

/** What a `void*` takes. */
export type Opaque = Pointer<TypedStruct | readonly string[]>;

/** A struct that the registry need not know: its type, then what follows `pNext`. */
export interface RawStruct {
  $type: "raw";
  sType: number;
  bytes?: ArrayBufferView;
}

export type Link = TypedStruct | RawStruct | bigint;

/** Linked in order. A struct that is listed again closes a cycle, and an address ends the chain with that pointer. */
export type Chain = Pointer<readonly Link[]>;

export type OutputChain = { $type: string }[];

/** The struct of one type in a returned chain. */
export function findChained<Name extends keyof StructOutputs>(
  output: { pNext: OutputChain },
  type: Name,
): StructOutputs[Name] {
  const found = output.pNext.find(({ $type }) => $type === type);
  if (!found) throw new Error(`The chain has no ${type}. Ask for it with pNext: [{ $type: "${type}" }].`);
  return found as unknown as StructOutputs[Name];
}

export type Members = Readonly<Record<string, unknown>>;

export function bytesOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}
