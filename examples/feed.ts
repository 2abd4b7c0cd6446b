/** Reads an RSS feed with namespaces and CDATA. Run: `deno run --allow-read examples/feed.ts [FILE]` */
import { type Infer, type ParseInput, x } from "../converter.ts";

// With these, names match by namespace, whatever prefixes the feed has chosen.
const xpathNamespaces = {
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

const feed = x.object({
  title: x.string(),
  self: x.string("atom:link[@rel='self']/@href").optional(),
  posts: post.array("item"),
}, "/rss/channel");

export function readFeed(source: ParseInput): Promise<Infer<typeof feed>> {
  return feed.parse(source, { xpathNamespaces, trimText: true, lenient: true });
}

if (import.meta.main) {
  const file = await Deno.open(Deno.args[0] ?? new URL("data/feed.xml", import.meta.url));
  console.log(await readFeed(file.readable));
}
