// Compiled against the installed package, never run.
import {
  addElement,
  emptyXmlEvents,
  isStartElement,
  parseXml,
  StaxXmlParser,
  type XmlNode,
  xmlScannerAsync,
  xpath,
} from "@xylem/xml";
import { type Infer, x } from "@xylem/xml/converter";
import { DOMParser } from "@xylem/xml/dom";
import { editXml } from "@xylem/xml/edit";
import { toObject, type XmlObject } from "@xylem/xml/objects";
import { xpath2 } from "@xylem/xml/xpath2";
import { loadXsdSync } from "@xylem/xml/xsd";
import { Writer, WriterSync } from "@xylem/xml/writer";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? true : false;

/** `exactly<T>()(value)` compiles only if the value's type is `T`: not wider, not narrower and not `any`. */
declare function exactly<Wanted>(): <Actual>(
  value: Actual,
  ...wrong: Same<Actual, Wanted> extends true ? [] : [0]
) => void;

const seed = x.object({
  id: x.string("./@id"),
  price: x.number("./price"),
  kind: x.enum(["herb", "fruit"], "./@kind"),
  sown: x.date("./sown").transform((date) => date.getFullYear()),
  tags: x.array(x.string(), "./tag"),
});
type Seed = { id: string; price: number; kind: "herb" | "fruit"; sown: number; tags: string[] };

export async function use(response: Response, sink: WritableStream<Uint8Array>, inferred: Infer<typeof seed>) {
  exactly<Seed>()(inferred);
  exactly<string | undefined>()(x.string("/a").optional().parseSync("<a/>"));
  for await (const record of x.array(seed, "//seed").stream(response)) exactly<Seed>()(record);

  const events = emptyXmlEvents();
  addElement(events, "a/b").text = (text) => exactly<string>()(text);
  await xmlScannerAsync(response.body!, events);

  for await (const event of new StaxXmlParser(response)) {
    if (isStartElement(event)) exactly<Record<string, string>>()(event.attributes);
  }

  exactly<string | number | boolean | XmlNode[]>()(xpath(parseXml("<a/>"), "//a"));
  exactly<string>()(new WriterSync().getXmlString());
  exactly<string>()(editXml("<a/>").set("/a", "b").toString());
  exactly<XmlObject>()(toObject("<a/>"));
  exactly<string>()(xpath2.string(undefined, "1 + 1"));
  exactly<boolean>()((await loadXsdSync("a.xsd", () => "").validate(response)).valid);
  await new Writer(sink).writeStartElement("a");

  // @ts-expect-error: a price is a number
  x.object({ price: x.number("/price") }).writeSync({ price: "4" });
  // @ts-expect-error: the check itself must be able to fail
  exactly<string>()(inferred.price);
}

exactly<string | null | undefined>()(new DOMParser().parseFromString("<a/>").querySelector("a")?.getAttribute("b"));
