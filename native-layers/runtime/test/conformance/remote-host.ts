import { CaptureParser, encodeCapture, listenForPrograms } from "@vkstrata/protocol";

const closers = [];
afterEach(() => Promise.all(closers.splice(0).map((close) => close())));

export async function until(what: string, probe: () => unknown) {
  for (const deadline = Date.now() + 30_000; !probe();) {
    if (Date.now() > deadline) throw new Error(`Waited in vain for ${what}.`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

/** A host on loopback that keeps all that it hears. While `gate` is a promise, it takes nothing more. */
export async function startHost(options = {}) {
  const heard = { programs: [], records: [], problems: [], connections: [], gate: undefined };
  const { address, close } = await listenForPrograms({
    address: "0",
    ...options,
    onProblem: (text) => heard.problems.push(text),
    onProgram(program) {
      heard.programs.push(program);
      const parser = new CaptureParser("remote");
      parser.push(encodeCapture([program.process]), heard.records);
      return {
        onConnection: (connected) => heard.connections.push(connected),
        async onRecords(bytes) {
          await heard.gate;
          parser.push(bytes, heard.records);
        },
      };
    },
  });
  closers.push(close);
  return Object.assign(heard, {
    address,
    close,
    of: (kind) => heard.records.filter((record) => record.kind === kind),
    /** Calls a method of the first program, and gives its reply. */
    async ask(method: string, ...args) {
      await until("a program", () => heard.programs[0]?.connected);
      return new Promise((resolve) => heard.programs[0][method](...args, resolve));
    },
  });
}
