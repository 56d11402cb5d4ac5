import type { RegistryElement } from "../xml/registry-grammar";
import { Catalog } from "./catalog";
import { inHeaderOrder, readOrigins, type Origin } from "./origins";
import { Provisions } from "./provisions";
import { Values } from "./values";

/** A registry and its supplements, indexed for the builders. */
export interface Context {
  catalog: Catalog;
  /** In header order. */
  origins: Origin[];
  provisions: Provisions;
  values: Values;
}

export function createContext(documents: readonly RegistryElement[]): Context {
  const catalog = new Catalog(documents);
  const asWritten = readOrigins(documents, catalog);
  const origins = inHeaderOrder(asWritten);
  return { catalog, origins, provisions: new Provisions(catalog, origins), values: new Values(catalog, asWritten) };
}
