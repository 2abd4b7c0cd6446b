/** The event of a start tag. */
import type { Prefixes } from "../reading/prefixes.ts";
import { attach, attachedTo } from "../syntax/attached.ts";
import { AS_EDITED } from "../syntax/edited.ts";
import type { AttributeInfo, StartElementEvent } from "../syntax/events.ts";
import { declarationName, XML_NAMESPACE, XMLNS_NAMESPACE } from "../syntax/namespaces.ts";
import { setOwn, setOwnByName } from "../syntax/records.ts";
import type { Name } from "../tokenizer/interned_names.ts";
import type { Tape } from "../tokenizer/tape.ts";
import { editedAttributes, joinedName } from "./edits.ts";

/** What an event keeps only if its tag has to do with namespaces, or once `attributesWithPrefix` is used. */
interface Details {
  readonly name: Name;
  /** In turn, the name and the namespace of each attribute that has a prefix other than `xml` and `xmlns`. */
  readonly namespaces: string[];
  /** The element's namespace, as it was read. */
  readonly uri?: string;
  /** The attributes when `attributesWithPrefix` was first used. */
  values?: Record<string, string>;
  /** The value of `attributesWithPrefix`. */
  described?: Record<string, AttributeInfo>;
}

function detailsOf(kept: Name | Details): Details {
  return "qname" in kept ? { name: kept, namespaces: [] } : kept;
}

/** A class, so that `attributesWithPrefix` can be a getter that costs nothing until it is used. */
class StartElement implements StartElementEvent {
  declare type: "START_ELEMENT";
  declare name: string;
  declare localName: string;
  declare prefix: string | undefined;
  declare uri: string | undefined;
  declare attributes: Record<string, string>;
  /** One field serves for both, as each field makes every event slower. */
  #details: Name | Details;

  constructor(name: Name, uri: string, attributes: Record<string, string>, details: Name | Details = name) {
    this.type = "START_ELEMENT";
    this.name = name.qname;
    this.localName = name.localName;
    this.prefix = name.prefix || undefined;
    this.uri = uri || undefined;
    this.attributes = attributes;
    this.#details = details;
  }

  get attributesWithPrefix(): Record<string, AttributeInfo> {
    if (!(#details in this)) return describeForStandIn(this);
    const details = this.#inUse();
    return details.described ??= describe(details.values!, details.namespaces);
  }

  set attributesWithPrefix(value: Record<string, AttributeInfo>) {
    if (#details in this) this.#inUse().described = value;
    else Object.defineProperty(this, "attributesWithPrefix", { value, writable: true, configurable: true });
  }

  [AS_EDITED](): StartElementEvent {
    if (!(#details in this)) return this;
    const kept = this.#details;
    // Once V8 has seen `Details` here, it no longer leaves out the making of them for the events that have none.
    if ("qname" in kept && kept.localName === this.localName && kept.prefix === (this.prefix ?? "")) return this;
    const { name, values, namespaces, described, uri = this.uri ?? "" } = detailsOf(kept);
    const { qname, localName, prefix } = name;
    const isRenamed = this.name === qname && (this.localName !== localName || (this.prefix ?? "") !== prefix);
    const isMoved = uri !== (this.uri ?? "");
    if (!isRenamed && !isMoved && described === undefined) return this;
    const attributes = editedAttributes(this.attributes, describe(values ?? {}, namespaces), described ?? {});
    if (isMoved) delete attributes[declarationName(this.prefix ?? "")];
    const attributesWithPrefix = described ?? describe(this.attributes, namespaces);
    return { ...this, name: isRenamed ? joinedName(this) : this.name, attributes, attributesWithPrefix };
  }

  #inUse(): Details {
    const details = this.#details = detailsOf(this.#details);
    details.values ??= { ...this.attributes };
    return details;
  }
}

/**
 * Works out `attributesWithPrefix` for an object that lacks the private field: a Proxy of an event, or a clone that has
 * kept its prototype.
 */
function describeForStandIn(event: StartElementEvent): Record<string, AttributeInfo> {
  const { attributes, prefix, uri = "" } = event;
  // A deep Proxy, such as Vue's, wraps what is read from it, but not what a descriptor holds.
  const unwrapped = Object.getOwnPropertyDescriptor(event, "attributes")?.value ?? attributes;
  const original = attachedTo(unwrapped) as StartElement | undefined;
  if (original !== undefined) return original.attributesWithPrefix;
  const names = Object.keys(attributes).filter((name) => prefix !== undefined && name.startsWith(`${prefix}:`));
  return describe(attributes, names.flatMap((name) => [name, uri]));
}

function describe(attributes: Record<string, string>, namespaces: string[]): Record<string, AttributeInfo> {
  const uris = new Map<string, string>();
  for (let i = 0; i < namespaces.length; i += 2) uris.set(namespaces[i], namespaces[i + 1]);
  const details: Record<string, AttributeInfo> = {};
  for (const [name, value] of Object.entries(attributes)) {
    const colon = name.indexOf(":");
    const info: AttributeInfo = { value, localName: name.slice(colon + 1) };
    if (colon > 0) info.prefix = name.slice(0, colon);
    const uri = (info.prefix ?? name) === "xmlns"
      ? XMLNS_NAMESPACE
      : info.prefix === "xml"
      ? XML_NAMESPACE
      : uris.get(name);
    if (uri) info.uri = uri;
    setOwn(details, name, info);
  }
  return details;
}

/** The event for the START at `start`, whose attributes end at `end`. What it declares is noted in `prefixes`. */
export function startElement(
  tape: Tape,
  start: number,
  end: number,
  prefixes: Prefixes,
  depth: number,
): StartElementEvent {
  // Without the loop over attributes, this is small enough for V8 to inline along with the constructor.
  if (end === tape.next(start)) return new StartElement(tape.name(start), tape.uri(start), {});
  return withAttributes(tape, start, end, prefixes, depth);
}

function withAttributes(tape: Tape, start: number, end: number, prefixes: Prefixes, depth: number): StartElementEvent {
  const attributes: Record<string, string> = {};
  let hasNamespaces = false;
  let hasDeclarations = false;
  for (let i = tape.next(start); i < end; i = tape.next(i)) {
    const { id, qname, prefix, declares } = tape.name(i);
    setOwnByName(attributes, id, qname, tape.value(i));
    if (declares) hasNamespaces = hasDeclarations = true;
    else if (prefix !== "" && prefix !== "xml") hasNamespaces = true;
  }
  if (!hasNamespaces) return new StartElement(tape.name(start), tape.uri(start), attributes);
  if (hasDeclarations) prefixes.enter(tape, start, depth);
  return withNamespaces(tape, start, end, attributes);
}

/** The event for a tag on which an attribute declares a namespace, or has a prefix other than `xml`. */
function withNamespaces(
  tape: Tape,
  start: number,
  end: number,
  attributes: Record<string, string>,
): StartElementEvent {
  const name = tape.name(start);
  const uri = tape.uri(start);
  let namespaces: string[] | undefined;
  let hasOtherPrefix = false;
  for (let i = tape.next(start); i < end; i = tape.next(i)) {
    const { qname, prefix, declares } = tape.name(i);
    if (prefix === "" || declares || prefix === "xml") continue;
    // The first push to an empty array makes room for sixteen more.
    if (namespaces === undefined) namespaces = [qname, tape.uri(i)];
    else namespaces.push(qname, tape.uri(i));
    hasOtherPrefix ||= prefix !== name.prefix;
  }
  const event = new StartElement(name, uri, attributes, { name, namespaces: namespaces ?? [], uri });
  // A Proxy of the event cannot reach its private field, and the public fields give only the namespace of the element's
  // own prefix. So if an attribute has another prefix, the event is attached to `attributes` for `describeForStandIn`.
  if (hasOtherPrefix) attach(attributes, event);
  return event;
}
