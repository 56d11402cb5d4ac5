import { createProgram } from "./program";
import { reportFailure } from "./terminal";

// A reader such as `head` may stop reading at any time, and that is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") reportFailure(error);
  process.exit();
});
process.stderr.on("error", () => undefined);

// Nothing else calls process.exit(), which would cut what is still queued for a pipe.
createProgram().parseAsync().catch(reportFailure);
