/** What the parts of a selector mean. Each is a test of one element. */

import { XML_NAMESPACE } from "../../syntax/namespaces.ts";
import { DOCUMENT } from "../constants.ts";
import { wordsOf } from "../names.ts";
import type { Element } from "../nodes/element.ts";
import type { Node } from "../nodes/node.ts";
import { childrenOf, findDescendant, isText } from "../nodes/walk.ts";

/** One call of `querySelector` or its like. The document does not change during it, so answers can be remembered. */
export class Search {
  readonly scope: Node | null;
  #memories: Map<object, Map<Element, unknown>> | undefined;

  constructor(scope: Node | null) {
    this.scope = scope;
  }

  memory<Value>(owner: object): Map<Element, Value> {
    const memories = this.#memories ??= new Map();
    if (!memories.has(owner)) memories.set(owner, new Map());
    return memories.get(owner);
  }
}

export type Test = (element: Element, search: Search) => boolean;
export type Combinator = " " | ">" | "+" | "~";
type Move = (element: Element) => Element | null;

const up: Move = (element) => element.parentElement;
const back: Move = (element) => element.previousElementSibling;
const on: Move = (element) => element.nextElementSibling;

export const always: Test = () => true;
export const never: Test = () => false;

export function allOf(tests: Test[]): Test {
  return tests.length === 1 ? tests[0] : (element, search) => tests.every((test) => test(element, search));
}

export function anyOf(tests: Test[]): Test {
  return tests.length === 1 ? tests[0] : (element, search) => tests.some((test) => test(element, search));
}

/** An element that stands on the right of a combinator, whose left side must pass `test`. */
export function lookingBack(combinator: Combinator, test: Test): Test {
  const move = combinator === " " || combinator === ">" ? up : back;
  return combinator === ">" || combinator === "+" ? oneMove(move, test) : anyMoves(move, test);
}

/** An element that stands on the left of a combinator, as in `:has()`, whose right side must pass `test`. */
export function lookingAhead(combinator: Combinator, test: Test): Test {
  if (combinator === "+") return oneMove(on, test);
  if (combinator === "~") return anyMoves(on, test);
  const hasDescendant: Test = (element, search) => {
    const known = search.memory<boolean>(hasDescendant);
    if (!known.has(element)) {
      // What is not inside an element is not inside its children either.
      const isHopeless = known.get(element.parentElement!) === false;
      known.set(element, !isHopeless && findDescendant(element, (each) => test(each, search)) !== null);
    }
    return known.get(element)!;
  };
  if (combinator === " ") return hasDescendant;
  return (element, search) => {
    let child = element.firstElementChild;
    while (child !== null && !test(child, search)) child = on(child);
    return child !== null;
  };
}

function oneMove(move: Move, test: Test): Test {
  return (element, search) => {
    const other = move(element);
    return other !== null && test(other, search);
  };
}

/** Remembers its answers. Otherwise `a ~ b` would be quadratic in the siblings, and `a a a a b` exponential. */
function anyMoves(move: Move, test: Test): Test {
  return function reaches(element, search): boolean {
    const known = search.memory<boolean>(reaches);
    const passed = [];
    let answer = false;
    for (let other = move(element); other !== null; other = move(other)) {
      passed.push(other);
      answer = known.get(other) ?? test(other, search);
      if (answer || known.has(other)) break;
    }
    for (const each of passed) known.set(each, answer);
    return answer;
  };
}

/** The element's place among its siblings of the same `groupOf` is `step` × n + `offset`. Null is in no group. */
export function nth(
  [step, offset]: readonly [number, number],
  fromEnd: boolean,
  groupOf: (element: Element, search: Search) => unknown,
): Test {
  return function isNth(element, search): boolean {
    const group = groupOf(element, search);
    if (group === null) return false;
    const move = fromEnd ? on : back;
    const known = search.memory<number>(isNth);
    const passed = [element];
    let place = 0;
    for (let other = move(element); other !== null && place === 0; other = move(other)) {
      if (groupOf(other, search) !== group) continue;
      place = known.get(other) ?? 0;
      if (place === 0) passed.push(other);
      if (step <= 0 && passed.length > offset) return false;
    }
    while (passed.length > 0) known.set(passed.pop()!, ++place);
    return step === 0 ? place === offset : (place - offset) % step === 0 && (place - offset) / step >= 0;
  };
}

export function anyType(): unknown {
  return true;
}

export function typeOf({ _name }: Element): unknown {
  return _name.uri === "" ? _name.localName : `${_name.localName} ${_name.uri}`;
}

export const isRoot: Test = (element) => element._parent?.nodeType === DOCUMENT;
export const isScope: Test = (element, { scope }) => element === scope;
export const isEmpty: Test = (element) =>
  element.firstElementChild === null && !childrenOf(element).some((child) => isText(child) && child.nodeValue !== "");

export function inLanguage(range: string): Test {
  return (start) => {
    for (let element: Element | null = start; element !== null; element = up(element)) {
      const language = element.getAttributeNS(XML_NAMESPACE, "lang");
      if (language !== null) return VALUE_TESTS["|="](lowerAscii(language), lowerAscii(range));
    }
    return false;
  };
}

export const VALUE_TESTS: Readonly<Record<string, (value: string, wanted: string) => boolean>> = {
  "=": (value, wanted) => value === wanted,
  "~=": (value, wanted) => wordsOf(value).includes(wanted),
  "|=": (value, wanted) => value === wanted || value.startsWith(`${wanted}-`),
  "^=": (value, wanted) => wanted !== "" && value.startsWith(wanted),
  "$=": (value, wanted) => wanted !== "" && value.endsWith(wanted),
  "*=": (value, wanted) => wanted !== "" && value.includes(wanted),
};

export function hasAttribute(name: string, anyNamespace: boolean, test: (value: string) => boolean): Test {
  if (anyNamespace) {
    return (element) => [...element.attributes].some((each) => each.localName === name && test(each.value));
  }
  return (element) => {
    const value = element.getAttributeNS(null, name);
    return value !== null && test(value);
  };
}

export function lowerAscii(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
