import { closeSync, fstatSync, openSync, readSync } from "node:fs";

/** What the headers of a library or program say. */
export interface Binary {
  system: "linux" | "windows";
  /** As in `process.arch`. */
  arch: string;
  /** The file ends before its headers say. */
  truncated: boolean;
  /** The dynamic linker that a program asks for. */
  interpreter?: string;
  /** The shared libraries that it names. Read from 64-bit ELF libraries only, as is `names`. */
  needed: string[];
  /** The dynamic symbols and symbol versions that it mentions. */
  names?: string[];
}

type Read = (offset: number, length: number) => Buffer;

const ELF_MACHINES: Record<number, string> = {
  3: "ia32",
  21: "ppc64",
  40: "arm",
  62: "x64",
  183: "arm64",
  243: "riscv64",
};
const PE_MACHINES: Record<number, string> = { 0x14c: "ia32", 0x8664: "x64", 0xaa64: "arm64" };
const [PT_LOAD, PT_DYNAMIC, PT_INTERP] = [1, 2, 3];
const [DT_NEEDED, DT_STRTAB, DT_STRSZ] = [1, 5, 10];

/** Nothing if the file is neither ELF nor PE. Only the headers are read. */
export function readBinary(path: string): Binary | undefined {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    const read: Read = (offset, length) => {
      const bytes = Buffer.alloc(Math.max(0, Math.min(length, size - offset)));
      if (bytes.length > 0) readSync(file, bytes, 0, bytes.length, offset);
      return bytes;
    };
    const head = read(0, 64);
    if (head.length < 64) return undefined;
    if (head.toString("latin1", 0, 4) === "\x7fELF") return readElf(head, read, size);
    return head.toString("latin1", 0, 2) === "MZ" ? readPe(read(head.readUInt32LE(60), 6)) : undefined;
  } finally {
    closeSync(file);
  }
}

export function platformOf({ system, arch }: Binary): string {
  return `${system}-${arch}`;
}

export const HOST_PLATFORM = `${process.platform === "win32" ? "windows" : process.platform}-${process.arch}`;

function readPe(header: Buffer): Binary | undefined {
  if (header.length < 6 || header.toString("latin1", 0, 4) !== "PE\0\0") return undefined;
  return { system: "windows", arch: PE_MACHINES[header.readUInt16LE(4)] ?? "unknown", truncated: false, needed: [] };
}

function readElf(head: Buffer, read: Read, size: number): Binary {
  const arch = ELF_MACHINES[head.readUInt16LE(18)] ?? "unknown";
  const binary: Binary = { system: "linux", arch, truncated: false, needed: [] };
  const is64BitLittleEndian = head[4] === 2 && head[5] === 1;
  if (!is64BitLittleEndian) return binary;

  const count = head.readUInt16LE(56);
  const segments = rows(read(word(head, 32), count * 56), 56).map((row) => ({
    type: row.readUInt32LE(0),
    offset: word(row, 8),
    address: word(row, 16),
    length: word(row, 32),
  }));
  if (segments.length < count || segments.some(({ offset, length }) => offset + length > size)) {
    return { ...binary, truncated: true };
  }
  const content = (type: number): Buffer => {
    const { offset = 0, length = 0 } = segments.find((segment) => segment.type === type) ?? {};
    return read(offset, length);
  };
  binary.interpreter = content(PT_INTERP).toString().split("\0")[0] || undefined;
  if (binary.interpreter) return binary;

  const dynamic = rows(content(PT_DYNAMIC), 16);
  const values = (tag: number): number[] => dynamic.filter((row) => word(row, 0) === tag).map((row) => word(row, 8));
  const [[table = -1], [tableSize = 0]] = [values(DT_STRTAB), values(DT_STRSZ)];
  const home = segments.find(
    ({ type, address, length }) => type === PT_LOAD && table >= address && table < address + length,
  );
  if (!home) return binary;
  const strings = read(table - home.address + home.offset, tableSize).toString("latin1");
  const needed = values(DT_NEEDED).map((start) => strings.slice(start, strings.indexOf("\0", start)));
  return { ...binary, needed, names: strings.split("\0") };
}

function word(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}

function rows(bytes: Buffer, width: number): Buffer[] {
  return Array.from({ length: Math.floor(bytes.length / width) }, (_, row) => bytes.subarray(row * width));
}
