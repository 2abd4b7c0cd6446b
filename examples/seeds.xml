<?xml version="1.0" encoding="UTF-8"?>
<catalog season="spring">
  <seed id="s1" kind="herb">
    <name>Bronze fennel</name>
    <price currency="EUR">2.50</price>
    <tag>perennial</tag>
    <tag>bees</tag>
  </seed>
  <seed id="s2" kind="herb">
    <name>Red shiso (赤紫蘇)</name>
    <price currency="EUR">3.10</price>
    <tag>annual</tag>
  </seed>
  <seed id="s3" kind="vegetable">
    <name>Pea, "Sugar &amp; Snow"</name>
    <price currency="EUR">1.95</price>
  </seed>
  <seed id="s4" kind="vegetable">
    <name>Mâche</name>
    <tag>winter</tag>
  </seed>
</catalog>
