import { assertEquals, assertNotEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { x } from "../../converter.ts";
import { reads, refuses } from "./support.ts";

describe("transform()", () => {
  it("changes a value, and may change its type", async () => {
    await reads(x.string().xpath("/call").transform((v) => v.toUpperCase()), "<call>land ho</call>", "LAND HO");
    await reads(x.string().xpath("/lit").transform((v) => v === "true"), "<lit>true</lit>", true);
    await reads(x.string().xpath("/on").transform((v) => new Date(v)), "<on>2030-02-03</on>", new Date("2030-02-03"));
    await reads(x.number().xpath("/fare").transform((v) => `€${v.toFixed(2)}`), "<fare>4.5</fare>", "€4.50");
    await reads(x.string().xpath("/n").transform((v) => parseInt(v)), "<n>12 knots</n>", 12);
    await reads(x.number().xpath("/n").transform((v) => v > 10), "<n>12</n>", true);
  });

  it("reshapes an object", async () => {
    const boat = x.object({
      make: x.string().xpath("/boat/make"),
      model: x.string().xpath("/boat/model"),
      feet: x.number().xpath("/boat/feet"),
    }).transform(({ make, model, feet }) => ({ label: `${make} ${model}`, feet, isLong: feet >= 30 }));
    const xml = "<boat><make>Folk</make><model>II</model><feet>25</feet></boat>";
    await reads(boat, xml, { label: "Folk II", feet: 25, isLong: false });
  });

  it("runs in the order of the chain", async () => {
    const list = x.string().xpath("/v").transform((v) => v.trim()).transform((v) => v.toLowerCase())
      .transform((v) => v.split(",")).transform((v) => v.map((s) => s.trim()));
    await reads(list, "<v> Oar, Sail ,Rope </v>", ["oar", "sail", "rope"]);
  });

  it("reads flags, states, addresses and embedded JSON", async () => {
    await reads(
      x.string().xpath("/crew/@aboard").transform((v) => v === "true" || v === "1"),
      '<crew aboard="1"/>',
      true,
    );
    const flag = x.string().xpath("/lit").transform((v) => ["true", "1", "yes"].includes(v.toLowerCase()));
    await reads(flag, "<lit>YES</lit>", true);
    await reads(x.string().xpath("/m").transform((v) => v.trim().toLowerCase()), "<m> A@B.example </m>", "a@b.example");
    const link = x.string().xpath("//@href").transform((url) => url.startsWith("//") ? `https:${url}` : url);
    await reads(link, '<p><b/><a href="//quay.example"/><a href="x"/></p>', "https://quay.example");
    await reads(x.string().xpath("/meta").transform(JSON.parse), '<meta>{"berth": 4}</meta>', { berth: 4 });
  });

  it("works out totals from fields and from items", async () => {
    const bill = x.object({ each: x.number().xpath("/each"), nights: x.number().xpath("/nights") })
      .transform((b) => ({ ...b, total: b.each * b.nights }));
    const expected = { each: 20, nights: 3, total: 60 };
    await reads(bill, "<bill><each>20</each><nights>3</nights></bill>", expected);
    await reads(bill, "<each>20</each><nights>3</nights>", expected);
    const stay = x.object({ fees: x.array(x.object({ n: x.number().xpath("./n") }), "//fee") })
      .transform(({ fees }) => fees.reduce((sum, { n }) => sum + n, 0));
    await reads(stay, "<stay><fee><n>2</n></fee><fee><n>5</n></fee></stay>", 7);
  });

  it("comes after validation", async () => {
    let calls = 0;
    const force = x.number().xpath("/force").min(0).max(12).transform((n) => (calls++, n >= 8 ? "gale" : "fair"));
    await refuses(force, "<force>13</force>", ["too_big"]);
    assertEquals(calls, 0);
    await reads(force, "<force>9</force>", "gale");
  });

  it("gives an issue with the cause when it throws", async () => {
    const error = await refuses(x.object({ meta: x.string().transform(JSON.parse) }), "<a><meta>{</meta></a>", [
      "meta transform_failed",
    ]);
    assertEquals(error.issues[0].cause instanceof SyntaxError, true);
  });

  it("gets the empty value of a scalar that is absent", async () => {
    await reads(x.string("/no").transform((v) => `[${v}]`), "<a/>", "[]");
  });
});

describe("optional()", () => {
  it("gives undefined where a required scalar gives an empty value", async () => {
    await reads(x.string().xpath("/tide"), "<log></log>", "");
    await reads(x.number().xpath("/tide"), "<log></log>", NaN);
    await reads(x.string().xpath("/tide").optional(), "<log></log>", undefined);
    await reads(x.number().xpath("/tide").optional(), "<log></log>", undefined);
  });

  it("keeps the key of a field that is absent", async () => {
    const hand = x.object({
      id: x.number().xpath("/hand/@id"),
      mail: x.string().xpath("/hand/mail").optional(),
      berth: x.number().xpath("/hand/berth").optional(),
    });
    await reads(hand, '<hand id="1"/>', { id: 1, mail: undefined, berth: undefined });
    await reads(hand, '<hand id="1"><mail>m</mail></hand>', { id: 1, mail: "m", berth: undefined });
  });

  it("hides no invalid value", async () => {
    const force = x.number().xpath("/force").min(0).max(12).optional();
    await reads(force, "<log></log>", undefined);
    await reads(force, "<log><force>5</force></log>", 5);
    assertStringIncludes(
      (await refuses(force, "<log><force>15</force></log>", ["too_big"])).message,
      "greater than max",
    );
    await refuses(force, "<log><force>calm</force></log>", ["invalid_number"]);
  });

  it("takes empty text for absence, except for a string", async () => {
    const all = x.object({ s: x.string().optional(), n: x.number().optional(), d: x.date().optional() });
    await reads(all, "<a><s/><n> </n><n>2</n><d/></a>", { s: "", n: undefined, d: undefined });
  });

  it("skips the transforms before it, and runs those after it", async () => {
    await reads(x.string("/v").transform((v) => `${v}!`).optional(), "<a/>", undefined);
    await reads(x.string("/v").transform((v) => `${v}!`).optional(), "<v>hi</v>", "hi!");
    await reads(x.string("/v").optional().transform((v) => v ?? "none"), "<a/>", "none");
    await reads(x.string("/v").optional().transform((v) => v ? new Date(v) : undefined), "<a/>", undefined);
    const lights = x.object({
      port: x.string("/lights/port").optional().transform((v) => v === "true"),
      mast: x.string("/lights/mast").optional().transform((v) => v === "true"),
      watts: x.number("/watts").optional().transform((v) => v ?? 25),
    });
    await reads(lights, "<lights><port>true</port></lights>", { port: true, mast: false, watts: 25 });
  });

  it("applies to an object as a whole", async () => {
    const port = x.object({ name: x.string(), depth: x.number() }, "/trip/port");
    await reads(port, "<trip/>", { name: "", depth: NaN });
    await reads(port.optional(), "<trip/>", undefined);
  });

  it("leaves an array an array", async () => {
    await reads(x.array(x.string(), "//buoy"), "<bay></bay>", []);
    await reads(x.array(x.string(), "//buoy").optional(), "<bay></bay>", []);
    await reads(x.array(x.string(), "//buoy").transform((all) => all.length ? all : undefined), "<bay/>", undefined);
  });
});

describe("default()", () => {
  it("stands in for what is absent or empty", async () => {
    const berth = x.object({
      n: x.number().default(1),
      s: x.string().default("?"),
      all: x.string().array().default(["x"]),
    });
    await reads(berth, "<a><n/></a>", { n: 1, s: "?", all: ["x"] });
    await reads(berth, "<a><n>0</n><s/><all/></a>", { n: 0, s: "", all: [""] });
    await reads(x.number("/n").transform((n) => n * 2).optional().default(3), "<a/>", 3);
  });

  it("gives each result a copy of its own", () => {
    const tags = x.string().array("//tag").default([]);
    tags.parseSync("<a/>").push("changed");
    assertEquals(tags.parseSync("<a/>"), []);
  });
});

describe("array()", () => {
  const bay = "<bay><buoy>a</buoy><buoy/><buoy>b</buoy></bay>";

  it("is the same as x.array()", async () => {
    await reads(x.string().array("//buoy"), bay, ["a", "", "b"]);
    await reads(x.array(x.string(), "//buoy"), bay, ["a", "", "b"]);
    const chart = x.object({ id: x.number().xpath("./id"), area: x.string().xpath("./area") });
    const xml = "<r><chart><id>1</id><area>Sound</area></chart></r>";
    for (const all of [chart.array("//chart"), x.array(chart, "//chart")]) {
      await reads(all, xml, [{ id: 1, area: "Sound" }]);
    }
  });

  it("takes transforms for each item and for the whole", async () => {
    await reads(x.string().transform((v) => v.toUpperCase()).array("//buoy"), bay, ["A", "", "B"]);
    await reads(x.string().array("//buoy").transform((all) => all.filter(Boolean)), bay, ["a", "b"]);
  });

  it("reads a schema that was written for the item as a document", async () => {
    const fish = x.string().xpath("/fish").transform((v) => v.trim()).transform((v) => v.toLowerCase()).optional()
      .array("//fish").transform((all) => [...new Set(all)]);
    await reads(fish, "<net><fish> COD </fish><fish> Ling </fish><fish>cod</fish></net>", ["cod", "ling"]);
  });

  it("nests in an object that is read from the root", async () => {
    const rope = x.object({
      id: x.number().xpath("./@id").int(),
      name: x.string().xpath("./name").transform((v) => v.trim()),
      price: x.number().xpath("./price").min(0),
      off: x.number().xpath("./off").optional(),
      uses: x.array(x.string().transform((v) => v.toLowerCase()), "./use").optional(),
      stocked: x.string().xpath("./@stocked").transform((v) => v === "true"),
    }).transform((r) => ({ ...r, due: r.off ? r.price * (1 - r.off / 100) : r.price, uses: r.uses ?? [] }));
    const xml = '<rope id="4" stocked="true"><name> Hemp </name><price>8</price><off>25</off><use>MOORING</use></rope>';
    const expected = { id: 4, name: "Hemp", price: 8, off: 25, uses: ["mooring"], stocked: true, due: 6 };
    await reads(rope, xml, expected);
    await reads(rope.array("//rope"), `<shop>${xml}${xml}</shop>`, [expected, expected]);
  });
});

describe("a schema", () => {
  it("never changes", async () => {
    const base = x.number("/a");
    for (
      const made of [base.xpath("/b"), base.min(9), base.writer({ element: "c" }), base.optional(), base.compile()]
    ) {
      assertNotEquals(made === base, true);
    }
    await reads(base, "<a>1</a>", 1);
    assertEquals(base.writeSync(1), "<a>1</a>");
  });

  it("takes its methods in any order", async () => {
    const double = (n) => n === undefined ? n : n * 2;
    const steps = [
      (s) => s.xpath("/a/@n"),
      (s) => s.writer({ element: "m" }),
      (s) => s.optional(),
      (s) => s.transform(double),
    ];
    const orders = (rest) =>
      rest.length ? rest.flatMap((s) => orders(rest.filter((o) => o !== s)).map((o) => [s, ...o])) : [[]];
    for (const order of orders(steps)) {
      const schema = order.reduce((made, step) => step(made), x.number());
      await reads(schema, '<a n="2"/>', 4);
      assertEquals(schema.writeSync(2), "<m>2</m>");
    }
    await reads(x.string().array().xpath("//b"), "<a><b>1</b></a>", ["1"]);
  });
});
