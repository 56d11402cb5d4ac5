import type { App } from "./app/app";
import { formatMessages, type Message } from "./app/messages";

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- This is how jest's matchers are extended.
  namespace jest {
    interface Matchers<R> {
      /** The messages since the last check have exactly these IDs, in any order and any number of times. */
      toHaveReported(id: string, ...ids: string[]): R;
      /** There was no message since the last check. */
      toHaveReportedNothing(): R;
    }
  }
}

interface Verdict {
  pass: boolean;
  message(): string;
}

function compare(source: unknown, ids: readonly string[]): Verdict {
  const { takeMessages } = (source ?? {}) as { takeMessages?: () => Message[] };
  if (!takeMessages) throw new TypeError("This matcher takes an App or a Gpu.");
  const { app = source as App } = source as { app?: App };
  const messages = takeMessages.call(source);
  if (messages.length === 0 && app.hasCallback === false) {
    throw new Error(
      "The app has no debug callback, so it hears nothing. Leave out `messenger: false`, make a callback from " +
        "app.messengerInfo(), or read app.stderr.",
    );
  }
  const list = (each: readonly string[]): string =>
    [...new Set(each)]
      .sort()
      .map((id) => id || "(no ID)")
      .join(", ") || "nothing";
  const [expected, reported] = [list(ids), list(messages.map(({ id }) => id))];
  const pass = expected === reported;
  return {
    pass,
    message: () => `Expected: ${pass ? "not " : ""}${expected}\nReported: ${reported}${formatMessages(messages)}`,
  };
}

const { expect } = globalThis as { expect?: { extend(matchers: object): void } };
expect?.extend({
  toHaveReported(source: unknown, ...ids: string[]): Verdict {
    if (ids.length === 0) throw new TypeError("toHaveReported needs an ID. For none, use toHaveReportedNothing.");
    return compare(source, ids);
  },
  toHaveReportedNothing: (source: unknown): Verdict => compare(source, []),
});
