import type { Block, Call, Script } from "../worker/script";
import { Decoder } from "./decoder";
import { withCounts } from "./defaults";
import { Encoder } from "./encoder";
import type { CommandBinding, ParamField } from "./schema";
import { structBinding } from "./tables";
import type { Members } from "./values";

/** What a command returned, and its outputs by parameter name. */
export type Outcome = { result: unknown } & Record<string, unknown>;

type HandleListener = (type: string, handle: bigint) => void;

/** One call of a Vulkan command in a script. */
export class Invocation {
  private readonly encoder: Encoder;
  private readonly outputs = new Map<ParamField, Block>();

  constructor(
    private readonly script: Script,
    private readonly call: Call,
    private readonly command: CommandBinding,
    given: Members,
  ) {
    this.encoder = new Encoder(script);
    const values = withCounts(command.params, given, call.name);
    for (const param of command.params) this.pass(param, values);
  }

  get result(): number | bigint | boolean | undefined {
    const { result } = this.call;
    const low = Number(BigInt.asUintN(32, result));
    return { result: low | 0, void: undefined, bool: low !== 0, u32: low, u64: result }[this.command.returns];
  }

  /** After the script has run. */
  outcome(onHandle: HandleListener): Outcome {
    const decoder = new Decoder(this.script.blocks, this.encoder.chained, onHandle);
    const outcome: Outcome = { result: this.result };
    for (const [param, block] of this.outputs) {
      outcome[param.name] = decoder.pointee(block, param, outcome[param.length ?? ""] as number | undefined);
    }
    return outcome;
  }

  /** Before the script has run: a stand-in for each handle, and nothing for other outputs. */
  promisedOutcome(onHandle: HandleListener): Outcome {
    const outcome: Outcome = { result: undefined };
    for (const [{ name, kind, type = "", length }, block] of this.outputs) {
      if (kind !== "handle") continue;
      const handles = Array.from({ length: block.bytes.length / 8 }, (_, index) =>
        this.script.standIn({ block, offset: 8 * index }),
      );
      for (const handle of handles) onHandle(type, handle);
      outcome[name] = length ? handles : handles[0];
    }
    return outcome;
  }

  private pass(param: ParamField, values: Members): void {
    const { script, encoder, call } = this;
    const path = `${call.name}: ${param.name}`;
    const byValue = !param.depth && !param.dimensions;
    const place = byValue && (param.kind === "f32" || param.kind === "f64") ? call.nextFloat() : call.nextInteger();
    const value = values[param.name];
    const isAddress = value === null || typeof value === "bigint";

    if (param.output && !isAddress) {
      const block = encoder.pointee(param, value, path, this.capacity(param, values));
      script.link(place, block);
      this.outputs.set(param, block);
    } else if (param.dimensions && !isAddress) {
      // C passes an array as a pointer.
      script.link(place, encoder.pointee({ ...param, depth: 1 }, value, path, param.dimensions[0]));
    } else if (param.dimensions) {
      script.write64(place, (value as bigint | null) ?? 0n);
    } else {
      const isRequiredStruct = param.kind === "struct" && !param.optional && !param.length;
      encoder.field(place, param, value === undefined && isRequiredStruct ? {} : value, path);
    }
  }

  private capacity({ length }: ParamField, values: Members): number {
    if (!length) return 1;
    const [name = "", member] = length.split("->");
    const value = values[name];
    const holder = this.command.params.find((param) => param.name === name);
    // A bigint in a pointer is an address, which tells nothing of the count.
    if (!member) return holder?.depth && typeof value !== "number" ? 0 : Number(value ?? 0);
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return 1;
    return Number(withCounts(structBinding(holder?.type ?? "").members, value as Members, name)[member] ?? 0);
  }
}
