/** How many characters of the expression a message shows on each side of the fault. */
const SHOWN = 40;

/**
 * An XPath expression cannot be evaluated: its syntax is wrong, or it names a function, prefix or variable that is not
 * there, or it uses another type where a node-set is needed.
 *
 * ```ts
 * import { parseXml, xpath, XPathError } from "@xylem/xml";
 *
 * try {
 *   xpath(parseXml("<a/>"), "/a[size() = 1]");
 * } catch (error) {
 *   if (error instanceof XPathError) console.log(error.position); // 3
 * }
 * ```
 */
export class XPathError extends Error {
  /** Always `"XPathError"`. */
  override readonly name = "XPathError";
  /** The kind of fault: a stable word such as `unknown_function`. */
  readonly code: string;
  /** The cause alone, without the place and the excerpt that `message` adds. */
  readonly reason: string;
  /** The whole expression. */
  readonly expression: string;
  /** The index of the fault in `expression`, from 0, in UTF-16 units. */
  readonly position: number;
  /** The lines of `message` that show the place in the expression. */
  readonly excerpt: string;

  /** The XPath parser and compiler make these. */
  constructor(reason: string, expression: string, position: number, code = "invalid_syntax") {
    const excerpt = excerptOf(expression, position);
    super(`${reason} (position ${position})\n${excerpt}`);
    this.code = code;
    this.excerpt = excerpt;
    this.reason = reason;
    this.expression = expression;
    this.position = position;
  }
}

/** A prefix or variable has no value. The command-line tool catches this to give advice about its own options. */
export class UnboundNameError extends XPathError {
  readonly kind: "prefix" | "variable";
  /** The prefix, or the variable's name without its `$`. */
  readonly unbound: string;

  constructor(
    kind: "prefix" | "variable",
    unbound: string,
    reason: string,
    expression: string,
    position: number,
    code = `unbound_${kind}`,
  ) {
    super(reason, expression, position, code);
    this.kind = kind;
    this.unbound = unbound;
  }
}

function excerptOf(expression: string, position: number): string {
  const before = (position > SHOWN ? "…" : "") + expression.slice(Math.max(0, position - SHOWN), position);
  const after = expression.slice(position, position + SHOWN) + (position + SHOWN < expression.length ? "…" : "");
  return `  ${(before + after).replace(/[\p{Cc}]/gu, " ")}\n  ${" ".repeat(before.length)}^`;
}
