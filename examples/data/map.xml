<?xml version="1.0" encoding="UTF-8"?>
<osm version="0.6">
  <bounds minlat="56.4" minlon="-5.5" maxlat="56.5" maxlon="-5.4"/>
  <node id="1" lat="56.41" lon="-5.47"/>
  <node id="2" lat="56.42" lon="-5.48">
    <tag k="amenity" v="bench"/>
    <tag k="name:gd" v="An Suidheachan"/>
  </node>
  <way id="10">
    <nd ref="1"/>
    <nd ref="2"/>
    <tag k="highway" v="path"/>
  </way>
  <relation id="20">
    <member type="way" ref="10" role=""/>
    <tag k="route" v="hiking"/>
  </relation>
</osm>
