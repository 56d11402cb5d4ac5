/** Where long work says what it is doing. Several tasks may run at once. */
export interface Progress {
  start(title: string): Task;
  /** A message that stays. */
  log(text: string): void;
}

export interface Task {
  update(detail: string): void;
  /** With an outcome, a line stays that gives it with the time taken. */
  end(outcome?: string): void;
}

export interface ProgressStream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

export const SILENT: Progress = {
  start: () => ({ update: () => undefined, end: () => undefined }),
  log: () => undefined,
};

const PLAIN_UPDATE_INTERVAL_MS = 10_000;
const CLEAR_LINE = "\r\x1b[K";

/** One updating line on a terminal, plain lines anywhere else. */
export function createProgress(stream: ProgressStream = process.stderr): Progress {
  const live = stream.isTTY === true && process.env.TERM !== "dumb";
  const running = new Map<object, string>();

  const redraw = (): void => {
    // A line that wraps could not be cleared. A terminal of unknown size has 0 columns.
    const width = (stream.columns === 0 ? 80 : (stream.columns ?? 80)) - 1;
    if (live) stream.write(CLEAR_LINE + [...running.values()].join(", ").slice(0, width));
  };
  const log = (text: string): void => {
    stream.write(`${live ? CLEAR_LINE : ""}${text}\n`);
    redraw();
  };

  const start = (title: string): Task => {
    const startedAt = Date.now();
    let printedAt = startedAt;
    const task: Task = {
      update(detail) {
        running.set(task, `${title} ${detail}`);
        redraw();
        if (live || Date.now() - printedAt < PLAIN_UPDATE_INTERVAL_MS) return;
        printedAt = Date.now();
        log(`${title} ${detail}`);
      },
      end(outcome) {
        running.delete(task);
        if (outcome) log(`${outcome} (${((Date.now() - startedAt) / 1000).toFixed(1)} s)`);
        else redraw();
      },
    };
    running.set(task, title);
    if (live) redraw();
    else log(title);
    return task;
  };
  return { start, log };
}
