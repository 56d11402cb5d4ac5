import { existsSync } from "node:fs";
import { buildReport, DEFAULT_LIMITS } from "../build-report";
import type { ReportModel } from "../model";

/** Reading may take this share of the time, so that long captures do not keep the host from its programs. */
const SHARE_OF_TIME = 0.25;
/** The whole model travels to the page at each change. */
const LIVE_LIMITS = { timelineRecords: 30_000, frames: 20_000, sampledWorkloads: 5000 };

interface Built {
  version: number;
  model: ReportModel;
}

/** The report of files that grow. It is built anew only when it is asked for and they have changed. */
export class LiveModel {
  /** The newest first. */
  private readonly files: string[] = [];
  // A page that outlives its server must not take the next server's version for its own.
  private version = Date.now();
  private built: Built = { version: this.version, model: { processes: [], notes: [] } };
  private building: Promise<void> | undefined;
  private restsUntil = 0;

  add(file: string): void {
    this.files.unshift(file);
    this.noteChange();
  }

  noteChange(): void {
    this.version++;
  }

  async latest(): Promise<Built> {
    if (this.built.version !== this.version && performance.now() >= this.restsUntil) {
      this.building ??= this.build().finally(() => (this.building = undefined));
    }
    await this.building;
    return this.built;
  }

  private async build(): Promise<void> {
    const [version, startedAt] = [this.version, performance.now()];
    const files = this.files.filter((file) => existsSync(file)).slice(0, DEFAULT_LIMITS.processes);
    const model = await buildReport(files, { limits: LIVE_LIMITS });
    // A batch may be on its way into the file.
    this.built = { version, model: { ...model, notes: model.notes.filter((note) => !note.includes("cut short")) } };
    this.restsUntil = startedAt + (performance.now() - startedAt) / SHARE_OF_TIME;
  }
}
