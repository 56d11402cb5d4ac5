import { prepareCaptureFolder } from "@vkstrata/launcher";
import { serve as startServer } from "@vkstrata/viewer";
import { say } from "../terminal";
import { openInBrowser } from "./report";

interface ServeFlags {
  listen?: string;
  page?: string;
  token?: string;
  out?: string;
  open?: boolean;
}

export async function serve({ open, ...flags }: ServeFlags): Promise<void> {
  const out = prepareCaptureFolder(flags.out, "serve");
  const server = await startServer({ ...flags, out, onNews: say });
  say(`the page is at ${server.pageUrl}`);
  say(`run programs with --set strata.remote=${server.address}${flags.token ? " and strata.remote_token" : ""}`);
  say(`their captures go to ${out}. Stop with Ctrl+C.`);
  if (open) openInBrowser(server.pageUrl);
  await new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, resolve);
  });
  await server.close();
}
