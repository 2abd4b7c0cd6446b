import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { renameSync } from "node:fs";
import { schemaOf } from "./inferred.ts";
import { output, withFiles, xylem } from "./support.ts";

const XSI_URI = "http://www.w3.org/2001/XMLSchema-instance";
const XSI = `xmlns:i="${XSI_URI}"`;

/** What a document says, as saxes reads it: its names, order and values, and the namespaces that its values name. */
function meaningOf(xml: string) {
  const parser = new SaxesParser({ xmlns: true });
  const open = [{ content: [], keepsSpace: false }];
  const scopes = [{}];
  const uriOf = (prefix) => scopes.at(-1)[prefix] ?? "";
  const resolved = (value) => value.replace(/\b([pq]):/g, (_, prefix) => `{${uriOf(prefix)}}`);
  parser.on("opentag", ({ uri, local, attributes, ns }) => {
    scopes.push({ ...scopes.at(-1), ...ns });
    const own = Object.values(attributes).filter(({ name }) => !name.startsWith("xmlns")).map((each) => {
      const inDefault = each.local === "type" && !each.value.includes(":") ? `{${uriOf("")}}` : "";
      const value = each.local === "Ignorable" ? uriOf(each.value) : inDefault + resolved(each.value);
      return `{${each.uri}}${each.local}=${value}`;
    });
    const space = attributes["xml:space"]?.value;
    const keepsSpace = space ? space === "preserve" : open.at(-1).keepsSpace;
    const element = { name: `{${uri}}${local}`, attributes: own.sort(), content: [], keepsSpace };
    open.at(-1).content.push(element);
    open.push(element);
  });
  const addText = (text) => {
    const { content } = open.at(-1);
    content.push((typeof content.at(-1) === "string" ? content.pop() : "") + resolved(text));
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", () => {
    scopes.pop();
    const element = open.pop();
    const isIndented = !element.keepsSpace && element.content.every((part) => part.name || !part.trim());
    if (isIndented) element.content = element.content.filter((part) => part.name);
  });
  parser.write(xml).close();
  return open[0].content;
}

/** Checks that the schema writes each sample back with its meaning, unless `infer` warned. Gives the warnings. */
async function roundTrip(...samples: string[]) {
  const { status, stdout, stderr } = await xylem("infer --sequence", samples.join(""));
  assertEquals(status, 0, stderr);
  const schema = await schemaOf(stdout);
  for (const xml of samples) {
    const written = schema.writeSync(schema.parseSync(xml));
    if (stderr === "") assertEquals(meaningOf(written), meaningOf(xml), `${stdout}\n${written}`);
  }
  return stderr;
}

const pick = (...values) => fc.constantFrom(...values);
const joined = (parts, maxLength) => fc.array(parts, { maxLength, size: "max" }).map((list) => list.join(""));
const rarely = (arbitrary) => fc.oneof({ weight: 9, arbitrary: pick("") }, { weight: 1, arbitrary });
const text = pick("1", "2", "1.50", "x", " ", "true", " p:T", "&lt;", "<![CDATA[c]]>", "<!--c-->", "<?i?>");
const attributes = fc.tuple(
  pick("", "", "", ' k="1"', ' k=""', ' a="x"', ' p:k="2"'),
  rarely(pick(' i:type="p:T"', ' i:type="T"', ' q:Ignorable="p"', ' i:nil="true"', ' i:nil="false"', ' i:nil="1"')),
  rarely(pick(' xmlns:p="urn:other"', ' xmlns="urn:d"', ' xmlns=""', ' xml:space="preserve"', ' xml:space="default"')),
).map((parts) => parts.join(""));

function content(depth: number) {
  if (depth === 0) return joined(text, 2);
  const element = fc.tuple(pick("a", "a", "b", "c", "p:a"), attributes, content(depth - 1))
    .map(([name, list, inner]) => `<${name}${list}>${inner}</${name}>`);
  return fc.oneof(joined(text, 1), joined(element, 3), joined(element, 3), joined(fc.oneof(element, text), 4));
}

describe("an inferred schema", () => {
  it("writes children back in the order of each sample", async () => {
    assertEquals(await roundTrip("<m><f><a>x</a><b>2</b></f><f><b>2</b><a>x</a></f></m>"), "");
    assertEquals(await roundTrip("<r><a/><b/></r>", "<r><b/><c/></r>", "<r><c/><a/></r>"), "");
  });

  it("keeps the declarations of the samples", async () => {
    const xml = '<d xmlns:mc="urn:mc" xmlns:w="urn:w" xmlns:unused="urn:u" mc:Ignorable="w"/>';
    assertEquals(await roundTrip(xml), "");
    assertStringIncludes(await output("infer", xml), 'unused: "urn:u"');
  });

  it("comes with a warning if a prefix in values has two meanings", async () => {
    const xml = `<r ${XSI}><v xmlns:a="urn:1" i:type="a:T"/><v xmlns:a="urn:2" i:type="a:T"/></r>`;
    assertStringIncludes(await roundTrip(xml), 'values with the prefix "a" refer to "urn:2"');
    assertEquals(await roundTrip(`<r ${XSI} xmlns:p="urn:1"><p:v xmlns:p="urn:2" i:type="p:T"/></r>`), "");
  });

  it("keeps text around a comment, and white space under xml:space", async () => {
    assertEquals(await roundTrip("<p>one <!-- c -->two <b>x</b></p>"), "");
    assertEquals(await roundTrip('<p xml:space="preserve"><s><b>Ada</b> <i>Byron</i></s></p>'), "");
  });

  it("keeps the space between two words of a paragraph, but takes no other for text", async () => {
    for (const xml of ["<p><b>Ada</b> <i>Byron</i></p>", "<article><title><sc>A</sc>\n<sc>B</sc></title></article>"]) {
      assertStringIncludes(await output("infer", xml), '"#text"');
    }
    for (const xml of ["<p>\n<b>Ada</b>\n</p>", "<r><b>1</b> <i>2</i></r>"]) {
      assertEquals((await output("infer", xml)).includes('"#text"'), false);
    }
  });

  it("keeps a nil element that has attributes, beside one with text", async () => {
    assertEquals(await roundTrip(`<r ${XSI}><a>x</a><a k="1" i:nil="true"/><a i:nil="true"/></r>`), "");
  });

  it("refuses a second entry where the samples had one", async () => {
    const [one, two] = [1, 2].map((count) => `<d><h/><s>${"<e>1</e>".repeat(count)}</s></d>`);
    for (const words of ["infer", "infer --each /d/s"]) {
      const schema = await schemaOf(await output(words, one));
      assert(schema.safeParseSync(one).success);
      assertEquals(schema.safeParseSync(two).error.code, "repeated");
    }
    assertStringIncludes(await output("infer --each /d/s", "<d><s/></d>"), "exact: true");
  });

  it("has types that hold under exactOptionalPropertyTypes", async () => {
    assertStringIncludes(await output("infer", '<a k="1"><a k="2"><a k="3"/></a></a>'), "a?: A | undefined;");
  });

  it("is not made from an XSD by mistake", async () => {
    await withFiles(['<schema xmlns="http://www.w3.org/2001/XMLSchema"/>'], async (file) => {
      renameSync(file, `${file}.xsd`);
      const { status, stdout, stderr } = await xylem(["infer", `${file}.xsd`]);
      assertEquals([status, stdout], [1, ""]);
      assertStringIncludes(stderr, "xylem generate");
    });
  });

  it("writes any samples back with the same order, values and meaning of prefixes, unless it warned", async () => {
    const sample = content(3).map((inner) => `<r ${XSI} xmlns:p="urn:p" xmlns:q="urn:q">${inner}</r>`);
    const numRuns = Number(Deno.env.get("RUNS") ?? 120);
    let warned = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(sample, { minLength: 1, maxLength: 3 }), async (all) => {
        if (await roundTrip(...all)) warned++;
      }),
      { seed: Number(Deno.env.get("SEED") ?? 1), numRuns },
    );
    assert(warned < numRuns / 4, `${warned} warned`);
  });
});
