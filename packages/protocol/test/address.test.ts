import { formatAddress, isLocal, listenForPrograms, parseAddress } from "../src";

test.each([
  ["7000", "127.0.0.1:7000", true],
  [":7000", "127.0.0.1:7000", true],
  [" TCP://LocalHost ", "LocalHost:1", true],
  ["[::1]:2", "[::1]:2", true],
  ["unix:/run/a b", "unix:/run/a b", true],
  ["0.0.0.0", "0.0.0.0:1", false],
  ["[::]", "[::]:1", false],
  ["127.0.0.1.example:5", "127.0.0.1.example:5", false],
])("%j is %s", (text, formatted, local) => {
  const address = parseAddress(text, 1);
  expect([formatAddress(address), isLocal(address)]).toEqual([formatted, local]);
});

test.each(["", "a:b", "a:70000", "http://a", "::1", "unix:", `unix:/${"a".repeat(200)}`])("%j is refused", (text) => {
  expect(() => parseAddress(text, 1)).toThrow(/no address|at most/);
});

const onProgram = () => ({ onRecords: () => undefined });

test.each([
  [{ address: "0.0.0.0:0" }, /needs a token/],
  [{ address: "0", token: "short" }, /too easy to guess/],
])("a host does not start with %j", async (options, message) => {
  await expect(listenForPrograms({ ...options, onProgram })).rejects.toThrow(message);
});

test("an address that is in use is named", async () => {
  const first = await listenForPrograms({ address: "0", onProgram });
  await expect(listenForPrograms({ address: first.address, onProgram })).rejects.toThrow(/127.0.0.1:\d+: it is in use/);
  await first.close();
});
