import { readFileSync } from "node:fs";
import { Script, type Call } from "./script";
import type { Worker } from "./worker";

/** An integer or address, a C string, or memory that the callee may read and write. */
export type NativeArgument = number | bigint | string | null | ArrayBufferView;

const RTLD_NOW = 2;
const RTLD_DEFAULT = 0n;

/** Plain C in the worker: symbols, calls and memory. */
export class Native {
  private readonly libraries = new Map<string, bigint>();
  private readonly symbols = new Map<string, bigint>();

  constructor(private readonly worker: Worker) {}

  /** The address of an export, or 0. A library is loaded on first use, and stays. Without one, it searches the program and libc. */
  symbol(name: string, library?: string): bigint {
    const key = `${library}:${name}`;
    const address =
      this.symbols.get(key) ?? this.call(this.worker.dlsym, library ? this.load(library) : RTLD_DEFAULT, name);
    this.symbols.set(key, address);
    return address;
  }

  /** Calls an address or a libc function, and returns the whole result register. */
  call(target: bigint | string, ...args: NativeArgument[]): bigint {
    const script = new Script();
    const call = this.addCall(script, target, args);
    this.worker.run(script);
    return call.result;
  }

  read(address: bigint, size: number): Buffer {
    const bytes = Buffer.alloc(size);
    this.call("memcpy", bytes, address, size);
    return bytes;
  }

  readString(address: bigint): string {
    return this.read(address, Number(this.call("strlen", address))).toString();
  }

  write(address: bigint, data: ArrayBufferView): void {
    this.call("memcpy", address, data, data.byteLength);
  }

  /** The path of the file that is mapped at an address: which library a function is in. */
  libraryOf(address: bigint): string | undefined {
    return this.mappings().find(({ start, end }) => start <= address && address < end)?.path;
  }

  loadedLibraries(): string[] {
    return [...new Set(this.mappings().map(({ path }) => path))].filter((path) => /\.so(\.|$)/.test(path));
  }

  /** Resident memory, and what malloc has handed out. */
  memoryUse(): { residentBytes: number; heapBytes: number } {
    const heapBytes = Number(this.call("strataTestHeapBytes"));
    const resident = /^VmRSS:\s*(\d+) kB/m.exec(readFileSync(`/proc/${this.worker.pid}/status`, "utf8"));
    return { residentBytes: Number(resident?.[1]) * 1024, heapBytes };
  }

  /** @internal */
  addCall(script: Script, target: bigint | string, args: readonly NativeArgument[]): Call {
    const address = typeof target === "string" ? this.symbol(target) : target;
    if (address === 0n)
      throw new Error(target ? `The worker has no function ${target}.` : "The function's address is null.");
    const call = script.call(
      typeof target === "string" ? target : `the function at 0x${address.toString(16)}`,
      address,
    );
    for (const value of args) {
      const place = call.nextInteger();
      if (typeof value === "string") script.link(place, script.copyOf(Buffer.from(`${value}\0`), false));
      else if (ArrayBuffer.isView(value)) script.link(place, script.copyOf(value, true));
      else script.write64(place, BigInt(value ?? 0));
    }
    return call;
  }

  private load(library: string): bigint {
    const handle = this.libraries.get(library) ?? this.call("dlopen", library, RTLD_NOW);
    if (handle === 0n) {
      // Looking up a symbol clears the error, so the load is tried again after that.
      const dlerror = this.symbol("dlerror");
      this.symbol("strlen");
      this.symbol("memcpy");
      this.call("dlopen", library, RTLD_NOW);
      throw new Error(`The worker cannot load ${library}: ${this.readString(this.call(dlerror))}`);
    }
    this.libraries.set(library, handle);
    return handle;
  }

  private mappings(): { start: bigint; end: bigint; path: string }[] {
    const lines = readFileSync(`/proc/${this.worker.pid}/maps`, "utf8").matchAll(/^(\w+)-(\w+) [^/\n]*(\/.*)$/gm);
    return [...lines].map(([, start, end, path = ""]) => ({
      start: BigInt(`0x${start}`),
      end: BigInt(`0x${end}`),
      path,
    }));
  }
}
