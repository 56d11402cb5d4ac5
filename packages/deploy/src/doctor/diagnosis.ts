import { UserError } from "@vkstrata/registry";

export type Severity = "ok" | "note" | "warning" | "error";

export interface Diagnosis {
  /** The area, a dot, and the kind, as in `layer.library-missing`. */
  id: string;
  severity: Severity;
  message: string;
  /** Every warning and error has one. */
  fix?: string;
  /** The file that it is about. */
  path?: string;
}

/** Why a manifest or library is of no use, before it is known whose it is and how much that matters. */
export interface Fault {
  kind: string;
  message: string;
  fix: string;
}

/** At most a few, since the text comes from files of any size. */
export function listed(items: string[], most = 6): string {
  const shown = items.slice(0, most).map((item) => (item.length > 200 ? `${item.slice(0, 200)}…` : item));
  return shown.join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}

/** Another package's own refusal, whose first sentence is the cause, and the rest the fix. */
export function fromRefusal(id: string, error: unknown): Diagnosis {
  if (!(error instanceof UserError)) throw error;
  const [, message = error.message, fix] = /^(.*?\.)\s+([A-Z].*)$/s.exec(error.message) ?? [];
  return { id, severity: "error", message, fix };
}
