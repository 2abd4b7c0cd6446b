import { attachedTo } from "../syntax/attached.ts";
import type { Serializer } from "./serializer.ts";

/**
 * The methods that all writers share. Each writer attaches its channel to itself, so that the converter can write
 * through it without loading the writers' classes.
 *
 * @internal
 */
export abstract class AbstractWriter {
  /** Turns indentation on or off for what follows. */
  setPrettyPrint(enabled: boolean): this {
    xmlOf(this).prettyPrint = enabled;
    return this;
  }

  /** Sets the white space of one level for what follows. */
  setIndentString(indentString: string): this {
    xmlOf(this).indentString = indentString;
    return this;
  }

  /** Whether output is being indented. */
  isPrettyPrintEnabled(): boolean {
    return xmlOf(this).prettyPrint;
  }

  /** The white space of one level. */
  getIndentString(): string {
    return xmlOf(this).indentString;
  }
}

function xmlOf(writer: AbstractWriter): Serializer {
  return (attachedTo(writer) as { xml: Serializer }).xml;
}
