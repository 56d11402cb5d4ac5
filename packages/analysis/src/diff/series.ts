const MAX_SAMPLES = 256;

/** A quantity's usual size and spread. */
export interface Estimate {
  median: number;
  /** From the first quartile to the third. */
  spread: number;
  samples: number;
}

/** A sum for each frame, of which a fair sample is kept. */
export class Series {
  private readonly samples: number[] = [];
  private seen = 0;
  private period: number | undefined;
  private sum = 0;
  /** Seeded, so that the same captures always give the same answer. */
  private random = 1;

  /** Adds to the sum of `period`. Another period than the last ends that one. */
  add(period: number, amount: number): void {
    if (period !== this.period) this.endPeriod();
    this.period = period;
    this.sum += amount;
  }

  absorb(other: Series): void {
    // Labels that merge within one frame share its sum, and those of different frames do not.
    if (other.period !== undefined) this.add(other.period, other.sum);
    for (const sample of other.samples) this.keep(sample);
  }

  estimate(): Estimate | undefined {
    this.endPeriod();
    const sorted = this.samples.toSorted((a, b) => a - b);
    const quantile = (fraction: number): number => {
      const place = fraction * (sorted.length - 1);
      const [below = 0, above = 0] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
      return below + (above - below) * (place % 1);
    };
    if (sorted.length === 0) return undefined;
    return { median: quantile(0.5), spread: quantile(0.75) - quantile(0.25), samples: sorted.length };
  }

  private endPeriod(): void {
    if (this.period !== undefined) this.keep(this.sum);
    this.period = undefined;
    this.sum = 0;
  }

  private keep(sample: number): void {
    this.random = (this.random * 48_271) % 0x7fffffff;
    const place = ++this.seen <= MAX_SAMPLES ? this.seen - 1 : this.random % this.seen;
    if (place < MAX_SAMPLES) this.samples[place] = sample;
  }
}
