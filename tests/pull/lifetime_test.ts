import { assert, assertEquals, assertInstanceOf, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { StaxXmlParser, StaxXmlParserSync, XmlLimitError, XmlSyntaxError } from "../../mod.ts";
import { cut, endless, settle, streamOf, utf8, watch } from "../support/inputs.ts";

const label = (event) => event.name ?? event.value ?? event.type;

async function take(parser, count: number) {
  const labels = [];
  while (labels.length < count) labels.push(label((await parser.next()).value));
  return labels;
}

for (const Parser of [StaxXmlParser, StaxXmlParserSync]) {
  describe(Parser.name, () => {
    it("is its own iterator, and stays done at the end", async () => {
      const parser = new Parser("<a/>");
      assertStrictEquals((parser[Symbol.asyncIterator] ?? parser[Symbol.iterator]).call(parser), parser);
      assertEquals(await take(parser, 4), ["START_DOCUMENT", "a", "a", "END_DOCUMENT"]);
      for (let i = 0; i < 2; i++) {
        assertEquals(await parser.next(), { done: true, value: undefined });
      }
    });

    it("goes on after a break where the last loop stopped", async () => {
      const parser = new Parser(cut("<a>1<b/>2</a>", 2));
      const labels = [];
      for (let i = 0; i < 9; i++) {
        for await (const event of parser) {
          labels.push(label(event));
          break;
        }
      }
      assertEquals(labels, ["START_DOCUMENT", "a", "1", "b", "b", "2", "a", "END_DOCUMENT"]);
    });

    it("gives a syntax or limit error as an event, and throws it for every later request", async () => {
      for (
        const [xml, type] of [["<a>1</b>", XmlSyntaxError], ["<a>1<b/></a>", XmlLimitError]]
      ) {
        const parser = new Parser(xml, { maxDepth: 1 });
        assertEquals(await take(parser, 3), ["START_DOCUMENT", "a", "1"]);
        const { done, value } = await parser.next();
        assertEquals([done, value.type], [false, "ERROR"]);
        assertInstanceOf(value.error, type);
        for (let i = 0; i < 2; i++) {
          assertStrictEquals(await assertRejects(() => take(parser, 1)), value.error);
        }
      }
    });

    it("never gives END_DOCUMENT for a broken document", async () => {
      for (const xml of ["", "<a><b/>", "<a/><", "<a/>x"]) {
        const types = [];
        await assertRejects(async () => {
          for await (const { type } of new Parser(xml)) types.push(type);
        }, XmlSyntaxError);
        assertEquals([types.includes("END_DOCUMENT"), types.at(-1)], [false, "ERROR"]);
      }
    });

    it("throws a source's failure with no ERROR event, after what came before, and again later", async () => {
      const failure = new SyntaxError("the source's own");
      function* failing() {
        yield "<a><b/>";
        throw failure;
      }
      const parser = new Parser(failing());
      assertEquals(await take(parser, 4), ["START_DOCUMENT", "a", "b", "b"]);
      for (let i = 0; i < 2; i++) {
        assertStrictEquals(await assertRejects(() => take(parser, 1)), failure);
      }
    });

    it("does not take another parser's error, thrown by its source, for its own", async () => {
      function* failing() {
        yield "<a>";
        for (const _event of new StaxXmlParserSync("<broken"));
      }
      const parser = new Parser(failing());
      await take(parser, 2);
      await assertRejects(() => take(parser, 1), XmlSyntaxError);
    });

    it("never ends as if whole after an abort", async () => {
      const controller = new AbortController();
      const parser = new Parser("<a><b/></a>", { signal: controller.signal });
      await take(parser, 2);
      controller.abort(new Error("gave up"));
      assertStrictEquals(await assertRejects(() => take(parser, 4)), controller.signal.reason);
    });

    it("ends its source on close(), which may be called twice, and is then done", async () => {
      const chunks = endless("<a><b/><b/>", "<b/>");
      const parser = new Parser(chunks);
      await take(parser, 2);
      await parser.close();
      await parser.close();
      assertEquals([chunks.next().done, (await parser.next()).done], [true, true]);
    });

    it("reads only as fast as events are taken", async () => {
      let taken = 0;
      function* counted() {
        for (const chunk of endless("<a>", "<b/>")) {
          taken++;
          yield chunk;
        }
      }
      const parser = new Parser(counted());
      await take(parser, 2 + 2 * 10);
      await settle();
      assertEquals(taken, 11);
    });
  });
}

describe("StaxXmlParserSync", () => {
  it("is closed by using", () => {
    const chunks = endless("<a>", "<b/>");
    {
      using parser = new StaxXmlParserSync(chunks);
      parser.next();
    }
    assert(chunks.next().done);
  });

  it("cannot be spread over a truncated document", () => {
    assertThrows(() => [...new StaxXmlParserSync("<a><b/>")], XmlSyntaxError);
  });
});

describe("StaxXmlParser's stream", () => {
  const stateOf = ({ stream, cancelled }) => ({ locked: stream.locked, cancelled });
  const RELEASED = { locked: false, cancelled: true };

  it("stays open after a break, and is released by close()", async () => {
    const source = watch(endless("<a>", "<b/>"));
    const parser = new StaxXmlParser(source.stream);
    for await (const _event of parser) break;
    assertEquals(source.cancelled, false);
    await parser.close();
    assertEquals(stateOf(source), RELEASED);
  });

  it("is released by await using, also when nothing was read", async () => {
    for (const count of [0, 3]) {
      const source = watch(endless("<a>", "<b/>"));
      {
        await using parser = new StaxXmlParser(source.stream);
        await take(parser, count);
      }
      assertEquals(stateOf(source), RELEASED);
    }
  });

  it("is released by the time of END_DOCUMENT or ERROR, for loops that stop there", async () => {
    const whole = watch(["<a/>"]);
    assertEquals((await take(new StaxXmlParser(whole.stream), 4)).at(-1), "END_DOCUMENT");
    assertEquals(whole.stream.locked, false);
    const broken = watch(endless("<a>", "</b>"));
    assertEquals((await take(new StaxXmlParser(broken.stream), 3)).at(-1), "ERROR");
    assertEquals(stateOf(broken), RELEASED);
  });

  it("is released by close() during a stalled read, which then ends without an event", async () => {
    const source = watch(["<a>"], "stall");
    const parser = new StaxXmlParser(source.stream);
    await take(parser, 2);
    const pending = parser.next();
    await settle();
    await parser.close();
    assertEquals([(await pending).done, stateOf(source)], [true, RELEASED]);
  });

  it("is released by an abort while nobody is reading", async () => {
    const source = watch(endless("<a>", "<b/>"));
    const controller = new AbortController();
    await take(new StaxXmlParser(source.stream, { signal: controller.signal }), 2);
    controller.abort();
    await settle();
    assertEquals(stateOf(source), RELEASED);
  });

  it("is not read ahead", async () => {
    const source = watch(endless("<a>", "<b/>".repeat(100)));
    await using parser = new StaxXmlParser(source.stream);
    await take(parser, 150);
    await settle();
    assertEquals(source.taken, 2);
  });

  it("serves calls of next() in order when they are not awaited", async () => {
    for (const size of [1, 3, 6, 100]) {
      const parser = new StaxXmlParser(streamOf(cut("<a>1<b/>2</a>", size)));
      const steps = await Promise.all(Array.from({ length: 9 }, () => parser.next()));
      assertEquals(
        steps.map(({ done, value }) => done || label(value)),
        ["START_DOCUMENT", "a", "1", "b", "b", "2", "a", "END_DOCUMENT", true],
      );
    }
  });
});

describe("batches()", () => {
  it("stay small and never empty, for any chunk size", async () => {
    const xml = `<a>${"<b>text</b>".repeat(30_000)}</a>`;
    for (
      const source of [xml, utf8(xml), streamOf([xml]), streamOf(cut(xml, 1000))]
    ) {
      const sizes = [];
      for await (
        const batch of new StaxXmlParser(source, { maxBufferSize: 4096 })
          .batches()
      ) sizes.push(batch.length);
      assertEquals(sizes.reduce((sum, size) => sum + size), 90_004);
      assert(sizes.every((size) => size > 0 && size <= 2048), `${Math.max(...sizes)}`);
    }
  });

  it("may be kept", async () => {
    const batches = [];
    for await (
      const batch of new StaxXmlParser(cut("<a>1<b/>2</a>", 4)).batches()
    ) batches.push(batch);
    assertEquals(batches.flat().map(label), ["START_DOCUMENT", "a", "1", "b", "b", "2", "a", "END_DOCUMENT"]);
  });

  it("take turns with next(), and lose nothing on a break", async () => {
    const parser = new StaxXmlParser(["<a><b/>", "<c/>", "</a>"]);
    const labels = await take(parser, 3);
    for await (const batch of parser.batches()) {
      labels.push(...batch.map(label));
      break;
    }
    for await (const event of parser) labels.push(label(event));
    assertEquals(labels, ["START_DOCUMENT", "a", "b", "b", "c", "c", "a", "END_DOCUMENT"]);
  });

  it("end with the ERROR event, and then throw it", async () => {
    const events = [];
    const error = await assertRejects(async () => {
      for await (const batch of new StaxXmlParser("<a>1</b>").batches()) {
        events.push(...batch);
      }
    });
    assertEquals(events.map(label), ["START_DOCUMENT", "a", "1", "ERROR"]);
    assertStrictEquals(events.at(-1).error, error);
  });
});
