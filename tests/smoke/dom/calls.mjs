// Plays a random sequence of calls on any DOM, and writes down what each gives. It runs in Chromium too, so it imports
// nothing. It stays away from the points on which Xylem differs from Chromium, which
// docs/contributing/fine-points.md lists.
const XMLNS = "http://www.w3.org/2000/xmlns/";
const DOCUMENTS = [
  `<a xmlns:p="urn:p" k="1"><b id="i" class="x y">one<c/>two</b><!--n--><p:b p:k="2" k="v-w">3</p:b><?t d?><c/></a>`,
  `<?xml version="1.0"?><!--h--><!DOCTYPE a PUBLIC "p" "s"><a xmlns="urn:d"><b>x<![CDATA[<y>]]>&amp;</b> <b xmlns=""/></a>`,
  `<a xml:lang="en-GB"><b><c><a k="2"><b k="V w"/>4</a></c><c xml:lang="de"/></b><b/><c class="y">5</c><b>6</b></a>`,
  `<a>${`<b k="1"><c>1</c></b> <c/>`.repeat(16)}</a>`,
];
const URIS = [null, "", "urn:p", "urn:p", "urn:d", "urn:q"];
const NAMES = ["a", "b", "c", "b", "k", "id", "class"];
const ODD_NAMES = ["p:b", "p:k", "q:c", "a b", "", ":a", "a:", "xml:lang", "xmlns:p", "é", "a>"];
const TEXTS = ["", "x", "1", " ", "y x", "<&>\"'", "a\nb", "😀", null, 7];
const MARKUP = [
  "",
  "t",
  "<b/>",
  `<p:b xmlns:p="urn:p" k="1">x</p:b><c/>`,
  "<b>",
  "&amp;<!--c--><![CDATA[d]]>",
  "&e;",
  "</a>",
];
const PLACES = ["beforebegin", "afterbegin", "beforeend", "AfterEnd", "inside"];

const SIMPLE = [
  ..."#i .x .y [k] [k='1'] [k~=w] [k|=v] [k^=V] [k$=w] [k*='-'] [*|k] [|k] [k^=''] :root :empty :scope".split(" "),
  ...":first-child :last-child :only-child :first-of-type :last-of-type :only-of-type :lang(en) :hover".split(" "),
  ...["[k='v W' i]", ":nth-child(2n + 1)", ":nth-last-child(-n+2)", ":nth-of-type(EVEN)", ":nth-last-of-type(2)"],
  ...[":nth-child(n+3)", ":nth-child(2 of b)", "#\\69 ", '[ k = "2" ]', ":nth-child(3n-1)"],
];
const WRONG_SELECTORS = ["p|b", ":nope", "[k=1]", "#1", ">", ":nth-child(n+)", ":not()", "..x", "[", "b)", ",", "*b"];
const AXES = [
  "",
  "",
  "",
  "descendant::",
  "parent::",
  "ancestor::",
  "ancestor-or-self::",
  "self::",
  "following-sibling::",
  "preceding-sibling::",
  "descendant-or-self::",
  "following::",
  "preceding::",
];
const NODE_TESTS = ["*", "*", "node()", "a", "b", "c", "p:b", "d:*", "text()", "comment()", "processing-instruction()"];
const WRONG_PATHS = ["z:b", "b[", "nope()", "count(1)", "", "1 | 2", "@", "b/"];

const READ = (
  "nodeType nodeName nodeValue textContent parentNode parentElement firstChild lastChild previousSibling nextSibling " +
  "ownerDocument isConnected childNodes children attributes firstElementChild lastElementChild childElementCount " +
  "previousElementSibling nextElementSibling localName prefix namespaceURI tagName id className data length wholeText " +
  "name value ownerElement target publicId systemId documentElement doctype contentType xmlVersion"
).split(" ");

export function play(dom, seed, length) {
  const random = () => (seed = Math.imul(seed, 1664525) + 1013904223 | 0, (seed >>> 8) / 2 ** 24);
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  const parse = (xml) => new dom.DOMParser().parseFromString(xml, "text/xml");
  for (let i = 0; i < 4; i++) random();

  const documents = [parse(pick(DOCUMENTS)), parse(pick(DOCUMENTS))];
  const nodes = documents.flatMap((document) => [document, document.documentElement]);
  const lists = [];
  const results = [];

  /** A known node, or one near it. Nodes are reached only by chance, so that some are never made. */
  function node() {
    let found = pick(nodes);
    for (let steps = below(4); steps > 0; steps--) {
      found = found[pick(["firstChild", "lastChild", "nextSibling"])] ?? found;
    }
    return found;
  }
  const name = () => pick(random() < 0.8 ? NAMES : ODD_NAMES);
  const plainName = () => pick(random() < 0.9 ? NAMES : ["1a", "a b", "", "é"]);
  const [uri, text, number] = [() => pick(URIS), () => pick(TEXTS), () => pick([0, 0, 1, 2, 5, -1])];
  /** Of several items, none may be wrong: Chromium leaves them in other places than the standard when it throws. */
  function items(self) {
    const all = some(3, () => random() < 0.7 ? node() : text());
    if (all.length < 2 || self.nodeType === 9 || self.parentNode?.nodeType === 9) return all.slice(0, 1);
    return all.filter((item) => !item?.nodeType || !([2, 9, 10].includes(item.nodeType) || item.contains(self)));
  }
  const child = (parent) => random() < 0.7 ? parent.childNodes[below(parent.childNodes.length + 1)] ?? null : node();

  function compound(depth) {
    if (random() < 0.03) return pick(WRONG_SELECTORS);
    const nested = depth < 2 && random() < 0.3;
    const start = pick([":not(", ":is(", ":where(", ":has(", ":has(> ", ":has(+ ", ":has(~ "]);
    const rest = nested ? `${start}${selector(depth + 1)})` : some(1, () => pick(SIMPLE)).join("");
    return pick(["a", "b", "c", "*", "*|b", "|b", "B", ...(rest ? ["", "", ""] : [])]) + rest;
  }
  const selector = (depth = 0) =>
    compound(depth) +
    some(2 - Math.min(depth, 1), () => pick([" ", " > ", "+", " ~ ", ", "]) + compound(depth)).join("");

  function path(depth) {
    const predicate = () => `[${depth < 2 && random() < 0.6 ? expression(depth + 1) : pick(["1", "2", "last()"])}]`;
    const step = () => random() < 0.1 ? ".." : pick(AXES) + pick(NODE_TESTS) + (random() < 0.3 ? predicate() : "");
    const steps = [step(), ...some(1, step), ...(random() < 0.15 ? [pick(["@k", "@*[1]", "@p:k"])] : [])];
    return pick(["", "", "", "/", "//", ".//"]) + steps.join("/");
  }
  function expression(depth = 0) {
    if (depth === 0 && random() < 0.05) return pick(WRONG_PATHS);
    const one = path(depth);
    const others = [`count(${one})`, `string(${one})`, `name(${one})`, `${one} = '1'`, `not(${one})`, `(${one})[1]`];
    return pick([
      one,
      one,
      one,
      one,
      `${one} | ${path(depth)}`,
      pick(others),
      pick(others),
      pick(["id('i')", "lang('en')", "string()", "@k", "."]),
    ]);
  }
  const resolver = (prefix) => ({ p: "urn:p", d: "urn:d" })[prefix] ?? null;

  const CALLS = {
    createElement: () => [plainName()],
    createElementNS: () => [uri(), name()],
    createAttribute: () => [plainName()],
    createAttributeNS: () => [uri(), name()],
    createTextNode: () => [text()],
    createComment: () => [pick(["c", "", "a--b"])],
    createCDATASection: () => [pick(["d", "<", "]]>"])],
    createProcessingInstruction: () => [plainName(), pick(["", "d", "?>"])],
    createDocumentFragment: () => [],
    importNode: () => [node(), random() < 0.5],
    adoptNode: () => [node()],
    getElementById: () => [pick(["i", "x", ""])],
    appendChild: () => [random() < 0.02 ? null : node()],
    insertBefore: (self) => [node(), child(self)],
    replaceChild: (self) => [node(), child(self)],
    removeChild: (self) => [child(self)],
    ...Object.fromEntries(
      ["append", "prepend", "replaceChildren", "before", "after", "replaceWith"].map((key) => [key, items]),
    ),
    ...Object.fromEntries(
      ["remove", "normalize", "hasChildNodes", "getRootNode", "getAttributeNames"].map((key) => [key, () => []]),
    ),
    ...Object.fromEntries(
      ["contains", "compareDocumentPosition", "isEqualNode", "setAttributeNode", "removeAttributeNode"].map((
        key,
      ) => [key, () => [node()]]),
    ),
    ...Object.fromEntries(
      ["getAttribute", "hasAttribute", "removeAttribute", "getAttributeNode"].map((key) => [key, () => [name()]]),
    ),
    ...Object.fromEntries(
      ["getAttributeNS", "hasAttributeNS", "removeAttributeNS", "getAttributeNodeNS"].map((
        key,
      ) => [key, () => [uri(), name()]]),
    ),
    ...Object.fromEntries(
      ["querySelector", "querySelectorAll", "matches", "closest"].map((key) => [key, () => [selector()]]),
    ),
    cloneNode: () => [random() < 0.7],
    setAttribute: () => [plainName(), text()],
    setAttributeNS: () =>
      random() < 0.2 ? [XMLNS, pick(["xmlns", "xmlns:p", "xmlns:q"]), pick(URIS.slice(2))] : [uri(), name(), text()],
    toggleAttribute: () => [plainName(), ...some(1, () => random() < 0.5)],
    lookupNamespaceURI: () => [pick([null, "", "p", "q", "xml"])],
    lookupPrefix: () => [uri()],
    isDefaultNamespace: () => [uri()],
    getElementsByTagName: () => [pick(["*", "b", "c", "p:b"])],
    getElementsByTagNameNS: () => [pick([...URIS, "*"]), pick(["*", "b", "c"])],
    getElementsByClassName: () => [text()],
    insertAdjacentElement: () => [pick(PLACES), node()],
    insertAdjacentText: () => [pick(PLACES), text()],
    splitText: () => [number()],
    substringData: () => [number(), number()],
    replaceData: () => [number(), number(), "r"],
    appendData: () => [text()],
  };

  function show(value) {
    if (value?.nodeType) {
      if (!nodes.includes(value)) nodes.push(value);
      return `${value.nodeName}#${nodes.indexOf(value)}`;
    }
    if (!value?.item) return JSON.stringify(value);
    lists.push(value);
    return random() < 0.5 ? "a list" : `[${Array.from(value, (item) => item.nodeName)}]`;
  }

  function readResult(result) {
    const type = result.resultType;
    if (type < 4) return [type, String(result[["", "numberValue", "stringValue", "booleanValue"][type]])];
    if (type > 7) return show(result.singleNodeValue);
    return Array.from({ length: result.snapshotLength }, (_, index) => show(result.snapshotItem(index)));
  }

  /** Each gives a description, and the work. */
  const MOVES = [
    ...Array(8).fill(() => {
      const key = pick(Object.keys(CALLS));
      let self = node();
      for (let tries = 0; tries < 9 && !has(self, key); tries++) self = node();
      if (!has(self, key)) return ["nothing", () => {}];
      const args = CALLS[key](self);
      const mask = key === "compareDocumentPosition" ? (bits) => bits & 1 ? bits & ~6 : bits : (value) => value;
      return [`${show(self)}.${key}(${args.map(show)})`, () => mask(self[key](...args))];
    }),
    ...Array(2).fill(() => {
      const [self, key] = [node(), pick(READ)];
      return [`${show(self)}.${key}`, () => self[key]];
    }),
    () => {
      const [self, key] = [
        node(),
        pick(["textContent", "nodeValue", "data", "value", "className", "innerHTML", "outerHTML"]),
      ];
      const value = key === "innerHTML" ? pick(MARKUP) : key === "outerHTML" ? pick(MARKUP.slice(2, 5)) : text();
      return [
        `${show(self)}.${key} = ${show(value)}`,
        () => void (key in self && (key === "outerHTML" || self[key] !== `${value}`) && (self[key] = value)),
      ];
    },
    ...Array(2).fill(() => {
      const [at, index] = [below(lists.length), below(pick([3, 40]))];
      const list = lists[at];
      return [`list ${at}[${index}]`, () => list && [show(list[index]), index in list, random() < 0.5 && list.length]];
    }),
    () => {
      const [self, selectors] = [pick(documents), selector()];
      return [`${show(self)} selects ${selectors}`, () => Array.from(self.querySelectorAll(selectors), show)];
    },
    ...Array(3).fill(() => {
      const [self, source, type] = [node(), expression(), pick([7, 7, 7, 9, 1, 2, 3])];
      const root = (self.ownerElement ?? self).getRootNode();
      if (root.doctype) return ["the DOCTYPE goes", () => root.doctype.remove()];
      const isLoose = root.nodeType !== 9 && (source.includes("id(") || ![1, 11].includes(root.nodeType));
      const looksUp = /(^|[ ([])\/|lang/.test(source);
      if (isLoose || self.namespaceURI === XMLNS || (self.nodeType === 2 && looksUp)) return ["nothing", () => {}];
      const work = () => readResult((self.ownerDocument ?? self).evaluate(source, self, resolver, type, null));
      return [`${show(self)} evaluates ${source} as ${type}`, work];
    }),
    () => {
      const self = node();
      return [`${show(self)} is written`, () => self.nodeType === 1 || self.nodeType === 9 ? readBack(self) : ""];
    },
  ];

  /** What the XML of a node parses to, apart from prefixes. Chromium writes what Xylem refuses, and then fails to read it. */
  function readBack(self) {
    try {
      const document = parse(new dom.XMLSerializer().serializeToString(self));
      return document.querySelector("parsererror") ? "refused" : dump(document, false);
    } catch {
      return "refused";
    }
  }

  for (let i = 0; i < length; i++) {
    const [description, work] = pick(MOVES)();
    try {
      results.push(`${description} gives ${show(work())}`);
    } catch (error) {
      results.push(`${description} throws ${error.name}`);
    }
  }
  return [...results, ...nodes.filter((each) => !each.parentNode).map((each) => dump(each, true))];
}

/** Chromium gives instructions attributes, and Xylem lets a fragment be searched by name. */
function has(node, key) {
  if (node.nodeType === 7 && key.includes("Attribute")) return false;
  return key in node && !(node.nodeType === 11 && key.startsWith("getElementsBy"));
}

function dump(node, withPrefixes) {
  const name = `{${node.namespaceURI ?? ""}}${withPrefixes ? node.nodeName : node.localName ?? node.nodeName}`;
  const attributes = Array.from(node.attributes ?? []).filter((each) => withPrefixes || each.namespaceURI !== XMLNS);
  return `${name}(${node.nodeValue ?? ""}${
    [...attributes, ...node.childNodes].map((each) => dump(each, withPrefixes))
  })`;
}
