/** Type-checked by types_test.ts, and never run. */
import { assertType, type IsExact } from "@std/testing/types";
import { type Infer, type StandardValidator, x, type XmlSchema } from "../../converter.ts";
import { WriterSync } from "../../writer.ts";
import type { entries } from "../../examples/bank_statement.ts";
import type { map } from "../../examples/map_data.ts";
import type { Item, propertyList } from "../../examples/property_list.ts";
import type { reply } from "../../examples/soap.ts";
import type { listing } from "../../examples/storage_listing.ts";

declare function reads<Read>(): <T extends XmlSchema<unknown, unknown>>(schema: T) => IsExact<Infer<T>, Read>;
declare function holds(exact: true): void;
declare const length: StandardValidator<number>;

holds(reads<string>()(x.decimal()));
holds(reads<number>()(x.number().fixed(2).min(0)));
holds(reads<Date | undefined>()(x.date().xpath("a").format("date").optional()));
holds(reads<string | null>()(x.string().nullable()));
holds(reads<string | null>()(x.string().nullable().default("a")));
holds(reads<string | null | undefined>()(x.string().nullable().optional()));
holds(reads<number>()(x.number().catch(0)));
holds(reads<"a" | "b">()(x.enum(["a", "b"]).catch("a")));
holds(reads<number | undefined>()(x.number().catch(undefined)));
holds(reads<string[]>()(x.string().array().catch([])));
holds(reads<number>()(x.string().pipe(length)));
holds(reads<Record<string, Date>>()(x.record("@k", x.date(), "e")));
holds(reads<{ kind: "1"; value: string } | { kind: "b"; value: number }>()(x.choice({ 1: x.string(), b: x.number() })));
holds(reads<number>()(x.document("r", x.number())));

type Owner = { ID: string } | undefined;
type Contents = { Key: string; Size: number; LastModified: Date; Owner: Owner }[];
type Listing = { Name: string; IsTruncated: boolean; NextContinuationToken: string | undefined; Contents: Contents };
assertType<IsExact<Infer<typeof listing>, Listing>>(true);

type Delivery = { kind: "Locker"; value: { bay: number } } | { kind: "Doorstep"; value: { street: string } };
type Reply =
  | { kind: "TrackResponse"; value: { id: string; arrives: Date | null; delivery: Delivery | null }[] }
  | { kind: "soap:Fault"; value: { code: string; reason: string } };
assertType<IsExact<Infer<typeof reply>, Reply>>(true);

type Way = { kind: "way"; value: { id: number; tags: Record<string, string>; nodes: number[] } };
assertType<IsExact<Extract<Infer<typeof map>[number], { kind: "way" }>, Way>>(true);

type Entry = { iban: string; amount: string; currency: string; side: "CRDT" | "DBIT"; booked: Date | undefined };
assertType<IsExact<ReturnType<typeof entries.streamSync>, Generator<Entry, void, undefined>>>(true);
assertType<IsExact<ReturnType<typeof entries.transformStream>["readable"], ReadableStream<Entry>>>(true);
assertType<IsExact<Infer<typeof propertyList>, { version: string; top: Item }>>(true);

const item = x.object({ id: x.string(), tags: x.string().array(), more: x.record("@k", x.number(), "m") });
const shop = x.document("shop", { name: x.string(), gone: x.date().nullable(), item: item.array() });
shop.writeSync({ name: "a", gone: null });
shop.writeSync({ name: "a", gone: null, item: [{ id: "1" }] });
shop.writeSync(shop.parseSync(""));
const items = x.document("shop", item.array("item"));
items.writeSync([{ id: "1" }]);
items.writeToStream(items.stream(""), new WritableStream());
items.stream(new Blob([]), { part: { index: 0, count: 2 } });
items.stream({ size: 1, slice: () => fetch("") }, { part: { index: 0, count: 2 } });
new Response("").body!.pipeThrough(items.transformStream());
new Response("").body!.pipeThrough(new TextDecoderStream()).pipeThrough(items.transformStream());

// @ts-expect-error A nullable field is not optional.
shop.writeSync({ name: "a" });
// @ts-expect-error Outside a document an array cannot be left out.
item.writeSync({ id: "1" });
// @ts-expect-error The value must be that of its kind.
x.choice({ a: x.string(), b: x.number() }).writeSync({ kind: "a", value: 1 });
// @ts-expect-error Only a document of an array streams.
shop.stream("");
// @ts-expect-error There is no such format.
x.date().format("iso");

x.document("p:v", x.string(".")).writeSync("1", { namespaces: { p: "urn:p" } });
new WriterSync({ namespaces: { p: "urn:p" } });
