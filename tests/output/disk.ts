// A stand-in for a disk or a socket that misbehaves, and every kind of sink on top of it.
import { Buffer } from "node:buffer";
import { EventEmitter } from "node:events";
import { Writable } from "node:stream";

export class Disk {
  bytes = [];
  hasFailed = false;

  /** It takes at most `most` bytes at a time, and fails at the byte `failsAt`: for good, unless it `recovers`. */
  constructor({ most = Infinity, failsAt = Infinity, recovers = false } = {}) {
    Object.assign(this, { most, failsAt, recovers });
  }

  /** As the system call does, it first takes what fits, and fails only in the next call. */
  write(chunk) {
    const room = this.hasFailed && this.recovers ? Infinity : this.failsAt - this.bytes.length;
    if (room === 0 && chunk.length > 0) {
      this.hasFailed = true;
      throw Object.assign(new Error("no space left"), { code: "ENOSPC" });
    }
    const taken = chunk.subarray(0, Math.min(room, this.most));
    for (const byte of taken) this.bytes.push(byte);
    return taken.length;
  }

  writeAll(chunk) {
    for (let rest = Buffer.from(chunk); rest.length > 0;) rest = rest.subarray(this.write(rest));
  }
}

function nodeStream(write) {
  return new Writable({
    write(chunk, _, done) {
      try {
        write(chunk);
      } catch (error) {
        return done(error);
      }
      done();
    },
  });
}

/** As tar-stream's entries are: it takes no callbacks, and tells of everything by events. */
function streamx(disk) {
  const stream = Object.create(Object.assign(new EventEmitter(), {
    write(chunk) {
      queueMicrotask(() => {
        try {
          disk.writeAll(chunk);
        } catch (error) {
          return stream.emit("error", error);
        }
        stream.emit("drain");
      });
      return false;
    },
    end: () => queueMicrotask(() => stream.emit("finish")),
    destroy() {},
  }));
  return Object.assign(stream, { _duplexState: 0 });
}

export const BYTE_SINKS = {
  "a web stream": (disk) => new WritableStream({ write: (chunk) => disk.writeAll(chunk) }),
  "a Node stream": (disk) => nodeStream((chunk) => disk.writeAll(chunk)),
  "a stream of streamx": streamx,
  "a plain sink": (disk) => ({ write: (chunk) => (disk.writeAll(chunk), 1), close() {} }),
  "a FileHandle": (disk) => ({ write: (chunk) => Promise.resolve({ bytesWritten: disk.write(chunk) }), close() {} }),
  "a Deno connection": (disk) => ({ read() {}, write: (chunk) => Promise.resolve(disk.write(chunk)), close() {} }),
};

/** Node's standard output on a file makes one system call, and ignores its count. A file is cut short only when full. */
export function standardOutputOn(disk) {
  disk.most = Infinity;
  disk.recovers = false;
  return Object.assign(nodeStream((chunk) => disk.write(chunk)), { _type: "fs" });
}
