import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { addElement, emptyXmlEvents, StaxXmlParser, xmlScannerAsync } from "../../mod.ts";
import { streamObjects } from "../../src/objects/mod.ts";

const COUNT = 100_000;
const TEXT = `<a>${"<b>x</b>".repeat(COUNT)}</a>`;

const READERS = {
  async scanner(input, onItem) {
    const events = emptyXmlEvents();
    addElement(events, "a/b").text = onItem;
    await xmlScannerAsync(input, events);
  },
  async objects(input, onItem) {
    for await (const _ of streamObjects(input, "//b")) onItem();
  },
  async pull(input, onItem) {
    for await (const batch of new StaxXmlParser(input).batches()) {
      batch.filter(({ value }) => value === "x").forEach(onItem);
    }
  },
};

for (const [name, read] of Object.entries(READERS)) {
  it(`${name}: a long read of input that is at hand lets the event loop turn`, async () => {
    for (const input of [TEXT, new TextEncoder().encode(TEXT)]) {
      let [count, countAtTimer] = [0, Infinity];
      const timer = setTimeout(() => countAtTimer = count);
      await read(input, () => {
        // The read must last long enough to be due a pause, however fast the machine is.
        if (++count % (COUNT / 4) === 0) { for (const end = Date.now() + 25; Date.now() < end;); }
      });
      clearTimeout(timer);
      assertEquals([count, countAtTimer < COUNT], [COUNT, true]);
    }
  });
}
