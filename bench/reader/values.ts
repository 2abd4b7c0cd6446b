/** How the readers' results are consumed and compared. */
import type { Prepared } from "../harness/suite.ts";

/** Takes one name or value. */
export type See = (value: string) => void;

/** What to select: the text of the elements at `path`, or their `attribute`. */
export interface Selection {
  path: string;
  attribute?: string;
}

export function seeTag(see: See, name: string, attributes: Record<string, string>): void {
  see(name);
  for (const key in attributes) {
    see(key);
    see(attributes[key]);
  }
}

/**
 * The timed runs only add up lengths. One more run hashes every character but white space, since some peers do not
 * normalise line ends and some report the space around the root.
 */
export function consume(read: (see: See) => unknown): Prepared {
  let length = 0;
  const count: See = (value) => void (length = (length + value.length) | 0);
  return {
    run: () => read(count),
    async verify() {
      let hash = 0;
      await read((value) => {
        for (let i = 0; i < value.length; i++) {
          const code = value.charCodeAt(i);
          if (code > 32) hash = (Math.imul(hash, 31) + code) | 0;
        }
      });
      if (length === 0) throw new Error("The contender saw no value");
      return hash;
    },
  };
}

/**
 * Finds the path that most often holds text or, if no element has text, an attribute. It uses a regular expression and
 * none of the measured parsers, so that no contender is warmed up more than another.
 */
export function commonestValue(bytes: Uint8Array): Selection {
  const texts = new Map<string, number>();
  const attributes = new Map<string, number>();
  const tally = (counts: Map<string, number>, key: string) => counts.set(key, (counts.get(key) ?? 0) + 1);
  const open: string[] = [];
  const markup = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<(\/?)([^\s<>/!?]+)((?:[^>"']+|"[^"]*"|'[^']*')*)>([^<]*)/g;
  for (
    const [, end, name, rest, text] of new TextDecoder().decode(bytes).matchAll(markup)
  ) {
    if (!name) continue;
    if (!end) {
      open.push(open.length ? `${open.at(-1)}/${name}` : name);
      const attribute = /[^\s=]+(?=\s*=)/.exec(rest)?.[0];
      if (attribute) tally(attributes, `${open.at(-1)} ${attribute}`);
      if (!rest.endsWith("/") && text.trim()) tally(texts, open.at(-1)!);
    }
    if (end || rest.endsWith("/")) open.pop();
  }
  const [[key]] = [...texts.size ? texts : attributes].sort((a, b) => b[1] - a[1]);
  const [path, attribute] = key.split(" ");
  return { path, attribute };
}
