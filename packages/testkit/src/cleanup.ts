/** Closes what a test leaves open: after the test, or after the file if it was opened outside any test. */

type Close = () => void;
type Hook = (body: () => void) => void;

const ofTest = new Set<Close>();
const ofFile = new Set<Close>();
let inTest = false;

/** Returns a function that calls the closing off. */
export function closeAfterTest(close: Close): () => void {
  const scope = inTest ? ofTest : ofFile;
  scope.add(close);
  return () => scope.delete(close);
}

export function closeAfterFile(close: Close): void {
  ofFile.add(close);
}

/** Runs them all, and then throws the first failure. */
export function closeAll(closers: readonly Close[]): void {
  const failures: unknown[] = [];
  for (const close of closers) {
    try {
      close();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

function drain(scope: Set<Close>): void {
  const closers = [...scope].reverse();
  scope.clear();
  closeAll(closers);
}

// Jest hands these to each module as globals. Elsewhere, as in a benchmark, they are absent.
const { beforeEach, afterEach, afterAll } = globalThis as { beforeEach?: Hook; afterEach?: Hook; afterAll?: Hook };
if (beforeEach && afterEach && afterAll) {
  beforeEach(() => {
    inTest = true;
  });
  afterEach(() => {
    inTest = false;
    drain(ofTest);
  });
  afterAll(() => drain(ofFile));
} else {
  process.on("exit", () => drain(ofFile));
}
