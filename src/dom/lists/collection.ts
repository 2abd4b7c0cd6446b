/** The live lists of elements. */

import { XHTML_NAMESPACE } from "../constants.ts";
import { wordsOf } from "../names.ts";
import type { Element } from "../nodes/element.ts";
import type { Node } from "../nodes/node.ts";
import { isElement } from "../nodes/walk.ts";
import { type Filter, indexTraps, LiveList } from "./live_list.ts";
import { IndexedList } from "./node_list.ts";

const CHILD_ELEMENTS: Filter = { deep: false, test: isElement };

let traps: ProxyHandler<HTMLCollection> | undefined;

/** A live list of elements. The standard gives it this name in XML documents too. */
export class HTMLCollection extends IndexedList<Element> {
  readonly #list: LiveList;

  /** @internal */
  constructor(list: LiveList) {
    super();
    this.#list = list;
    traps ??= HTMLCollection.#traps();
    return list.face = new Proxy(this, traps);
  }

  /** A getter is run on the target, since the Proxy has no private fields. */
  static #traps(): ProxyHandler<HTMLCollection> {
    const indexed = indexTraps<HTMLCollection>((target) => target.#list);
    return { ...indexed, get: (target, key) => key === "length" ? target.length : indexed.get!(target, key, target) };
  }

  /** The number of elements. */
  get length(): number {
    return this.#list.length;
  }

  /** The first element with this `id`, or in XHTML with this `name`. */
  namedItem(name: string): Element | null {
    const key = `${name}`;
    const isNamed = (element: Element): boolean =>
      element.id === key || (element.namespaceURI === XHTML_NAMESPACE && element.getAttributeNS(null, "name") === key);
    return key === "" ? null : [...this].find(isNamed) ?? null;
  }

  /** Not standard: the elements as XML. */
  override toString(): string {
    return [...this].join("");
  }
}

export function childElements(parent: Node): HTMLCollection {
  return new HTMLCollection(new LiveList(parent, CHILD_ELEMENTS));
}

/** A loop may ask for the same long list at each turn, and then gets the one that knows its place. */
function descendants(root: Node, key: string, test: (element: Element) => boolean, attribute?: string): HTMLCollection {
  const known = root._document._changes.followers.find((list) => list.root === root && list.filter.key === key);
  if (known !== undefined) return known.face as HTMLCollection;
  const filter = { deep: true, test: (node: Node) => isElement(node) && test(node), key, attribute };
  return new HTMLCollection(new LiveList(root, filter));
}

export function byName(root: Node, qname: string): HTMLCollection {
  return descendants(root, `name ${qname}`, ({ _name }) => _name.qname === qname || qname === "*");
}

export function byNamespace(root: Node, uri: string, localName: string): HTMLCollection {
  const test = ({ _name }: Element) =>
    (_name.localName === localName || localName === "*") && (_name.uri === uri || uri === "*");
  return descendants(root, `namespace ${uri.length} ${uri}${localName}`, test);
}

export function byClass(root: Node, names: string): HTMLCollection {
  const wanted = wordsOf(names);
  const test = (element: Element) => {
    const own = wordsOf(element.className);
    return wanted.length > 0 && wanted.every((name) => own.includes(name));
  };
  return descendants(root, `class ${names}`, test, "class");
}
