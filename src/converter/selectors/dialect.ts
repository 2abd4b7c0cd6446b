import type { Namespaces } from "../../syntax/namespace_options.ts";
import type { NameTest } from "../../xpath/ast.ts";
import type { ToNumber } from "../../xpath/values.ts";

/** What a plan depends on besides its schema. */
export interface Dialect {
  /** Selectors are standard XPath from the document node, with none of the shorthands of `shorthands.ts`. */
  readonly plain: boolean;
  readonly strict: boolean;
  readonly trimText: boolean;
  readonly xpathNamespaces: Namespaces | undefined;
  readonly toNumber?: ToNumber;
  /** The root element of an `x.document`. Selectors are then standard XPath, with that element as the context. */
  readonly root?: NameTest;
  /** The document loses nothing: see `read/exact/`. */
  readonly exact?: boolean | "items";
  /** Someone listens for warnings, so fields that may be absent look for near misses too. */
  readonly warns?: boolean;
  /** The input is known to have a single root element. */
  readonly hasOneRoot?: boolean;
  /** The items of the array at the top may read from their ancestors: see `look_back.ts`. */
  readonly looksBack?: boolean;
}
