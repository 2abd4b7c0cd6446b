/**
 * Small reading steps for the less common productions, such as those of the DTD. A step throws `INCOMPLETE` if the text
 * ends before the step can tell whether it matches.
 */
import { APOSTROPHE, indexOfForbidden, isQName, QUOTE, skipNameChars, skipSpace, startsName } from "./chars.ts";
import { Fault, forbiddenCharacter, INCOMPLETE, quote, unexpected } from "./fault.ts";

export class Cursor {
  readonly text: string;
  index: number;
  /** The code of the faults found with this cursor. */
  readonly #code: string;
  readonly #keepsControls: boolean;

  constructor(text: string, index: number, code: string, keepsControls = false) {
    this.text = text;
    this.index = index;
    this.#code = code;
    this.#keepsControls = keepsControls;
  }

  peek(): number {
    if (this.index >= this.text.length) throw INCOMPLETE;
    return this.text.charCodeAt(this.index);
  }

  /** Steps over `literal` if it comes next. */
  eat(literal: string): boolean {
    const { text, index } = this;
    for (let i = 0; i < literal.length; i++) {
      if (index + i >= text.length) throw INCOMPLETE;
      if (text.charCodeAt(index + i) !== literal.charCodeAt(i)) return false;
    }
    this.index += literal.length;
    return true;
  }

  expect(literal: string): void {
    if (!this.eat(literal)) throw this.unexpected(`"${literal}"`);
  }

  /** Steps over any white space, and tells whether there was some. */
  space(): boolean {
    const from = this.index;
    this.index = skipSpace(this.text, from);
    this.peek();
    return this.index > from;
  }

  expectSpace(): void {
    if (!this.space()) throw this.unexpected("white space");
  }

  /** Nmtoken ::= (NameChar)+ */
  nameToken(what: string): string {
    const from = this.index;
    this.index = skipNameChars(this.text, from);
    this.peek();
    if (this.index === from) throw this.unexpected(what);
    return this.text.slice(from, this.index);
  }

  /** A Name that is also a QName, as Namespaces requires of elements and attributes. */
  qualifiedName(what: string): string {
    const name = this.#name(what);
    if (!isQName(name)) throw misplacedColon(name, this.index - name.length);
    return name;
  }

  /** A Name with no colon, as Namespaces requires of entities, notations and instruction targets. */
  plainName(what: string): string {
    const name = this.#name(what);
    if (name.includes(":")) throw misplacedColon(name, this.index - name.length);
    return name;
  }

  /** The text between a pair of quotes. */
  quoted(what: string): string {
    const mark = this.peek();
    if (mark !== QUOTE && mark !== APOSTROPHE) throw this.unexpected(`${what} in quotes`);
    this.index++;
    return this.until(mark === QUOTE ? '"' : "'");
  }

  /** The characters before `terminator`, which is stepped over too. */
  until(terminator: string): string {
    const end = this.text.indexOf(terminator, this.index);
    if (end < 0) throw INCOMPLETE;
    const content = this.text.slice(this.index, end);
    const forbidden = indexOfForbidden(content, 0, this.#keepsControls);
    if (forbidden >= 0) throw forbiddenCharacter(this.text, this.index + forbidden);
    this.index = end + terminator.length;
    return content;
  }

  unexpected(expected: string): Fault {
    return unexpected(this.#code, expected, this.text, this.index);
  }

  fault(reason: string, index: number, length = 1): Fault {
    return new Fault(this.#code, reason, index, length);
  }

  #name(what: string): string {
    if (!startsName(this.text, this.index)) throw this.unexpected(what);
    return this.nameToken(what);
  }
}

export function misplacedColon(name: string, index: number): Fault {
  return new Fault("invalid_name", `The name ${quote(name)} has a colon where none may stand`, index, name.length);
}
