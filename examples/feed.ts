/** Reads an RSS feed with namespaces and CDATA. Run: `npx tsx examples/feed.ts [FILE]` */
import { createReadStream } from "node:fs";
import process from "node:process";
import { type Infer, type ParseInput, x } from "@xylem/xml/converter";

// With these, names match by namespace, whatever prefixes the feed has chosen.
const namespaces = {
  dc: "http://purl.org/dc/elements/1.1/",
  content: "http://purl.org/rss/1.0/modules/content/",
  atom: "http://www.w3.org/2005/Atom",
};

const post = x.object({
  title: x.string(),
  link: x.string(),
  author: x.string("dc:creator").optional(),
  published: x.date("pubDate").optional(),
  tags: x.string().array("category"),
  html: x.string("content:encoded").optional(),
});

const channel = x.object({
  title: x.string(),
  self: x.string("atom:link[@rel='self']/@href").optional(),
  posts: post.array("item"),
}, "channel");

const feed = x.document("rss", channel, { namespaces });

export function readFeed(source: ParseInput): Promise<Infer<typeof feed>> {
  return feed.parse(source, { trimText: true, lenient: true });
}

if (process.argv[1] === import.meta.filename) {
  const file = createReadStream(process.argv[2] ?? new URL("data/feed.xml", import.meta.url));
  console.log(await readFeed(file));
}
