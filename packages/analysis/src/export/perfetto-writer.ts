import { BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import type { Fact } from "../timeline/facts";

/** The field numbers of the messages of Perfetto's `perfetto_trace.proto` that are written here. */
const TRACE = { packet: 1 };
const PACKET = { timestamp: 8, sequenceId: 10, trackEvent: 11, trackDescriptor: 60 };
const TRACK = { uuid: 1, name: 2, process: 3, thread: 4, parentUuid: 5, counter: 8 };
const PROCESS = { pid: 1, name: 6 };
const THREAD = { pid: 1, tid: 2 };
const COUNTER = { unit: 3 };
const EVENT = { annotation: 4, type: 9, trackUuid: 11, category: 22, name: 23, doubleValue: 44, flowId: 47 };
const ANNOTATION = { intValue: 4, doubleValue: 5, stringValue: 6, name: 10 };
const EVENT_TYPES = { begin: 1, end: 2, instant: 3, counter: 4 };
const UNITS = { ns: 1, count: 2 };
const SEQUENCE_ID = 1;

export interface TrackDescription {
  name: string;
  parent?: number;
  pid?: number;
  tid?: number;
  unit?: keyof typeof UNITS;
}

export interface EventDescription {
  name: string;
  category: string;
  facts: readonly Fact[];
  flows: readonly number[];
}

/** Writes the packets of a Perfetto trace. Its reader sorts events by time, and keeps the order of equal ones. */
export class PerfettoWriter {
  private readonly out = new BinaryWriter();
  private trackCount = 0;

  /** What was written since the last call. */
  take(): Uint8Array {
    return this.out.finish();
  }

  /** Declares a process if it has only a `pid`, a thread if a `tid` too, and a counter if a `unit`. Returns its ID. */
  track({ name, parent, pid, tid, unit }: TrackDescription): number {
    const uuid = ++this.trackCount;
    this.openPacket(PACKET.trackDescriptor);
    this.integer(TRACK.uuid, uuid);
    if (parent !== undefined) this.integer(TRACK.parentUuid, parent);
    if (pid === undefined) {
      this.text(TRACK.name, name);
    } else {
      this.open(tid === undefined ? TRACK.process : TRACK.thread);
      this.integer((tid === undefined ? PROCESS : THREAD).pid, pid);
      if (tid === undefined) this.text(PROCESS.name, name);
      else this.integer(THREAD.tid, tid);
      this.out.join();
    }
    if (unit) {
      this.open(TRACK.counter);
      this.integer(COUNTER.unit, UNITS[unit]);
      this.out.join();
    }
    this.out.join().join();
    return uuid;
  }

  begin(
    type: "begin" | "instant",
    track: number,
    atNs: number,
    { name, category, facts, flows }: EventDescription,
  ): void {
    this.openEvent(type, track, atNs);
    this.text(EVENT.name, name);
    this.text(EVENT.category, category);
    for (const [key, value] of facts) {
      this.open(EVENT.annotation);
      this.text(ANNOTATION.name, key);
      if (typeof value === "string") this.text(ANNOTATION.stringValue, value);
      else if (Number.isSafeInteger(value) && value >= 0) this.integer(ANNOTATION.intValue, value);
      else this.out.tag(ANNOTATION.doubleValue, WireType.Bit64).double(value);
      this.out.join();
    }
    for (const flow of flows) this.out.tag(EVENT.flowId, WireType.Bit64).fixed64(flow);
    this.out.join().join();
  }

  end(track: number, atNs: number): void {
    this.openEvent("end", track, atNs);
    this.out.join().join();
  }

  count(track: number, atNs: number, value: number): void {
    this.openEvent("counter", track, atNs);
    this.out.tag(EVENT.doubleValue, WireType.Bit64).double(value).join().join();
  }

  private openEvent(type: keyof typeof EVENT_TYPES, track: number, atNs: number): void {
    this.openPacket(PACKET.trackEvent, atNs);
    this.integer(EVENT.type, EVENT_TYPES[type]);
    this.integer(EVENT.trackUuid, track);
  }

  private openPacket(content: number, atNs?: number): void {
    this.open(TRACE.packet);
    if (atNs !== undefined) this.integer(PACKET.timestamp, Math.min(atNs, Number.MAX_SAFE_INTEGER));
    this.integer(PACKET.sequenceId, SEQUENCE_ID);
    this.open(content);
  }

  private open(field: number): void {
    this.out.tag(field, WireType.LengthDelimited).fork();
  }

  private integer(field: number, value: number): void {
    this.out.tag(field, WireType.Varint);
    if (value < 2 ** 32) this.out.uint32(value);
    else this.out.uint64(value);
  }

  private text(field: number, value: string): void {
    this.out.tag(field, WireType.LengthDelimited).string(value);
  }
}
