import type { CaptureRecord } from "@vkstrata/protocol";
import { MAX_KEPT_LABELS } from "../stages/bounds";
import { type Fact, FactSink, MAX_FACTS, tellFacts } from "../timeline/facts";
import type { Encoded } from "./byte-writer";
import { DELIMITED, type ProtobufWriter, putPrintable, putVarint, tagOf, VARINT } from "./protobuf-writer";
import { SharedParts } from "./shared-parts";

/** The field of Perfetto's `TrackEvent` that holds them, and those of its `DebugAnnotation`. */
const ANNOTATIONS = 4;
const ANNOTATION = { intValue: 4, doubleValue: 5, stringValue: 6, name: 10 };
const TAGS = {
  annotation: tagOf(ANNOTATIONS, DELIMITED),
  name: tagOf(ANNOTATION.name, DELIMITED),
  string: tagOf(ANNOTATION.stringValue, DELIMITED),
  integer: tagOf(ANNOTATION.intValue, VARINT),
};
/** A name and a value of this length together still leave each length one byte. */
const MAX_SHORT = 110;
const SEPARATOR = Buffer.from(" › ");
const SEPARATOR_WORD = SEPARATOR.readInt32LE(0);
/** The name fields of the two commonest annotations, as eight bytes each. */
const [LABELS_NAME, FRAME_NAME] = ["labels", "frame"].map((name) =>
  Buffer.from(String.fromCharCode(TAGS.name, name.length) + name.padEnd(6)).readDoubleLE(0),
) as [number, number];

/** Writes a slice's facts as the arguments of its event. Short ASCII ones, as most are, take a quicker way. */
export class Annotations extends FactSink {
  private readonly parts = new SharedParts<{ encoded: Encoded; count: number }>();

  constructor(private readonly out: ProtobufWriter) {
    super();
  }

  write(record: CaptureRecord | undefined, frame: number): void {
    this.count = 0;
    if (record) tellFacts(record, this);
    const { bytes, words, length } = this.out;
    if (frame > Number.MAX_SAFE_INTEGER) return this.takeAny("frame", frame);
    words.setFloat64(length + 2, FRAME_NAME, true);
    bytes[length + 9] = TAGS.integer;
    this.closeShort(putVarint(words, length + 10, frame));
  }

  /** A path seldom repeats, so it is written without making its text. */
  override addLabels(labels: readonly string[]): void {
    if (labels.length === 0) return;
    const { bytes, words, length } = this.out;
    const start = length + 12;
    let at = labels.length <= MAX_KEPT_LABELS && this.count < MAX_FACTS ? start : -1;
    for (let depth = 0; depth < labels.length && at >= 0; depth++) {
      const label = labels[depth] ?? "";
      if (depth > 0) {
        words.setInt32(at, SEPARATOR_WORD, true);
        bytes[at + 4] = 0x20;
        at += 5;
      }
      at = at - start + label.length <= MAX_SHORT ? putPrintable(bytes, at, label) : -1;
    }
    if (at <= start) return super.addLabels(labels);
    words.setFloat64(length + 2, LABELS_NAME, true);
    bytes[start - 2] = TAGS.string;
    bytes[start - 1] = at - start;
    this.closeShort(at);
    this.count++;
  }

  override addPart<Part extends object>(part: Part, tell: (part: Part, facts: FactSink) => void): void {
    const known = this.parts.get(part);
    if (known && this.count + known.count <= MAX_FACTS) {
      this.out.repeat(known.encoded);
      this.count += known.count;
    } else {
      this.addNewPart(part, tell);
    }
  }

  private addNewPart<Part extends object>(part: Part, tell: (part: Part, facts: FactSink) => void): void {
    const [start, countBefore] = [this.out.length, this.count];
    tell(part, this);
    if (this.count === MAX_FACTS) return;
    this.parts.keep(part, () => ({ encoded: this.out.encodedFrom(start), count: this.count - countBefore }));
  }

  protected take(name: string, value: Fact[1]): void {
    const { out } = this;
    out.reserve(0);
    const { bytes, words, length } = out;
    const isText = typeof value === "string";
    const isShort = isText ? name.length + value.length <= MAX_SHORT : name.length <= MAX_SHORT && isCount(value);
    const at = isShort ? putPrintable(bytes, length + 4, name) : -1;
    const end = at < 0 ? at : isText ? putPrintable(bytes, at + 2, value) : putVarint(words, at + 1, value);
    if (end < 0) return this.takeAny(name, value);
    bytes[length + 2] = TAGS.name;
    bytes[length + 3] = name.length;
    bytes[at] = isText ? TAGS.string : TAGS.integer;
    if (isText) bytes[at + 1] = value.length;
    this.closeShort(end);
  }

  /** Puts the tag and the length before an annotation that was written two bytes past the end. */
  private closeShort(end: number): void {
    const { out } = this;
    out.words.setUint16(out.length, TAGS.annotation | ((end - out.length - 2) << 8), true);
    out.length = end;
  }

  private takeAny(name: string, value: Fact[1]): void {
    const { out } = this;
    const annotation = out.open(ANNOTATIONS);
    out.string(ANNOTATION.name, name);
    if (typeof value === "string") out.string(ANNOTATION.stringValue, value);
    else if (isCount(value)) out.integer(ANNOTATION.intValue, value);
    else out.double(ANNOTATION.doubleValue, value);
    out.close(annotation, 1);
  }
}

function isCount(value: number): boolean {
  return value >= 0 && value <= Number.MAX_SAFE_INTEGER && Math.floor(value) === value;
}
