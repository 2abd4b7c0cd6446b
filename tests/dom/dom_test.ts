// The smoke test compares the DOM with Chromium's. This holds what is Xylem's own, and needs no browser.
import { assert, assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { DOMImplementation, DOMParser, Node, XmlLimitError, XMLSerializer, XmlSyntaxError } from "../../src/dom/mod.ts";
import { editXml } from "../../src/edit/mod.ts";
import { toObject } from "../../src/objects/mod.ts";

const parse = (xml, options?) => new DOMParser(options).parseFromString(xml, "text/xml");
const rootOf = (xml) => parse(xml).documentElement;
const names = (list) => Array.from(list, (node) => node.nodeName);
const errorName = (work) => assertThrows(work, DOMException).name;
const query = (node, expression) => (node.ownerDocument ?? node).evaluate(expression, node, null, 2).stringValue;

describe("DOMParser", () => {
  const XML = `<?xml version="1.0" standalone="no"?><!--a--><!DOCTYPE r PUBLIC "p" "s" [<!ENTITY e "v">]><?b c?>` +
    `<r z="1" xmlns:p="urn:p">x<![CDATA[<y>]]><![CDATA[]]>z<p:e p:k="&lt;"/></r>`;

  it("keeps every kind of node, whether or not it was reached", () => {
    const document = parse(XML);
    assertEquals(`${document}`, XML);
    assertEquals(names(document.childNodes), ["#comment", "r", "b", "r"]);
    assertEquals(names(document.documentElement.childNodes), [
      "#text",
      "#cdata-section",
      "#cdata-section",
      "#text",
      "p:e",
    ]);
    assertEquals(names(document.documentElement.attributes), ["z", "xmlns:p"]);
    assertEquals([`${document}`, `${document.cloneNode(true)}`], [XML, XML]);
    assertEquals(`${parse(new TextEncoder().encode(XML))}`, XML);
  });

  it("throws the readers' errors, and refuses HTML", () => {
    assertThrows(() => parse("<a>"), XmlSyntaxError);
    assertThrows(() => parse("<a><b/></a>", { maxDepth: 1 }), XmlLimitError);
    assertThrows(() => parse("<a/>", { maxAttributes: 0 }).documentElement.innerHTML = `<b c=""/>`, XmlLimitError);
    assertThrows(() => new DOMParser().parseFromString("<a/>", "text/html"), TypeError);
  });

  it("lets no markup close the element that it is parsed in", () => {
    for (const xml of ["</xylem.inserted><xylem.inserted>", "</xylem.inserted><!--", "<!DOCTYPE a>"]) {
      assertEquals(errorName(() => rootOf("<a/>").innerHTML = xml), "SyntaxError");
    }
  });
});

describe("callers of xmldom", () => {
  it("get positions, also after white space before the declaration", () => {
    const root =
      new DOMParser().parseFromString(`\n <?xml version="1.0"?><a>\n<![CDATA[x]]><b c="d"/></a>`).documentElement;
    const places = [root, ...root.childNodes, root.lastChild.attributes[0]].map((
      node,
    ) => [node.lineNumber, node.columnNumber]);
    assertEquals(places, [[2, 23], [2, 26], [3, 1], [3, 14], [3, 17]]);
  });

  it("hear of a fault in each form of handler", () => {
    const heard = [];
    const both = (level, message) => heard.push(`${level} ${message.length > 0}`);
    const one = (message) => heard.push(message.includes("line 1"));
    for (
      const options of [{ onError: both }, { errorHandler: both }, { errorHandler: one }, {
        errorHandler: { error: one },
      }]
    ) {
      assertThrows(() => parse("<a>&e;</a>", options), XmlSyntaxError);
    }
    parse("<a>&</a>", { lenient: true, onError: both });
    assertEquals(heard, ["fatalError true", "fatalError true", true, true, "warning true"]);
  });

  it("may give any MIME type but HTML's", () => {
    const typeOf = (type) => new DOMParser().parseFromString("<a/>", type).contentType;
    assertEquals(typeOf("Text/XML; charset=utf-8"), "text/xml");
    for (const type of ["application/rss+xml", "xml", null]) assertEquals(typeOf(type), "application/xml");
    assertThrows(() => typeOf("text/html; charset=utf-8"), TypeError, "XML only");
  });

  it("can make an empty document with arguments that are missing or false", () => {
    for (const given of [[], [null], ["", "", 0]]) {
      assertEquals(new DOMImplementation().createDocument(...given).firstChild, null);
    }
  });

  it("are told that the serialiser has no filter", () => {
    const [serializer, root, nodeFilter] = [new XMLSerializer(), rootOf("<a/>"), () => null];
    for (const options of [[nodeFilter], [false, nodeFilter], [{ nodeFilter }]]) {
      assertThrows(() => serializer.serializeToString(root, ...options), TypeError, "filter");
    }
    assertEquals([root].map(serializer.serializeToString), ["<a/>"]);
  });

  it("can declare with setAttribute and with an instruction", () => {
    const document = new DOMImplementation().createDocument(null, "a");
    document.prepend(document.createProcessingInstruction("xml", `version='1.0'`));
    document.documentElement.setAttribute("xmlns", "urn:a");
    document.documentElement.setAttribute("xmlns:p", "urn:p");
    document.documentElement.append(document.createElement("p:b"));
    assertEquals(`${document}`, `<?xml version="1.0"?><a xmlns="urn:a" xmlns:p="urn:p"><p:b/></a>`);
  });
});

describe("XMLSerializer", () => {
  it("refuses what would not be well-formed", () => {
    const document = parse("<a/>");
    const withData = (node, data) => Object.assign(node, { data });
    for (
      const node of [
        document.createComment("--><b/><!--"),
        document.createElement("a<b"),
        document.createElement("p:a"),
        document.createTextNode("\0"),
        withData(document.createProcessingInstruction("t", ""), "?><b/>"),
        document.implementation.createDocumentType("a", `"><b/>`, ""),
        document.implementation.createDocument(null, null),
      ]
    ) assertEquals(errorName(() => new XMLSerializer().serializeToString(node)), "InvalidStateError");
    document.documentElement.setAttributeNS("urn:p", "1a", "");
    assertEquals(errorName(() => `${document}`), "InvalidStateError");
    assertEquals(rootOf(`<a>${withData(document.createCDATASection(""), "]]><b/>")}</a>`).textContent, "]]><b/>");
  });

  it("advises no option of the writers", () => {
    const { message } = assertThrows(() => `${parse("<a/>").createTextNode("\x01")}`, DOMException);
    assertEquals(message, "Cannot write text: XML forbids the character U+0001");
  });

  it("writes back a prefix that lenient let go undeclared", () => {
    const xml = `<r xmlns="urn:r"><media:title m:k="1"><b/></media:title></r>`;
    const document = parse(xml, { lenient: true });
    assertEquals(`${document}`, xml);
    const title = document.documentElement.firstChild;
    assertEquals([`${document}`, `${title}`], [xml, `<media:title m:k="1"><b xmlns="urn:r"/></media:title>`]);
    assertEquals(Object.keys(toObject(title)), ["media:title"]);
    assertEquals(errorName(() => `${rootOf("<strict/>").appendChild(title)}`), "InvalidStateError");
  });

  it("takes the prefix of a name that was made without a namespace from the elements around", () => {
    const root = rootOf(`<w:body xmlns:w="urn:w"/>`);
    const paragraph = root.appendChild(root.ownerDocument.createElement("w:p"));
    assertEquals(root.innerHTML, `<w:p xmlns:w="urn:w"/>`);
    root.setAttribute("xmlns:r", "urn:r");
    paragraph.setAttribute("r:id", "1");
    assertEquals(`${paragraph}`, `<w:p xmlns:w="urn:w" xmlns:r="urn:r" r:id="1"/>`);
    assertEquals(`${root}`, `<w:body xmlns:w="urn:w" xmlns:r="urn:r"><w:p r:id="1"/></w:body>`);
  });

  it("declares what names need, and keeps prefixes", () => {
    const root = rootOf(`<a xmlns="urn:a" xmlns:p="urn:a"><p:b/></a>`);
    root.append(root.ownerDocument.createElement("c"));
    root.setAttributeNS("urn:q", "p:k", "\n");
    assertEquals(`${root}`, `<a xmlns="urn:a" xmlns:p="urn:a" xmlns:ns1="urn:q" ns1:k="&#10;"><p:b/><c xmlns=""/></a>`);
    assertEquals(root.innerHTML, `<p:b xmlns:p="urn:a"/><c/>`);
  });
});

describe("a long live list", () => {
  it("agrees with a fresh walk through any changes", () => {
    let seed = 1;
    const below = (count) => (seed = seed * 48271 % 2147483647) % count;
    const inside = (node) =>
      node.firstChild ? siblings(node.firstChild).flatMap((each) => [each, ...inside(each)]) : [];
    const siblings = (node) => node ? [node, ...siblings(node.nextSibling)] : [];
    const root = rootOf(`<r>${`<a class="x"><b/></a> <b/>`.repeat(40)}</r>`);
    const lists = [
      [root.childNodes, () => siblings(root.firstChild)],
      [root.children, () => siblings(root.firstChild).filter((node) => node.nodeType === Node.ELEMENT_NODE)],
      [root.getElementsByTagName("b"), () => inside(root).filter((node) => node.nodeName === "b")],
      [root.getElementsByClassName("x"), () => inside(root).filter((node) => node.className === "x")],
    ];
    const loose = [];
    for (let turn = 0; turn < 3000; turn++) {
      const nodes = inside(root);
      const [node, move] = [nodes[below(nodes.length)], below(5)];
      if (move < 2 && loose.length < 5) loose.push(node.parentNode.removeChild(node));
      else if (move < 4) node[move === 2 ? "before" : "after"](loose.pop() ?? node);
      else if (node.nodeType === Node.ELEMENT_NODE) node.className = "xy"[below(2)];
      for (const [list, walk] of lists.filter(() => below(3) > 0)) {
        const expected = walk();
        const index = below(expected.length + 2);
        assertStrictEquals(list[index], expected[index]);
        if (below(2)) assertEquals(list.length, expected.length);
      }
    }
    for (const [list, walk] of lists) assertEquals(names(Array.prototype.slice.call(list)), names(walk()));
  });

  const numbered = `<r>${Array.from({ length: 50 }, (_, id) => `<b id="${id}"/>`).join("")}</r>`;

  it("keeps its place through the first insertion into a parsed element", () => {
    for (const [place, expected] of [[2, "4"], [20, "5"], [50, "5"]]) {
      const root = rootOf(numbered);
      const list = root.getElementsByTagName("b");
      const next = list.item(place);
      assertEquals([list.length, list[5].id], [50, "5"]);
      root.insertBefore(root.ownerDocument.createElement("b"), next);
      assertEquals([list.length, list[5].id], [51, expected]);
    }
  });

  it("sees what changed while its element was in another document", () => {
    for (const bringBack of [(home, node) => home.append(node), (home, node) => home.ownerDocument.adoptNode(node)]) {
      const home = rootOf(numbered);
      const traveller = home.cloneNode(true);
      assertEquals([traveller.children.length, query(traveller, "count(//b)")], [50, "50"]);
      rootOf("<away/>").append(traveller);
      traveller.firstChild.remove();
      bringBack(home, traveller);
      assertEquals([traveller.children.length, query(traveller, "count(b)")], [49, "49"]);
    }
  });
});

it("a selector finds elements by their local name and their place, or is refused", () => {
  const root = rootOf(`<r xmlns:w="urn:w"><w:p k="a b"/><q><w:p/></q><s/></r>`);
  const answers = {
    "p[k~=b] ~ *": ["q", "s"],
    ":scope > :has(p)": ["q"],
    ":is(s, !), |p": ["s"],
    "q > :only-child": ["w:p"],
  };
  for (const [selector, answer] of Object.entries(answers)) {
    assertEquals(names(root.querySelectorAll(selector)), answer);
  }
  for (const selector of ["w:p", "w|p", `[k="${"\\a".repeat(60)}\n\n"]`, ":is(".repeat(10_000)]) {
    assertEquals(errorName(() => root.matches(selector)), "SyntaxError");
  }
});

describe("evaluate", () => {
  it("sees each change, from a part of the document as from all of it", () => {
    const root = rootOf(`<r k="r" xml:lang="en">${"<a><b>1</b></a>".repeat(500)}</r>`);
    const record = root.children[250];
    const answers = {
      "b": "2",
      "../@k": "r",
      "following-sibling::a[1]/b": "1",
      "count(preceding-sibling::a)": "250",
      "(b | c)[1][lang('en')]": "2",
      "sum(//b)": "501",
      "count(following::b)": "249",
    };
    for (const [expression, answer] of Object.entries(answers)) {
      record.firstChild.textContent = "2";
      assertEquals(query(record, expression), answer, expression);
    }
  });

  it("reads only the nearest sibling of a name with a prefix, after a change", () => {
    const far = `<p:a>far</p:a>`;
    const root = rootOf(`<r xmlns:p="urn:p" xmlns:q="urn:q"><p:a/><q:a>q</q:a><p:aa>aa</p:aa><p:a>a</p:a>${far}</r>`);
    Object.defineProperty(root.lastChild, "nodeType", { get: () => assert(false, "the far sibling was read") });
    for (const [uri, name, answer] of [["urn:p", "a", "a"], ["urn:q", "a", "q"], ["urn:p", "*", "aa"]]) {
      root.firstChild.setAttribute("k", answer);
      const result = root.ownerDocument.evaluate(`following-sibling::n:${name}[1]`, root.firstChild, () => uri, 2);
      assertEquals(result.stringValue, answer);
    }
  });

  it("gives from the nodes that it reaches what it gives from the whole document", () => {
    let seed = 1;
    const below = (count) => (seed = seed * 48271 % 2147483647) % count;
    const pick = (list) => list[below(list.length)];
    const content = (depth) =>
      Array.from({ length: below([40, 12, 3, 1][depth]) + (depth ? 0 : 20) }, () => {
        const [name, attribute] = [pick("aab"), pick(["", "", ` k="i${below(9)}"`, ` id="i${below(40)}"`])];
        return below(3) ? pick([`${below(3)}`, "<!--c-->", "<?t?>", "<b/>"]) : (
          `<${name}${attribute}>${content(depth + 1)}</${name}>`
        );
      }).join("");
    const AXES = "child child descendant descendant-or-self parent ancestor following preceding self " +
      "following-sibling preceding-sibling";
    const POSITIONS = ["1", "1", "2", "last()", "position() < 3", "position() = 1 and last() > 4", "position() > 1"];
    const predicate = (depth) => `[${below(2) ? pick(POSITIONS) : depth < 1 ? expression(depth + 1) : "@k"}]`;
    const step = (depth) =>
      `${pick(AXES.split(" "))}::${pick(["*", "a", "a", "b", "node()", "text()", "processing-instruction('t')"])}` +
      Array.from({ length: below(3) }, () => predicate(depth)).join("");
    const path = (depth) => pick(["", "", "../"]) + step(depth) + pick(["", "", "/@k", "/b", `/${step(depth)}`]);
    const expression = (depth) => {
      const one = path(depth);
      const others = [`count(${one})`, `name(${one})`, `not(${one})`, `${one} = 1`, `(${one} | b)[1]/..`, `id(${one})`];
      return below(2) ? one : pick([...others, `id(concat("i", count(${one})))/b`, `${one}[string-length() > 1]`]);
    };
    const document = parse(`<r>${content(0)}</r>`);
    // Insertions raise what a query may spend before it copies everything.
    for (let turn = 0; turn < 50_000; turn++) document.appendChild(document.createComment("")).remove();
    const inside = (node) => [node, ...node.attributes ?? [], ...[...node.childNodes].flatMap(inside)];
    for (let turn = 0; turn < 400; turn++) {
      const [moved, place] = [0, 1].map(() => pick(document.querySelectorAll("r *")));
      if (!moved.contains(place)) place.before(moved);
      moved.setAttribute(pick(["id", "k"]), `i${below(40)}`);
      const [source, nodes] = [expression(0), inside(document)];
      const at = below(nodes.length);
      const type = pick(/^(?:count|name|not)|= 1$/.test(source) ? [2, 3] : [2, 3, 7, 9]);
      const answer = (all) => {
        const result = all[0].evaluate(source, all[at], null, type);
        if (type < 7) return type === 2 ? result.stringValue : result.booleanValue;
        if (type === 9) return all.indexOf(result.singleNodeValue);
        return Array.from({ length: result.snapshotLength }, (_, index) => all.indexOf(result.snapshotItem(index)));
      };
      // A comment keeps text nodes that touch apart in the XML, so it goes into both documents.
      for (const node of nodes) {
        if (node.nodeType === 3 && node.nextSibling?.nodeType === 3) node.after(document.createComment(""));
      }
      assertEquals(answer(inside(document)), answer(inside(parse(`${document}`))), source);
    }
  });

  it("finds nodes, and starts from them, in the parts of a changed document that are as they were parsed", () => {
    const root = rootOf(`<r><a k="1"><b m="2">x<c n="&amp;"/></b></a><d k="3"><e/>y</d></r>`);
    root.firstChild.setAttribute("j", "0");
    root.prepend(rootOf(`<s><f k="4">z<g/></f></s>`).firstChild);
    root.append(...Array(2000).fill(""));
    const found = root.ownerDocument.evaluate("//*[* or @*]/@* | //*/node()[. != '']", root, null, 7);
    const nodes = Array.from({ length: found.snapshotLength }, (_, index) => found.snapshotItem(index));
    assertEquals(nodes.map((node) => node.nodeValue ?? node.nodeName).join(""), "f4za10b2x&d3y");
    for (const node of nodes) assertEquals(query(node, "concat(count(//g), .)"), `1${node.textContent}`);
  });

  it("reads no node beyond the one that decides, after a change", () => {
    const root = rootOf(`<r>${`<a k="1"><b>2</b></a>3`.repeat(2000)}<a id="z">4</a><a/></r>`);
    const record = root.children[1000];
    const answers = {
      "following::a[@k][1]": "2",
      "preceding::text()[1]": "3",
      "following-sibling::a/b": "2",
      "boolean(preceding-sibling::a[b = 2])": "true",
      "(../a)[1]/@k": "1",
      "../a[@id][last()]": "4",
      "../text()[position() < 3][2]": "3",
      "id('z')": "4",
    };
    assertEquals(query(Object.assign(record, { id: "y" }), "id('y')"), "2");
    for (const far of [root.children[500], root.children[1500]]) {
      Object.defineProperty(far, "nodeType", { get: () => assert(false, "a far node was read") });
    }
    for (const [expression, answer] of Object.entries(answers)) {
      record.setAttribute("k", "1");
      assertEquals(query(record, expression), answer, expression);
    }
  });

  it("finds an xml:id that took the place of an attribute with another prefix", () => {
    const root = rootOf(`<r><a/>${"<b/>".repeat(100)}</r>`);
    const [element, uri] = [root.firstChild, "http://www.w3.org/XML/1998/namespace"];
    element.setAttributeNS(uri, "p:id", "x");
    assertEquals(query(root, "name(id('x'))"), "");
    element.setAttributeNode(Object.assign(root.ownerDocument.createAttributeNS(uri, "xml:id"), { value: "x" }));
    assertEquals(query(root, "name(id('x'))"), "a");
  });

  it("tells a clone from its original", () => {
    const root = rootOf("<r><a/></r>");
    assertEquals([query(root.firstChild, "name(..)"), query(root.firstChild.cloneNode(), "name(..)")], ["r", ""]);
  });

  it("ends an iterator at a change", () => {
    const document = parse("<r><a/><a/></r>");
    const result = document.evaluate("//a", document);
    result.iterateNext().remove();
    assertEquals(errorName(() => result.iterateNext()), "InvalidStateError");
  });
});

it("getElementById gives the first element with just that id, through any changes", () => {
  let seed = 1;
  const pick = (list) => list[(seed = seed * 48271 % 2147483647) % list.length];
  const ids = ["", " ", "a b", " c", ..."abcdefghijklmnop"];
  const document = parse(`<r>${ids.map((id) => `<a id="${id}"><b xml:id="z"/></a>`).join("")}</r>`);
  const [root, away] = [document.documentElement, rootOf("<away/>")];
  const elements = [...root.querySelectorAll("*")];
  for (let turn = 0; turn < 1000; turn++) {
    const [element, place] = [pick(elements), pick([root, root, away, pick(elements)])];
    if (turn % 2) element.setAttribute(pick(["id", "id", "xml:id"]), pick(ids));
    else if (!element.contains(place)) place.prepend(element);
    const all = [...document.querySelectorAll("*")];
    for (const id of [...ids, "z"]) {
      assert(document.getElementById(id) === (all.find((each) => id !== "" && each.id === id) ?? null), id);
    }
  }
});

it("siblings keep their order through many insertions at one place", () => {
  const root = rootOf(`<r>${"<a/>".repeat(100)}</r>`);
  const [early, middle, late] = [10, 50, 90].map((index) => root.childNodes[index]);
  for (let turn = 0; turn < 500; turn++) {
    const added = root.insertBefore(turn % 7 ? early.cloneNode() : early.nextSibling, middle);
    const children = [...root.childNodes];
    for (const other of [early, late, children[turn * 31 % children.length]].filter((each) => each !== added)) {
      assertEquals(added.compareDocumentPosition(other), children.indexOf(other) < children.indexOf(added) ? 2 : 4);
    }
  }
});

it("nothing in the DOM recurses on depth", () => {
  const depth = 20_000;
  const xml = `${"<a>".repeat(depth)}x${"</a>".repeat(depth)}`;
  const document = parse(xml, { maxDepth: depth });
  const last = document.querySelector("a a:not(:has(> a))");
  last.append("");
  document.normalize();
  const copy = parse("<r/>").adoptNode(document.documentElement.cloneNode(true));
  assert(copy.isEqualNode(document.documentElement));
  assertEquals([`${copy}` === xml, copy.textContent, last.lookupNamespaceURI("p")], [true, "x", null]);
  assertEquals([query(last, "count(ancestor::a)"), document.compareDocumentPosition(last)], [`${depth - 1}`, 20]);
});

it("a node of the DOM is an input", () => {
  const document = parse(`<r xmlns:p="urn:p" xmlns:q="urn:q"><a type="p:t">1</a></r>`);
  const element = document.querySelector("a");
  element.textContent = "2";
  assertEquals(toObject(element), { a: { "@xmlns:p": "urn:p", "@type": "p:t", "#text": "2" } });
  assertEquals(toObject(document).r.a["#text"], "2");
  assertEquals(`${editXml(element).set("/a", "3")}`.includes(">3</a>"), true);
});
