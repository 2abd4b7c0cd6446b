import { assertEquals, assertInstanceOf } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as converter from "../../converter.ts";
import * as main from "../../mod.ts";
import { reads, refuses } from "./support.ts";

const { x, SchemaType } = converter;

describe("the converter's module", () => {
  it("tells the classes apart by guard, by instanceof and by schemaType", () => {
    const schemas = {
      String: x.string().min(1).xpath("/a").writer({}).compile(),
      Number: x.number().int(),
      Array: x.string().array(),
      Object: x.object({}),
      Transform: x.string().transform(Number),
      Optional: x.string().optional(),
    };
    for (const [kind, schema] of Object.entries(schemas)) {
      for (const type of [`Xml${kind}Schema`, "XmlSchema", "XmlSchemaBase"]) assertInstanceOf(schema, converter[type]);
      assertEquals(schema.schemaType, SchemaType[kind.toUpperCase()]);
      assertEquals(Object.keys(schemas).filter((each) => converter[`is${each}Schema`](schema)), [kind]);
    }
    assertInstanceOf(x, converter.XmlBuilder);
  });

  it("makes schemas by their constructors, which keep their parts", async () => {
    const name = new converter.XmlStringSchema({ xpath: "@name", min: 2, max: 3, pattern: /^a/ });
    const age = new converter.XmlNumberSchema({ xpath: "./age", min: 0, max: 9, int: true });
    const shape = {
      name: new converter.XmlTransformSchema(name, (v) => v.length),
      age: new converter.XmlOptionalSchema(age),
    };
    const pet = new converter.XmlObjectSchema(shape, { xpath: "./pet", strict: true });
    const homes = new converter.XmlArraySchema(pet, "//home");
    await reads(homes, '<home><pet name="abe"/></home>', [{ name: 3, age: undefined }]);
    await refuses(homes, '<home><pet name="b" k=""><age>9.5</age></pet></home>', [
      ...["0.name too_small", "0.name invalid_pattern", "0.age too_big", "0.age not_integer", "0 unknown_attribute"],
    ]);
    assertEquals([homes.element, pet.shape, shape.age.schema], [pet, shape, age]);
    assertEquals([age.max(5).xpath("/b").options, pet.options.strict], [
      { xpath: "/b", min: 0, max: 5, int: true },
      true,
    ]);
  });

  it("makes an error from issues", () => {
    const issues = [{ path: ["a", "0"], code: "odd", message: "It is odd" }];
    const error = new converter.XmlParseError(issues);
    assertEquals([error.name, error.message, error.issues], ["XmlParseError", "a.0: It is odd", issues]);
  });

  it("has the same writers, errors and event types as the main module", () => {
    for (const name of ["Writer", "WriterSync", "WriterSyncSink", "XmlEventType", "XmlSyntaxError", "XPathError"]) {
      assertEquals([name, converter[name] !== undefined && converter[name] === main[name]], [name, true]);
    }
  });
});
