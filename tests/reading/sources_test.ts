import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Readable } from "node:stream";
import { endless, settle, streamOf, utf8, watch } from "../support/inputs.ts";
import { ASYNC_READERS, SYNC_READERS } from "../support/trace.ts";

for (const [name, read] of Object.entries(ASYNC_READERS)) {
  describe(`${name} and its source:`, () => {
    it("the end leaves the stream unlocked", async () => {
      const source = watch(["<a>", "</a>"]);
      await read(source.stream);
      assertEquals([source.stream.locked, source.cancelled], [false, false]);
    });

    it("a syntax or limit error cancels and unlocks it", async () => {
      for (const repeated of ["</b>", "<a>"]) {
        const source = watch(endless("<a>", repeated));
        assert((await read(source.stream)).error);
        assertEquals([source.stream.locked, source.cancelled], [false, true]);
      }
    });

    it("a syntax error is reported without waiting for more input", async () => {
      assertEquals((await read(watch(["<a><b></a>"], "stall").stream)).error.code, "mismatched_tag");
    });

    it("its failure passes through unchanged, even after a whole document", async () => {
      for (const chunks of [[], ["<a>te"], ["<a/>"]]) {
        const failure = new Error("connection reset");
        const { stream } = watch(chunks, failure);
        assertStrictEquals(await assertRejects(() => read(stream)), failure);
        assertEquals(stream.locked, false);
      }
    });

    it("a failure to cancel does not hide the error", async () => {
      const stream = new ReadableStream({
        pull: (controller) => controller.enqueue(utf8("<a></b>")),
        cancel: () => Promise.reject(new Error("cannot cancel")),
      });
      assertEquals((await read(stream)).error.code, "mismatched_tag");
      await settle();
    });

    it("an end in mid-character is an error", async () => {
      const stream = streamOf(["<a/>", utf8("é").subarray(0, 1)]);
      assert((await read(stream)).error);
      assertEquals(stream.locked, false);
    });

    it("an abort ends a stalled read with its reason, and cancels the stream", async () => {
      for (const chunks of [[], ["<a>"], ["<a/>"]]) {
        const source = watch(chunks, "stall");
        const controller = new AbortController();
        const reason = new Error("gave up");
        const reading = assertRejects(() => read(source.stream, { signal: controller.signal }));
        await settle();
        controller.abort(reason);
        assertStrictEquals(await reading, reason);
        assertEquals([source.stream.locked, source.cancelled], [false, true]);
        assertStrictEquals(source.reason, reason);
      }
    });

    it("an abort ends the wait for a stalled async iterable", async () => {
      async function* stalling() {
        yield "<a>";
        await new Promise(() => {});
      }
      const controller = new AbortController();
      const reading = assertRejects(() => read(stalling(), { signal: controller.signal }));
      await settle();
      controller.abort("gave up");
      assertEquals(await reading, "gave up");
    });

    it("an abort destroys a stalled Node stream", async () => {
      const stream = new Readable({ read() {} });
      stream.push("<a>");
      const controller = new AbortController();
      const reading = assertRejects(() => read(stream, { signal: controller.signal }));
      await settle();
      controller.abort();
      await reading;
      await settle();
      assert(stream.destroyed);
    });

    it("a signal that is already aborted reads nothing", async () => {
      const source = watch(["<a/>"]);
      const signal = AbortSignal.abort(new Error("too late"));
      assertStrictEquals(await assertRejects(() => read(source.stream, { signal })), signal.reason);
      assertEquals([source.taken, source.stream.locked, source.cancelled], [0, false, true]);
      assertStrictEquals(await assertRejects(() => read("<a/>", { signal })), signal.reason);
    });

    it("no listener stays on the signal", async () => {
      const { signal } = new AbortController();
      const listeners = new Set();
      signal.addEventListener = (_type, listener) => listeners.add(listener);
      signal.removeEventListener = (_type, listener) => listeners.delete(listener);
      for (const end of ["</a>", "</b>"]) {
        await read(streamOf(["<a>", end]), { signal });
      }
      assertEquals(listeners.size, 0);
    });

    it("an error ends an async iterable and destroys a Node stream", async () => {
      let ended = false;
      async function* source() {
        try {
          yield* endless("<a>", "</b>");
        } finally {
          ended = true;
        }
      }
      const stream = Readable.from(endless("<a>", "</b>"));
      await read(source());
      await read(stream);
      await settle();
      assertEquals([ended, stream.destroyed], [true, true]);
    });

    it("a Node stream's failure passes through unchanged", async () => {
      const failure = new Error("disk gone");
      const stream = new Readable({ read: () => void stream.destroy(failure) });
      assertStrictEquals(await assertRejects(() => read(stream)), failure);
    });

    it("a locked stream or a used Response is a TypeError", async () => {
      const stream = streamOf(["<a/>"]);
      stream.getReader();
      await assertRejects(() => read(stream), TypeError);
      const response = new Response("<a/>");
      await response.text();
      await assertRejects(() => read(response), TypeError);
    });
  });
}

for (const [name, read] of Object.entries(SYNC_READERS)) {
  describe(`${name} and its input:`, () => {
    it("an error ends the iterator", () => {
      const chunks = endless("<a>", "</b>");
      assert(read(chunks).error);
      assert(chunks.next().done);
    });

    it("the iterator's failure passes through unchanged", () => {
      const failure = new Error("disk gone");
      function* failing() {
        yield "<a/>";
        throw failure;
      }
      assertStrictEquals(assertThrows(() => read(failing())), failure);
    });

    it("an abort throws its reason and ends the iterator", () => {
      const controller = new AbortController();
      function* aborting() {
        yield "<a>";
        controller.abort(new Error("gave up"));
        yield* endless("", "<b/>");
      }
      const chunks = aborting();
      const { signal } = controller;
      assertStrictEquals(assertThrows(() => read(chunks, { signal })), signal.reason);
      assert(chunks.next().done);
      assertStrictEquals(assertThrows(() => read("<a/>", { signal })), signal.reason);
    });
  });
}
