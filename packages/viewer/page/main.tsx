import type { ReportModel } from "@vkstrata/viewer";
import { render } from "preact";
import { App } from "./app";

/** What a host's script finds in `window.vkstrata`. */
export interface ReportPage {
  /** Replaces the model. The chosen process, zoom, selection, filters and sorting stay. */
  show(model: ReportModel): void;
  /** A bar under the header, for the host to fill. It is hidden while it is empty. */
  readonly controls: HTMLElement;
  /** The capture file of the process on view. A `processchange` event on `controls` tells when it changes. */
  file: string | undefined;
}

const root = document.getElementById("page") as HTMLElement;
const controls = Object.assign(document.createElement("div"), { id: "host-controls" });

function onProcess(file: string | undefined): void {
  page.file = file;
  controls.dispatchEvent(new Event("processchange"));
}

const page: ReportPage = {
  show: (model) => render(<App model={model} controls={controls} onProcess={onProcess} />, root),
  controls,
  file: undefined,
};
Object.assign(window, { vkstrata: page });
page.show(JSON.parse(document.getElementById("model")?.textContent ?? "") as ReportModel);
