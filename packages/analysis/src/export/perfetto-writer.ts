import type { Slice } from "../timeline/slice";
import type { Encoded } from "./byte-writer";
import { Annotations } from "./perfetto-annotations";
import { DELIMITED, ProtobufWriter, putVarint, tagOf, VARINT } from "./protobuf-writer";

/** The field numbers of the messages of Perfetto's `perfetto_trace.proto` that are written here. */
const TRACE = { packet: 1 };
const PACKET = { timestamp: 8, sequenceId: 10, trackEvent: 11, trackDescriptor: 60 };
const TRACK = { uuid: 1, name: 2, process: 3, thread: 4, parentUuid: 5, counter: 8 };
const PROCESS = { pid: 1, name: 6 };
const THREAD = { pid: 1, tid: 2 };
const COUNTER = { unit: 3 };
const EVENT = { type: 9, trackUuid: 11, category: 22, name: 23, doubleValue: 44, flowId: 47 };
const EVENT_TYPES = { begin: 1, end: 2, instant: 3, counter: 4 };
const UNITS = { ns: 1, count: 2 };
const SEQUENCE_ID = 1;
const MAX_KNOWN_NAMES = 4096;

/** The fixed bytes of every event, as little-endian words. */
const PACKET_TAG = tagOf(TRACE.packet, DELIMITED);
const TIMESTAMP_TAG = tagOf(PACKET.timestamp, VARINT);
const SEQUENCE_THEN_EVENT =
  tagOf(PACKET.sequenceId, VARINT) | (SEQUENCE_ID << 8) | (tagOf(PACKET.trackEvent, DELIMITED) << 16);
const TYPE_THEN_TRACK = tagOf(EVENT.type, VARINT) | (tagOf(EVENT.trackUuid, VARINT) << 16);

export interface TrackDescription {
  name: string;
  parent?: number;
  pid?: number;
  tid?: number;
  unit?: keyof typeof UNITS;
}

/** How many bytes are left free for the lengths of a packet and its event. A wrong guess only costs time. */
interface LengthBytes {
  packet: number;
  event: number;
}
const SHORT: LengthBytes = { packet: 1, event: 1 };

/** What the last slice of a name was like. */
interface Look {
  category: string;
  /** Its name and category fields. Many names, such as a frame's, come only once, so this waits for the second time. */
  encoded: Encoded | undefined;
  lengthBytes: LengthBytes;
}

/** Writes the packets of a Perfetto trace. Its reader sorts events by time, and keeps the order of equal ones. */
export class PerfettoWriter {
  readonly out = new ProtobufWriter();
  private readonly annotations = new Annotations(this.out);
  private readonly names = new Map<string, Look>();
  private trackCount = 0;
  /** Where the contents of the open packet and of its event start. */
  private packet = 0;
  private event = 0;

  /** Declares a process if it has only a `pid`, a thread if a `tid` too, and a counter if a `unit`. Returns its ID. */
  track({ name, parent, pid, tid, unit }: TrackDescription): number {
    const { out } = this;
    const uuid = ++this.trackCount;
    out.reserve(0);
    const packet = out.open(TRACE.packet);
    out.integer(PACKET.sequenceId, SEQUENCE_ID);
    const track = out.open(PACKET.trackDescriptor);
    out.integer(TRACK.uuid, uuid);
    if (parent !== undefined) out.integer(TRACK.parentUuid, parent);
    if (pid === undefined) {
      out.string(TRACK.name, name);
    } else {
      const owner = out.open(tid === undefined ? TRACK.process : TRACK.thread);
      out.integer((tid === undefined ? PROCESS : THREAD).pid, pid);
      if (tid === undefined) out.string(PROCESS.name, name);
      else out.integer(THREAD.tid, tid);
      out.close(owner, 1);
    }
    if (unit) {
      const counter = out.open(TRACK.counter);
      out.integer(COUNTER.unit, UNITS[unit]);
      out.close(counter, 1);
    }
    out.close(track, 1);
    out.close(packet, 1);
    return uuid;
  }

  /** `firstFlow` is added to the numbers of the slice's arrows. */
  begin(isInstant: boolean, track: number, atNs: number, slice: Slice, firstFlow: number): void {
    const look = this.names.get(slice.name);
    const lengthBytes = look?.lengthBytes ?? SHORT;
    this.openEvent(isInstant ? EVENT_TYPES.instant : EVENT_TYPES.begin, track, atNs, lengthBytes);
    if (look?.encoded && look.category === slice.category) this.out.repeat(look.encoded);
    else this.writeName(slice, look !== undefined);
    this.annotations.write(slice.record, slice.frame);
    if (slice.flows) this.writeFlows(slice.flows, firstFlow);
    this.closeEvent(lengthBytes);
    if (!look) return;
    lengthBytes.packet = this.out.length - this.packet < 0x80 ? 1 : 2;
    lengthBytes.event = this.out.length - this.event < 0x80 ? 1 : 2;
  }

  end(track: number, atNs: number): void {
    this.openEvent(EVENT_TYPES.end, track, atNs, SHORT);
    this.closeEvent(SHORT);
  }

  count(track: number, atNs: number, value: number): void {
    this.openEvent(EVENT_TYPES.counter, track, atNs, SHORT);
    this.out.double(EVENT.doubleValue, value);
    this.closeEvent(SHORT);
  }

  private writeName({ name, category }: Slice, isSeen: boolean): void {
    const { out, names } = this;
    const start = out.length;
    out.string(EVENT.name, name);
    out.string(EVENT.category, category);
    if (names.size === MAX_KNOWN_NAMES) names.clear();
    names.set(name, { category, encoded: isSeen ? out.encodedFrom(start) : undefined, lengthBytes: { ...SHORT } });
  }

  private writeFlows(flows: readonly number[], firstFlow: number): void {
    for (const flow of flows) {
      this.out.reserve(0);
      this.out.fixed64(EVENT.flowId, firstFlow + flow);
    }
  }

  private openEvent(type: number, track: number, atNs: number, lengthBytes: LengthBytes): void {
    const { out } = this;
    out.reserve(0);
    const { words, length } = out;
    const packet = (this.packet = length + 1 + lengthBytes.packet);
    words.setUint8(length, PACKET_TAG);
    words.setUint8(packet, TIMESTAMP_TAG);
    const at = putVarint(words, packet + 1, Math.min(atNs, Number.MAX_SAFE_INTEGER));
    words.setInt32(at, SEQUENCE_THEN_EVENT, true);
    const event = (this.event = at + 3 + lengthBytes.event);
    words.setInt32(event, TYPE_THEN_TRACK | (type << 8), true);
    out.length = putVarint(words, event + 3, track);
  }

  private closeEvent(lengthBytes: LengthBytes): void {
    this.out.close(this.event, lengthBytes.event);
    this.out.close(this.packet, lengthBytes.packet);
  }
}
