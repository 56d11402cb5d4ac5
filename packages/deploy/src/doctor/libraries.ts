import { readFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { shellWord, splitList } from "@vkstrata/launcher";
import { HOST_PLATFORM, platformOf, readBinary, type Binary } from "../binary";
import { statOf } from "../files";
import { listed, type Fault } from "./diagnosis";
import { ask, type Machine } from "./machine";

export const OTHER_WORD_SIZE = "32-bit";

const LIBRARY_FOLDERS = ["lib64", "usr/lib64", "lib", "usr/lib"];
const LINKER = inspect(process.execPath)?.interpreter;

/** Finds libraries as the dynamic linker does, and says why one would not load. None of their code is run. */
export class Libraries {
  private readonly cached: string[];
  private readonly traces = new Map<string, Promise<Fault | undefined>>();

  constructor(private readonly machine: Machine) {
    const cache = join(machine.root, "etc/ld.so.cache");
    // The paths in it are plain C strings.
    this.cached = statOf(cache)
      ? readFileSync(cache, "latin1")
          .split("\0")
          .filter((text) => text.startsWith("/"))
      : [];
  }

  /** One for this architecture if there is any. */
  find(name: string): string | undefined {
    const { env, cwd, root } = this.machine;
    const candidates = [
      ...splitList(env.LD_LIBRARY_PATH).map((folder) => resolve(cwd, folder, name)),
      ...this.cached.filter((path) => basename(path) === name),
      ...LIBRARY_FOLDERS.map((folder) => join(root, folder, name)),
    ].filter((path) => statOf(path)?.isFile());
    const isForeign = (binary?: Binary): boolean => binary !== undefined && platformOf(binary) !== HOST_PLATFORM;
    return candidates.find((path) => !isForeign(inspect(path))) ?? candidates[0];
  }

  /** Where a manifest's `library_path` leads. It is not normalized, since `..` may follow a link. */
  locate(manifest: string, given: string): string | undefined {
    if (!given.includes("/")) return this.find(given);
    return isAbsolute(given) ? given : `${dirname(manifest)}/${given}`;
  }

  /** The library must name one of the `entryPoints`. */
  async check(manifest: string, given: string, entryPoints: string[]): Promise<Fault | undefined> {
    // Only the dynamic linker of the program knows what $LIB and its like stand for.
    if (/\$\{?(LIB|PLATFORM|ORIGIN)/.test(given)) return undefined;
    const path = this.locate(manifest, given);
    if (path && statOf(path)?.isFile()) return this.checkFile(path, entryPoints);
    return { kind: "library-missing", ...explainAbsence(manifest, given, path) };
  }

  async checkFile(path: string, entryPoints: string[]): Promise<Fault | undefined> {
    const binary = inspect(path);
    if (!binary || binary.truncated) {
      const message = `${path} is ${binary ? "cut short" : "not a library that can be read"}.`;
      return { kind: "library-damaged", message, fix: "Build, copy or install it again." };
    }
    if (platformOf(binary) !== HOST_PLATFORM) {
      const isSibling = ["linux-ia32 linux-x64", "linux-arm linux-arm64"].includes(
        `${platformOf(binary)} ${HOST_PLATFORM}`,
      );
      const message = `${path} is built for ${platformOf(binary)}, and this is ${HOST_PLATFORM}.`;
      return { kind: isSibling ? OTHER_WORD_SIZE : "architecture", message, fix: `Use a build for ${HOST_PLATFORM}.` };
    }
    // A linker may store a name as the tail of a longer one.
    if (binary.names && !binary.names.some((name) => entryPoints.some((entry) => name.endsWith(entry)))) {
      const fix = "Check library_path. If the library is yours, export that function with C linkage.";
      return { kind: "entry-point", message: `${path} does not export ${entryPoints[0]}.`, fix };
    }
    const sanitizer = binary.needed.find((name) => /^lib[at]san\./.test(name));
    if (sanitizer && !/lib[at]san\./.test(this.machine.env.LD_PRELOAD ?? "")) {
      const fix = `Use a plain build, or start the program with LD_PRELOAD=${sanitizer}`;
      return { kind: "sanitizer", message: `${path} is a sanitizer build, which a plain program cannot load.`, fix };
    }
    const trace = this.traces.get(path) ?? this.trace(path);
    this.traces.set(path, trace);
    return trace;
  }

  /** In this mode, glibc's linker resolves every library and symbol, reports, and stops. */
  private async trace(path: string): Promise<Fault | undefined> {
    if (!LINKER || LINKER.includes("musl")) return undefined;
    const { LD_LIBRARY_PATH } = this.machine.env;
    const env = { LD_LIBRARY_PATH, LD_TRACE_LOADED_OBJECTS: "1", LD_BIND_NOW: "1", LD_WARN: "1" };
    const { status, text } = await ask([LINKER, path], env);
    const all = (pattern: RegExp): string[] => [...new Set([...text.matchAll(pattern)].map(([, name = ""]) => name))];

    const missing = all(/^\s*(\S+) => not found/gm);
    if (missing.length > 0) {
      const fix = "Install the package that has it, or add its folder to LD_LIBRARY_PATH.";
      return { kind: "dependency", message: `${path} needs ${listed(missing)}, which cannot be found.`, fix };
    }
    const versions = all(/: version `([^']+)' not found/g);
    if (versions.length > 0) {
      const message = `${path} needs ${listed(versions)}, which this machine's libraries are too old for.`;
      return { kind: "symbol-version", message, fix: "Build it on this machine, or on one with an older system." };
    }
    const symbols = all(/^undefined symbol: ([^\s,]+)/gm);
    if (symbols.length > 0) {
      const fix = `Link it with the library that has them. For the whole list: ldd -r ${shellWord(path)}`;
      return {
        kind: "symbol",
        message: `${path} uses symbols that none of its libraries define: ${listed(symbols)}.`,
        fix,
      };
    }
    if (status !== "failed" && status !== "crashed") return undefined;
    const message = `The dynamic linker refuses ${path}: ${listed([text.trim() || "it crashes"])}`;
    return { kind: "library-damaged", message, fix: "Build, copy or install it again." };
  }
}

function inspect(path: string): Binary | undefined {
  try {
    return readBinary(path);
  } catch {
    return undefined;
  }
}

function explainAbsence(manifest: string, given: string, path?: string): Omit<Fault, "kind"> {
  if (path)
    return {
      message: `Its library ${path} does not exist.`,
      fix: "Build or install it again, or delete the manifest.",
    };
  const message = `Its library ${JSON.stringify(given)} is not on the library search path.`;
  if (given.includes("\\")) return { message, fix: "The manifest is for Windows. Use a build for this system." };
  if (statOf(join(dirname(manifest), given)))
    return { message, fix: `For the file beside the manifest, write "./${given}".` };
  return { message, fix: "Install it, add its folder to LD_LIBRARY_PATH, or delete the manifest." };
}
