import { readFileSync } from "node:fs";
import { VK } from "../bindings/tables";

export type MessageSeverity = "error" | "warning" | "performance" | "info" | "verbose";

/** What reached a debug callback. */
export interface Message {
  source: "utils" | "report";
  /** For debug-report, which has no such field, the first VUID in the text. */
  id: string;
  /** `messageIdNumber` or `messageCode`. */
  code: number;
  severity: MessageSeverity;
  text: string;
  /** The severity or the report flags, as they came. */
  flags: number;
  /** VkDebugUtilsMessageTypeFlagsEXT. */
  types: number;
  /** `pLayerPrefix` of debug-report. */
  prefix: string;
  objects: { type: number; handle: bigint; name: string }[];
  queueLabels: string[];
  commandBufferLabels: string[];
  /** That of the callback which got it. */
  tag: number;
}

export interface CallbackOptions {
  /** Errors and warnings of both kinds by default. */
  severities?: readonly MessageSeverity[];
  /** Those to answer with VK_TRUE, which keeps the call from the driver. Errors by default. */
  skip?: readonly MessageSeverity[];
  /** Tells its messages from those of other callbacks. */
  tag?: number;
}

type LoggedMessage = Pick<Message, "source" | "code" | "text" | "flags" | "tag"> &
  Partial<Omit<Message, "objects">> & { objects: { type: number; handle: string; name: string }[] };

export function severityBits(source: Message["source"]): Record<MessageSeverity, number> {
  return source === "utils"
    ? {
        error: VK.DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        warning: VK.DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
        performance: VK.DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
        info: VK.DEBUG_UTILS_MESSAGE_SEVERITY_INFO_BIT_EXT,
        verbose: VK.DEBUG_UTILS_MESSAGE_SEVERITY_VERBOSE_BIT_EXT,
      }
    : {
        error: VK.DEBUG_REPORT_ERROR_BIT_EXT,
        performance: VK.DEBUG_REPORT_PERFORMANCE_WARNING_BIT_EXT,
        warning: VK.DEBUG_REPORT_WARNING_BIT_EXT,
        info: VK.DEBUG_REPORT_INFORMATION_BIT_EXT,
        verbose: VK.DEBUG_REPORT_DEBUG_BIT_EXT,
      };
}

/** The mask of what a callback listens to, and the `pUserData` that tools/test-worker/src/callbacks.cpp reads. */
export function callbackSettings(
  source: Message["source"],
  options: CallbackOptions,
): { mask: number; pUserData: bigint } {
  const { severities = ["error", "warning", "performance"], skip = ["error"], tag = 0 } = options;
  const bits = severityBits(source);
  const maskOf = (list: readonly MessageSeverity[]): number =>
    list.reduce((mask, severity) => mask | bits[severity], 0);
  return { mask: maskOf(severities), pUserData: (BigInt(tag) << 32n) | BigInt(maskOf(skip)) };
}

/** The loader's ID, and Mesa's, which is a place in its source. */
const SYSTEM_SENDER = /^Loader Message$|\.c:\d+$/;

/** The messages of one worker. Those of the loader and drivers are kept apart, as they differ between machines. */
export class MessageLog {
  private taken = 0;
  private seen = 0;
  private readonly parsed: Message[] = [];
  private parsedBytes = 0;

  constructor(private readonly path: string) {}

  all(): Message[] {
    const messages = this.read(false);
    this.seen = messages.length;
    return messages;
  }

  take(): Message[] {
    const messages = this.all().slice(this.taken);
    this.taken = this.seen;
    return messages;
  }

  /** Those that the test has not looked at. */
  unseen(): Message[] {
    return this.read(false).slice(this.seen);
  }

  read(fromSystem: boolean): Message[] {
    const bytes = readFileSync(this.path);
    const end = bytes.lastIndexOf("\n") + 1;
    const lines = bytes.toString("utf8", this.parsedBytes, end).split("\n").slice(0, -1);
    for (const line of lines) this.parsed.push(parse(line));
    this.parsedBytes = end;
    return this.parsed.filter(({ id, prefix }) => SYSTEM_SENDER.test(prefix || id) === fromSystem);
  }
}

export function formatMessages(messages: readonly Message[]): string {
  return messages.map(({ severity, id, text }) => `\n\n${severity} ${id}\n${text}`).join("");
}

function parse(line: string): Message {
  const logged = JSON.parse(line) as LoggedMessage;
  const { source, flags, types = 0, text, objects } = logged;
  const [severity = "verbose"] = Object.entries(severityBits(source)).find(([, bit]) => flags & bit) ?? [];
  const isPerformance = severity === "warning" && (types & VK.DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT) !== 0;
  return {
    id: /VUID-[\w:-]*\w/.exec(text)?.[0] ?? "",
    prefix: "",
    queueLabels: [],
    commandBufferLabels: [],
    ...logged,
    types,
    severity: isPerformance ? "performance" : (severity as MessageSeverity),
    objects: objects.map((object) => ({ ...object, handle: BigInt(object.handle) })),
  };
}
