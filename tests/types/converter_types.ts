/** Type-checked by types_test.ts, and never run. */
import { assertType, type IsExact } from "@std/testing/types";
import { type Infer, isArraySchema, isStringSchema, x, type XmlSchema } from "../../converter.ts";
import type {
  AnyXmlSchema,
  InferObjectOutput,
  ParseResult,
  WriteData,
  XmlIssue,
  XmlStringSchema,
} from "../../converter.ts";
import type {
  AnyXmlEvent,
  AttributeInfo,
  DocumentMode,
  NamespaceDeclaration,
  ParseInput,
  ProcessingInstruction,
} from "../../converter.ts";
import type {
  SyncTextSink,
  WriteElementOptions,
  WriterOptions,
  XmlAttribute,
  XmlWriteOptions,
} from "../../converter.ts";

export type Named = [
  AnyXmlEvent,
  AttributeInfo,
  DocumentMode,
  NamespaceDeclaration,
  ParseInput,
  ProcessingInstruction,
  SyncTextSink,
  WriteElementOptions,
  WriterOptions,
  XmlAttribute,
  XmlWriteOptions,
];

type Any = XmlSchema<unknown, unknown>;
/** Whether a schema reads exactly `Read`, and writes exactly `Written`. */
declare function pins<Read, Written = Read>(): <T extends Any>(
  schema: T,
) => [IsExact<Infer<T>, Read>, IsExact<WriteData<T["_input"]>, Written>];
declare function holds(both: [true, true]): void;

holds(pins<string>()(x.string().min(1).max(2).pattern(/a/).xpath("/a").writer({ element: "a" }).compile()));
holds(pins<number>()(x.number("/a").xpath("/b").int().min(0).max(1)));
holds(pins<boolean>()(x.boolean("/a")));
holds(pins<bigint>()(x.bigint()));
holds(pins<Date>()(x.date()));
holds(pins<"on" | "off">()(x.enum(["on", "off"], "/a")));
holds(pins<string>()(x.raw()));
holds(pins<number>()(x.lazy(() => x.number())));

holds(pins<number | undefined>()(x.number().optional().xpath("/a").writer({})));
holds(pins<number, number | undefined>()(x.number().default(1)));
holds(pins<number, number | undefined>()(x.number().optional().default(1)));
holds(pins<"on" | "off", "on" | "off" | undefined>()(x.enum(["on", "off"]).default("on")));
holds(pins<number, string>()(x.string().transform((v) => parseInt(v))));
holds(pins<boolean, string>()(x.string().transform(Number).transform((n) => n > 1).xpath("/a")));
holds(pins<number | undefined, string | undefined>()(x.string().transform((v) => v.length).optional()));
holds(pins<string, string | undefined>()(x.string().optional().transform((v) => v ?? "none")));
holds(pins<boolean>()(x.string().transform((v) => v === "y", (v) => v ? "y" : "n")));
holds(pins<string[], readonly string[]>()(x.string().array("//a").xpath("//b")));
holds(pins<number[][], readonly (readonly number[])[]>()(x.array(x.number()).array()));
holds(pins<string[] | undefined, readonly string[] | undefined>()(x.string().array().optional()));
holds(pins<number, readonly string[]>()(x.string().array().transform((all) => all.length)));

const boat = x.object({
  name: x.string(),
  crew: x.number().optional(),
  flag: x.string().transform((v) => v === "y"),
  home: x.object({ since: x.date(), berth: x.number().default(1) }),
});
type Boat = { name: string; crew: number | undefined; flag: boolean; home: { since: Date; berth: number } };
type BoatData = {
  name: string;
  crew?: number | undefined;
  flag: string;
  home: { since: Date; berth?: number | undefined };
};
holds(pins<Boat, BoatData>()(boat.xpath("/boat").writer({ element: "boat" }).compile()));
holds(pins<{ label: string }, BoatData>()(boat.transform(({ name }) => ({ label: name }))));
assertType<IsExact<InferObjectOutput<typeof boat.shape>, Boat>>(true);

const fleet = boat.array("//boat").compile();
assertType<IsExact<Infer<typeof fleet>[number], Boat>>(true);
assertType<IsExact<ReturnType<typeof fleet.stream>, AsyncGenerator<Boat, void, undefined>>>(true);
assertType<IsExact<ReturnType<typeof fleet.streamSync>, Generator<Boat, void, undefined>>>(true);
assertType<IsExact<ReturnType<typeof fleet.parse>, Promise<Boat[]>>>(true);
assertType<IsExact<ReturnType<typeof boat.safeParseSync>, ParseResult<Boat>>>(true);
assertType<IsExact<NonNullable<typeof boat["~standard"]["types"]>["output"], Boat>>(true);
assertType<IsExact<XmlIssue["path"], string[]>>(true);

type Box = { n: number; boxes: Box[] };
const box: XmlSchema<Box> = x.object({ n: x.number(), boxes: x.lazy(() => box).array("./box") });
box.writeSync({ n: 1, boxes: [{ n: 2, boxes: [] }] });

declare const data: BoatData;
declare const output: WritableStream<Uint8Array>;
boat.writeSync({ name: "Tern", flag: "y", home: { since: new Date() } });
fleet.writeToStream(new Set([data]), output);
fleet.writeToStream([data], new WritableStream({ write: (chunk) => void chunk.subarray(1) }));
x.number().array("//n").writeToStream(x.number().array("//n").stream("<n/>"), new CompressionStream("gzip").writable);
// @ts-expect-error A transform is not undone, so writing takes the string.
boat.writeSync({ ...data, flag: true });
// @ts-expect-error A required field cannot be left out.
boat.write({ name: "Tern" });
// @ts-expect-error Only writeToStream takes any iterable.
fleet.writeSync(new Set([data]));
// @ts-expect-error A string is no array of strings.
x.string().array().writeToStream("abc", output);
// @ts-expect-error The default must be a value of the schema.
x.enum(["on", "off"]).default("broken");
// @ts-expect-error Encoding must give what the schema before it writes.
x.string().transform(Number, (n) => n);
// @ts-expect-error Only an array streams.
boat.stream("");
// @ts-expect-error A sync method takes no stream.
boat.parseSync(new ReadableStream());

export function save<T>(schema: XmlSchema<T>, value: T): [string, Promise<string>, Promise<void>] {
  return [schema.writeSync(value), schema.write(value), schema.array("//a").writeToStream([value], output)];
}

type Crate = { n: number; crates: Crate[] };
const crate: XmlSchema<Crate, unknown> = x.object({ n: x.number().default(1), crates: x.lazy(() => crate).array() });

assertType<IsExact<WriterOptions["addEntities"], { entity: string; value: string }[] | undefined>>(true);
assertType<IsExact<WriterOptions["namespaces"], NamespaceDeclaration[] | undefined>>(true);
assertType<IsExact<XmlWriteOptions["namespaces"], { prefix: string; uri: string }[] | undefined>>(true);

declare const some: AnyXmlSchema;
if (isStringSchema(some)) assertType<IsExact<typeof some, XmlStringSchema>>(true);
if (isArraySchema(some)) some.element;
