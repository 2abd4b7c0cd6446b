/** What remains to do once a start tag is complete: entities in values, the DTD's defaults and types, namespaces. */
import { TRY_LENIENT } from "../../syntax/advice.ts";
import type { AttributeLists } from "../../syntax/doctype.ts";
import { Fault, LimitFault, quote } from "../../syntax/fault.ts";
import { bindingFault, declaredPrefix } from "../../syntax/namespaces.ts";
import { normaliseLineEnds, normaliseSpaces, normaliseTokens } from "../../syntax/references.ts";
import type { Name } from "../interned_names.ts";
import { NO_NAMESPACE, UNBOUND, XMLNS_SLOT } from "../scope.ts";
import type { AttributeRules, State } from "../state.ts";
import { ATTRIBUTE, START, STORED, URI_SHIFT } from "../tape.ts";

/**
 * Picks out, by element name, the attribute declarations that change what is read: defaults, and types other than
 * CDATA. Gives undefined if there are none.
 */
export function attributeRules(lists: AttributeLists): Map<string, AttributeRules> | undefined {
  const byElement = new Map<string, AttributeRules>();
  for (const [element, definitions] of lists) {
    const rules: AttributeRules = { defaults: new Map(), types: new Map() };
    for (const { name, type, defaultValue } of definitions.values()) {
      if (defaultValue !== undefined) rules.defaults.set(name, defaultValue);
      if (type !== "CDATA") rules.types.set(name, type);
    }
    if (rules.defaults.size + rules.types.size > 0) byElement.set(element, rules);
  }
  return byElement.size > 0 ? byElement : undefined;
}

/**
 * Adds the attributes that the DTD gives the type ID to `state.idAttributes`. The entries from earlier DTDs are not
 * cleared, because a tree of several documents has one index of IDs.
 */
export function noteIdAttributes(state: State): void {
  for (const [element, { types }] of state.attributeRules ?? []) {
    const names = [...types.keys()].filter((name) => types.get(name) === "ID");
    if (names.length > 0) (state.idAttributes ??= new Map()).set(element, names);
  }
}

/** Completes the start tag whose tokens run from `first` to `end`. Gives the new end, after any default attributes. */
export function settleTag(state: State, text: string, first: number, end: number): number {
  const { tape } = state;
  for (let at = first + 4; at < end; at += 4) {
    if (tape.data[at] & STORED || state.expansion !== undefined) {
      const { data } = tape;
      const value = state.entities.expand(text, data[at + 2], data[at + 3], "attribute").text;
      if (state.settings.decode) tape.store(at, value);
      else tape.store(at, normaliseSpaces(normaliseLineEnds(text.slice(data[at + 2], data[at + 3]))));
    }
  }
  const rules = state.attributeRules?.get(tape.name(first).qname);
  if (rules !== undefined) end = applyRules(state, rules, first, end);
  for (let at = first + 4; at < end; at += 4) {
    if (tape.name(at).declares) declareNamespace(state, text, first, at);
  }
  resolvePrefixes(state, text, first, end);
  return end;
}

function applyRules(state: State, { defaults, types }: AttributeRules, first: number, end: number): number {
  const { tape } = state;
  const start = tape.data[first + 2];
  const written = new Set<string>();
  for (let at = first + 4; at < end; at += 4) {
    const { qname } = tape.name(at);
    if (types.has(qname)) tape.store(at, normaliseTokens(tape.view(at)));
    if (defaults.has(qname)) written.add(qname);
  }
  for (const [qname, value] of defaults) {
    if (written.has(qname)) continue;
    if (end - first >> 2 > state.settings.maxAttributes) throw tooManyAttributes(state, start);
    state.entities.charge(qname.length + value.length, start);
    const data = end + 8 > tape.data.length ? tape.grow() : tape.data;
    data[end] = ATTRIBUTE;
    data[end + 1] = tape.reference(qname);
    data[end + 2] = start;
    tape.store(end, value);
    end += 4;
  }
  return end;
}

function declareNamespace(state: State, text: string, first: number, at: number): void {
  const { tape } = state;
  const name = tape.name(at);
  const prefix = declaredPrefix(name);
  const value = tape.view(at);
  const uri = state.settings.decode || !value.includes("&") ? value : decodedUri(state, value, tape.data[at + 2]);
  const problem = bindingFault(prefix, uri);
  if (problem !== undefined) {
    const reason = `The declaration ${quote(name.qname)} is not allowed: ${problem}`;
    throw new Fault("invalid_namespace", reason, nameStart(state, text, first, at));
  }
  state.scope.declare(prefix, uri, state.depth + 1, tape.data[first + 2]);
}

/**
 * Expands the references in a namespace URI. This is needed even when values keep their references, because
 * `urn:a&amp;b` and `urn:a&#38;b` are the same namespace.
 */
function decodedUri({ entities }: State, written: string, index: number): string {
  const { anchor } = entities;
  if (anchor < 0) entities.anchor = index;
  try {
    return entities.quietly(() => entities.expand(written, 0, written.length, "attribute").text);
  } catch (fault) {
    if (fault instanceof Fault) fault.index = index;
    throw fault;
  } finally {
    entities.anchor = anchor;
  }
}

function resolvePrefixes(state: State, text: string, first: number, end: number): void {
  const { tape } = state;
  const { data } = tape;
  data[first] = START | slotOf(state, text, first, first) << URI_SHIFT;
  let prefixed = 0;
  for (let at = first + 4; at < end; at += 4) {
    const name = tape.name(at);
    if (name.declares) data[at] |= XMLNS_SLOT << URI_SHIFT;
    else if (name.prefix !== "") {
      data[at] |= slotOf(state, text, first, at) << URI_SHIFT;
      prefixed++;
    }
  }
  if (prefixed > 1 && state.scope.aliased) checkExpandedNames(state, text, first, end);
}

function slotOf(state: State, text: string, first: number, at: number): number {
  const { prefix } = state.tape.name(at);
  const slot = state.scope.slotOf(prefix);
  if (slot !== UNBOUND) return slot;
  if (state.settings.unboundPrefixes && prefix !== "xmlns") return NO_NAMESPACE;
  const index = nameStart(state, text, first, at);
  if (prefix === "xmlns") throw new Fault("invalid_namespace", `An element cannot have the prefix "xmlns"`, index);
  const reason = `The prefix ${quote(prefix)} is not declared`;
  if (!state.settings.lenient) throw new Fault("unbound_prefix", [reason, TRY_LENIENT], index, prefix.length);
  state.entities.warn("unbound_prefix", reason, index);
  return NO_NAMESPACE;
}

/** Namespaces, section 6.3: no two attributes may have the same namespace and local name. */
function checkExpandedNames(state: State, text: string, first: number, end: number): void {
  const { tape } = state;
  const urisByName = new Map<string, Set<string>>();
  for (let at = first + 4; at < end; at += 4) {
    const name = tape.name(at);
    const uri = tape.uri(at);
    if (uri === "" || name.declares) continue;
    const uris = urisByName.get(name.localName) ?? new Set();
    if (uris.has(uri)) throw duplicateAttribute(name, nameStart(state, text, first, at), " under another prefix");
    urisByName.set(name.localName, uris.add(uri));
  }
}

/**
 * Finds where the name of the token `at` starts in `text`. An attribute that comes from a default in the DTD is not in
 * the text, so it gets the position of its element's name.
 */
function nameStart({ tape }: State, text: string, first: number, at: number): number {
  const start = tape.data[at + 2];
  if (start === tape.data[first + 2]) return start + 1;
  const { qname } = tape.name(at);
  return text.lastIndexOf(qname, start - qname.length - 2);
}

export function duplicateAttribute({ qname }: Name, index: number, how = ""): Fault {
  return new Fault("duplicate_attribute", `The attribute ${quote(qname)} was already given${how}`, index, qname.length);
}

export function tooManyAttributes({ settings }: State, index: number): Fault {
  return new LimitFault("maxAttributes", `An element has more than ${settings.maxAttributes} attributes`, index);
}
