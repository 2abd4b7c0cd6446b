import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { parseXml, XmlSyntaxError } from "../../mod.ts";
import { editXml, rewriteXml, XmlEditError } from "../../src/edit/mod.ts";
import { chunksOf, edited, latin1, rewritten } from "./support.ts";

async function text(rewriter) {
  return String(await rewritten(rewriter));
}

async function assertAsEditor(input, edit, options = {}, sizes = [1, 5, 1 << 16]) {
  const bytes = Buffer.from(input);
  const expected = latin1(edit(editXml(bytes, options)).toBytes());
  for (const size of sizes) {
    assert(
      latin1(await rewritten(edit(rewriteXml(chunksOf(bytes, [size]), options)))) === expected,
      `${edit}, ${size}`,
    );
  }
}

describe("both editors", () => {
  async function gives(xml, edit, expected) {
    assertEquals(edited(xml, edit), expected);
    await assertAsEditor(xml, edit);
  }

  it("make an element once for all the paths of a union", async () => {
    const create = (path) => (editor) => editor.set(path, 1, { create: true });
    await gives("<r/>", create("/r/a/b | /r/a/c | //r/a/@k"), '<r><a k="1"><b>1</b><c>1</c></a></r>');
    await gives("<r/>", create("/r/a | /r/a"), "<r><a>1</a></r>");
    await gives(
      "<r>\n <s/>\n <s><b/></s>\n</r>",
      create("//s/a | //s/b"),
      "<r>\n <s>\n  <a>1</a>\n  <b>1</b>\n </s>\n <s><b>1</b><a>1</a></s>\n</r>",
    );
  });

  it("take nil from an element that gets content through its text", async () => {
    const nil = (text) => `<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><d i:nil="true">${text}</d></r>`;
    const full = (text) => nil(text).replace(' i:nil="true"', "");
    await gives(nil(" "), (e) => e.set("//d/text()", 5), full("5"));
    await gives(nil(" <!----> "), (e) => e.set("//d/text()[2]", 5), full(" <!---->5"));
    await gives(nil(" "), (e) => e.replace("//d/text()", "<c/>"), full("<c/>"));
    await gives(nil(" "), (e) => e.insert("//d/text()", "5", { at: "after" }), full(" 5"));
    await gives(nil(" "), (e) => e.replace("//d/text()", "<!---->"), nil("<!---->"));
  });

  it("refuse a misspelt option", () => {
    const slips = [{ were: () => false }, { Where: () => false }, { filter: () => false }, { creat: true }];
    for (const options of slips) {
      for (const editor of [editXml("<a/>"), rewriteXml("<a/>")]) {
        assertThrows(() => editor.set("/a", 1, options), TypeError, "creat" in options ? "use create" : "use where");
      }
    }
    const shared = { lenient: true, onWarning() {}, created: new Date(), here: "x" };
    assertEquals(editXml("<a/>").set("/a", 1, shared).toString(), "<a>1</a>");
    assertThrows(() => editXml("<a/>").rename("/a", "b", shared), TypeError, "lenient");
    assertThrows(() => rewriteXml("<a/>").set("/a", 1, shared), TypeError, "lenient");
  });
});

describe("rewriteXml", () => {
  it("takes text, nodes and streams, and gives a web stream", async () => {
    const sources = [
      "<a>😀</a>",
      ["<a>\uD83D", "\uDE00</a>"],
      parseXml("<a>😀</a>"),
      new Blob(["<a>😀</a>"]),
    ];
    for (const source of sources) {
      assertEquals(await new Response(rewriteXml(source).set("/a/@k", 1).readable).text(), '<a k="1">😀</a>');
    }
    const declared = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é€</a>';
    assertEquals(latin1(await rewritten(rewriteXml(declared))), latin1(editXml(declared).toBytes()));
    await assertRejects(() => text(rewriteXml("<a>\uD83D</a>")), XmlSyntaxError);
  });

  it("lets no element whose content a function cannot see pass for empty", async () => {
    const xml = '<r v="1"><a k="2">x<b>y</b></a></r>';
    for (const path of ["//@k", "//b", "//b/text()", "/r/a[@k]/@k"]) {
      for (const read of [(up) => up.text, (up) => up.children.length, String]) {
        const rewriter = rewriteXml(xml).set(path, (node) => read(node.parent));
        await assertRejects(() => text(rewriter), TypeError, "Cannot read the content of <");
      }
    }
    await assertAsEditor(xml, (e) => e.set("//a[b]/@k", (k) => k.parent.text + k.parent.parent.attributes.v));
  });

  it("creates an element once, however many paths lead through it", async () => {
    const create = { create: true };
    for (const xml of ["<r/>", "<r>\n  <a/>\n</r>"]) {
      await assertAsEditor(
        xml,
        (e) =>
          e.set("/r/m/x", 1, create).set("/r/n", 2, create).set("/r/m/y/z", 3, create).set("/r/m/@k", 4, create)
            .set("/r/m/x", 5, create),
      );
    }
  });

  it("tells a path or a URL from XML", async () => {
    await assertRejects(() => text(rewriteXml("map.osm")), XmlSyntaxError, "looks like a file's path");
    await assertRejects(() => text(rewriteXml("https://example.com/a")), XmlSyntaxError, "looks like a URL");
  });

  it("refuses at once an XPath that needs the whole document", () => {
    for (const path of ["//a/..", "(//a)[1]", "/"]) {
      assertThrows(() => rewriteXml("<a/>").remove(path), TypeError, "whole");
    }
  });

  it("lets a removal beat other edits, and otherwise the later edit win", async () => {
    const source = "<r><a k='0'>t</a><b><c/></b></r>";
    const run = (edit) => text(edit(rewriteXml(source)));
    assertEquals(await run((r) => r.remove("//b").set("//b", 1).rename("//c", "d")), "<r><a k='0'>t</a></r>");
    assertEquals(await run((r) => r.remove("//@k").set("//a/@k", 1)), source.replace(" k='0'", ""));
    assertEquals(await run((r) => r.rename("//@k", "m").set("//a/@k", 1)), source.replace("k='0'", "m='1'"));
    assertEquals(await run((r) => r.set("//a/text()", 1).set("//a", 2)), source.replace(">t<", ">2<"));
    assertEquals(await run((r) => r.replace("//a", "<n/>").set("//a", 2)), source.replace(">t<", ">2<"));
    assertEquals(await run((r) => r.set("//a", 2).replace("//a", "<n/>")), "<r><n/><b><c/></b></r>");
  });

  it("agrees with the editor on unusual input", async () => {
    const entity = '<!DOCTYPE r [<!ENTITY m "1<b>é</b><!--c-->">]><r>\n<p>x&m;y</p>\n<a k="é"/>&m;<a/>\n</r>';
    await assertAsEditor(entity, (e) => e.set("//a/@k", 1));
    await assertAsEditor(entity, (e) => e.insert("//p", "<c/>"));
    await assertAsEditor("\uFEFF<r>]]<a/>></r>", (e) => e.remove("//a"));
    await assertAsEditor("<a/>\n<b/>\nx<a/>", (e) => e.remove("/a"), { documentMode: "fragment" });
    const sequence = '<?xml version="1.0"?>\n<a/>\n<?xml version="1.0"?>\n<a>é</a>';
    await assertAsEditor(sequence, (e) => e.set("/a", "é\n"), { documentMode: "sequence" });
    const slips = Buffer.from("\n<r>\xE9 & \xE9<a k='\xE9'>1</a><a/></r>junk", "latin1");
    await assertAsEditor(slips, (e) => e.set("//a/@k", "é"), { lenient: true });
    const nil = '<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><a i:nil="1"> </a></r>';
    await assertAsEditor(nil, (e) => e.insert("//a", "<c/>"));
    await assertAsEditor("<r>\n<a k='1'/><a k='2'/></r>", (e) => e.remove("//a[@k = $k]", { variables: { k: "2" } }));
  });

  it("compares the numbers in children as the editor does", async () => {
    const children = ["<n>1</n>", "<n> 2 </n>", "<n>x</n><n>3</n>", "<n/>", "<m><n>2</n></m>", "<n>1<!---->0</n>"];
    const input = `<r>${children.map((each) => `<a>${each}</a>`).join("")}</r>`;
    for (const operator of ["<", "<=", "=", "!=", ">=", ">"]) {
      await assertAsEditor(input, (e) => e.remove(`//a[n ${operator} 2]`));
    }
  });

  it("agrees with the editor on more than it looks ahead", async () => {
    const record = (i) => ` <a k="${i}">\n  <b>${"é".repeat(200)}</b>\n </a>\n\n`;
    const large = `<r>\n<list>\n${Array.from({ length: 6000 }, (_, i) => record(i)).join("")}</list>\n <z/>\n</r>`;
    const edits = [
      (e) => e.remove("/r/list"),
      (e) => e.remove("//a[b]"),
      (e) => e.rename("/r/list", "all"),
      (e) => e.insert("/r/list", "<c/>", { at: "after" }),
      (e) => e.insert("//a", "<c/>"),
      (e) => e.set("/r/list/a/@k", "é"),
      (e) => e.set("/r/list/c/d", 1, { create: true }),
    ];
    for (const edit of edits) await assertAsEditor(large, edit, {}, [50_001]);
  });

  it("gives no whole document after a fault", async () => {
    const fail = (node) => node.text === "2" ? JSON.parse("") : "x";
    const faults = [
      [rewriteXml("<r><a/></r><!-- -- -->").remove("//a"), XmlSyntaxError],
      [rewriteXml("<r><a/></r>").remove("//a").remove("//b"), XmlEditError],
      [rewriteXml("<r/>").remove("//b"), XmlEditError],
      [rewriteXml(["<r><a>1</a>\n", "<a>2</a></r>"]).set("//a", fail), SyntaxError],
      [rewriteXml(["<a/>\n", "<a/>\n", "<"], { documentMode: "sequence" }), XmlSyntaxError],
    ];
    for (const [rewriter, type] of faults) {
      const chunks = [];
      await assertRejects(async () => {
        for await (const chunk of rewriter) chunks.push(chunk);
      }, type);
      assertThrows(() => parseXml(Buffer.concat(chunks)), XmlSyntaxError);
    }
    await assertRejects(() => text(rewriteXml("<r><Item/></r>").remove("/r/item")), XmlEditError, "Item");
  });

  it("never writes strings in one encoding and names another", async () => {
    const declared = "<?xml version='1.0' encoding='ISO-8859-1'?><a>é</a>";
    for (let at = 0; at < declared.length; at++) {
      const chunks = [declared.slice(0, at), declared.slice(at)];
      await assertRejects(() => text(rewriteXml(chunks)), XmlEditError, "give its bytes");
    }
    const options = { encoding: "latin1" };
    await assertRejects(() => text(rewriteXml(["<a>é</a>"], options)), XmlEditError, "give its bytes");
    assertEquals(await text(rewriteXml("<a>é</a>", options).set("/a[. = 'é']/@k", "ü")), '<a k="ü">é</a>');
  });

  it("reads only as fast as it is read, and lets go of the source", async () => {
    let [taken, isClosed] = [0, false];
    async function* source() {
      try {
        for (yield "<r>"; ++taken < 1000;) yield '<a k="1"/>';
      } finally {
        isClosed = true;
      }
    }
    for await (const chunk of rewriteXml(source()).set("//@k", 2)) if (chunk.includes(0x32)) break;
    assertEquals([taken, isClosed], [1, true]);
  });
});
