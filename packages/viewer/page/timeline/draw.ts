import type { SliceLook } from "@vkstrata/viewer";
import { firstIndex, roundStep } from "../canvas";
import type { Theme } from "../theme";
import {
  endOf,
  firstEndingAfter,
  type Matches,
  type PlacedRow,
  ROW_HEIGHT,
  RULER_HEIGHT,
  type SliceAt,
  startOf,
} from "./rows";
import type { View } from "./view";

const MIN_TEXT_WIDTH = 26;
const SLICE_HEIGHT = ROW_HEIGHT - 2;

export interface Scene {
  rows: readonly PlacedRow[];
  looks: readonly SliceLook[];
  height: number;
  view: View;
  theme: Theme;
  matches: Matches | undefined;
  selected: SliceAt | undefined;
  /** From a call to the work that it submitted. */
  arrow: [SliceAt, SliceAt] | undefined;
}

/** The width of the tracks' names, on the left. */
export function gutterOf(width: number): number {
  return Math.min(172, Math.round(width / 4));
}

export function drawTimeline(context: CanvasRenderingContext2D, width: number, scene: Scene): void {
  new Painter(context, width, scene).draw();
}

class Painter {
  private readonly gutter: number;
  private readonly nsPerPixel: number;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly width: number,
    private readonly scene: Scene,
  ) {
    this.gutter = gutterOf(width);
    this.nsPerPixel = (scene.view.endNs - scene.view.startNs) / (width - this.gutter);
  }

  draw(): void {
    const { context, scene } = this;
    for (const row of scene.rows) if (row.isFirstOfTrack) this.drawName(row);
    context.save();
    context.beginPath();
    context.rect(this.gutter, 0, this.width, scene.height);
    context.clip();
    this.drawRuler();
    for (const row of scene.rows) this.drawRow(row);
    if (scene.arrow) this.drawArrow(...scene.arrow);
    if (scene.selected) this.drawSelection(scene.selected);
    context.restore();
  }

  /** Kept near the canvas, since far coordinates lose precision. */
  private x(timeNs: number): number {
    return Math.max(
      -1e4,
      Math.min(1e4 + this.width, this.gutter + (timeNs - this.scene.view.startNs) / this.nsPerPixel),
    );
  }

  private fill(color: string, left: number, top: number, width: number, height: number): void {
    this.context.fillStyle = this.scene.theme.color(color);
    this.context.fillRect(left, top, width, height);
  }

  private text(color: string, text: string, left: number, middle: number, room: number): void {
    const { context } = this;
    const needed = context.measureText(text).width;
    const fitting = Math.floor((text.length * room) / needed) - 2;
    if (needed > room && fitting < 2) return;
    context.fillStyle = this.scene.theme.color(color);
    context.fillText(needed <= room ? text : `${text.slice(0, fitting)}…`, left, middle + 0.5, room);
  }

  private drawName({ track, top }: PlacedRow): void {
    this.fill("line", 0, top - 6, this.width, 1);
    const tag = track.group === "cpu" || track.group === "gpu" ? track.group.toUpperCase() : "";
    const left = tag ? 34 : 0;
    if (tag) this.text("muted", tag, 0, top + SLICE_HEIGHT / 2, left);
    this.text("text", track.name, left, top + SLICE_HEIGHT / 2, this.gutter - left - 8);
  }

  private drawRuler(): void {
    const { view, height } = this.scene;
    const stepNs = roundStep(130 * this.nsPerPixel);
    const [unitNs, unit] = view.endNs >= 1e9 ? [1e9, "s"] : [1e6, "ms"];
    const digits = Math.max(0, Math.ceil(Math.log10(unitNs / stepNs) - 1e-9));
    const firstNs = Math.max(0, Math.floor(view.startNs / stepNs) * stepNs);
    for (let tick = 0; tick * 130 <= this.width + 130; tick++) {
      const timeNs = firstNs + tick * stepNs;
      const left = Math.round(this.x(timeNs));
      this.fill("line", left, 4, 1, height);
      if (left >= this.gutter)
        this.text("muted", `${(timeNs / unitNs).toFixed(digits)} ${unit}`, left + 5, RULER_HEIGHT / 2, 125);
    }
  }

  /** Draws at most one slice for each pixel, so the time that it takes does not grow with the capture. */
  private drawRow(row: PlacedRow): void {
    const { context, scene } = this;
    const matching = scene.matches?.byRow.get(row);
    let index = firstEndingAfter(row, scene.view.startNs);
    while (index < row.startNs.length && (row.startNs[index] ?? 0) <= scene.view.endNs) {
      const left = Math.floor(this.x(startOf({ row, index })));
      const right = Math.max(left + 1, Math.floor(this.x(endOf({ row, index }))));
      const next = firstEndingAfter(row, scene.view.startNs + (right + 1 - this.gutter) * this.nsPerPixel, index + 1);
      // Of the slices that share these pixels, one that matches shows.
      const match = matching?.[firstIndex(matching.length, (at) => (matching[at] ?? 0) >= index)] ?? Infinity;
      const look = scene.looks[row.look[index] ?? 0];
      if (!look) return;
      context.globalAlpha = !matching || match === index ? 1 : 0.25;
      this.drawSlice(look, row.top, left, right, row.lengthNs[index] === 0);
      if (look.category === "event") {
        const room = Math.min(this.width, this.x(row.startNs[index + 1] ?? Infinity)) - left - 10;
        if (room >= MIN_TEXT_WIDTH) this.text("text", look.name, left + 6, row.top + SLICE_HEIGHT / 2, room);
      }
      context.globalAlpha = 1;
      if (match > index && match < next)
        this.fill(scene.looks[row.look[match] ?? 0]?.category ?? "", right - 1, row.top, 1, SLICE_HEIGHT);
      index = next;
    }
  }

  private drawSlice({ name, category }: SliceLook, top: number, left: number, right: number, isInstant: boolean): void {
    if (isInstant) this.fill(category, left - 1, top, 3, SLICE_HEIGHT);
    else this.fill(category, left, top, right - left - (right - left > 3 ? 1 : 0), SLICE_HEIGHT);
    const from = Math.max(left, this.gutter);
    const room = Math.min(right, this.width) - from;
    if (room >= MIN_TEXT_WIDTH) this.text("slice-text", name, from + 5, top + SLICE_HEIGHT / 2, room - 9);
  }

  private drawSelection(slice: SliceAt): void {
    const left = Math.floor(this.x(startOf(slice)));
    this.context.strokeStyle = this.scene.theme.color("text");
    this.context.lineWidth = 2;
    this.context.strokeRect(
      left - 1,
      slice.row.top,
      Math.max(2, Math.floor(this.x(endOf(slice))) - left) + 1,
      SLICE_HEIGHT,
    );
  }

  private drawArrow(call: SliceAt, work: SliceAt): void {
    const { context } = this;
    const [fromX, fromY, toX, toY] = [
      this.x(startOf(call)),
      call.row.top + SLICE_HEIGHT,
      this.x(startOf(work)),
      work.row.top - 1,
    ];
    context.strokeStyle = this.scene.theme.color("text");
    context.lineWidth = 1.25;
    context.beginPath();
    context.moveTo(fromX, fromY);
    context.bezierCurveTo(fromX, (fromY + toY) / 2, toX, fromY, toX, toY);
    context.moveTo(toX - 4, toY - 6);
    context.lineTo(toX, toY);
    context.lineTo(toX + 4, toY - 6);
    context.stroke();
  }
}
