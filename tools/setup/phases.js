const { ScriptError } = require("./shell");

/** Runs named steps, each whether or not an earlier one failed, and tells how long they took. */
class Phases {
  /** @type {{ name: string, outcome: string, seconds: number }[]} */
  #done = [];

  get failed() {
    return this.#done.some(({ outcome }) => outcome === "FAILED");
  }

  /**
   * @param {string} name
   * @param {() => void | Promise<void>} body
   * @returns {Promise<boolean>} Whether it succeeded.
   */
  async run(name, body) {
    console.log(`\n== ${name}`);
    const startedAt = performance.now();
    let outcome = "ok";
    try {
      await body();
    } catch (error) {
      console.error(error instanceof ScriptError ? error.message : error);
      outcome = "FAILED";
    }
    this.#done.push({ name, outcome, seconds: (performance.now() - startedAt) / 1000 });
    return outcome === "ok";
  }

  /**
   * @param {string} name
   * @param {string} reason
   */
  skip(name, reason) {
    this.#done.push({ name, outcome: `skipped: ${reason}`, seconds: 0 });
  }

  /** Prints the table, and makes the process fail if a phase did. */
  finish() {
    const total = { name: "total", outcome: "", seconds: this.#done.reduce((sum, { seconds }) => sum + seconds, 0) };
    const width = Math.max(...this.#done.map(({ name }) => name.length));
    console.log();
    for (const { name, outcome, seconds } of [...this.#done, total]) {
      console.log(`${name.padEnd(width)} ${seconds.toFixed(0).padStart(5)} s  ${outcome}`.trimEnd());
    }
    if (this.failed) process.exitCode = 1;
  }
}

module.exports = { Phases };
