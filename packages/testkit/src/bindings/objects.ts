import { bindings } from "./tables";
import type { Members } from "./values";

/** What a dispatchable handle belongs to. */
export interface Owner {
  instance?: bigint;
  device?: bigint;
}

export interface LiveObject extends Owner {
  type: string;
  handle: bigint;
  pAllocator: unknown;
}

/** The handles that calls have returned: their types, their owners, and which ones are still to be destroyed. */
export class Objects {
  /** In the order of creation. */
  live: LiveObject[] = [];
  /** A recording has created objects. Their handles are not known, so `live` lacks them. */
  hasUntracked = false;
  /** For handles that no call returned, such as garbage. */
  latestOwner: Owner = {};
  private readonly types = new Map<bigint, string>();
  private readonly owners = new Map<bigint, Owner>();

  typeOf(handle: bigint): string | undefined {
    return this.types.get(handle);
  }

  ownerOf(handle: unknown): Owner | undefined {
    return this.owners.get(handle as bigint);
  }

  /** Notes a handle that a call on `parent` returned. */
  see(type: string, handle: bigint, parent: Owner): void {
    this.types.set(handle, type);
    if (!bindings().handles[type]?.dispatchable) return;
    const owner =
      type === "VkInstance" ? { instance: handle } : type === "VkDevice" ? { ...parent, device: handle } : parent;
    this.owners.set(handle, owner);
    if (owner !== parent) this.latestOwner = owner;
  }

  created(type: string, handle: bigint, parent: Owner, { pAllocator }: Members): void {
    if (bindings().handles[type]?.destroyer) this.live.push({ ...parent, type, handle, pAllocator });
  }

  /** What leaks with its device or instance cannot be destroyed any more. */
  destroyed(type: string, handle: unknown): void {
    const index = this.live.findLastIndex((object) => object.type === type && object.handle === handle);
    if (index >= 0) this.live.splice(index, 1);
    if (type === "VkDevice") this.live = this.live.filter(({ device }) => device !== handle);
    if (type === "VkInstance") this.live = this.live.filter(({ instance }) => instance !== handle);
  }
}
