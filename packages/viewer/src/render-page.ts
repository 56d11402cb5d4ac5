import { createHash } from "node:crypto";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { jsonPieces } from "./json-pieces";
import type { ReportModel } from "./model";

export interface PageOptions {
  /**
   * JavaScript of a server that shows the page live. It runs after the page's own, may connect to the page's origin,
   * and finds a `ReportPage` in `window.vkstrata`.
   */
  hostScript?: string;
}

const bundles = new Map<string, string>();

/** A script or a style sheet of the page. Bundling takes milliseconds, so it is done here, with no build step to forget. */
export function bundle(name: string): string {
  const text =
    bundles.get(name) ??
    buildSync({
      entryPoints: [join(__dirname, "../page", name)],
      bundle: true,
      minify: true,
      write: false,
      target: "es2022",
      jsx: "automatic",
      jsxImportSource: "preact",
    }).outputFiles[0]?.text ??
    "";
  bundles.set(name, text);
  return text;
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** The whole page. Its policy lets nothing run but these scripts, and lets nothing load. */
export function renderPage(model: ReportModel, options: PageOptions = {}): string {
  return [...pagePieces(model, options)].join("");
}

export function* pagePieces(model: ReportModel, { hostScript }: PageOptions = {}): Generator<string, void> {
  const [script, style] = [bundle("main.tsx"), bundle("style/page.css")];
  // The browser hashes a script as it parsed it: with plain line ends, and up to the first closing tag.
  const host = hostScript?.replace(/\r\n?/g, "\n").replace(/<\/(?=script)/gi, "<\\/");
  const scripts = host === undefined ? [script] : [script, host];
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "img-src data:",
    `style-src ${hashOf(style)}`,
    `script-src ${scripts.map(hashOf).join(" ")}`,
    ...(host === undefined ? [] : ["connect-src 'self'"]),
  ];
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<link rel="icon" href="data:,">
<title>vkstrata report</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript. The command vkstrata summary prints its gist as text.</noscript>
<div id="page"></div>
<script type="application/json" id="model">`;
  for (const piece of jsonPieces(model)) yield piece.replaceAll("<", "\\u003c");
  yield `</script>
${scripts.map((text) => `<script>${text}</script>`).join("\n")}
</body>
</html>
`;
}
