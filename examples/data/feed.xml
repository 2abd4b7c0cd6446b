<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:terms="http://purl.org/dc/elements/1.1/"
     xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:a="http://www.w3.org/2005/Atom">
  <channel>
    <title>Allotment notes</title>
    <a:link rel="hub" href="https://hub.example/"/>
    <a:link rel="self" href="https://allotment.example/feed"/>
    <item>
      <title>Slugs &amp; what stops them</title>
      <link>https://allotment.example/slugs</link>
      <terms:creator><![CDATA[Plot 12]]></terms:creator>
      <pubDate>Tue, 14 May 2024 18:30:00 +0200</pubDate>
      <category>pests</category>
      <category><![CDATA[lettuce]]></category>
      <content:encoded><![CDATA[<p>Copper tape: <em>no</em>.</p>]]></content:encoded>
    </item>
    <item>
      <title>First frost</title>
      <link>https://allotment.example/frost</link>
    </item>
  </channel>
</rss>
